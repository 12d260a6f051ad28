import { typeOf } from "../protocol/type-of.js";
import type { Machine } from "../runtime/machine.js";
import { seeded } from "../runtime/random.js";
import { ScriptError } from "../source/script-error.js";
import type { Limits } from "../values/limits.js";
import type { Value } from "../values/value.js";
import { codecOrder } from "./codec-order.js";
import { HeapView } from "./heap-view.js";
import { Asked, HeapWriter } from "./heap-writer.js";
import { Kind } from "./image-format.js";
import { saveObject } from "./save-values.js";
import { unmetered } from "./unmetered.js";
import { type Objection, openResource, pendingPromise, refusal, Unsavable } from "./unsavable.js";
import { pathTo } from "./value-path.js";

/** What an image keeps, besides its machine's programs, tasks and requests. */
export interface Roots {
  /** What it is an image of, such as "instance". */
  readonly purpose: string;
  readonly roots: readonly Value[];
  /** Data as the host holds it, which comes back as plain JavaScript. */
  readonly hostRoots?: readonly unknown[];
  /** What a path calls a root. The host's are counted after the script's. */
  readonly rootName?: (index: number) => string;
}

/** Saves a machine between its entries, and changes nothing in it. Equal states give equal bytes. */
export function saveHeap(machine: Machine, given: Roots): Uint8Array {
  if (machine.running) {
    const help = "save it between entries; a script can stop for that by awaiting an effect";
    throw refusal({ what: "an instance", why: "it is running", help });
  }
  const w = new HeapWriter(machine);
  const refuse = (objection: Objection, index: number): ScriptError =>
    refusal(objection, pathTo(w, index, rootNamer(given)));
  return unmetered(machine, () => {
    try {
      const bytes = w.image(given, (thing) =>
        w.current === 0 ? saveRoot(w, given) : saveObject(w, thing),
      );
      checkNothingIsLeft(machine);
      if (w.externals.length > 0) {
        codecOrder(new HeapView(bytes), w.externals, (index) =>
          refuse(circular(w.things[index] as Value), index),
        );
      }
      return bytes;
    } catch (thrown) {
      if (thrown instanceof Unsavable) throw refuse(thrown.objection, w.current);
      if (!(thrown instanceof RangeError)) throw thrown;
      throw new ScriptError("BadImage", `cannot save so much: ${thrown.message}`, {
        cause: thrown,
      });
    }
  });
}

function saveRoot(w: HeapWriter, { purpose, roots, hostRoots = [] }: Roots): void {
  const { scheduler, programs = [], limits, settings, randomState } = w.machine;
  // A Promise's task is left out, so that the error for it names a variable that holds it.
  const pending = [...(scheduler?.pending ?? [])].filter((task) => !scheduler?.promised.has(task));
  for (const [index, task] of pending.entries()) w.taskIds.set(task, index + 1);
  const ownLimits = Object.entries(limits).filter(
    ([name, limit]) => limit !== settings.limits[name as keyof Limits],
  );
  w.open(Kind.Root);
  w.word(purpose);
  w.list(ownLimits, ([name, limit]) => {
    w.word(name);
    w.word(limit);
  });
  w.list([...(randomState ?? (settings.seed === undefined ? [] : seeded(settings.seed)))]);
  w.list(programs);
  w.list(pending);
  w.list(scheduler?.queue.filter(({ state }) => state === "pending") ?? []);
  w.list(scheduler?.failures.filter(({ observed }) => !observed) ?? []);
  w.word(scheduler?.lastRequestId ?? 0);
  w.list([...(scheduler?.requests.values() ?? [])].map((request) => new Asked(request)));
  w.list(roots);
  w.list(hostRoots);
}

function rootNamer({ roots, hostRoots = [], rootName }: Roots) {
  return (thing: unknown): string | undefined => {
    const index = [...roots, ...hostRoots].indexOf(thing);
    return index < 0 ? undefined : rootName?.(index);
  };
}

/** A Promise or a resource that no variable holds would still be lost. */
function checkNothingIsLeft({ scheduler, resources }: Machine): void {
  for (const task of scheduler?.promised.keys() ?? []) throw refusal(pendingPromise(task.origin));
  for (const { type, origin } of resources?.owned.values() ?? [])
    throw refusal(openResource(type, origin));
}

function circular(external: Value): Objection {
  return {
    what: `a value of type ${typeOf(external).identifier}`,
    why: "what its codec saves leads back to it",
    help: "load needs all that it is given to exist already, so save an id in place of the way back",
  };
}
