import { variantOf } from "../values/case-shape.js";
import {
  dictionary,
  Fields,
  fieldValues,
  fitsShape,
  Lock,
  MOST_SHAPED_FIELDS,
  putField,
  Shape,
} from "../values/fields.js";
import { allocate, spend } from "../values/meter.js";
import { List, payForItems, Range, Tuple } from "../values/sequences.js";
import { ScriptMap, ScriptSet } from "../values/table.js";
import { Size, type Value } from "../values/value.js";
import { Holder } from "../values/wrappers.js";
import { adopt, define, giveHeld, HostFunction } from "./boundary.js";
import {
  type AnyRecord,
  copyItems,
  entriesOf,
  fieldOf,
  hasFields,
  isMap,
  isSequence,
  isSet,
} from "./containers.js";
import { Crossing, Hint, Misfit } from "./hint.js";
import { putEntry } from "./keys.js";
import { glimpse } from "./mismatch.js";
import { traitsOf } from "./type-of.js";

/** The hints for containers. Each checks all that it lists, and copies just that. */

/** Converts each item, or gives the first misfit with its place added. */
function convertAll<From, To>(
  items: readonly From[],
  convert: (item: From, index: number) => To,
  step: (index: number) => string = (index) => `[${index}]`,
): To[] | Misfit {
  const converted: To[] = [];
  for (let i = 0; i < items.length; i++) {
    const item = convert(items[i] as From, i);
    if (item instanceof Misfit) return item.within(step(i));
    converted.push(item);
  }
  return converted;
}

/** `t.array(item)`, or with one hint for each item, `t.tuple(…)`. */
export function sequenceHint(kind: "array" | "tuple", parts: readonly Hint[]): Hint {
  const hintAt = (index: number): Hint => parts[kind === "array" ? 0 : index] as Hint;
  const fits = (length: number): boolean => kind === "array" || length === parts.length;
  return new Hint({
    kind,
    parts,
    expected: () => [kind === "array" ? "Array" : `Tuple of ${parts.length}`],
    take(value) {
      const items = isSequence(value) && copyItems(value);
      if (!items || !fits(items.length)) return new Misfit(this, value);
      return convertAll(items, (item, i) => hintAt(i).take(item));
    },
    give(host, crossing) {
      if (!Array.isArray(host) || !fits(host.length)) return giveHeld(this, host, crossing);
      payForItems(host.length);
      const items = convertAll(host, (item, i) => hintAt(i).give(item, crossing));
      if (items instanceof Misfit) return items;
      if (kind === "tuple") return new Tuple(items);
      const list = new List(items);
      list.frozen = crossing === Crossing.Input;
      return list;
    },
  });
}

export function recordHint(names: readonly string[], parts: readonly Hint[]): Hint {
  const shaped = names.length <= MOST_SHAPED_FIELDS && names.every(fitsShape);
  const shape = shaped ? Shape.of(names) : undefined;
  const step = (index: number): string => `.${names[index]}`;
  // A getter of the object's class counts, but nothing that every object has.
  const inheritable = names.map((name) => !(name in Object.prototype));

  function make(values: readonly Value[]): Fields {
    if (shape) return shape.make(values);
    const record = dictionary();
    for (const [i, name] of names.entries()) putField(record, name, values[i] as Value, false);
    return record;
  }

  return new Hint({
    kind: "record",
    parts,
    detail: names,
    expected: () => ["Record"],
    take(value) {
      const record = hasFields(value) ? value : outlineOf(value, names);
      if (!record) return new Misfit(this, value);
      payForItems(names.length);
      const values = convertAll(
        parts,
        (hint, i) => {
          const field = fieldOf(record, names[i] as string);
          return field !== undefined || hint.kind === "optional"
            ? hint.take(field ?? null)
            : new Misfit(hint, undefined);
        },
        step,
      );
      if (values instanceof Misfit) return values;
      const copy = {};
      for (const [i, name] of names.entries())
        if (values[i] !== undefined) define(copy, name, values[i]);
      return copy;
    },
    give(host, crossing) {
      if (typeof host !== "object" || host === null) return new Misfit(this, host);
      if (host.constructor !== Object && !isRecordLike(host)) return giveHeld(this, host, crossing);
      spend(names.length);
      allocate(Size.object + Size.slot * names.length);
      const values = convertAll(
        parts,
        (hint, i) => {
          const name = names[i] as string;
          const shows = inheritable[i] || Object.hasOwn(host, name);
          const field = shows ? (host as Record<string, unknown>)[name] : undefined;
          const value = hint.give(field, crossing);
          if (typeof field === "function" && value instanceof HostFunction) value.owner ??= host;
          return value;
        },
        step,
      );
      if (values instanceof Misfit) return values;
      const record = make(values);
      if (crossing === Crossing.Input) record.$lock = Lock.Frozen;
      return record;
    },
  });
}

/** A range or a variant goes out as a plain object, so a hint that lists just its fields takes it. */
function outlineOf(value: Value, names: readonly string[]): AnyRecord | undefined {
  const variant = value instanceof Fields ? variantOf(value) : undefined;
  let outline: Record<string, Value> = {};
  if (value instanceof Range) outline = { start: value.start, end: value.end };
  else if (variant) outline = { variant, values: new List(fieldValues(value as Fields)) };
  const listed = names.length > 0 && names.every((name) => Object.hasOwn(outline, name));
  return listed ? outline : undefined;
}

/** An instance of any class of the host's will do for a record, but not an array, say. */
function isRecordLike(host: object): boolean {
  if (host instanceof Holder) return false;
  const { builtin, name } = traitsOf(adopt(host));
  return !builtin || name === "Record" || name === "Foreign";
}

/** `t.map(key, value)`, or with no `value`, `t.set(key)`. */
export function tableHint(key: Hint, value?: Hint): Hint {
  const keyStep = (keys: readonly unknown[]) => (index: number) =>
    `[${glimpse(adopt(keys[index]))}]`;
  return new Hint({
    kind: value ? "map" : "set",
    parts: value ? [key, value] : [key],
    expected: () => [value ? "Map" : "Set"],
    take(table) {
      if (!(value ? isMap(table) : isSet(table))) return new Misfit(this, table);
      const [keys, values] = entriesOf(table as ScriptMap);
      spend(8 * keys.length);
      allocate(Size.table + 3 * Size.slot * keys.length);
      const taken = convertAll(keys, (each) => key.take(each), keyStep(keys));
      if (taken instanceof Misfit || !value)
        return taken instanceof Misfit ? taken : new Set(taken);
      const held = convertAll(values, (each) => value.take(each), keyStep(keys));
      return held instanceof Misfit ? held : new Map(taken.map((each, i) => [each, held[i]]));
    },
    give(host, crossing) {
      if (!(host instanceof (value ? Map : Set))) return giveHeld(this, host, crossing);
      const table = value ? new ScriptMap() : new ScriptSet();
      for (const [each, held] of host.entries()) {
        const given = key.give(each, crossing);
        const item = given instanceof Misfit ? given : (value?.give(held, crossing) ?? null);
        if (item instanceof Misfit) return item.within(keyStep([each])(0));
        putEntry(table, given, item);
      }
      table.frozen = crossing === Crossing.Input;
      return table;
    },
  });
}
