import type { Traits } from "../protocol/prototype.js";
import { spend } from "../values/meter.js";
import type { Value } from "../values/value.js";

/** For each type of component, whether it is enabled. */
export type Makeup = ReadonlyMap<Traits, boolean>;

/** The entities that have one makeup. A query tests these, and not each entity. */
export class Archetype {
  readonly members = new Set<Entity>();
  /** The members by id. It is dropped when they change, so a loop that holds it is undisturbed. */
  ordered: readonly Entity[] | undefined = undefined;

  constructor(
    readonly key: string,
    readonly makeup: Makeup,
  ) {}
}

/** Up to this many slots, looking through them costs no more than the call itself. */
const FREE_SLOTS = 32;

/** An id and its components. Only its `Store` changes it. */
export class Entity {
  /** Absent once it is destroyed. */
  archetype: Archetype | undefined = undefined;
  /** Each component's type, and then the component. For so few, a scan is quicker than a Map. */
  slots: Value[] = [];

  constructor(readonly id: number) {}

  find(type: Traits): Value | undefined {
    const { slots } = this;
    if (slots.length > FREE_SLOTS) spend(slots.length >> 4);
    for (let i = 0; i < slots.length; i += 2) if (slots[i] === type) return slots[i + 1];
    return undefined;
  }

  /** Its components, by their types' identifiers, so that the order of adding leaves no trace. */
  parts(): Part[] {
    const { slots, archetype } = this;
    const parts: Part[] = [];
    for (let i = 0; i < slots.length; i += 2) {
      const type = slots[i] as Traits;
      const enabled = archetype?.makeup.get(type) === true;
      parts.push({ type, value: slots[i + 1] as Value, enabled });
    }
    return parts.sort(({ type: { identifier: a } }, { type: { identifier: b } }) =>
      a < b ? -1 : Number(a > b),
    );
  }
}

/** One component of an entity. */
export interface Part {
  readonly type: Traits;
  readonly value: Value;
  readonly enabled: boolean;
}
