import type { Cell } from "../protocol/cell.js";
import {
  type Declaration,
  defineConstant,
  defineFunction,
  defineModule,
} from "../protocol/declarations.js";
import { defineType } from "../protocol/define-type.js";
import type { Prototype } from "../protocol/prototype.js";
import { t } from "../protocol/t.js";
import { matchType } from "../protocol/type-match.js";
import { ScriptError } from "../source/script-error.js";
import { checkComponentType, WORLD } from "./components.js";
import { Entity, type Part } from "./entity.js";
import { TESTS, type Test } from "./filter.js";
import { Query, Visit } from "./query.js";
import type { Store } from "./store.js";
import type { Systems } from "./systems.js";

/** A world's only clock. */
export class Clock {
  number = 0;
  timestamp = 0;
}

/** What scripts import from "world". Each world has its own, over its own state. */
export function worldModule(store: Store, clock: Clock, systems: Systems): Declaration {
  const switcher = (name: string, enabled: boolean, doc: string): Declaration =>
    defineFunction(name, [t.type], t.void, (type) => systems.of(type).switch(enabled), {
      doc,
      names: ["system"],
      fuel: () => systems.list.length,
    });
  return defineModule(WORLD, [
    entityType(store),
    queryType(store),
    defineType("Block", Clock, { doc: "The type of `block`." })
      .fields({ number: t.int, timestamp: t.number })
      .op("debug", ({ number, timestamp }) => `Block(number: ${number}, timestamp: ${timestamp})`)
      .codec(
        t.null,
        () => null,
        () => clock,
      ),
    defineConstant("block", clock, {
      doc: "The only clock: the block that systems are running for, or else the last one.",
    }),
    defineFunction("spawn", [t.rest(t.cell)], Entity, (...cells) => store.spawn(partsOf(cells)), {
      doc: "A new entity with these components. A type stands for a value with its defaults.",
      names: ["components"],
    }),
    defineFunction("query", [], Query, () => new Query([]), {
      doc: "All entities. Its methods narrow it down.",
    }),
    defineFunction("entity", [t.int], t.optional(Entity), (id) => store.entities.get(id), {
      doc: "The living entity with this id, or null.",
      names: ["id"],
    }),
    switcher("enableSystem", true, "Switches a system on, from its next turn."),
    switcher("disableSystem", false, "Switches a system off, from its next turn."),
  ]);
}

function entityType(store: Store): Declaration {
  const about = (doc: string, name = "type") => ({ doc, names: [name] });

  function living(entity: Entity): Entity {
    if (store.entities.get(entity.id) === entity) return entity;
    throw new ScriptError("Closed", `entity ${entity.id} has been destroyed`, {
      help: "a destroyed entity counts as null, so test it with == null, or write ?.",
    });
  }

  function missing(entity: Entity, type: Prototype): null {
    living(entity);
    checkComponentType(type);
    return null;
  }

  const stateOf = (entity: Entity, type: Prototype): boolean | undefined =>
    entity.archetype?.makeup.get(checkComponentType(type).traits);

  function setEnabled(entity: Entity, type: Prototype, enabled: boolean): void {
    if (stateOf(living(entity), type) === undefined) {
      throw new ScriptError("UnknownField", `entity ${entity.id} has no ${type.name}`, {
        help: `add one first, or ask with has(${type.name})`,
      });
    }
    store.setEnabled(entity, type.traits, enabled);
  }

  return defineType("Entity", Entity, { doc: "An id with components, at most one of each type." })
    .property("id", t.int, (entity) => entity.id, { doc: "Counts up from 1, and is never reused." })
    .method(
      "get",
      [t.type],
      t.any,
      (entity, type) => entity.find(type.traits) ?? missing(entity, type),
      { ...about("Its component of this type, enabled or not, or null."), borrowed: true },
    )
    .method(
      "has",
      [t.type],
      t.bool,
      (entity, type) => stateOf(entity, type) !== undefined,
      about("Whether it has a component of this type, enabled or not."),
    )
    .method(
      "isEnabled",
      [t.type],
      t.bool,
      (entity, type) => stateOf(entity, type) === true,
      about("Whether it has a component of this type that is enabled."),
    )
    .method(
      "add",
      [t.cell],
      t.void,
      (entity, cell) => {
        // Making the part may run a script, which may destroy the entity.
        const part = partOf(cell);
        store.put(living(entity), part);
      },
      about("Gives it an enabled component, in place of any of the same type.", "component"),
    )
    .method(
      "remove",
      [t.type],
      t.bool,
      (entity, type) => store.remove(living(entity), checkComponentType(type).traits),
      about("Takes away its component of this type, and says whether it had one."),
    )
    .method(
      "enable",
      [t.type],
      t.void,
      (entity, type) => setEnabled(entity, type, true),
      about("Undoes `disable`."),
    )
    .method(
      "disable",
      [t.type],
      t.void,
      (entity, type) => setEnabled(entity, type, false),
      about("Keeps the component, but hides it from withAll, withAny and withNone."),
    )
    .method("destroy", [], t.void, (entity) => entity.archetype && store.destroy(living(entity)), {
      doc: "Takes it out of the world. It then counts as null. It is safe to repeat.",
    })
    .op("isNull", (entity) => entity.archetype === undefined)
    .op("hash", (entity, hasher) => hasher.write(entity.id))
    .op("debug", ({ id, archetype }) => `Entity(${id}${archetype ? "" : ", destroyed"})`)
    .codec(
      t.int,
      (entity) => entity.id,
      (id) => new Entity(id),
    );
}

const FILTERS: Readonly<Record<Test, readonly [method: string, doc: string]>> = {
  all: ["withAll", "Those that have all of these, enabled."],
  any: ["withAny", "Those that have at least one of these, enabled."],
  none: ["withNone", "Those that have none of these, or have them only disabled."],
  present: ["withPresent", "Those that have all of these, enabled or not."],
  disabled: ["withDisabled", "Those that have all of these, disabled."],
  absent: ["withAbsent", "Those that have none of these, enabled or not."],
};

function queryType(store: Store): Declaration {
  const type = defineType("Query", Query, { doc: "Finds entities, in the order of their ids." });
  const componentType = t.custom("Type", ({ cell }) =>
    checkComponentType(cell.take(t.type), cell.origin),
  );
  for (const test of TESTS) {
    const [name, doc] = FILTERS[test];
    type.method(name, [t.rest(componentType)], Query, (q, ...types) => q.narrowed([test, types]), {
      doc,
      names: ["types"],
    });
  }
  return type
    .op("iterate", Entity, ({ filter }) => new Visit(store, filter))
    .method("count", [], t.int, ({ filter }) => store.count(filter), { doc: "How many match." })
    .method("first", [], t.optional(Entity), ({ filter }) => store.select(filter)[0], {
      doc: "The match with the lowest id, or null.",
    })
    .op("debug", ({ filter }) =>
      filter.reduce(
        (text, [test, types]) => `${text}.${FILTERS[test][0]}(${types.join(", ")})`,
        "query()",
      ),
    )
    .codec(
      t.array(t.tuple(t.literal(...TESTS), t.array(t.type))),
      ({ filter }) => filter,
      (filter) => new Query(filter),
    );
}

function partOf(given: Cell): Part {
  const { origin } = given;
  const cell = matchType(given)
    .when(t.type, (type) => {
      checkComponentType(type, origin);
      return given.invoke([], origin);
    })
    .otherwise(() => given);
  const { traits } = checkComponentType(cell.prototype, origin);
  return { type: traits, value: cell.held, enabled: true };
}

function partsOf(cells: readonly Cell[]): Part[] {
  const seen = new Set<unknown>();
  return cells.map((cell) => {
    const part = partOf(cell);
    if (seen.has(part.type)) {
      const reason = `an entity can have only one ${part.type.name}`;
      throw new ScriptError("TypeMismatch", reason, { origin: cell.origin });
    }
    seen.add(part.type);
    return part;
  });
}
