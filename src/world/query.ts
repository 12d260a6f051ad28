import { allocate, spend } from "../values/meter.js";
import { Size } from "../values/value.js";
import type { Entity } from "./entity.js";
import { accepts, type Clause, costOf, type Filter } from "./filter.js";
import type { Store } from "./store.js";

/** A filter, as a script holds it. It never changes, and is applied afresh at each use. */
export class Query {
  constructor(readonly filter: Filter) {}

  narrowed(clause: Clause): Query {
    spend(this.filter.length);
    allocate(Size.array + Size.slot * (this.filter.length + clause[1].length));
    return new Query([...this.filter, clause]);
  }
}

/** One loop over a query: the entities that matched when it began, and still do at their turn. */
export class Visit implements IterableIterator<Entity> {
  private readonly entities: readonly Entity[];
  private readonly departures: number;
  private readonly cost: number;
  private index = 0;

  constructor(
    private readonly store: Store,
    private readonly filter: Filter,
  ) {
    this.entities = store.select(filter);
    this.departures = store.departures;
    this.cost = costOf(filter);
  }

  next(): IteratorResult<Entity> {
    if (this.store.departures !== this.departures) this.skipDeparted();
    const { entities, index } = this;
    const done = index >= entities.length;
    this.index = index + 1;
    // There is one place that makes a result, which lets an engine do without the object.
    return { done, value: done ? undefined : entities[index] } as IteratorResult<Entity>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  private skipDeparted(): void {
    for (; this.index < this.entities.length; this.index++) {
      spend(this.cost);
      const { archetype } = this.entities[this.index] as Entity;
      if (archetype && accepts(this.filter, archetype.makeup)) return;
    }
  }
}
