import { adopt } from "../src/protocol/boundary.js";
import { callable } from "../src/protocol/call.js";
import { clone } from "../src/protocol/clone.js";
import {
  type AnyArray,
  type AnyRecord,
  anyArray,
  checkWritable,
  copyItems,
  fieldOf,
  isArray,
  isRecord,
  itemAt,
  lengthOf,
  namesOf,
} from "../src/protocol/containers.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue } from "../src/protocol/hint.js";
import { collect } from "../src/protocol/iterate.js";
import type { Prototype, Traits } from "../src/protocol/prototype.js";
import { running } from "../src/protocol/session.js";
import { hashItems, orderItems, sameItems, showItems } from "../src/protocol/structural.js";
import { t } from "../src/protocol/t.js";
import { typeOf } from "../src/protocol/type-of.js";
import { argument } from "../src/source/blame.js";
import { allocate, deeper, spend } from "../src/values/meter.js";
import { append, List, pair, payForItems, Range } from "../src/values/sequences.js";
import { Size, type Value } from "../src/values/value.js";
import { Stepper } from "../src/values/wrappers.js";
import { checkIndex, checkSlice, clamp, doc, position, within } from "./arguments.js";
import { withPositions, withQueries } from "./sequence-members.js";
import { appendFlat, indexOf, mapped, sorted } from "./sequence-queries.js";

const from = t.optional(position);
const comparer = t.optional(callable);
const rest = t.rest(anyValue);

/** The array, once it is known that the script may change it. */
function own(array: AnyArray): List {
  if (!(array instanceof List) || array.frozen) checkWritable(array);
  return array as List;
}

/** Emptying a queue of this length takes all the default fuel as it is. */
const LONG_ARRAY = 2 ** 17;

/**
 * Pays for moving items along. Engines do that in blocks, but item by item while their collector is
 * marking, and a script that only shifts a long array never lets that end.
 */
function payToShift(count: number): void {
  spend(1 + (count >> 6) + (Math.max(0, count - LONG_ARRAY) >> 3));
}

function splice(items: Value[], start: number, count: number | undefined, added: Value[]): List {
  const at = clamp(start, items.length);
  const removed = Math.min(Math.max(0, count ?? items.length), items.length - at);
  payForItems(removed + added.length);
  payToShift(items.length - at);
  return new List(items.splice(at, removed, ...added));
}

function flatten(into: List, array: AnyArray, depth: number): List {
  for (const item of copyItems(array)) {
    if (depth > 0 && isArray(item)) deeper(() => flatten(into, item, depth - 1));
    else append(into, item);
  }
  return into;
}

function filled(count: number, item: Value): List {
  payForItems(within(count, 0, Number.MAX_SAFE_INTEGER, "the count"));
  const items: Value[] = [];
  for (let i = 0; i < count; i++) items.push(item);
  return new List(items);
}

/** As in JavaScript, `{ length: n }` stands for so many empty items, and not for its one field. */
function itemsFrom(source: Value): Value[] {
  const length = isRecord(source) ? fieldOf(source, "length") : undefined;
  const counts = Number.isInteger(length) && namesOf(source as AnyRecord).length === 1;
  return counts ? filled(length as number, null).items : collect(source, argument(0));
}

/** The narrowest type that all the items have. */
function elementType(array: AnyArray): Prototype {
  const { realm } = running.session;
  const types = [...new Set(copyItems(array).map(typeOf))];
  const candidates: Traits[] = [];
  spend(2 * lengthOf(array));
  for (let traits = types[0]?.traits; traits; traits = traits.parent) candidates.push(traits);
  for (const name of [types[0]?.family, "Resource"]) {
    const family = name && types.length > 0 && realm.type(name);
    if (family) candidates.push(family.traits);
  }
  const common = candidates.find((traits) =>
    types.every((type) => type.traits.isSubtypeOf(traits)),
  );
  return (
    (common === types[0]?.traits ? types[0] : common && realm.type(common.identifier)) ??
    realm.core.Any
  );
}

class HostItems extends Stepper {
  private at = 0;

  constructor(private readonly array: readonly unknown[]) {
    super();
  }

  next(): Value | undefined {
    const { array } = this;
    spend(2);
    return this.at < array.length ? adopt(array[this.at++], array) : undefined;
  }
}

export const arrayType = defineBuiltin(
  "Array",
  "container",
  anyArray,
  [List, Array],
  "A list of values, which can grow.",
).onFirstUse((type) => {
  type
    .static(
      "filled",
      [t.int, anyValue],
      anyArray,
      filled,
      doc("An array that holds one value so many times.", "count", "value"),
    )
    .static(
      "from",
      [anyValue, t.optional(callable)],
      anyArray,
      (items, change) => mapped(itemsFrom(items), change),
      doc("The items of anything that `for` can loop over.", "iterable", "change"),
    )
    .static(
      "of",
      [rest],
      anyArray,
      (...items) => new List(copyItems(new List(items))),
      doc("An array of the arguments.", "items"),
    )
    .static("isArray", [anyValue], t.bool, isArray, doc("Whether the value is an Array.", "value"))
    .property("elementType", t.type, elementType, doc("The narrowest type of all the items."))
    .method(
      "push",
      [anyValue],
      t.int,
      (array, item) => append(own(array), item),
      doc("Adds to the end, and gives the new length.", "item"),
    )
    .method(
      "push",
      [rest],
      t.int,
      (array, ...items) => {
        for (const item of items) append(own(array), item);
        return lengthOf(own(array));
      },
      doc("Adds to the end, and gives the new length.", "items"),
    )
    .method(
      "pop",
      [],
      anyValue,
      (array) => own(array).items.pop() ?? null,
      doc("Removes the last item and gives it, or null."),
    )
    .method(
      "shift",
      [],
      anyValue,
      (array) => {
        payToShift(lengthOf(own(array)));
        return own(array).items.shift() ?? null;
      },
      doc("Removes the first item and gives it, or null."),
    )
    .method(
      "unshift",
      [rest],
      t.int,
      (array, ...items) => {
        splice(own(array).items, 0, 0, items);
        return lengthOf(array);
      },
      doc("Adds to the start, and gives the new length.", "items"),
    )
    .method(
      "splice",
      [position, from, rest],
      anyArray,
      (array, start, count, ...items) => splice(own(array).items, start, count, items),
      doc(
        "Removes items and puts others in their place. Gives those removed.",
        "start",
        "count",
        "items",
      ),
    )
    .method(
      "fill",
      [anyValue, from, from],
      anyArray,
      (array, item, start, end) => {
        spend(lengthOf(own(array)));
        own(array).items.fill(item, start, end);
        return array;
      },
      doc("Sets the items from start up to end to one value.", "value", "start", "end"),
    )
    .method(
      "reverse",
      [],
      anyArray,
      (array) => {
        spend(lengthOf(own(array)));
        own(array).items.reverse();
        return array;
      },
      doc("Turns the array round, in place."),
    )
    .method(
      "sort",
      [comparer],
      anyArray,
      (array, compare) => {
        const items = sorted(own(array), compare);
        const target = own(array).items;
        for (const [i, item] of items.entries()) target[i] = item;
        return array;
      },
      doc(
        "Sorts in place, by the items' own order or by a function that gives a Number.",
        "compare",
      ),
    )
    .method(
      "toSorted",
      [comparer],
      anyArray,
      (array, compare) => new List(sorted(array, compare)),
      doc("As sort, but gives a new array.", "compare"),
    )
    .method(
      "toReversed",
      [],
      anyArray,
      (array) => new List(copyItems(array).reverse()),
      doc("As reverse, but gives a new array."),
    )
    .method(
      "toSpliced",
      [position, from, rest],
      anyArray,
      (array, start, count, ...added) => {
        const items = copyItems(array);
        splice(items, start, count, added);
        return new List(items);
      },
      doc("As splice, but gives a changed copy.", "start", "count", "items"),
    )
    .method(
      "with",
      [t.int, anyValue],
      anyArray,
      (array, at, item) => {
        const items = copyItems(array);
        items[
          checkIndex(array, at < 0 && -at <= items.length ? items.length + at : at, items.length)
        ] = item;
        return new List(items);
      },
      doc("A copy with one item replaced.", "index", "item"),
    )
    .method(
      "slice",
      [from, from],
      anyArray,
      (array, start = 0, end = lengthOf(array)) =>
        new List(copyItems(array, clamp(start, lengthOf(array)), clamp(end, lengthOf(array)))),
      doc("A copy from start up to end. A negative index counts from the end.", "start", "end"),
    )
    .method(
      "concat",
      [rest],
      anyArray,
      (array, ...others) => {
        const all = new List(copyItems(array));
        for (const other of others) appendFlat(all, other);
        return all;
      },
      doc("A new array, with other arrays or items joined on.", "others"),
    )
    .method(
      "flat",
      [from],
      anyArray,
      (array, depth = 1) => flatten(new List([]), array, depth),
      doc("With inner arrays replaced by their items.", "depth"),
    )
    .method(
      "keys",
      [],
      anyArray,
      (array) => new List(collect(new Range(0, lengthOf(array)), 0)),
      doc("The indexes."),
    )
    .method(
      "values",
      [],
      anyArray,
      (array) => new List(copyItems(array)),
      doc("A copy of the items."),
    )
    .method(
      "entries",
      [],
      anyArray,
      (array) => new List(copyItems(array).map((item, i) => pair(i, item))),
      doc("An (index, item) pair for each item."),
    )
    .op("index", t.number, anyValue, (array, at) =>
      itemAt(array, checkIndex(array, at, lengthOf(array))),
    )
    .op(
      "index",
      Range,
      anyArray,
      (array, range) => new List(copyItems(array, ...checkSlice(array, range, lengthOf(array)))),
    )
    .op("setIndex", t.number, anyValue, (array, at, item) => {
      own(array).items[checkIndex(array, at, lengthOf(array))] = item;
    })
    .op("contains", anyValue, (array, item) => indexOf(array, item) >= 0)
    .op("iterate", anyValue, (array) => {
      allocate(Size.array);
      return array instanceof List ? array.items : new HostItems(array);
    })
    .op("partialEq", anyArray, sameItems)
    .op("partialOrd", anyArray, orderItems)
    .op("ord", anyArray, orderItems)
    .op("hash", hashItems)
    .op("clone", (array) => clone(array) as List)
    .op("debug", (array) => showItems(array, "[", "]"))
    .op("display", (array) => showItems(array, "[", "]"));

  withPositions(withQueries(type, (array) => array));
});
