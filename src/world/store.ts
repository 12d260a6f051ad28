import type { Traits } from "../protocol/prototype.js";
import { allocate, spend } from "../values/meter.js";
import { payForItems } from "../values/sequences.js";
import { Size } from "../values/value.js";
import { Archetype, Entity, type Makeup, type Part } from "./entity.js";
import { accepts, costOf, type Filter, necessities } from "./filter.js";

/** How many merged lists are kept. */
const MOST_MERGES = 64;

const byId = (a: Entity, b: Entity): number => a.id - b.id;

/**
 * A world's entities, filed by what they are made of. What it charges depends only on which
 * entities there are, and never on a cache: a loaded world must run out of fuel at the same place.
 */
export class Store {
  /** By id, and in that order. */
  readonly entities = new Map<number, Entity>();
  lastId = 0;
  /** Counts the times that an entity has left an archetype, so a loop knows when to look again. */
  departures = 0;
  /** Only those with members, by key. */
  private readonly archetypes = new Map<string, Archetype>();
  private readonly byType = new Map<Traits, { number: number; archetypes: Set<Archetype> }>();
  private readonly merges = new Map<string, { lists: (readonly Entity[])[]; merged: Entity[] }>();

  /** The types of which some entity has a component. */
  get types(): Traits[] {
    return [...this.byType].flatMap(([type, { archetypes }]) =>
      archetypes.size > 0 ? [type] : [],
    );
  }

  spawn(parts: readonly Part[]): Entity {
    allocate(Size.table + 2 * Size.slot * parts.length);
    payForFiling(parts.length);
    return this.admit(new Entity(++this.lastId), parts);
  }

  /** Takes in an entity whose id is above all those that it has. */
  admit(entity: Entity, parts: readonly Part[]): Entity {
    // Copied to shed the room that a growing array keeps, which would thin out the processor's cache.
    entity.slots = parts.flatMap(({ type, value }) => [type, value]).slice();
    this.entities.set(entity.id, entity);
    this.file(entity, new Map(parts.map(({ type, enabled }) => [type, enabled])));
    return entity;
  }

  /** Adds a component, or replaces the one of that type. */
  put(entity: Entity, { type, value, enabled }: Part): void {
    allocate(2 * Size.slot);
    this.setEnabled(entity, type, enabled);
    const slot = entity.slots.indexOf(type);
    if (slot < 0) entity.slots.push(type, value);
    else entity.slots[slot + 1] = value;
  }

  setEnabled(entity: Entity, type: Traits, enabled: boolean): void {
    const { makeup } = entity.archetype as Archetype;
    payForFiling(makeup.size);
    if (makeup.get(type) !== enabled) this.file(entity, new Map(makeup).set(type, enabled));
  }

  remove(entity: Entity, type: Traits): boolean {
    payForFiling(entity.slots.length / 2);
    const makeup = new Map(entity.archetype?.makeup);
    if (!makeup.delete(type)) return false;
    entity.slots.splice(entity.slots.indexOf(type), 2);
    this.file(entity, makeup);
    return true;
  }

  destroy(entity: Entity): void {
    payForFiling(entity.slots.length / 2);
    this.unfile(entity);
    this.entities.delete(entity.id);
    entity.slots = [];
  }

  count(filter: Filter): number {
    return sizeOf(this.matching(filter));
  }

  /** The entities that pass, by id. The list never changes. */
  select(filter: Filter): readonly Entity[] {
    const archetypes = this.matching(filter);
    payForItems(sizeOf(archetypes));
    const lists = archetypes.map((archetype) => {
      archetype.ordered ??= [...archetype.members].sort(byId);
      return archetype.ordered;
    });
    if (lists.length <= 1) return lists[0] ?? [];
    const key = archetypes.map((archetype) => archetype.key).join(";");
    const known = this.merges.get(key);
    if (known?.lists.every((list, i) => list === lists[i])) return known.merged;
    if (this.merges.size >= MOST_MERGES) this.merges.clear();
    // Engines sort by merging the runs that they find, and each list is one.
    const merged = lists.flat().sort(byId);
    this.merges.set(key, { lists, merged });
    return merged;
  }

  /** It tests only the archetypes that have the rarest thing that the filter needs. */
  private matching(filter: Filter): Archetype[] {
    let sources: readonly ReadonlySet<Archetype>[] | undefined;
    let fewest = this.archetypes.size;
    for (const types of necessities(filter)) {
      const sets = types.flatMap((type) => this.byType.get(type)?.archetypes ?? []);
      const count = sets.reduce((sum, { size }) => sum + size, 0);
      if (count < fewest) [sources, fewest] = [sets, count];
    }
    spend(16 + (1 + fewest) * costOf(filter));
    const candidates = sources ? new Set(sources.flatMap((set) => [...set])) : this.archetypes;
    return [...candidates.values()].filter(({ makeup }) => accepts(filter, makeup));
  }

  private file(entity: Entity, makeup: Makeup): void {
    const key = [...makeup]
      .map(([type, enabled]) => 2 * this.indexOf(type).number + Number(enabled))
      .sort((a, b) => a - b)
      .join();
    this.unfile(entity);
    let archetype = this.archetypes.get(key);
    if (!archetype) {
      archetype = new Archetype(key, makeup);
      this.archetypes.set(key, archetype);
      for (const type of makeup.keys()) this.indexOf(type).archetypes.add(archetype);
    }
    archetype.members.add(entity);
    archetype.ordered = undefined;
    entity.archetype = archetype;
  }

  private unfile(entity: Entity): void {
    const { archetype } = entity;
    if (!archetype) return;
    this.departures++;
    entity.archetype = archetype.ordered = undefined;
    archetype.members.delete(entity);
    if (archetype.members.size > 0) return;
    this.archetypes.delete(archetype.key);
    for (const type of archetype.makeup.keys()) this.indexOf(type).archetypes.delete(archetype);
  }

  private indexOf(type: Traits): { number: number; archetypes: Set<Archetype> } {
    const index = this.byType.get(type) ?? { number: this.byType.size, archetypes: new Set() };
    this.byType.set(type, index);
    return index;
  }
}

function payForFiling(components: number): void {
  spend(48 + 16 * components);
}

function sizeOf(archetypes: readonly Archetype[]): number {
  return archetypes.reduce((sum, { members }) => sum + members.size, 0);
}
