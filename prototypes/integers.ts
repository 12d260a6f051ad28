import { operandLabels } from "../src/protocol/mismatch.js";
import type { ArithmeticName } from "../src/protocol/operators.js";
import { Part } from "../src/source/blame.js";
import { fault } from "../src/source/fault.js";
import type { ScriptError } from "../src/source/script-error.js";
import { MOST_BITS, payForProduct, wordsIn } from "../src/values/bigint.js";
import { allocate, spend } from "../src/values/meter.js";
import { Size } from "../src/values/value.js";

/** Exact arithmetic: on BigInts, on a Number beside one, and on the bits of Numbers. */

type Numeric = number | bigint;

function refusal(
  operator: ArithmeticName,
  a: Numeric,
  b: Numeric,
  reason: string,
  help?: string,
): ScriptError {
  return fault("Arithmetic", Part.Operator, reason, {
    operator,
    help,
    labels: operandLabels(a, b),
  });
}

const EXACT: Readonly<Record<ArithmeticName, (a: bigint, b: bigint) => bigint>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  pow: (a, b) => a ** b,
  bitAnd: (a, b) => a & b,
  bitOr: (a, b) => a | b,
  bitXor: (a, b) => a ^ b,
  shl: (a, b) => a << b,
  shr: (a, b) => a >> b,
};

const MOST_WORDS = MOST_BITS / 64;

/** The base-2 logarithm of its size, a little under the truth at worst. */
function logarithm(value: bigint): number {
  const size = value < 0n ? -value : value;
  if (wordsIn(size) <= 8) return Math.log2(Number(size));
  spend(4 * wordsIn(size));
  return (size.toString(16).length - 1) * 4;
}

/** About how many words the result will have. It is asked before any of them are made. */
function resultWords(name: ArithmeticName, a: bigint, b: bigint): number {
  if (name === "mul") return Math.min(wordsIn(a) + wordsIn(b), 2 * MOST_WORDS);
  if (name === "pow") return a >= -1n && a <= 1n ? 1 : 1 + (logarithm(a) * Number(b)) / 64;
  const shift = name === "shl" ? b : name === "shr" ? -b : 0n;
  return Math.max(wordsIn(a), wordsIn(b)) + (a === 0n || shift < 0n ? 0 : Number(shift) / 64);
}

/** An operator of which at least one operand is a BigInt. */
export function exact(name: ArithmeticName, left: Numeric, right: Numeric): bigint {
  const unsafe = typeof left === "number" ? left : right;
  if (typeof unsafe === "number" && !Number.isSafeInteger(unsafe)) {
    const reason = `${unsafe} is not a safe integer, so it cannot be combined with a BigInt`;
    const help = "convert one side, with Number(x) or BigInt(Math.trunc(x))";
    throw refusal(name, left, right, reason, help);
  }
  const a = typeof left === "number" ? BigInt(left) : left;
  const b = typeof right === "number" ? BigInt(right) : right;
  const divides = name === "div" || name === "rem";
  if (divides && b === 0n) throw refusal(name, left, right, "a BigInt cannot be divided by zero");
  if (name === "pow" && b < 0n)
    throw refusal(name, left, right, "a BigInt cannot be raised to a negative power");
  const words = Math.ceil(resultWords(name, a, b));
  if (words <= 2 * MOST_WORDS + 1) {
    allocate(Size.object + Size.slot * words);
    if (name === "pow") payForProduct(words + wordsIn(b), words);
    else if (name === "mul" || divides) payForProduct(wordsIn(a), wordsIn(b));
    else spend(2 + Math.ceil(words / 4));
    const result = EXACT[name](a, b);
    if (words < MOST_WORDS || wordsIn(result) <= MOST_WORDS) return result;
  }
  throw refusal(name, left, right, "the result would have more than 2^20 bits");
}

const BITS_HELP =
  "Math.trunc(x) drops a fraction, Math.imul(a, b) multiplies within 32 bits, and a BigInt has any size";

/** A bit operator on two Numbers. Unlike JavaScript's, it does not wrap at 32 bits. */
export function bits(name: ArithmeticName, a: number, b: number): number {
  const unsafe = Number.isSafeInteger(a) ? b : a;
  if (!Number.isSafeInteger(unsafe)) {
    throw refusal(
      name,
      a,
      b,
      `bit operators take safe integers, and ${unsafe} is not one`,
      name === "bitXor" ? `for a power, write **; ${BITS_HELP}` : BITS_HELP,
    );
  }
  if (name === "bitAnd" || name === "bitOr" || name === "bitXor") {
    const apply = (x: number, y: number): number =>
      name === "bitAnd" ? x & y : name === "bitOr" ? x | y : x ^ y;
    const result =
      apply(Math.floor(a / 2 ** 32), Math.floor(b / 2 ** 32)) * 2 ** 32 + (apply(a, b) >>> 0);
    if (Number.isSafeInteger(result)) return result;
  } else {
    if (b < 0) throw refusal(name, a, b, "cannot shift by a negative count", "shift the other way");
    const scale = 2 ** Math.min(b, 64);
    const result = (name === "shl" ? a * scale : Math.floor(a / scale)) + 0;
    if (Number.isSafeInteger(result)) return result;
  }
  throw refusal(name, a, b, "the result is outside the safe integers", BITS_HELP);
}
