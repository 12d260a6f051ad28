import { LONGEST_HASHED } from "../values/fields.js";
import { spend } from "../values/meter.js";
import { type Entry, Table } from "../values/table.js";
import { Rope, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { adopt } from "./boundary.js";
import { sameKey } from "./compare.js";
import { type AnyMap, type AnySet, entriesOf } from "./containers.js";
import { hashOf } from "./hasher.js";

/** Maps and sets, keyed through `hash` and `==`. */

/** What the engine's own Map can file the key under, or `undefined` if it needs hashing. */
function simpleToken(key: Value): Value | undefined {
  if (typeof key === "string") {
    if (key.length > 32) spend(key.length >> 3);
    return key.length > LONGEST_HASHED ? undefined : key;
  }
  if (typeof key === "object")
    return key instanceof Rope ? simpleToken(read(key)) : key === null ? null : undefined;
  if (typeof key !== "bigint") return key;
  const near = Number(key);
  return Number.isFinite(near) && BigInt(near) === key ? near : undefined;
}

function findHashed(table: Table, key: Value, hash: number): Entry | undefined {
  return table.buckets?.get(hash)?.find((entry) => {
    spend(2);
    return entry.key === key || sameKey(entry.key, key);
  });
}

export function findEntry(table: Table, key: Value): Entry | undefined {
  spend(2);
  const token = simpleToken(key);
  return token === undefined ? findHashed(table, key, hashOf(key)) : table.simple.get(token);
}

export function putEntry(table: Table, key: Value, value: Value): void {
  spend(2);
  const simple = simpleToken(key);
  const token = simple === undefined ? hashOf(key) : simple;
  const entry =
    simple === undefined ? findHashed(table, key, token as number) : table.simple.get(token);
  if (entry) entry.value = value;
  else
    table.add(
      key instanceof Rope ? key.text : key === 0 ? 0 : key,
      value,
      token,
      simple === undefined,
    );
}

/** The value under a key, or `undefined`. For a set, it is anything but `undefined`. */
export function lookUp(table: AnyMap | AnySet, key: Value): Value | undefined {
  if (table instanceof Table) return findEntry(table, key)?.value;
  spend(4);
  const token = simpleToken(key);
  const forms = [token === undefined ? key : token];
  if (Number.isInteger(token)) forms.push(BigInt(token as number));
  for (const form of forms)
    if (table.has(form)) return "get" in table ? adopt(table.get(form)) : null;
  if (token !== undefined) return undefined;
  // The host's table goes by identity, so an equal key can only be found by looking at them all.
  hashOf(key);
  const [keys, values] = entriesOf(table);
  return values[keys.findIndex((other) => sameKey(other, key))];
}
