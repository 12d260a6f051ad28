import { defineBuiltin } from "../src/protocol/define-type.js";
import { t } from "../src/protocol/t.js";

export const nullType = defineBuiltin(
  "Null",
  "primitive",
  t.null,
  [],
  "The absence of a value.",
).onFirstUse((type) => {
  type
    .op("partialEq", t.null, () => true)
    .op("isNull", () => true)
    .op("hash", (value, hasher) => hasher.write(value))
    .op("clone", () => null)
    .op("display", () => "null")
    .op("debug", () => "null");
});
