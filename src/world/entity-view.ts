import type { Prototype } from "../protocol/prototype.js";
import { ScriptError } from "../source/script-error.js";
import type { Entity } from "./entity.js";
import { text } from "./reading.js";
import type { Simulation } from "./simulation.js";

/**
 * An entity as the host sees it: up to date, and read-only. A component goes by its type's
 * identifier, such as `counter.Counter` or `Vec2`.
 */
export class EntityView {
  readonly id: number;
  /** A world replaces its simulation to undo a failed install, so a view does not keep one. */
  readonly #simulation: () => Simulation;

  /** @internal */
  constructor(id: number, simulation: () => Simulation) {
    this.id = id;
    this.#simulation = simulation;
  }

  get alive(): boolean {
    return this.#entity !== undefined;
  }

  /** The names of its components, enabled or not, in alphabetical order. */
  get components(): string[] {
    return this.#entity?.parts().map(({ type }) => type.identifier) ?? [];
  }

  /** A copy of a component, enabled or not, or `null` if it has none. */
  get(component: string): unknown {
    const { traits } = this.#typeOf(component);
    const entity = this.#entity;
    if (!entity) throw new ScriptError("Closed", `entity ${this.id} has been destroyed`);
    const simulation = this.#simulation();
    return simulation.inspect(() => simulation.copy(entity.find(traits) ?? null));
  }

  /** Whether it has a component, enabled or not. */
  has(component: string): boolean {
    return this.#stateOf(component) !== undefined;
  }

  /** Whether it has a component that is enabled. */
  isEnabled(component: string): boolean {
    return this.#stateOf(component) === true;
  }

  get #entity(): Entity | undefined {
    return this.#simulation().store.entities.get(this.id);
  }

  #stateOf(component: string): boolean | undefined {
    const { traits } = this.#typeOf(component);
    return this.#entity?.archetype?.makeup.get(traits);
  }

  #typeOf(component: string): Prototype {
    return this.#simulation().componentType(text(component, "a component's name"));
  }
}
