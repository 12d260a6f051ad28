import type { Runtime } from "../runtime/runtime.js";
import { ScriptError } from "../source/script-error.js";
import { quote } from "../source/wording.js";
import { checkRuntime } from "../storage/arguments.js";
import type { Genesis, Module } from "./genesis.js";
import { amount, text } from "./reading.js";
import type { SystemError } from "./simulation.js";
import { unknown } from "./unknown.js";
import { World } from "./world.js";

/** Worlds by name, all on one Runtime. They share its declarations, and no state. */
export class WorldManager {
  readonly #runtime: Runtime;
  readonly #worlds = new Map<string, World>();

  constructor(runtime: Runtime) {
    this.#runtime = checkRuntime(runtime);
  }

  /** The names of its worlds, oldest first. */
  get names(): string[] {
    return [...this.#worlds.keys()];
  }

  /** Makes a world from a genesis, under a name that is free. */
  create(name: string, genesis?: Genesis): World {
    return this.#add(name, () => World.genesis(this.#runtime, genesis));
  }

  /** Opens a saved world, under a name that is free. */
  load(name: string, bytes: Uint8Array): World {
    return this.#add(name, () => World.load(this.#runtime, bytes));
  }

  /** The world with this name, if there is one. */
  find(name: string): World | undefined {
    return this.#worlds.get(name);
  }

  /** Installs a module into one world, and gives its address. */
  install(name: string, module: Module): string {
    return this.#existing(name).install(module);
  }

  /** Updates one world, and gives the errors of its systems. */
  update(name: string, dt: number): SystemError[] {
    return this.#existing(name).update(dt);
  }

  /** Updates every world, oldest first. It gives the errors of each one that had any, by its name. */
  updateAll(dt: number): Map<string, SystemError[]> {
    amount(dt, "dt");
    const failures = new Map<string, SystemError[]>();
    for (const [name, world] of this.#worlds) {
      const errors = world.update(dt);
      if (errors.length > 0) failures.set(name, errors);
    }
    return failures;
  }

  /** Destroys a world and frees its name. It gives the errors of its systems' last hooks. */
  destroy(name: string): SystemError[] {
    return this.#existing(name).destroy();
  }

  #add(name: string, make: () => World): World {
    if (this.#worlds.has(text(name, "a world's name"))) {
      throw new ScriptError("ReadOnly", `there is a world ${quote(name)} already`, {
        help: "destroy it first, or choose another name",
      });
    }
    const world = make();
    // However it comes to be destroyed, its name is free again, and `updateAll` passes it by.
    world.onDestroyed = () => this.#worlds.delete(name);
    this.#worlds.set(name, world);
    return world;
  }

  #existing(name: string): World {
    const world = this.#worlds.get(text(name, "a world's name"));
    if (world) return world;
    throw unknown("world", name, this.#worlds.keys());
  }
}
