import type { Runtime } from "../runtime/runtime.js";
import { ScriptError } from "../source/script-error.js";
import { checkBytes, checkRuntime } from "../storage/arguments.js";
import { addressOf } from "../storage/container.js";
import { attempt } from "./attempt.js";
import { WORLD } from "./components.js";
import { EntityView } from "./entity-view.js";
import { type Filter, TESTS, type Test } from "./filter.js";
import { type Beginning, type Genesis, type Module, readGenesis, readModule } from "./genesis.js";
import { Journal, type JournalBlock, readJournal } from "./journal.js";
import { onOwnBudget } from "./own-budget.js";
import { play, playQuietly } from "./playback.js";
import { amount, json, list, optionalList, type Reader, record, text, whole } from "./reading.js";
import { readSaved, writeSaved } from "./saved-world.js";
import type { Simulation, SystemError } from "./simulation.js";
import { revive, type Snapshot, snapshotOf } from "./snapshot.js";

/** Which entities to find. Each key lists components by name, and means what a script's filter does. */
export type EntityFilter = {
  readonly [K in "all" | "any" | "none" | "present" | "disabled" | "absent"]?:
    | readonly string[]
    | undefined;
};

const readFilter = record(
  Object.fromEntries(TESTS.map((test) => [test, optionalList(text)])) as Record<
    Test,
    Reader<readonly string[]>
  >,
);

const addressOfText = (source: string): string => addressOf(new TextEncoder().encode(source));

/**
 * Entities, and the modules whose systems move them. All that changes it goes into its journal, so
 * its genesis and its journal give its state.
 */
export class World {
  /** @internal */
  onDestroyed: (() => void) | undefined = undefined;
  readonly #runtime: Runtime;
  readonly #genesis: Beginning;
  readonly #journal: Journal;
  #simulation: Simulation;
  #busy = false;
  #destroyed = false;
  readonly #current = (): Simulation => this.#simulation;

  private constructor(runtime: Runtime, genesis: Beginning, journal: Journal, now: Simulation) {
    this.#runtime = runtime;
    this.#genesis = genesis;
    this.#journal = journal;
    this.#simulation = now;
    now.current = this.#current;
  }

  /** A world at block 0: the genesis's modules are installed, and its commands have been sent. */
  static genesis(runtime: Runtime, genesis: Genesis = {}): World {
    return World.replay(runtime, genesis, []);
  }

  /** The world that a genesis and a journal lead to. What failed then fails again, unreported. */
  static replay(runtime: Runtime, genesis: Genesis, journal: readonly JournalBlock[]): World {
    checkRuntime(runtime);
    const beginning = readGenesis(genesis, "genesis");
    const blocks = readJournal(journal, "journal");
    const simulation = onOwnBudget(() => play(runtime, beginning, blocks));
    return new World(runtime, beginning, new Journal(blocks), simulation);
  }

  /** The world that `save` gave these bytes for, with its journal. No script runs. */
  static load(runtime: Runtime, bytes: Uint8Array): World {
    checkRuntime(runtime);
    checkBytes(bytes, "World.load(runtime, bytes)");
    const { genesis, journal, snapshot } = readSaved(bytes);
    const simulation = revive(runtime, genesis.seed, snapshot);
    return new World(runtime, genesis, new Journal(journal), simulation);
  }

  /** What it began from, with every default filled in. */
  get genesis(): Genesis {
    return this.#genesis;
  }

  /** The last block that was sealed. */
  get block(): { readonly number: number; readonly timestamp: number } {
    return { ...this.#simulation.clock };
  }

  /** The blocks so far, and last the open one. */
  get journal(): JournalBlock[] {
    return this.#journal.blocks;
  }

  /** The source of each installed program, by its address. */
  get programs(): Readonly<Record<string, string>> {
    const { modules } = this.#simulation;
    return Object.fromEntries(modules.map(({ source }) => [addressOfText(source), source]));
  }

  /** The address of each installed module, by its name. */
  get modules(): Readonly<Record<string, string>> {
    const { modules } = this.#simulation;
    return Object.fromEntries(modules.map(({ name, source }) => [name, addressOfText(source)]));
  }

  /** The systems, in the order in which they run. */
  get systems(): { readonly name: string; readonly enabled: boolean }[] {
    return this.#simulation.systems.list.map(({ name, enabled }) => ({ name, enabled }));
  }

  /** Adds a module, and gives its address: the SHA-256 of its source. If it fails, nothing changes. */
  install(module: Module): string {
    const checked = readModule(module, "module");
    this.#exclusively((simulation) => {
      const main = simulation.compile(checked);
      const earlier = attempt(() => snapshotOf(simulation));
      try {
        simulation.install(main);
      } catch (thrown) {
        this.#rollBack(earlier);
        throw thrown;
      }
      this.#journal.install(checked);
    });
    return addressOfText(checked.source);
  }

  /** Calls a module's exported function with JSON arguments, and gives a copy of its result. */
  send(call: string, ...args: unknown[]): unknown {
    const command = Object.freeze({
      call: text(call, "the command's name"),
      args: list(json)(args, "args"),
    });
    return this.#exclusively((simulation) => {
      const action = simulation.command(command.call, command.args);
      this.#journal.command(command);
      return action();
    });
  }

  /** Runs the systems and seals the block. It gives the errors of those that failed, now switched off. */
  update(dt: number): SystemError[] {
    const step = amount(dt, "dt");
    return this.#exclusively((simulation) => {
      const errors = simulation.update(step);
      this.#journal.seal(step);
      return errors;
    });
  }

  /** Switches a system on from the next block, also one that has failed. */
  enableSystem(name: string): void {
    this.send(`${WORLD}.enableSystem`, name);
  }

  /** Switches a system off from the next block. */
  disableSystem(name: string): void {
    this.send(`${WORLD}.disableSystem`, name);
  }

  /** The entities that pass every part of the filter, in the order of their ids. */
  query(filter: EntityFilter = {}): EntityView[] {
    const simulation = this.#simulation;
    const names = readFilter(filter, "filter");
    const clauses: Filter = TESTS.map((test) => [
      test,
      names[test].map((name) => simulation.componentType(name)),
    ]);
    const entities = simulation.inspect(() => simulation.store.select(clauses));
    return entities.map(({ id }) => new EntityView(id, this.#current));
  }

  /** The living entity with this id. */
  entity(id: number): EntityView | undefined {
    const found = this.#simulation.store.entities.has(whole(id, "id"));
    return found ? new EntityView(id, this.#current) : undefined;
  }

  /** The SHA-256 of the state, in hex. The history that led to the state is no part of it. */
  hash(): string {
    return addressOf(this.#exclusively(snapshotOf).image);
  }

  /** The state, the genesis and the journal, as bytes for `World.load`. */
  save(): Uint8Array {
    const snapshot = this.#exclusively(snapshotOf);
    return writeSaved({ genesis: this.#genesis, journal: this.journal, snapshot });
  }

  /** Ends the systems, and gives their errors. After that it can only be read. It is safe to repeat. */
  destroy(): SystemError[] {
    if (this.#destroyed) return [];
    return this.#exclusively((simulation) => {
      const errors = simulation.end();
      this.#close();
      simulation.discard();
      return errors;
    });
  }

  /** The host's functions could call back in part way through a step, which no replay would repeat. */
  #exclusively<T>(work: (simulation: Simulation) => T): T {
    if (this.#destroyed) throw new ScriptError("Closed", "this world has been destroyed");
    if (this.#busy) {
      throw new ScriptError(
        "AccessDenied",
        "a world cannot be changed or saved while it is running",
        {
          help: "wait until its update, send or install has returned",
        },
      );
    }
    this.#busy = true;
    try {
      return onOwnBudget(() => work(this.#simulation));
    } finally {
      this.#busy = false;
    }
  }

  /** Goes back to the end of the journal: by an image of that state, or failing that, by replay. */
  #rollBack(snapshot: Snapshot | undefined): void {
    const [runtime, genesis] = [this.#runtime, this.#genesis];
    this.#simulation.discard();
    try {
      this.#simulation =
        (snapshot && attempt(() => revive(runtime, genesis.seed, snapshot))) ??
        playQuietly(runtime, genesis, this.journal);
      this.#simulation.current = this.#current;
    } catch (cause) {
      this.#close();
      throw new ScriptError(
        "Closed",
        "a failed install could not be undone, so the world has ended",
        {
          cause,
          help: "it can be neither saved nor replayed; look for a host function that is not pure",
        },
      );
    }
  }

  #close(): void {
    this.#destroyed = true;
    this.onDestroyed?.();
  }
}
