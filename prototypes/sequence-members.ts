import { callable } from "../src/protocol/call.js";
import { equals } from "../src/protocol/compare.js";
import { anyArray, anyMap, itemAt, lengthOf, type Sequence } from "../src/protocol/containers.js";
import type { TypeBuilder } from "../src/protocol/define-type.js";
import { anyValue } from "../src/protocol/hint.js";
import { pure } from "../src/protocol/overload.js";
import { t } from "../src/protocol/t.js";
import { spend } from "../src/values/meter.js";
import { List } from "../src/values/sequences.js";
import { clamp, doc, position } from "./arguments.js";

import {
  appendFlat,
  extreme,
  filter,
  find,
  groupBy,
  indexOf,
  joined,
  map,
  reduce,
  scan,
  scanBack,
  sortBy,
  sum,
  visitor,
} from "./sequence-queries.js";

/** The members that arrays share with tuples, and in part with ranges and sets. */

const from = t.optional(position);

/** Adds `sum`, `min` and `max`. `itemsOf` gives a value's items as a sequence. */
export function withTotals<T>(
  type: TypeBuilder<T>,
  itemsOf: (self: T) => Sequence,
): TypeBuilder<T> {
  return type
    .method(
      "sum",
      [],
      anyValue,
      (self) => sum(itemsOf(self)),
      doc("The items added up with +, or 0 if there are none."),
    )
    .method(
      "min",
      [],
      anyValue,
      (self) => extreme(itemsOf(self), 1),
      doc("The least item, or null."),
    )
    .method(
      "max",
      [],
      anyValue,
      (self) => extreme(itemsOf(self), -1),
      doc("The greatest item, or null."),
    );
}

/** Adds the methods that take each item in turn. */
export function withQueries<T>(
  type: TypeBuilder<T>,
  itemsOf: (self: T) => Sequence,
): TypeBuilder<T> {
  return withTotals(type, itemsOf)
    .method(
      "map",
      [callable],
      anyArray,
      (self, change) => map(itemsOf(self), change),
      doc("What the function gives for each item.", "change"),
    )
    .method(
      "filter",
      [callable],
      anyArray,
      (self, test) => filter(itemsOf(self), test),
      doc("The items that pass the test.", "test"),
    )
    .method(
      "flatMap",
      [callable],
      anyArray,
      (self, change) => {
        const flat = new List([]);
        for (const result of map(itemsOf(self), change).items) appendFlat(flat, result);
        return flat;
      },
      doc("As map, with the arrays that the function gives joined into one.", "change"),
    )
    .method(
      "forEach",
      [callable],
      t.null,
      (self, action) => {
        const items = itemsOf(self);
        const callback = visitor(action, items);
        scan(items, (item, i) => callback.call(item, i) === undefined);
        return null;
      },
      doc("Calls the function with each item.", "action"),
    )
    .method(
      "reduce",
      [callable],
      anyValue,
      (self, combine) => reduce(itemsOf(self), combine, undefined, false),
      doc("Combines the items from the left.", "combine"),
    )
    .method(
      "reduce",
      [callable, anyValue],
      anyValue,
      (self, combine, initial) => reduce(itemsOf(self), combine, initial, false),
      doc("Combines the items from the left.", "combine", "initial"),
    )
    .method(
      "some",
      [callable],
      t.bool,
      (self, test) => find(itemsOf(self), test, scan)[0] >= 0,
      doc("Whether any item passes the test.", "test"),
    )
    .method(
      "every",
      [callable],
      t.bool,
      (self, test) => {
        const items = itemsOf(self);
        const callback = visitor(test, items);
        return scan(items, (item, i) => !callback.test(item, i)) < 0;
      },
      doc("Whether all items pass the test.", "test"),
    )
    .method(
      "find",
      [callable],
      anyValue,
      (self, test) => find(itemsOf(self), test, scan)[1],
      doc("The first item that passes the test, or null.", "test"),
    )
    .method(
      "sortBy",
      [callable],
      anyArray,
      (self, key) => sortBy(itemsOf(self), key),
      doc("A new array, in the order of each item's key.", "key"),
    )
    .method(
      "groupBy",
      [callable],
      anyMap,
      (self, key) => groupBy(itemsOf(self), key),
      doc("A Map from each key to the items that have it.", "key"),
    )
    .method(
      "join",
      [t.optional(t.string)],
      t.string,
      (self, separator = ",") => joined(itemsOf(self), separator),
      doc("The items as text, with a separator between them.", "separator"),
    );
}

/** Adds the methods that go by position. */
export function withPositions<T extends Sequence>(type: TypeBuilder<T>): TypeBuilder<T> {
  return type
    .property("length", t.int, pure(lengthOf), doc("The number of items."))
    .method(
      "at",
      [position],
      anyValue,
      (items, at) => {
        const index = at < 0 ? lengthOf(items) + at : at;
        return index >= 0 && index < lengthOf(items) ? itemAt(items, index) : null;
      },
      doc("The item at an index, from the end if that is negative; or null.", "index"),
    )
    .method(
      "indexOf",
      [anyValue, from],
      t.int,
      (items, item, at = 0) => indexOf(items, item, clamp(at, lengthOf(items))),
      doc("The index of the first equal item, or -1.", "item", "from"),
    )
    .method(
      "lastIndexOf",
      [anyValue, from],
      t.int,
      (items, item, at = Number.POSITIVE_INFINITY) =>
        scanBack(
          items,
          (each) => {
            spend(3);
            return equals(each, item);
          },
          at < 0 ? lengthOf(items) + at : at + 0,
        ),
      doc("The index of the last equal item, or -1.", "item", "from"),
    )
    .method(
      "includes",
      [anyValue, from],
      t.bool,
      (items, item, at = 0) => indexOf(items, item, clamp(at, lengthOf(items))) >= 0,
      doc("Whether any item is equal to this one.", "item", "from"),
    )
    .method(
      "findIndex",
      [callable],
      t.int,
      (items, test) => find(items, test, scan)[0],
      doc("The index of the first item that passes the test, or -1.", "test"),
    )
    .method(
      "findLast",
      [callable],
      anyValue,
      (items, test) => find(items, test, scanBack)[1],
      doc("The last item that passes the test, or null.", "test"),
    )
    .method(
      "findLastIndex",
      [callable],
      t.int,
      (items, test) => find(items, test, scanBack)[0],
      doc("The index of the last item that passes the test, or -1.", "test"),
    )
    .method(
      "reduceRight",
      [callable],
      anyValue,
      (items, combine) => reduce(items, combine, undefined, true),
      doc("Combines the items from the right.", "combine"),
    )
    .method(
      "reduceRight",
      [callable, anyValue],
      anyValue,
      (items, combine, initial) => reduce(items, combine, initial, true),
      doc("Combines the items from the right.", "combine", "initial"),
    );
}
