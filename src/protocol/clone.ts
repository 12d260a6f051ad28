import { dictionary, Fields, Lock, putField } from "../values/fields.js";
import { allocate, spend } from "../values/meter.js";
import { Bytes, List, payForBytes, Tuple } from "../values/sequences.js";
import { ScriptMap, ScriptSet, Table } from "../values/table.js";
import type { Value } from "../values/value.js";
import {
  type AnyRecord,
  bytesOf,
  copyItems,
  entriesOf,
  fieldsOf,
  isBytes,
  isMap,
  isRecord,
  isSequence,
  isSet,
} from "./containers.js";
import { putEntry } from "./keys.js";
import { undefinedOperator } from "./mismatch.js";
import { firstFit } from "./overload.js";
import { traitsOf } from "./type-of.js";

/** Deep copies and deep freezing. Both keep a list of work, since data may be of any depth. */

/** An independent copy, with sharing and cycles kept. Keys are shared, as they cannot change. */
export function clone(root: Value): Value {
  const copies = new Map<Value, Value>();
  const unfilled: (() => void)[] = [];

  function copy(value: Value): Value {
    if (typeof value !== "object" || value === null) return value;
    spend(48);
    const made = copies.get(value) ?? shell(value);
    copies.set(value, made);
    return made;
  }

  function shell(value: object): Value {
    const { operators, kind, builtin } = traitsOf(value);
    const own = builtin ? undefined : firstFit(operators.get("clone"), value, []);
    if (kind === "resource")
      throw undefinedOperator("clone", [value], undefined, "a resource cannot be copied");
    if (own !== undefined) return own;
    if (isSequence(value)) {
      const items = copyItems(value);
      unfilled.push(() => {
        for (let i = 0; i < items.length; i++) items[i] = copy(items[i] as Value);
      });
      return value instanceof Tuple ? new Tuple(items) : new List(items);
    }
    if (value instanceof Fields || isRecord(value)) return record(value);
    if (isMap(value) || isSet(value)) {
      const table = isMap(value) ? new ScriptMap() : new ScriptSet();
      const [keys, values] = entriesOf(value);
      unfilled.push(() => {
        for (const [i, key] of keys.entries())
          putEntry(table, key, table instanceof ScriptMap ? copy(values[i] as Value) : null);
      });
      return table;
    }
    if (!isBytes(value)) return value;
    payForBytes(bytesOf(value).length);
    return new Bytes(new Uint8Array(bytesOf(value)));
  }

  function record(value: AnyRecord): Fields {
    const [names, values] = fieldsOf(value);
    const shaped = value instanceof Fields && !value.$table;
    if (shaped) allocate(value.$shape.size);
    const made = shaped ? value.$shape.make(values) : dictionary();
    if (value instanceof Fields && value.$type) made.$type = value.$type;
    unfilled.push(() => {
      for (const [i, name] of names.entries())
        putField(made, name, copy(values[i] as Value), false);
    });
    return made;
  }

  const result = copy(root);
  for (let fill = unfilled.pop(); fill; fill = unfilled.pop()) fill();
  return result;
}

/** Makes the script's own containers read-only, all the way down. */
export function freeze(root: Value): Value {
  const waiting = [root];
  const tuples = new Set<Tuple>();
  const visit = (values: readonly Value[]): void => {
    spend(4 + values.length);
    for (const value of values) if (typeof value === "object") waiting.push(value);
  };
  for (let value = waiting.pop(); value !== undefined; value = waiting.pop()) {
    if (value instanceof Fields && value.$lock !== Lock.Frozen) {
      value.$lock = Lock.Frozen;
      visit(fieldsOf(value)[1]);
    } else if (value instanceof Tuple && !tuples.has(value)) {
      spend(8);
      tuples.add(value);
      visit(value.items);
    } else if (
      (value instanceof List || value instanceof Table || value instanceof Bytes) &&
      !value.frozen
    ) {
      value.frozen = true;
      if (value instanceof List) visit(value.items);
      else if (value instanceof Table) visit(entriesOf(value).flat());
    }
  }
  return root;
}
