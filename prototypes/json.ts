import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue } from "../src/protocol/hint.js";
import { t } from "../src/protocol/t.js";
import { doc } from "./arguments.js";
import { JsonReader } from "./json-reader.js";
import { JsonWriter } from "./json-writer.js";

const LONGEST_INDENT = 10;

function indentOf(indent: number | string = ""): string {
  return typeof indent === "string"
    ? indent.slice(0, LONGEST_INDENT)
    : "".padEnd(Math.min(indent, LONGEST_INDENT));
}

export const jsonType = defineBuiltin(
  "JSON",
  "other",
  anyValue,
  [],
  "Reads and writes JSON text.",
).onFirstUse((type) => {
  type
    .static(
      "parse",
      [t.string],
      anyValue,
      (text) => new JsonReader(text).read(),
      doc("The value that the text stands for.", "text"),
    )
    .static(
      "stringify",
      [anyValue, t.optional(t.null), t.optional(t.union(t.int, t.string))],
      t.string,
      (value, _, indent) => new JsonWriter(indentOf(indent)).write(value),
      doc(
        "The value as JSON. To indent it, pass null and a number of spaces.",
        "value",
        "replacer",
        "indent",
      ),
    );
});
