import { arithmetic } from "../src/protocol/arithmetic.js";
import { Callback, callable, wrongResult } from "../src/protocol/call.js";
import { equals, sortOrder } from "../src/protocol/compare.js";
import {
  anyArray,
  anyMap,
  copyItems,
  isArray,
  itemAt,
  itemIn,
  lengthOf,
  type Sequence,
  storageOf,
} from "../src/protocol/containers.js";
import type { TypeBuilder } from "../src/protocol/define-type.js";
import { display } from "../src/protocol/display.js";
import { anyValue } from "../src/protocol/hint.js";
import { findEntry, putEntry } from "../src/protocol/keys.js";
import { pure } from "../src/protocol/overload.js";
import { t } from "../src/protocol/t.js";
import { argument, Part } from "../src/source/blame.js";
import { fault, reblame } from "../src/source/fault.js";
import { allocate, spend } from "../src/values/meter.js";
import { append, List, payForItems } from "../src/values/sequences.js";
import { ScriptMap } from "../src/values/table.js";
import { concat } from "../src/values/text.js";
import { Size, type Value } from "../src/values/value.js";
import { clamp, doc, position } from "./arguments.js";

/**
 * The methods that only read a sequence. As in JavaScript, they visit no item that a callback adds,
 * and none that it has removed.
 */

/** A function for each item. If it requires them, it also gets the index and then the sequence. */
const visitor = (callee: Value, items: Sequence): Callback =>
  new Callback(callee, 1, 2, Part.Right, items as Value);

/** The index of the first item that passes the test, or -1. The test may note the item. */
function scan(items: Sequence, test: (item: Value, index: number) => boolean, start = 0): number {
  const length = lengthOf(items);
  for (let i = start; i < length && i < lengthOf(items); i++) {
    spend(1);
    if (test(itemAt(items, i), i)) return i;
  }
  return -1;
}

function scanBack(
  items: Sequence,
  test: (item: Value, index: number) => boolean,
  start = Number.POSITIVE_INFINITY,
): number {
  for (let i = Math.min(start, lengthOf(items) - 1); i >= 0; i = Math.min(i, lengthOf(items)) - 1) {
    spend(1);
    if (test(itemAt(items, i), i)) return i;
  }
  return -1;
}

export function indexOf(items: Sequence, wanted: Value, start = 0): number {
  // Anything but two numbers or two strings goes through dispatch, which is dearer.
  return scan(
    items,
    (item) => {
      if (typeof item !== typeof wanted || typeof item === "object") spend(3);
      return equals(item, wanted);
    },
    start,
  );
}

function find(items: Sequence, test: Value, direction: typeof scan): [index: number, item: Value] {
  const callback = visitor(test, items);
  let last: Value = null;
  const index = direction(items, (item, i) => {
    last = item;
    return callback.test(item, i);
  });
  return [index, index < 0 ? null : last];
}

function map(items: Sequence, change: Value, callback = visitor(change, items)): List {
  const held = storageOf(items);
  const { length } = held;
  payForItems(length);
  const results: Value[] = new Array(length);
  let i = 0;
  for (; i < length && i < held.length; i++) results[i] = callback.call(itemIn(items, held, i), i);
  if (i < length) results.length = i;
  return new List(results);
}

function filter(items: Sequence, test: Value): List {
  const callback = visitor(test, items);
  const held = storageOf(items);
  const { length } = held;
  spend(length);
  allocate(2 * Size.array);
  const kept: Value[] = [];
  for (let i = 0; i < length && i < held.length; i++) {
    const item = itemIn(items, held, i);
    if (!callback.test(item, i)) continue;
    allocate(Size.slot);
    kept.push(item);
  }
  return new List(kept);
}

function reduce(
  items: Sequence,
  combine: Value,
  initial: Value | undefined,
  backwards: boolean,
): Value {
  const callback = new Callback(combine, 2, 3, Part.Right, items as Value);
  const held = storageOf(items);
  const { length } = held;
  spend(length);
  let total = initial;
  for (let step = 0; step < length; step++) {
    const i = backwards ? length - 1 - step : step;
    if (i >= held.length) continue;
    total =
      total === undefined
        ? itemIn(items, held, i)
        : callback.call(total, itemIn(items, held, i), i);
  }
  if (total !== undefined) return total;
  const help = "give it a value to start from, as in: xs.reduce((sum, x) => sum + x, 0)";
  throw fault("OutOfBounds", Part.Left, "there are no items to reduce", { help });
}

/** Appends an array's items, or else the value itself. */
export function appendFlat(list: List, value: Value): void {
  spend(2);
  for (const item of isArray(value) ? copyItems(value) : [value]) append(list, item);
}

function sum(items: Sequence): Value {
  let total: Value | undefined;
  try {
    scan(items, (item) => {
      if (typeof total === "number" && typeof item === "number") total += item;
      else {
        spend(3);
        total = total === undefined ? item : arithmetic("add", total, item);
      }
      return false;
    });
  } catch (thrown) {
    throw reblame(thrown, Part.Left);
  }
  return total === undefined ? 0 : total;
}

/** The first of the least items, or with a `sign` of -1, of the greatest. */
export function extreme(items: Sequence, sign: 1 | -1): Value {
  let best: Value | undefined;
  scan(items, (item) => {
    if (best === undefined || sign * sortOrder(item, best) < 0) best = item;
    return false;
  });
  return best ?? null;
}

function payToSort(length: number): void {
  payForItems(length);
  spend(length * Math.ceil(Math.log2(length + 1)));
}

/** The items in order. It sorts a copy, so a comparer that changes the array does no harm. */
export function sorted(items: Sequence, comparer: Value | undefined): Value[] {
  payToSort(lengthOf(items));
  if (comparer === undefined) return copyItems(items).sort(sortOrder);
  const callback = new Callback(comparer, 2, 2);
  return copyItems(items).sort((a, b) => {
    const order = callback.call(a, b);
    if (typeof order !== "number") throw wrongResult(Part.Right, order, "Number");
    return order;
  });
}

function sortBy(items: Sequence, keyOf: Value): List {
  const copy = new List(copyItems(items));
  const keys = map(copy, keyOf, visitor(keyOf, items)).items;
  payToSort(keys.length);
  const order = keys.map((_, i) => i).sort((a, b) => sortOrder(keys[a] as Value, keys[b] as Value));
  return new List(order.map((i) => copy.items[i] as Value));
}

function groupBy(items: Sequence, keyOf: Value): ScriptMap {
  const callback = visitor(keyOf, items);
  const groups = new ScriptMap();
  scan(items, (item, i) => {
    const key = callback.call(item, i);
    const group = findEntry(groups, key)?.value;
    if (group) append(group as List, item);
    else {
      payForItems(1);
      putEntry(groups, key, new List([item]));
    }
    return false;
  });
  return groups;
}

function joined(items: Sequence, separator: string): string {
  payForItems(lengthOf(items));
  const texts: string[] = [];
  scan(items, (item) => texts.push(item === null ? "" : display(item)) < 0);
  return concat(texts, separator);
}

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

/** `Array.from(iterable, change)` */
export function mapped(items: Value[], change: Value | undefined): List {
  if (change === undefined) return new List(items);
  const callback = new Callback(change, 1, 2, argument(1));
  return new List(items.map((item, i) => callback.call(item, i)));
}
