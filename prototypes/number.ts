import { compareNumbers } from "../src/protocol/compare.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { display, numberText } from "../src/protocol/display.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { ARITHMETIC_NAMES } from "../src/protocol/operators.js";
import { t } from "../src/protocol/t.js";
import { traitsOf } from "../src/protocol/type-of.js";
import { argument } from "../src/source/blame.js";
import { quote } from "../src/source/wording.js";
import { payForDigits } from "../src/values/bigint.js";
import { spend } from "../src/values/meter.js";
import { payForText } from "../src/values/text.js";
import { doc, unreadable, within } from "./arguments.js";
import { bits, exact } from "./integers.js";

function parsed(text: string, parse: (text: string) => number): number {
  spend(8 + (text.length >> 2));
  const value = text.trim() === "" ? Number.NaN : parse(text);
  if (!Number.isNaN(value)) return value;
  throw unreadable(
    `${quote(text)} is not a number`,
    'write it as in "1234.5", with no units or separators',
  );
}

function formatted(digits: number, format: () => string): string {
  spend(32 + 4 * digits);
  payForText(digits + 24);
  return format();
}

/** A host's number type, which is read through its text. */
const otherNumeric = builtinHint("Numeric", (value) => traitsOf(value).family === "Numeric");

export const numberType = defineBuiltin(
  "Number",
  "primitive",
  t.number,
  [],
  "A 64-bit floating-point number.",
)
  .family("Numeric")
  .onFirstUse((type) => {
    type
      .init(
        [t.number],
        (value) => value,
        doc("Converts a value. Text that is not a number is an error.", "value"),
      )
      .init([t.string], (text) => parsed(text, Number), doc("Reads a number from text.", "text"))
      .init(
        [t.bigint],
        (value) => {
          payForDigits(value);
          return Number(value);
        },
        doc("The nearest Number.", "value"),
      )
      .init(
        [t.union(t.bool, t.date)],
        Number,
        doc("1 or 0 for a Bool, and milliseconds for a Date.", "value"),
      )
      .init(
        [otherNumeric],
        (value) => parsed(display(value), Number),
        doc("The nearest Number.", "value"),
      )
      .constant(
        "MAX_SAFE_INTEGER",
        Number.MAX_SAFE_INTEGER,
        "The largest integer below which every integer is exact.",
      )
      .constant("MIN_SAFE_INTEGER", Number.MIN_SAFE_INTEGER, "The negative of MAX_SAFE_INTEGER.")
      .constant("MAX_VALUE", Number.MAX_VALUE, "The largest finite Number.")
      .constant("MIN_VALUE", Number.MIN_VALUE, "The smallest Number above zero.")
      .constant("EPSILON", Number.EPSILON, "The gap between 1 and the next Number.")
      .constant("POSITIVE_INFINITY", Number.POSITIVE_INFINITY, "Infinity.")
      .constant("NEGATIVE_INFINITY", Number.NEGATIVE_INFINITY, "-Infinity.")
      .static(
        "isInteger",
        [anyValue],
        t.bool,
        Number.isInteger,
        doc("Whether it is a whole Number.", "value"),
      )
      .static(
        "isSafeInteger",
        [anyValue],
        t.bool,
        Number.isSafeInteger,
        doc("Whether it is a whole Number, and exact.", "value"),
      )
      .static(
        "isFinite",
        [anyValue],
        t.bool,
        Number.isFinite,
        doc("Whether it is a Number, but not NaN or infinite.", "value"),
      )
      .static("isNaN", [anyValue], t.bool, Number.isNaN, doc("Whether it is NaN.", "value"))
      .static(
        "parseFloat",
        [t.string],
        t.number,
        (text) => parsed(text, Number.parseFloat),
        doc("Reads the number that the text starts with.", "text"),
      )
      .static(
        "parseInt",
        [t.string, t.optional(t.int)],
        t.number,
        (text, radix) =>
          parsed(text, () =>
            Number.parseInt(text, radix && within(radix, 2, 36, "the radix", argument(1))),
          ),
        doc("Reads the whole number that the text starts with.", "text", "radix"),
      )
      .method(
        "toFixed",
        [t.optional(t.int)],
        t.string,
        (n, digits = 0) =>
          formatted(within(digits, 0, 100, "the number of digits"), () => n.toFixed(digits)),
        doc("As text, with so many digits after the point.", "digits"),
      )
      .method(
        "toPrecision",
        [t.optional(t.int)],
        t.string,
        (n, digits) =>
          formatted(within(digits ?? 17, 1, 100, "the precision"), () => n.toPrecision(digits)),
        doc("As text, with so many significant digits.", "digits"),
      )
      .method(
        "toExponential",
        [t.optional(t.int)],
        t.string,
        (n, digits) =>
          formatted(within(digits ?? 17, 0, 100, "the number of digits"), () =>
            n.toExponential(digits),
          ),
        doc("As text in scientific notation.", "digits"),
      )
      .method(
        "toString",
        [t.optional(t.int)],
        t.string,
        (n, radix = 10) =>
          formatted(
            within(radix, 2, 36, "the radix") === 10 || Number.isSafeInteger(n) ? 0 : 1100,
            () => n.toString(radix),
          ),
        doc("As text, in base 10 or another.", "radix"),
      )
      .op("add", t.number, t.number, (a, b) => a + b)
      .op("sub", t.number, t.number, (a, b) => a - b)
      .op("mul", t.number, t.number, (a, b) => a * b)
      .op("div", t.number, t.number, (a, b) => a / b)
      .op("rem", t.number, t.number, (a, b) => a % b)
      .op("pow", t.number, t.number, (a, b) => a ** b)
      .op("bitAnd", t.number, t.number, (a, b) => bits("bitAnd", a, b))
      .op("bitOr", t.number, t.number, (a, b) => bits("bitOr", a, b))
      .op("bitXor", t.number, t.number, (a, b) => bits("bitXor", a, b))
      .op("shl", t.number, t.number, (a, b) => bits("shl", a, b))
      .op("shr", t.number, t.number, (a, b) => bits("shr", a, b))
      .op("neg", t.number, (n) => -n)
      .op("partialEq", t.union(t.number, t.bigint), (a, b) => compareNumbers(a, b) === 0)
      .op("ord", t.union(t.number, t.bigint), compareNumbers)
      .op("partialOrd", t.union(t.number, t.bigint), compareNumbers)
      .op("hash", (n, hasher) => hasher.write(n))
      .op("clone", (n) => n)
      .op("display", numberText)
      .op("debug", numberText);

    for (const name of ARITHMETIC_NAMES)
      type.op(name, t.bigint, t.bigint, (a, b) => exact(name, a, b));
  });
