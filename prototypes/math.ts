import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue } from "../src/protocol/hint.js";
import { pure } from "../src/protocol/overload.js";
import { running } from "../src/protocol/session.js";
import { t } from "../src/protocol/t.js";
import { List } from "../src/values/sequences.js";
import { doc } from "./arguments.js";
import { extreme } from "./sequence-queries.js";

const CONSTANTS = {
  PI: "The ratio of a circle's circumference to its diameter.",
  E: "The base of natural logarithms.",
  LN2: "The natural logarithm of 2.",
  LN10: "The natural logarithm of 10.",
  LOG2E: "The base-2 logarithm of E.",
  LOG10E: "The base-10 logarithm of E.",
  SQRT2: "The square root of 2.",
  SQRT1_2: "The square root of a half.",
};

const FUNCTIONS = {
  abs: "x without its sign",
  sign: "-1, 0 or 1, as x is below, at or above zero",
  floor: "x rounded down",
  ceil: "x rounded up",
  round: "x rounded to the nearest integer, with a half going up",
  trunc: "x without its fraction",
  fround: "The nearest 32-bit float",
  clz32: "The leading zeros in the 32 bits of x",
  sqrt: "The square root",
  cbrt: "The cube root",
  exp: "E to the power of x",
  expm1: "exp(x) - 1, precise for a small x",
  log: "The natural logarithm",
  log1p: "log(1 + x), precise for a small x",
  log2: "The base-2 logarithm",
  log10: "The base-10 logarithm",
  sin: "The sine of x radians",
  cos: "The cosine of x radians",
  tan: "The tangent of x radians",
  asin: "The arcsine, in radians",
  acos: "The arccosine, in radians",
  atan: "The arctangent, in radians",
  sinh: "The hyperbolic sine",
  cosh: "The hyperbolic cosine",
  tanh: "The hyperbolic tangent",
  asinh: "The inverse hyperbolic sine",
  acosh: "The inverse hyperbolic cosine",
  atanh: "The inverse hyperbolic tangent",
};

export const mathType = defineBuiltin(
  "Math",
  "other",
  anyValue,
  [],
  "JavaScript's mathematical constants and functions.",
).onFirstUse((type) => {
  type
    .static(
      "random",
      [],
      t.number,
      () => running.session.random(),
      doc("A number from 0 up to 1. The host can seed it."),
    )
    .static(
      "pow",
      [t.number, t.number],
      t.number,
      pure(Math.pow),
      doc("x to the power of y.", "x", "y"),
    )
    .static(
      "atan2",
      [t.number, t.number],
      t.number,
      pure(Math.atan2),
      doc("The angle of the point (x, y), in radians.", "y", "x"),
    )
    .static(
      "imul",
      [t.number, t.number],
      t.number,
      pure(Math.imul),
      doc("The product, wrapped to 32 signed bits.", "a", "b"),
    )
    .static(
      "hypot",
      [t.rest(t.number)],
      t.number,
      pure(Math.hypot),
      doc("The square root of the sum of the squares.", "values"),
    );

  for (const [name, sign, which] of [
    ["min", 1, "least"],
    ["max", -1, "greatest"],
  ] as const) {
    const text = `The ${which} of the arguments, which may be of any ordered type.`;
    type
      .static(name, [t.rest(t.number)], t.number, pure(Math[name]), doc(text, "values"))
      .static(
        name,
        [t.rest(anyValue)],
        anyValue,
        (...values) => extreme(new List(values), sign),
        doc(text, "values"),
      );
  }

  for (const name of Object.keys(CONSTANTS) as (keyof typeof CONSTANTS)[])
    type.constant(name, Math[name], CONSTANTS[name]);

  for (const name of Object.keys(FUNCTIONS) as (keyof typeof FUNCTIONS)[]) {
    type.static(name, [t.number], t.number, pure(Math[name]), doc(`${FUNCTIONS[name]}.`, "x"));
  }
});
