import { getMember } from "../protocol/members.js";
import type { Prototype } from "../protocol/prototype.js";
import type { ScriptType } from "../protocol/script-type.js";
import { ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import type { Value } from "../values/value.js";
import { unknown } from "./unknown.js";

export type Hook = "onCreate" | "onStartRunning" | "onUpdate" | "onStopRunning" | "onDestroy";

/** A struct whose methods a world calls, and where it is in its life. */
export class System {
  enabled = true;
  /** Whether it has started, and not stopped or failed since. */
  running = false;

  constructor(
    readonly type: Prototype,
    readonly self: Value,
  ) {}

  get name(): string {
    return this.type.identifier;
  }

  switch(enabled: boolean): void {
    this.enabled = enabled;
  }

  has(hook: Hook): boolean {
    return this.type.traits.members.has(hook);
  }

  /** One of its hooks, ready to call. */
  hook(hook: Hook): Value {
    return getMember(this.self, hook);
  }

  originOf(hook: Hook): Origin | undefined {
    const { layout, closures, origin } = this.type as ScriptType;
    const index = layout.members.findIndex(({ role, name }) => role === "method" && name === hook);
    return closures[index]?.routine.origin ?? origin;
  }

  /** The hooks for one block. It is lazy, since each may switch the system, or fail. */
  *turn(): Generator<Hook> {
    if (this.enabled && !this.running) {
      this.running = true;
      yield "onStartRunning";
    }
    if (this.enabled) yield "onUpdate";
    else yield* this.stop();
  }

  /** The hooks for the world's end. */
  *end(): Generator<Hook> {
    yield* this.stop();
    yield "onDestroy";
  }

  private *stop(): Generator<Hook> {
    if (!this.running) return;
    this.running = false;
    yield "onStopRunning";
  }
}

/** A world's systems, in the order in which they run. */
export class Systems {
  readonly list: System[] = [];

  add(system: System): void {
    if (this.list.some(({ name }) => name === system.name)) {
      throw new ScriptError("TypeMismatch", `${system.name} is a system already`, {
        help: "a world runs one system of each type, so list it once",
      });
    }
    this.list.push(system);
  }

  of({ traits, identifier }: Prototype): System {
    const system = this.list.find(({ type }) => type.traits === traits);
    if (system) return system;
    throw new ScriptError("UnknownName", `${identifier} is not a system of this world`, {
      help: "it becomes one when a module that lists it in systems has been installed",
    });
  }

  named(name: string): System {
    const system = this.list.find((each) => each.name === name);
    if (system) return system;
    const names = this.list.map((each) => each.name);
    throw unknown("system", name, names);
  }
}
