import { Part } from "../source/blame.js";
import { variantOf } from "../values/case-shape.js";
import { Fields, fieldCount, fieldNames, fieldValues, getField, Lock } from "../values/fields.js";
import { allocate, spend } from "../values/meter.js";
import { Bytes, List, payForItems, Tuple } from "../values/sequences.js";
import { type ScriptMap, type ScriptSet, Table } from "../values/table.js";
import { payToScan } from "../values/text.js";
import { Size, type Value } from "../values/value.js";
import { adopt } from "./boundary.js";
import { builtinHint, type Hint } from "./hint.js";
import { readOnly } from "./mismatch.js";
import { running } from "./session.js";
import { traitsOf, typeOf } from "./type-of.js";

/** One way to read each container, whether it is the script's own or the host's. */

export type AnyArray = List | readonly unknown[];
export type Sequence = AnyArray | Tuple;
export type AnyRecord = Fields | Readonly<Record<string, unknown>>;
export type AnyMap = ScriptMap | ReadonlyMap<unknown, unknown>;
export type AnySet = ScriptSet | ReadonlySet<unknown>;
export type AnyBytes = Bytes | Uint8Array;

const hasType =
  (name: "Array" | "Record" | "Map" | "Set" | "Bytes") =>
  (value: Value): boolean =>
    typeOf(value) === running.session.realm.core[name];

export const isArray = hasType("Array") as (value: Value) => value is AnyArray;
export const isRecord = hasType("Record") as (value: Value) => value is AnyRecord;
export const isMap = hasType("Map") as (value: Value) => value is AnyMap;
export const isSet = hasType("Set") as (value: Value) => value is AnySet;
export const isBytes = hasType("Bytes") as (value: Value) => value is AnyBytes;

export function isSequence(value: Value): value is Sequence {
  return value instanceof List || value instanceof Tuple || isArray(value);
}

/** A record or a struct: what can be spread, or asked for its keys. */
export function hasFields(value: Value): value is AnyRecord {
  return value instanceof Fields ? variantOf(value) === undefined : isRecord(value);
}

export const anyArray: Hint<AnyArray> = builtinHint("Array", isArray);
export const anyRecord: Hint<AnyRecord> = builtinHint("Record", isRecord);
export const anyMap: Hint<AnyMap> = builtinHint("Map", isMap);
export const anySet: Hint<AnySet> = builtinHint("Set", isSet);
export const anyBytes: Hint<AnyBytes> = builtinHint("Bytes", isBytes);

/** The JavaScript array behind a sequence. A long loop asks once, and then uses `itemIn`. */
export function storageOf(sequence: Sequence): readonly unknown[] {
  return sequence instanceof List || sequence instanceof Tuple ? sequence.items : sequence;
}

export function itemIn(sequence: Sequence, storage: readonly unknown[], index: number): Value {
  return storage === sequence ? adopt(storage[index], sequence) : (storage[index] as Value);
}

export function lengthOf(sequence: Sequence): number {
  return sequence instanceof List || sequence instanceof Tuple
    ? sequence.items.length
    : sequence.length;
}

/** The item at an index that is known to be in range. */
export function itemAt(sequence: Sequence, index: number): Value {
  return itemIn(sequence, storageOf(sequence), index);
}

/** A new array of the items from `start` up to `end`, paid for. */
export function copyItems(sequence: Sequence, start = 0, end = lengthOf(sequence)): Value[] {
  payForItems(Math.max(0, end - start));
  if (!Array.isArray(sequence)) return (sequence as List).items.slice(start, end);
  const items: Value[] = [];
  for (let i = start; i < end; i++) items.push(itemAt(sequence, i));
  return items;
}

export function bytesOf(bytes: AnyBytes): Uint8Array {
  return bytes instanceof Bytes ? bytes.data : bytes;
}

/** Only a host object's own properties show, so no name leads to its prototype. */
export function fieldOf(record: AnyRecord, name: string): Value | undefined {
  if (record instanceof Fields) return getField(record, name);
  if (name.length > 64) payToScan(name.length);
  return Object.hasOwn(record, name) ? adopt(record[name], record) : undefined;
}

export function namesOf(record: AnyRecord): readonly string[] {
  if (record instanceof Fields) {
    spend(fieldCount(record));
    return fieldNames(record);
  }
  // JavaScript cannot count an object's keys without listing them, so this one is paid after.
  const names = Object.keys(record);
  spend(8 * names.length);
  return names;
}

/** The names of a record's fields, and their values. */
export function fieldsOf(record: AnyRecord): [names: readonly string[], values: Value[]] {
  const names = namesOf(record);
  if (record instanceof Fields) return [names, fieldValues(record)];
  return [names, names.map((name) => adopt(record[name], record))];
}

/** The keys of a map or a set, and a map's values. */
export function entriesOf(table: AnyMap | AnySet): [keys: Value[], values: Value[]] {
  spend(2 * table.size);
  allocate(Size.slot * table.size);
  if (table instanceof Table) {
    const entries = table.entries();
    return [entries.map(({ key }) => key), entries.map(({ value }) => value)];
  }
  const all = (items: Iterable<unknown>): Value[] => Array.from(items, (item) => adopt(item));
  return [all(table.keys()), all(table.values())];
}

/** Whether a script may change what is in this container. Other values decide for themselves. */
export function isWritable(value: Value): boolean {
  if (value instanceof Fields) return value.$lock !== Lock.Frozen && variantOf(value) === undefined;
  if (value instanceof List || value instanceof Table || value instanceof Bytes)
    return !value.frozen;
  return traitsOf(value).kind !== "container";
}

export function checkWritable(value: Value, part: number = Part.Target): void {
  if (isWritable(value)) return;
  const { name, kind } = traitsOf(value);
  if (value instanceof Tuple || kind === "enum") {
    throw readOnly(
      `a ${kind === "enum" ? "variant" : name} cannot be changed`,
      "make a new one instead",
      part,
    );
  }
  const own =
    value instanceof Fields ||
    value instanceof List ||
    value instanceof Table ||
    value instanceof Bytes;
  const reason = own
    ? `this ${name} is read-only`
    : `this ${name} belongs to the host, and is read-only`;
  throw readOnly(reason, "clone(x) gives a copy that can be changed", part);
}
