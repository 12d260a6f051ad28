import { compareNumbers } from "../src/protocol/compare.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { ARITHMETIC_NAMES } from "../src/protocol/operators.js";
import { t } from "../src/protocol/t.js";
import { Part } from "../src/source/blame.js";
import { fault } from "../src/source/fault.js";
import { quote } from "../src/source/wording.js";
import { MOST_BITS, payForDigits, payForProduct, wordsIn } from "../src/values/bigint.js";
import { allocate } from "../src/values/meter.js";
import { payForText, payToScan } from "../src/values/text.js";
import { Size } from "../src/values/value.js";
import { doc, unreadable, within } from "./arguments.js";
import { exact } from "./integers.js";

const numeric = t.union(t.bigint, t.number);

function fromNumber(n: number): bigint {
  allocate(2 * Size.object);
  if (Number.isInteger(n)) return BigInt(n);
  throw fault("Arithmetic", Part.Right, `${n} is not a whole number`, {
    help: "Math.trunc(x) drops the fraction",
  });
}

function fromText(text: string): bigint {
  payToScan(text.length);
  if (!/^(?:[+-]?\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text.trim()))
    throw unreadable(`${quote(text)} is not a whole number`);
  if (text.length <= MOST_BITS + 2) {
    const words = Math.ceil(text.length / 16);
    allocate(Size.object + Size.slot * words);
    payForProduct(4 * words, words);
    const value = BigInt(text);
    if (wordsIn(value) * 64 <= MOST_BITS) return value;
  }
  throw fault("Arithmetic", Part.Right, "this number has more than 2^20 bits");
}

/** Finding digits takes repeated division, which costs several times a multiplication. */
function digitsOf(value: bigint, radix = 10): string {
  const words = wordsIn(value);
  payForProduct(8 * words, words);
  payForText(Math.ceil((64 * words) / Math.log2(radix)));
  return value.toString(radix);
}

function order(a: bigint, b: bigint | number): number {
  payForDigits(a);
  return compareNumbers(a, b);
}

function wrap(count: number, value: bigint, keep: (bits: number, value: bigint) => bigint): bigint {
  const words = Math.ceil(within(count, 0, MOST_BITS, "the number of bits") / 64);
  payForProduct(words, 1);
  allocate(Size.object + Size.slot * words);
  return keep(count, value);
}

export const bigintType = defineBuiltin(
  "BigInt",
  "primitive",
  t.bigint,
  [],
  "An exact whole number, of up to 2^20 bits.",
)
  .family("Numeric")
  .onFirstUse((type) => {
    type
      .init(
        [t.bigint],
        (value) => value,
        doc("Converts a whole Number, or its digits as text.", "value"),
      )
      .init([t.number], fromNumber, doc("Converts a whole Number.", "value"))
      .init([t.string], fromText, doc("Reads a whole number from text.", "text"))
      .static(
        "asIntN",
        [t.int, t.bigint],
        t.bigint,
        (count, n) => wrap(count, n, BigInt.asIntN),
        doc("Wraps it to a signed integer of so many bits.", "bits", "value"),
      )
      .static(
        "asUintN",
        [t.int, t.bigint],
        t.bigint,
        (count, n) => wrap(count, n, BigInt.asUintN),
        doc("Wraps it to an unsigned integer of so many bits.", "bits", "value"),
      )
      .method(
        "toString",
        [t.optional(t.int)],
        t.string,
        (n, radix = 10) => digitsOf(n, within(radix, 2, 36, "the radix")),
        doc("As text, in base 10 or another.", "radix"),
      )
      .op("neg", t.bigint, (n) => exact("sub", 0n, n))
      .op("partialEq", numeric, (a, b) => order(a, b) === 0)
      .op("ord", numeric, order)
      .op("partialOrd", numeric, order)
      .op("hash", (n, hasher) => hasher.write(n))
      .op("clone", (n) => n)
      .op("display", (n) => digitsOf(n))
      .op("debug", (n) => `${digitsOf(n)}n`);

    for (const name of ARITHMETIC_NAMES)
      type.op(name, numeric, t.bigint, (a, b) => exact(name, a, b));
  });
