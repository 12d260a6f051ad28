import { arithmetic } from "../src/protocol/arithmetic.js";
import { Callback, wrongResult } from "../src/protocol/call.js";
import { equals, sortOrder } from "../src/protocol/compare.js";
import {
  copyItems,
  isArray,
  itemAt,
  itemIn,
  lengthOf,
  type Sequence,
  storageOf,
} from "../src/protocol/containers.js";
import { display } from "../src/protocol/display.js";
import { findEntry, putEntry } from "../src/protocol/keys.js";
import { argument, Part } from "../src/source/blame.js";
import { fault, reblame } from "../src/source/fault.js";
import { allocate, spend } from "../src/values/meter.js";
import { append, List, payForItems } from "../src/values/sequences.js";
import { ScriptMap } from "../src/values/table.js";
import { concat } from "../src/values/text.js";
import { Size, type Value } from "../src/values/value.js";

/**
 * The work of the methods that only read a sequence. As in JavaScript, they visit no item that a callback adds,
 * and none that it has removed.
 */

/** A function for each item. If it requires them, it also gets the index and then the sequence. */
export const visitor = (callee: Value, items: Sequence): Callback =>
  new Callback(callee, 1, 2, Part.Right, items as Value);

/** The index of the first item that passes the test, or -1. The test may note the item. */
export function scan(
  items: Sequence,
  test: (item: Value, index: number) => boolean,
  start = 0,
): number {
  const length = lengthOf(items);
  for (let i = start; i < length && i < lengthOf(items); i++) {
    spend(1);
    if (test(itemAt(items, i), i)) return i;
  }
  return -1;
}

export function scanBack(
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

export function find(
  items: Sequence,
  test: Value,
  direction: typeof scan,
): [index: number, item: Value] {
  const callback = visitor(test, items);
  let last: Value = null;
  const index = direction(items, (item, i) => {
    last = item;
    return callback.test(item, i);
  });
  return [index, index < 0 ? null : last];
}

export function map(items: Sequence, change: Value, callback = visitor(change, items)): List {
  const held = storageOf(items);
  const { length } = held;
  payForItems(length);
  const results: Value[] = new Array(length);
  let i = 0;
  for (; i < length && i < held.length; i++) results[i] = callback.call(itemIn(items, held, i), i);
  if (i < length) results.length = i;
  return new List(results);
}

export function filter(items: Sequence, test: Value): List {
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

export function reduce(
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

export function sum(items: Sequence): Value {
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

export function sortBy(items: Sequence, keyOf: Value): List {
  const copy = new List(copyItems(items));
  const keys = map(copy, keyOf, visitor(keyOf, items)).items;
  payToSort(keys.length);
  const order = keys.map((_, i) => i).sort((a, b) => sortOrder(keys[a] as Value, keys[b] as Value));
  return new List(order.map((i) => copy.items[i] as Value));
}

export function groupBy(items: Sequence, keyOf: Value): ScriptMap {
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

export function joined(items: Sequence, separator: string): string {
  payForItems(lengthOf(items));
  const texts: string[] = [];
  scan(items, (item) => texts.push(item === null ? "" : display(item)) < 0);
  return concat(texts, separator);
}

/** `Array.from(iterable, change)` */
export function mapped(items: Value[], change: Value | undefined): List {
  if (change === undefined) return new List(items);
  const callback = new Callback(change, 1, 2, argument(1));
  return new List(items.map((item, i) => callback.call(item, i)));
}
