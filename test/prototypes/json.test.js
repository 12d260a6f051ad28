import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tiers } from "../support/tiers.js";

const space = fc.constantFrom("", "", " ", "\n", "\r\n", "\t", "\r", "\n\n  ");
const padded = (text) => fc.tuple(space, text, space).map((parts) => parts.join(""));
const between = (open, item, close) =>
  fc
    .tuple(fc.array(item, { maxLength: 4 }), space)
    .map(([items, gap]) => open + (items.join(",") || gap) + close);

const number = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][+-]?\d{1,3})?$/);
const unit = fc.oneof(
  fc.constantFrom(...String.raw`\" \\ \/ \b \f \n \r \t ' ${"`"} $ { // /* */ #!`.split(" ")),
  fc.constantFrom("\u2028", "\ufeff", "\x7f", "“", "\ud800"),
  fc.stringMatching(/^\\u[\da-fA-F]{4}$/),
  fc.string({ unit: "binary", maxLength: 3 }).map((text) => JSON.stringify(text).slice(1, -1)),
);
const string = fc.string({ unit, maxLength: 5 }).map((text) => `"${text}"`);
const awkwardKeys = ["a", "b", "", "0", "__proto__", "constructor", "then", "toJSON", "$shape"];
const key = fc.oneof(string, fc.constantFrom(...awkwardKeys.map((name) => `"${name}"`)));

/** JSON as anyone might write it, and not only as `JSON.stringify` does. */
const { json } = fc.letrec((tie) => ({
  json: padded(
    fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.oneof(number, string, fc.constantFrom("true", "false", "null")),
      between("[", tie("json"), "]"),
      between(
        "{",
        fc.tuple(padded(key), tie("json")).map((parts) => parts.join(":")),
        "}",
      ),
    ),
  ),
}));

/** Comparable in full: a key named `constructor` would mislead a check of the object's class. */
const spelledOut = (value) =>
  typeof value === "object" && value !== null
    ? [Array.isArray(value), Object.entries(value).map(([k, v]) => [k, spelledOut(v)])]
    : value;

const outcome = (work) => {
  try {
    return spelledOut(work());
  } catch (error) {
    if (error instanceof SyntaxError || error.code === "TypeMismatch") return "refused";
    throw error;
  }
};

describe.each(tiers)("%s", (_, runtimeFor) => {
  const runtime = runtimeFor();
  const check = (...property) => fc.assert(fc.property(...property), { seed: 2, numRuns: 200 });

  test("any JSON text is a script that gives what JSON.parse gives", () => {
    check(json, (text) => {
      expect(spelledOut(runtime.eval(text))).toEqual(spelledOut(JSON.parse(text)));
    });
  });

  test("so is a large one", () => {
    const rows = Array.from({ length: 3000 }, (_, i) => [`k${i}`, { id: i, tags: [i, "x"] }]);
    for (const value of [rows, Object.fromEntries(rows)])
      expect(runtime.eval(JSON.stringify(value))).toEqual(value);
  });

  test("JSON.parse reads and refuses what JavaScript's does", () => {
    const slip = fc.constantFrom(
      "",
      "",
      ",",
      '"',
      "\\",
      "0",
      "-",
      ".",
      "e",
      "]",
      "}",
      "\n",
      "\xa0",
    );
    check(json, fc.nat(), fc.nat(1), slip, (whole, place, removed, added) => {
      const at = place % (whole.length + 1);
      const text = whole.slice(0, at) + added + whole.slice(at + removed);
      expect(outcome(() => runtime.eval("JSON.parse(text)", { text }))).toEqual(
        outcome(() => JSON.parse(text)),
      );
    });
  });

  test("JSON.stringify writes what JavaScript's does", () => {
    check(json, fc.constantFrom(0, 2, 12, -1, "\t", ""), (text, indent) => {
      const value = JSON.parse(text);
      const script = "[value, clone(value)].map(v => JSON.stringify(v, null, indent))";
      const expected = JSON.stringify(value, null, indent);
      expect(runtime.eval(script, { value, indent })).toEqual([expected, expected]);
    });
  });

  test("data goes in and out unchanged, even through a copy", () => {
    check(json, (text) => {
      const value = JSON.parse(text);
      const [copy, equal] = runtime.eval("[clone(value), clone(value) == value]", { value });
      expect([spelledOut(copy), equal]).toEqual([spelledOut(value), true]);
    });
  });
});
