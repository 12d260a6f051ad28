import { Callback, callable } from "../src/protocol/call.js";
import { clone } from "../src/protocol/clone.js";
import {
  type AnyMap,
  type AnySet,
  anyArray,
  checkWritable,
  entriesOf,
  isMap,
} from "../src/protocol/containers.js";
import type { TypeBuilder } from "../src/protocol/define-type.js";
import { debug, showInside } from "../src/protocol/display.js";
import { checkSettled, hashUnordered } from "../src/protocol/hasher.js";
import { anyValue, type Hint } from "../src/protocol/hint.js";
import { iterate, next } from "../src/protocol/iterate.js";
import { findEntry, lookUp } from "../src/protocol/keys.js";
import { sameEntries } from "../src/protocol/structural.js";
import { t } from "../src/protocol/t.js";
import { Part } from "../src/source/blame.js";
import { spend } from "../src/values/meter.js";
import { List, pair, payForItems, type Tuple } from "../src/values/sequences.js";
import { Table, TableWalk } from "../src/values/table.js";
import type { Value } from "../src/values/value.js";
import { doc } from "./arguments.js";

/** What maps and sets have in common. In a set, as in JavaScript, a key is its own value. */

type AnyTable = AnyMap | AnySet;

/** The table, once it is known that the script may change it. */
export function own(table: AnyTable): Table {
  if (!(table instanceof Table) || table.frozen) checkWritable(table);
  return table as Table;
}

export const has = (table: AnyTable, key: Value): boolean => lookUp(table, key) !== undefined;

export function columnOf(table: AnyTable, column: 0 | 1): List {
  payForItems(0);
  return new List(entriesOf(table)[isMap(table) ? column : 0]);
}

function entries(table: AnyTable): List {
  const values = columnOf(table, 1).items;
  return new List(columnOf(table, 0).items.map((key, i) => pair(key, values[i] as Value)));
}

function same(a: AnyTable, b: AnyTable): boolean {
  if (a.size !== b.size) return false;
  const [keys, values] = entriesOf(a);
  return sameEntries(a, b, keys, isMap(a) ? values : undefined, lookUp);
}

function show(table: AnyTable): string {
  const [keys, values] = entriesOf(table);
  if (!isMap(table)) return showInside(table, "Set { ", " }", keys);
  return showInside(table, "Map { ", " }", values, (index) => debug(keys[index] as Value));
}

function forEach(table: AnyTable, action: Value): null {
  const callback = new Callback(action, 1, 2, Part.Right, table as Value);
  const cursor = iterate(table);
  const paired = isMap(table);
  for (let item = next(cursor); item !== undefined; item = next(cursor)) {
    spend(2);
    const [key, value] = paired ? (item as Tuple).items : [item, item];
    callback.call(value as Value, key);
  }
  return null;
}

export function withTableMembers<T extends AnyTable>(
  type: TypeBuilder<T>,
  self: Hint<T>,
): TypeBuilder<T> {
  return type
    .property("size", t.int, (table) => table.size, doc("The number of entries."))
    .method("has", [anyValue], t.bool, has, doc("Whether it has the key.", "key"))
    .method(
      "delete",
      [anyValue],
      t.bool,
      (table, key) => {
        const entry = findEntry(own(table), key);
        if (entry) own(table).remove(entry);
        return entry !== undefined;
      },
      doc("Removes a key, and says whether it was there.", "key"),
    )
    .method(
      "clear",
      [],
      t.null,
      (table) => {
        spend(4 * own(table).size);
        for (const entry of own(table).entries()) own(table).remove(entry);
        return null;
      },
      doc("Removes every entry."),
    )
    .method(
      "keys",
      [],
      anyArray,
      (table) => columnOf(table, 0),
      doc("The keys, in the order in which they were added."),
    )
    .method(
      "values",
      [],
      anyArray,
      (table) => columnOf(table, 1),
      doc("The values, in the order in which they were added."),
    )
    .method("entries", [], anyArray, entries, doc("A (key, value) pair for each entry."))
    .method(
      "forEach",
      [callable],
      t.null,
      forEach,
      doc("Calls the function with each value, and its key if it takes two.", "action"),
    )
    .op("contains", anyValue, has)
    .op("iterate", anyValue, (table) =>
      table instanceof Table
        ? new TableWalk(table)
        : ((isMap(table) ? entries(table) : columnOf(table, 0)) as never),
    )
    .op("partialEq", self, same)
    .op("hash", (table, hasher) => {
      checkSettled(table);
      const [keys, values] = entriesOf(table);
      hashUnordered(hasher, keys, isMap(table) ? values : undefined);
    })
    .op("clone", (table) => clone(table) as T)
    .op("debug", show)
    .op("display", show);
}
