import { Prototype } from "../protocol/prototype.js";
import { typeOf } from "../protocol/type-of.js";
import { ScriptError } from "../source/script-error.js";
import { Fields, getField, Shape } from "../values/fields.js";
import { List, Tuple } from "../values/sequences.js";
import type { Value } from "../values/value.js";
import { isComponentType } from "./components.js";
import { Entity, type Part } from "./entity.js";
import type { Store } from "./store.js";
import { System, type Systems } from "./systems.js";
import type { Clock } from "./world-module.js";

/** What a world holds beside its modules' variables, as one script value that an image can store. */

export interface Contents {
  readonly clock: Clock;
  readonly store: Store;
  readonly systems: Systems;
  readonly listed: Prototype[];
}

/** It is a record so that an error about a value that cannot be saved has a path that reads well. */
const NAMES = ["number", "timestamp", "lastId", "components", "systems", "entities"];

export function rootOf({ clock, store, systems, listed }: Contents): Value {
  const row = (entity: Entity): Tuple =>
    new Tuple([entity, ...entity.parts().flatMap(({ value, enabled }) => [value, enabled])]);
  return Shape.of(NAMES).make([
    clock.number,
    clock.timestamp,
    store.lastId,
    new List(listed),
    new List(systems.list.map(({ self, enabled, running }) => new Tuple([self, enabled, running]))),
    new List(Array.from(store.entities.values(), row)),
  ]);
}

/** Fills an empty world from what `rootOf` gave. It must run inside an entry. */
export function restore({ clock, store, systems, listed }: Contents, root: Value): void {
  check(root instanceof Fields, "record");
  const [number, timestamp, lastId, types, rows, entities] = NAMES.map((name) =>
    getField(root, name),
  );
  check(isCount(number) && typeof timestamp === "number" && isCount(lastId), "counters");
  [clock.number, clock.timestamp] = [number, timestamp];

  for (const type of itemsOf(types)) {
    check(type instanceof Prototype && isComponentType(type), "components");
    listed.push(type);
  }
  for (const [self = null, enabled, running] of itemsOf(rows).map(itemsOf)) {
    check(typeOf(self).kind === "struct" && isFlag(enabled) && isFlag(running), "systems");
    systems.list.push(Object.assign(new System(typeOf(self), self), { enabled, running }));
  }
  for (const [entity, ...pairs] of itemsOf(entities).map(itemsOf)) {
    check(entity instanceof Entity && store.lastId < entity.id && entity.id <= lastId, "entities");
    store.lastId = store.admit(entity, partsOf(pairs)).id;
  }
  store.lastId = lastId;
}

function partsOf(pairs: readonly Value[]): Part[] {
  const parts: Part[] = [];
  for (let i = 0; i < pairs.length; i += 2) {
    const [value, enabled] = [pairs[i] as Value, pairs[i + 1]];
    const type = typeOf(value);
    check(isComponentType(type) && isFlag(enabled), "entities");
    parts.push({ type: type.traits, value, enabled });
  }
  check(new Set(parts.map(({ type }) => type)).size === parts.length, "entities");
  return parts;
}

const isFlag = (value: unknown): value is boolean => typeof value === "boolean";
const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

function itemsOf(value: Value | undefined): readonly Value[] {
  check(value instanceof List || value instanceof Tuple, "lists");
  return value.items;
}

function check(holds: boolean, what: string): asserts holds {
  if (!holds) throw new ScriptError("BadImage", `the image does not hold a world's ${what}`);
}
