import type { Program } from "../bytecode/program.js";
import type { Code } from "../linker/code.js";
import { Executable } from "../linker/executable.js";
import type { Hint } from "../protocol/hint.js";
import { running } from "../protocol/session.js";
import { Part } from "../source/blame.js";
import type { Origin, Source } from "../source/source.js";
import { DEFAULT_LIMITS, type Limits, withLimits } from "../values/limits.js";
import { meter, type Signal } from "../values/meter.js";
import type { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { drive } from "./drive.js";
import { Inputs, inputUses } from "./inputs.js";
import { Instance } from "./instance.js";
import { Machine, type Settings } from "./machine.js";
import { checkOptions, RUN_ASYNC_OPTIONS, RUN_OPTIONS } from "./options.js";
import { Rerun } from "./rerun.js";
import type { Tiers } from "./tiers.js";

/** The options of `run` and `start`. */
export interface RunOptions {
  /** Changes to the Runtime's limits, for this instance. */
  readonly limits?: Partial<Limits> | undefined;
}

/** The options of `runAsync`. */
export interface RunAsyncOptions extends RunOptions {
  /** Ends the run with `Interrupted`. */
  readonly signal?: Signal | undefined;
}

/** The inputs may be left out if none is required. */
type Arguments<In, Options> =
  Record<never, never> extends In
    ? [inputs?: In, options?: Options]
    : [inputs: In, options?: Options];

/** @internal What a Script needs of its Runtime. */
export interface Host extends Settings {
  readonly tiers: Tiers;
}

/** @internal The hints of a script's inputs and result. */
export interface Contract {
  readonly inputs: ReadonlyMap<string, Hint>;
  readonly returns: Hint;
}

const NO_INPUTS = Object.freeze({});

/** A compiled script. It holds no state, so it can be run any number of times, and at once. */
export class Script<In = object, Result = unknown> {
  readonly program: Program;
  /** @internal */
  readonly executable: Executable;
  /** @internal */
  readonly host: Host;
  /** @internal */
  readonly contract: Contract;
  readonly #inputs: Inputs;
  readonly #main: Code;
  #rerun: Rerun | undefined;
  #runs = 0;

  /** @internal `prepare` gives the linked program its code, in place of the Runtime's tier. */
  constructor(
    host: Host,
    program: Program,
    contract: Contract,
    prepare?: (executable: Executable) => void,
  ) {
    this.host = host;
    this.program = program;
    this.contract = contract;
    this.executable = new Executable(program.data, host.realm, host.tiers);
    this.#inputs = new Inputs(this.executable, contract.inputs);
    this.#main = this.executable.codes[program.mainIndex] as Code;
    const ready = (): void =>
      prepare ? prepare(this.executable) : host.tiers.prepare(this.executable);
    // Generating code asks the protocol about types, which it can answer only inside an entry.
    if (prepare || host.tiers.tier === "compiled") new Machine(host, DEFAULT_LIMITS).enter(ready);
    else ready();
  }

  get source(): Source {
    return this.program.data.sources[0] as Source;
  }

  /** The inputs that it uses. */
  get reads(): readonly string[] {
    const uses = inputUses(this.executable);
    return this.program.data.slots.filter((_, slot) => uses.has(slot));
  }

  /** Runs it in a fresh instance. If it would have to wait, that is `Suspended`. */
  run(...args: Arguments<In, RunOptions>): Result;
  run(inputs?: unknown, options?: RunOptions): unknown {
    const rerun = this.#rerun;
    const usual = options === undefined && (typeof inputs === "object" || inputs === undefined);
    const outermost = meter.budget === undefined && running.session === undefined;
    if (usual && outermost && rerun?.pristine) return rerun.run(inputs ?? NO_INPUTS);
    return this.#runFresh(inputs, options);
  }

  #runFresh(inputs: unknown, options: RunOptions | undefined): unknown {
    const machine = this.#machine(inputs, options);
    machine.ended = true;
    const result = machine.enter(
      () => {
        try {
          return this.#result(machine, this.begin(machine, inputs));
        } catch (thrown) {
          throw machine.abandon(thrown);
        }
      },
      () => this.resultOrigin(machine),
    );
    if (options === undefined && !this.#rerun?.pristine && ++this.#runs > 1)
      this.#prepareRerun(machine);
    return result;
  }

  #prepareRerun(last: Machine): void {
    const { host, executable, contract } = this;
    const timed = host.limits.timeout !== Number.POSITIVE_INFINITY;
    // After a run that left a trace, the next is likely to leave one too.
    if (timed || executable.codes.length > 1 || !last.pristine) return;
    this.#rerun = new Rerun(host, {
      main: this.#main,
      inputs: this.#inputs,
      returns: contract.returns,
      result: (machine, value) => this.#result(machine, value),
      origin: (machine) => this.resultOrigin(machine),
    });
  }

  #result(machine: Machine, value: Value): unknown {
    return machine.export(
      machine.scheduler ? this.#conclude(machine, value) : value,
      this.contract.returns,
    );
  }

  /** Runs it in a fresh instance, through any waits for the host's Promises. */
  async runAsync(...args: Arguments<In, RunAsyncOptions>): Promise<Awaited<Result>>;
  async runAsync(inputs?: unknown, options?: RunAsyncOptions): Promise<unknown> {
    const machine = this.#machine(inputs, options, RUN_ASYNC_OPTIONS);
    return drive(machine, {
      start: () => this.begin(machine, inputs),
      returns: this.contract.returns,
      origin: () => this.resultOrigin(machine),
      whole: true,
      signal: options?.signal,
    });
  }

  /** Starts an instance, and runs it until its top level ends or waits. */
  start(...args: Arguments<In, RunOptions>): Instance<Result>;
  start(inputs?: unknown, options?: RunOptions): Instance<unknown> {
    return new Instance(this as Script, this.#machine(inputs, options)).begin(inputs);
  }

  /** @internal Runs the top level. An async one gives its task. */
  begin(machine: Machine, inputs: unknown): Value {
    const slots = this.#inputs.blank();
    this.#inputs.fill(slots, inputs ?? NO_INPUTS);
    const main = this.executable.instantiate(slots);
    machine.programs = [main];
    return this.#main.run(main);
  }

  /** @internal The expression that gave the result, or failing that, the last statement. */
  resultOrigin({ programs }: Machine): Origin {
    return programs?.[0]?.scope.exit?.originOf(Part.Action) ?? this.#main.origin;
  }

  #machine(inputs: unknown, options: RunOptions | undefined, checks = RUN_OPTIONS): Machine {
    if (options !== undefined) checkOptions(options, checks);
    if (typeof inputs !== "object" && inputs !== undefined)
      throw new TypeError("the inputs must be an object, such as { order }");
    return new Machine(this.host, withLimits(this.host.limits, options?.limits));
  }

  /** Lets the run's tasks end, which they must do without waiting for the host. */
  #conclude(machine: Machine, value: Value): Value {
    const { tasks } = machine;
    const top = this.#main.chunk.async ? (value as Task) : undefined;
    if (top) top.observed = true;
    if (!top?.error) tasks.drain();
    if (top?.error) throw top.error;
    if (tasks.pending.size > 0) throw tasks.suspended();
    return top ? top.value : value;
  }
}
