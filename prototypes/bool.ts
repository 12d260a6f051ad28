import { defineBuiltin } from "../src/protocol/define-type.js";
import { t } from "../src/protocol/t.js";
import { doc } from "./arguments.js";

export const boolType = defineBuiltin(
  "Bool",
  "primitive",
  t.bool,
  [],
  "`true` or `false`: the only kind of condition.",
).onFirstUse((type) => {
  type
    .method("toString", [], t.string, String, doc('"true" or "false".'))
    .op("not", t.bool, (value) => !value)
    .op("and", t.bool, t.bool, (a, b) => a && b)
    .op("or", t.bool, t.bool, (a, b) => a || b)
    .op("partialEq", t.bool, (a, b) => a === b)
    .op("hash", (value, hasher) => hasher.write(value))
    .op("clone", (value) => value)
    .op("display", String)
    .op("debug", String);
});
