import { adopt } from "../../protocol/boundary.js";
import { debug } from "../../protocol/display.js";
import { drive } from "../../runtime/drive.js";
import { exportsOf, linkTo } from "../../runtime/linking.js";
import { Machine } from "../../runtime/machine.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Source } from "../../source/source.js";
import { parse } from "../../syntax/parser.js";
import type { Annotation, Span } from "../../syntax/tree.js";
import { declarationOf } from "../../syntax/walk.js";
import { type Closure, type Link, Scope } from "../../values/closure.js";
import type { Signal } from "../../values/meter.js";
import type { Value } from "../../values/value.js";
import { resultAsText } from "../execute.js";
import type { Inputs } from "../inputs.js";

interface Variable extends Link {
  readonly writable: boolean;
  readonly annotationAt?: (at: Span) => Annotation;
}

/** The one instance in which all of a prompt's entries run, each as a program of its own. */
export class Workspace {
  readonly machine: Machine;
  private readonly variables = new Map<string, Variable>();
  private readonly entries: Closure[] = [];

  constructor(
    private readonly runtime: Runtime,
    inputs: Inputs,
  ) {
    this.machine = new Machine(runtime.host, runtime.host.limits);
    this.machine.programs = this.entries;
    this.machine.watcher = { entryEnded: () => this.refuseRequests() };
    const scope = new Scope(
      this.machine.enter(() => Object.values(inputs).map(adopt)),
      [],
    );
    for (const [slot, name] of Object.keys(inputs).entries()) {
      this.variables.set(name, { scope, slot, writable: false });
    }
  }

  /** The variables and the globals. */
  get names(): string[] {
    return [...this.variables.keys(), ...this.machine.realm.globalNames()];
  }

  lookUp(name: string): Value | undefined {
    const variable = this.variables.get(name);
    return variable ? variable.scope.slots[variable.slot] : this.machine.realm.global(name)?.value;
  }

  /** Runs an entry, and gives the text of its value, if that is not `null`. */
  async run(source: Source, signal?: Signal): Promise<string | undefined> {
    const main = linkTo(this.runtime, source, { prompt: this.variables });
    this.entries.push(main);
    // A resource in a result passes to the host. But showing one must leave it the script's.
    let reclaim: (() => void) | undefined;
    const inspected = resultAsText((value) => {
      const text = debug(value);
      const { owned } = this.machine.resources ?? {};
      const before = [...(owned ?? [])];
      reclaim = () => {
        for (const [resource, record] of before) owned?.set(resource, record);
      };
      return text;
    });
    try {
      const result = await drive(this.machine, {
        start: () => main.routine.run(main),
        returns: inspected,
        origin: () => source.span(0, source.text.length),
        whole: false,
        signal,
      });
      return (result as string[])[0];
    } finally {
      reclaim?.();
      this.keep(main, source);
    }
  }

  /** Disposes of the resources that are still open. */
  close(): void {
    this.machine.enter(() => this.machine.end());
  }

  /** A `let` that failed, or was never reached, leaves the name as it was before. */
  private keep(main: Closure, source: Source): void {
    const terms = new Map<string, Partial<Variable>>();
    for (const node of parse(source, this.machine.limits).tree.body.map(declarationOf)) {
      if (node.kind === "Import") {
        for (const { alias } of node.names) terms.set(alias.name, { writable: false });
      } else if (node.kind === "Let" && node.pattern.kind === "Name" && node.annotation) {
        const { annotation } = node;
        terms.set(node.pattern.name, { annotationAt: (at) => placed(annotation, at) });
      }
    }
    for (const [name, link] of exportsOf(main)) {
      if (link.scope.slots[link.slot] === undefined) continue;
      this.variables.set(name, { ...link, ...terms.get(name) });
    }
  }

  /** Nobody is there to answer an effect, so waiting for one would hang the prompt. */
  private refuseRequests(): void {
    const { scheduler } = this.machine;
    if (!scheduler?.requests.size) return;
    const error = scheduler.suspended();
    for (const check of [...scheduler.drivers.values()]) check(error);
    scheduler.abort(error, scheduler.pending);
  }
}

/** An earlier entry's annotation, as if it were written at a span of the present one. */
function placed({ options }: Annotation, { start, end }: Span): Annotation {
  const here = <T extends Span>(node: T): T => ({ ...node, start, end });
  const names = options.map((option) => here({ ...option, path: option.path.map(here) }));
  return { kind: "Annotation", options: names, start, end };
}
