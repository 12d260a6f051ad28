import { adopt, callFromHost } from "../protocol/boundary.js";
import { call } from "../protocol/call.js";
import { clone } from "../protocol/clone.js";
import { copyItems, isSequence } from "../protocol/containers.js";
import { payloadOf, toScriptError } from "../protocol/failures.js";
import { Prototype } from "../protocol/prototype.js";
import { typeName, typeOf } from "../protocol/type-of.js";
import { exportsOf, linkTo, type Variables } from "../runtime/linking.js";
import { Machine } from "../runtime/machine.js";
import type { Runtime } from "../runtime/runtime.js";
import { copyError } from "../source/copy-error.js";
import { ScriptError } from "../source/script-error.js";
import { type Origin, Source } from "../source/source.js";
import { quote } from "../source/wording.js";
import { Closure } from "../values/closure.js";
import { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { ErrorValue } from "../values/wrappers.js";
import { attempt } from "./attempt.js";
import { checkComponentType, isComponentType, WORLD } from "./components.js";
import { copyOut } from "./copies.js";
import { EntityView } from "./entity-view.js";
import type { Module } from "./genesis.js";
import { Holdings } from "./holdings.js";
import { UNLIMITED } from "./own-budget.js";
import { functionIn, originOfVariable, sourceOf, structsOf, valueIn } from "./programs.js";
import { type Json, text } from "./reading.js";
import { rootOf } from "./root.js";
import { Store } from "./store.js";
import { type Hook, System, Systems } from "./systems.js";
import { unknown } from "./unknown.js";
import { Clock, worldModule } from "./world-module.js";

/** The error of a system that failed. `system` is its name, such as `physics.Gravity`. */
export type SystemError = ScriptError & { readonly system: string };

/** @internal A command that has been found, and is ready to run. It gives a copy of its result. */
export type Action = () => unknown;

/** The commands that switch a system, and what each switches it to. */
const SWITCHES: ReadonlyMap<string, boolean> = new Map([
  [`${WORLD}.enableSystem`, true],
  [`${WORLD}.disableSystem`, false],
]);

/** @internal A world's state, and what can happen to it. It knows nothing of its own history. */
export class Simulation {
  readonly store = new Store();
  readonly clock = new Clock();
  readonly systems = new Systems();
  /** The types that modules have listed in `components`. */
  readonly listed: Prototype[] = [];
  readonly holdings = new Holdings(() => rootOf(this));
  /** The host's Runtime, with the "world" module. */
  readonly runtime: Runtime;
  machine!: Machine;
  /** What its views look into. A world points this at whichever simulation it has by then. */
  current: () => Simulation = () => this;
  /** The exports of each module, in the order of their installing. */
  private readonly exports = new Map<string, Variables>();

  constructor(base: Runtime, seed: number) {
    const limits = { ...base.host.limits, timeout: Number.POSITIVE_INFINITY };
    const module = worldModule(this.store, this.clock, this.systems);
    this.runtime = base.derive([module], { limits, seed, repeatable: true });
    this.runOn(new Machine(this.runtime.host, limits));
  }

  /** Takes over a machine, with whatever modules it has. */
  runOn(machine: Machine): void {
    this.machine = machine;
    machine.retention = this.holdings;
    for (const main of this.programs) this.exports.set(sourceOf(main).name, exportsOf(main));
  }

  private get programs(): readonly Closure[] {
    return this.machine.programs ?? [];
  }

  get modules(): Module[] {
    return this.programs.map(sourceOf).map(({ name, text }) => ({ name, source: text }));
  }

  /** A module's top level, for `install`. Compiling changes nothing. */
  compile({ name, source }: Module): Closure {
    const installed = this.exports.has(name);
    if (installed || this.machine.realm.modules.has(name)) {
      const reason = installed
        ? `the module ${quote(name)} is installed already`
        : `${quote(name)} is the name of one of the host's modules`;
      throw new ScriptError("ReadOnly", reason, { help: "give this module another name" });
    }
    return linkTo(this.runtime, new Source(source, { name }), { modules: this.exports });
  }

  /** Runs a module's top level, and creates its systems. A failure leaves it half done. */
  install(main: Closure): void {
    const { machine, systems } = this;
    machine.programs = [...this.programs, main];
    this.enter(
      () => main.routine.run(main),
      () => main.routine.origin,
    );
    this.exports.set(sourceOf(main).name, exportsOf(main));
    const before = systems.list.length;
    this.forEachListed(main, "components", (item) => {
      if (!(item instanceof Prototype)) throw notListable("components", "types", item);
      this.listed.push(checkComponentType(item));
    });
    this.forEachListed(main, "systems", (item) => {
      const type = item instanceof Prototype ? item : typeOf(item);
      if (type.kind !== "struct") throw notListable("systems", "structs", item);
      systems.add(new System(type, item === type ? call(type, []) : item));
    });
    for (const system of systems.list.slice(before)) this.callHook(system, "onCreate", []);
  }

  /** Finds a command, or says that there is none. Finding changes nothing. */
  command(name: string, args: readonly Json[]): Action {
    const enabled = SWITCHES.get(name);
    if (enabled !== undefined) {
      const system = this.systems.named(text(args[0], "the system's name"));
      return () => system.switch(enabled) ?? null;
    }
    const dot = name.lastIndexOf(".");
    const module = name.slice(0, dot);
    const callee = functionIn(this.exports.get(module), name.slice(dot + 1));
    if (dot >= 0 && module !== WORLD && !this.exports.has(module))
      throw unknown("module", module, this.exports.keys(), "UnknownModule");
    if (dot < 0 || !callee) throw unknown("command", name, this.commandNames());
    // The arguments are the script's own, since it may well keep them in a component.
    const run = (): Value =>
      callFromHost(
        callee,
        args.map((arg) => clone(adopt(arg))),
      );
    const origin = () => (callee instanceof Closure ? callee.routine.origin : undefined);
    return () => this.enter(run, origin, (result) => this.copy(result));
  }

  /** Begins a block, and gives each system its turn. */
  update(dt: number): SystemError[] {
    if (this.clock.timestamp + dt === Number.POSITIVE_INFINITY)
      throw new ScriptError("Arithmetic", `a dt of ${dt} would make the timestamp infinite`);
    this.clock.number++;
    this.clock.timestamp += dt;
    return this.systems.list.flatMap((system) => this.callHooks(system, system.turn(), dt));
  }

  /** Ends the systems, the last first. */
  end(): SystemError[] {
    return this.systems.list.toReversed().flatMap((system) => this.callHooks(system, system.end()));
  }

  /** Disposes of the resources that its scripts still own. */
  discard(): void {
    const { machine } = this;
    machine.retention = undefined;
    machine.enter(() => machine.end());
  }

  /** Runs `work` on a machine of its own, so that it leaves the world's as it was. */
  inspect<T>(work: () => T): T {
    return new Machine(this.runtime.host, UNLIMITED).enter(work);
  }

  /** A value for the host, with a view for each entity in it. It must run inside an entry. */
  copy(value: Value): unknown {
    return copyOut(value, (id) => new EntityView(id, this.current));
  }

  /** The type that the host means by a name. */
  componentType(identifier: string): Prototype {
    const { machine } = this;
    const declared = machine.scriptType(identifier) ?? machine.realm.type(identifier);
    if (declared) return checkComponentType(declared);
    // A struct that is declared inside a function is known only if it is listed, or in use.
    const held = [...this.listed, ...this.store.types.map((traits) => new Prototype(traits))];
    const local = held.find((each) => each.identifier === identifier);
    if (local) return local;
    const hosts = [...machine.realm.types.values()].filter(isComponentType);
    const names = [...held, ...hosts].map((each) => each.identifier);
    throw unknown("component", identifier, [...names, ...this.programs.flatMap(structsOf)]);
  }

  private commandNames(): string[] {
    const exported = [...this.exports].flatMap(([module, variables]) =>
      [...variables.keys()]
        .filter((name) => functionIn(variables, name))
        .map((name) => `${module}.${name}`),
    );
    return [...exported, ...SWITCHES.keys()];
  }

  private forEachListed(main: Closure, name: string, work: (item: Value) => void): void {
    const list = valueIn(exportsOf(main), name);
    if (list === undefined) return;
    this.enter(
      () => {
        if (!isSequence(list)) throw notListable(name, "types", list);
        for (const item of copyItems(list)) work(item);
        return null;
      },
      () => originOfVariable(main, name, this.machine.limits),
    );
  }

  /** Calls hooks until one fails. That switches the system off, with no more of its code run. */
  private callHooks(system: System, hooks: Iterable<Hook>, dt?: number): SystemError[] {
    try {
      for (const hook of hooks) this.callHook(system, hook, hook === "onUpdate" ? [dt] : []);
      return [];
    } catch (thrown) {
      system.enabled = system.running = false;
      return [Object.assign(thrown as ScriptError, { system: system.name })];
    }
  }

  private callHook(system: System, hook: Hook, args: readonly unknown[]): void {
    if (system.has(hook))
      this.enter(
        () => callFromHost(system.hook(hook), args),
        () => system.originOf(hook),
      );
  }

  /** One entry, on its own budget. No task outlives it: when a wait ends is not in the journal. */
  private enter(
    work: () => Value,
    origin: () => Origin | undefined,
    take?: (result: Value) => unknown,
  ): unknown {
    const { machine } = this;
    const entry = (): unknown => {
      try {
        const result = this.conclude(work());
        return take?.(result);
      } catch (thrown) {
        const { scheduler } = machine;
        scheduler?.abort(toScriptError(thrown), scheduler.pending);
        if (scheduler) scheduler.failures = [];
        throw thrown;
      }
    };
    try {
      return machine.enter(entry, origin);
    } catch (thrown) {
      throw this.detached(thrown as ScriptError);
    }
  }

  /** An error for the host. It is a copy, since a failed task that a script holds keeps its error. */
  private detached(error: ScriptError): ScriptError {
    const copy = copyError(error);
    const value = payloadOf(error, this.machine);
    if (value === undefined) return copy;
    copy.value = attempt(() => this.inspect(() => this.copy(value)));
    if (value instanceof ErrorValue && value.fault) copy.cause = copy.value;
    return copy;
  }

  private conclude(result: Value): Value {
    const { scheduler } = this.machine;
    if (!scheduler) return result;
    const task = result instanceof Task ? result : undefined;
    if (task) task.observed = true;
    scheduler.drain();
    if (task?.error) throw task.error;
    if (scheduler.pending.size === 0) return task ? task.value : result;
    throw Object.assign(scheduler.suspended(), {
      help: "nothing in a world can wait; have the host send the answer as a command",
    });
  }
}

function notListable(name: string, wanted: string, value: Value): ScriptError {
  const found = value instanceof Prototype ? `the type ${value.name}` : typeName(value);
  return new ScriptError(
    "TypeMismatch",
    `${name} must be an array of ${wanted}, but found ${found}`,
  );
}
