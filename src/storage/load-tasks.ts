import { Holds } from "../bytecode/verifier-flow.js";
import type { Code } from "../linker/code.js";
import { originalOf, toHost } from "../protocol/boundary.js";
import { FunctionDeclaration } from "../protocol/declarations.js";
import { caught, withPayload } from "../protocol/failures.js";
import { iterate, next } from "../protocol/iterate.js";
import type { OpenRequest } from "../runtime/host-tasks.js";
import { type ErrorCode, type ScriptError, stackless } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import { type Closure, Frame } from "../values/closure.js";
import { Fields } from "../values/fields.js";
import { DEFAULT_LIMITS } from "../values/limits.js";
import { Range } from "../values/sequences.js";
import { TableWalk } from "../values/table.js";
import { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { Cursor } from "../values/wrappers.js";
import { lookUp, nameOf, titleOf } from "./declared-names.js";
import { frameLayout } from "./frame-layout.js";
import { type Builders, builder, type HeapReader } from "./heap-reader.js";
import { Kind, TASK_STATES, Tag } from "./image-format.js";
import { undeclared } from "./refusals.js";
import { limited } from "./unmetered.js";

/** Rebuilding what is under way. The tiers check nothing of a frame, so all of it is checked here. */

function register(r: HeapReader, holds: number): Value | undefined {
  switch (holds) {
    case Holds.value:
      return r.value();
    case Holds.parameter:
      return r.variable();
    case Holds.probe:
      return r.probe();
    case Holds.box:
      return r.reference(Kind.Box);
    case Holds.cursor:
      return r.reference(Kind.Cursor);
    case Holds.counter:
      return r.number();
    case Holds.error:
      return r.accept(Tag.Unset) ? undefined : r.reference(Kind.Fault);
    case Holds.caught:
      return r.reference(Kind.Fault);
    default:
      r.skip();
      return undefined;
  }
}

function fillTask(r: HeapReader, task: Task): void {
  task.observed = r.bool();
  task.value = r.value();
  task.error = r.optional(() => r.reference(Kind.Fault));
  task.frame = r.optional(() => r.reference(Kind.Frame));
  task.follows = r.optional(() => r.reference(Kind.Task));
  task.origin = r.origin();
  const parts = r.list(() => r.value());
  task.parts = parts.length > 0 ? parts : undefined;
  task.remaining = r.count(parts.length + 1);
  task.waiters = r.list(() => r.reference(Kind.Task));
  const roles = [task.frame, task.follows, task.parts].filter(Boolean).length;
  r.require(roles <= Number(task.state === "pending"));
  r.require((task.error !== undefined) === (task.state === "failed"));
  if (task.waiters.length === 0) return;
  const waits = ({ frame, follows, parts }: Task): boolean =>
    frame?.outcome === task || follows === task || parts !== undefined;
  r.later(r.links, () => r.require(task.state === "pending" && task.waiters.every(waits)));
}

/** A JavaScript iterator cannot be saved, so the loop is started again and brought to its place. */
function resume(r: HeapReader, source: Value, index: number): Cursor {
  r.require(!(source instanceof Fields));
  if (source instanceof Range) return iterate(new Range(source.start + index, source.end));
  const cursor = iterate(source);
  const { stepper } = cursor;
  for (let skipped = 0; stepper && skipped < index; skipped++) {
    if (stepper instanceof TableWalk) {
      const entry = stepper.place.next;
      r.require(entry);
      stepper.place = entry;
    } else if (next(cursor) === undefined) break;
  }
  return cursor;
}

function fillCursor(r: HeapReader, cursor: Cursor): void {
  const [source, index] = [r.value(), r.count()];
  // The loop may have taken many entries to get there, each with fuel of its own.
  const fuel = Math.max(r.machine.limits.fuel, DEFAULT_LIMITS.fuel);
  const limits = { ...r.machine.limits, fuel, allocation: Number.POSITIVE_INFINITY };
  r.later(r.replays, () => {
    const { items, stepper } = limited(limits, () => resume(r, source, index));
    Object.assign(cursor, { source, items, stepper, index });
  });
}

function makeRequest(r: HeapReader): OpenRequest {
  const { realm } = r.machine;
  const name = nameOf(realm, r.reference(Kind.Global));
  r.require(name);
  const effect = lookUp(realm, name)?.declaration;
  if (!(effect instanceof FunctionDeclaration && effect.answer))
    throw undeclared([`${titleOf(name)} as an effect`]);
  const task = r.reference<Task>(Kind.Task);
  const { params } = effect.overload;
  const args = Array.from({ length: r.left }, (_, i) => {
    const arg = r.host();
    // A function keeps the hints that the effect gives its parameters and its result.
    const original = typeof arg === "function" ? originalOf(arg) : undefined;
    const hinted = original && params[Math.min(i, params.length - 1)]?.take(original);
    return typeof hinted === "function" ? hinted : arg;
  });
  return { id: r.low + 2 ** 32 * r.high, name: effect.name, args, effect, task };
}

function placed(r: HeapReader): Origin {
  const origin = r.origin();
  r.require(origin);
  return origin;
}

function fillFault(r: HeapReader, error: ScriptError): void {
  r.skip();
  r.skip();
  error.place(r.origin());
  error.help = r.optional(() => r.text());
  error.operator = r.optional(() => r.text());
  const [hasExpected, expected] = [r.bool(), r.list(() => r.text())];
  error.expected = hasExpected ? expected : undefined;
  error.labels = r.list(() => ({ message: r.text(), origin: placed(r) }));
  error.trace = r.list(() => ({ name: r.text(), origin: placed(r) }));
  const thrown = r.variable();
  if (thrown !== undefined) withPayload(error, thrown, r.machine);
  // A caught fault goes to the host as itself. Sending it out again lets it come back as an Error.
  else if (originalOf(error) === undefined) toHost(caught(error));
  error.value = r.host();
  const name = r.optional(() => r.text());
  const cause = name === undefined ? r.host() : Object.assign(new Error(r.text()), { name });
  if (cause !== undefined) error.cause = cause;
}

export const TASK_BUILDERS: Builders = {
  [Kind.Task]: builder<Task>({
    make(r: HeapReader) {
      const task = new Task();
      const state = TASK_STATES[r.high];
      r.require(state && (state === "pending") === r.low > 0);
      task.state = state;
      return task;
    },
    fill: fillTask,
  }),
  [Kind.Frame]: builder<Frame>({
    make(r) {
      const closure = r.reference<Closure>(Kind.Closure, Kind.TopLevel);
      return new Frame(closure.routine, closure, []);
    },
    fill(r: HeapReader, frame) {
      const layout = frameLayout(frame.routine as Code, r.low);
      r.require(layout);
      r.skip();
      frame.pc = r.low;
      frame.outcome = r.value();
      for (const holds of layout) frame.registers.push(register(r, holds));
    },
  }),
  [Kind.Cursor]: builder<Cursor>({
    make: () => new Cursor(null, undefined, undefined),
    fill: fillCursor,
  }),
  [Kind.Request]: { make: makeRequest },
  [Kind.Fault]: builder<ScriptError>({
    make: (r) => stackless(r.text() as ErrorCode, r.text()),
    fill: fillFault,
  }),
};
