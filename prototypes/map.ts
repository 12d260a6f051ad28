import { anyMap } from "../src/protocol/containers.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue } from "../src/protocol/hint.js";
import { lookUp, putEntry } from "../src/protocol/keys.js";
import { t } from "../src/protocol/t.js";
import { ScriptMap } from "../src/values/table.js";
import type { Value } from "../src/values/value.js";
import { doc } from "./arguments.js";
import { pairsOf } from "./record.js";
import { own, withTableMembers } from "./tables.js";

function mapOf(pairs: Value | undefined): ScriptMap {
  const map = new ScriptMap();
  for (const [key, value] of pairs === undefined ? [] : pairsOf(pairs)) putEntry(map, key, value);
  return map;
}

export const mapType = defineBuiltin(
  "Map",
  "container",
  anyMap,
  [ScriptMap, Map],
  "Values under keys of any type, in the order in which they were added.",
).onFirstUse((type) => {
  type
    .init(
      [t.optional(anyValue)],
      mapOf,
      doc("A map, empty or made of (key, value) pairs.", "pairs"),
    )
    .method(
      "get",
      [anyValue],
      anyValue,
      (map, key) => lookUp(map, key) ?? null,
      doc("The value under a key, or null.", "key"),
    )
    .method(
      "set",
      [anyValue, anyValue],
      anyMap,
      (map, key, value) => {
        putEntry(own(map), key, value);
        return map;
      },
      doc("Puts a value under a key, and gives the map.", "key", "value"),
    )
    .op("index", anyValue, anyValue, (map, key) => lookUp(map, key) ?? null)
    .op("setIndex", anyValue, anyValue, (map, key, value) => putEntry(own(map), key, value));

  withTableMembers(type, anyMap);
});
