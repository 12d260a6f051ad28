import { clone } from "../src/protocol/clone.js";
import {
  type AnyRecord,
  anyArray,
  anyRecord,
  checkWritable,
  copyItems,
  fieldOf,
  fieldsOf,
  hasFields,
  isSequence,
  lengthOf,
  namesOf,
} from "../src/protocol/containers.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { collect } from "../src/protocol/iterate.js";
import { unknownField } from "../src/protocol/members.js";
import { mismatch } from "../src/protocol/mismatch.js";
import { hashFields, sameFields, showFields } from "../src/protocol/structural.js";
import { t } from "../src/protocol/t.js";
import { Part } from "../src/source/blame.js";
import { dictionary, type Fields, putField, removeField } from "../src/values/fields.js";
import { List, pair, payForItems } from "../src/values/sequences.js";
import { isText, read } from "../src/values/text.js";
import type { Value } from "../src/values/value.js";
import { doc } from "./arguments.js";

const recordOrStruct = builtinHint<AnyRecord>("Record", hasFields);

function listOf(items: readonly Value[]): List {
  payForItems(items.length);
  return new List([...items]);
}

function entries(record: AnyRecord): List {
  const [names, values] = fieldsOf(record);
  return listOf(names.map((name, i) => pair(name, values[i] as Value)));
}

/** The keys and values of the pairs that an iterable gives. A pair is a tuple or an array. */
export function pairsOf(iterable: Value): [Value, Value][] {
  return collect(iterable, Part.Right).map((item) => {
    if (isSequence(item) && lengthOf(item) === 2) return copyItems(item) as [Value, Value];
    throw mismatch(Part.Right, item, ["Tuple"], {
      reason: "each item must be a pair, as in (key, value)",
    });
  });
}

function fromEntries(iterable: Value): Fields {
  const record = dictionary();
  for (const [name, value] of pairsOf(iterable)) {
    if (!isText(name))
      throw mismatch(Part.Right, name, ["String"], { help: "a Map takes keys of any type" });
    putField(record, read(name), value, false);
  }
  return record;
}

function set(record: AnyRecord, name: string, value: Value): void {
  checkWritable(record);
  putField(record as Fields, name, value, false);
}

/** A record has no methods, so that any name can be a field. Its functions are statics. */
export const recordType = defineBuiltin(
  "Record",
  "container",
  anyRecord,
  [],
  "Named fields, in the order in which they were added.",
).onFirstUse((type) => {
  type
    .static(
      "keys",
      [recordOrStruct],
      anyArray,
      (record) => listOf(namesOf(record)),
      doc("The names of the fields.", "record"),
    )
    .static(
      "values",
      [recordOrStruct],
      anyArray,
      (record) => listOf(fieldsOf(record)[1]),
      doc("The values of the fields.", "record"),
    )
    .static(
      "entries",
      [recordOrStruct],
      anyArray,
      entries,
      doc("A (name, value) pair for each field.", "record"),
    )
    .static(
      "fromEntries",
      [anyValue],
      anyRecord,
      fromEntries,
      doc("A record made of (name, value) pairs.", "pairs"),
    )
    .static(
      "remove",
      [anyRecord, t.string],
      t.bool,
      (record, name) => {
        checkWritable(record, Part.Right);
        return removeField(record as Fields, name);
      },
      doc("Removes a field, and says whether it was there.", "record", "name"),
    )
    .op("field", anyValue, fieldOf)
    .op("setField", anyValue, set)
    .op("index", t.string, anyValue, (record, name) => {
      const value = fieldOf(record, name);
      if (value === undefined) throw unknownField(record, name);
      return value;
    })
    .op("setIndex", t.string, anyValue, set)
    .op(
      "contains",
      anyValue,
      (record, name) => isText(name) && fieldOf(record, read(name)) !== undefined,
    )
    .op("iterate", anyValue, (record) => entries(record) as never)
    .op("partialEq", anyRecord, sameFields)
    .op("hash", hashFields)
    .op("clone", (record) => clone(record) as Fields)
    .op("debug", showFields)
    .op("display", showFields);
});
