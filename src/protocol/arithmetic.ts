import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import type { ScriptError } from "../source/script-error.js";
import { isText, join } from "../values/text.js";
import type { Value } from "../values/value.js";
import type { Misfit } from "./hint.js";
import { mismatch, noting, operandLabels, undefinedOperator } from "./mismatch.js";
import { ARITHMETIC, type ArithmeticName, COMPOUND, isArithmetic } from "./operators.js";
import { firstFit, misfitError } from "./overload.js";
import { running, type Spans } from "./session.js";
import { traitsOf, typeName } from "./type-of.js";

/** Runs an operator of the right operand, for which the two have changed places. */
export function swapped<T>(work: () => T): T {
  const { spans } = running;
  const mirror: Spans = {
    originOf: (part) =>
      spans?.originOf(
        part === Part.Left || part === Part.Right ? Part.Left + Part.Right - part : part,
      ),
  };
  running.spans = mirror;
  const result = work();
  running.spans = spans;
  return result;
}

/** `add` of the left, then reflected `add` of the right; or `undefined` if neither fits. */
export function tryArithmetic(
  name: ArithmeticName,
  left: Value,
  right: Value,
  misfits: Misfit[],
): Value | undefined {
  // Joining reads neither string, so a Rope must not be opened as it would be for a callback.
  if (name === "add" && isText(left) && isText(right)) return join(left, right);
  const result = firstFit(traitsOf(left).operators.get(name), left, [right], misfits);
  if (result !== undefined) return result;
  const reflected = traitsOf(right).reflected.get(name);
  return reflected && swapped(() => firstFit(reflected, right, [left]));
}

/** `left + right`, and the ten like it. */
export function arithmetic(name: ArithmeticName, left: Value, right: Value): Value {
  const misfits: Misfit[] = [];
  const result = tryArithmetic(name, left, right, misfits);
  if (result !== undefined) return result;
  const [sign, sentence] = ARITHMETIC[name];
  throw operandError(name, sign, sentence, left, right, misfits);
}

/** What a variable holds after `variable += right`: its old value, changed in place, or the sum. */
export function compound(name: ArithmeticName, left: Value, right: Value): Value {
  const misfits: Misfit[] = [];
  const inPlace = firstFit(traitsOf(left).operators.get(COMPOUND[name]), left, [right], misfits);
  const result = inPlace === undefined ? tryArithmetic(name, left, right, misfits) : left;
  if (result !== undefined) return result;
  throw compoundError(name, left, right, misfits);
}

export function compoundError(
  name: ArithmeticName,
  left: Value,
  right: Value,
  misfits: Misfit[],
): ScriptError {
  const [sign, sentence] = ARITHMETIC[name];
  return operandError(
    COMPOUND[name],
    `${sign}=`,
    `${sentence} with ${sign}=`,
    left,
    right,
    misfits,
  );
}

/** `TypeMismatch` at the right operand if the left has the operator, and else `UndefinedOperator`. */
export function operandError(
  operator: string,
  sign: string,
  sentence: string,
  left: Value,
  right: Value,
  misfits: readonly Misfit[],
): ScriptError {
  if (misfits.length === 0) {
    const joining = sign[0] === "+" && typeName(left) === "Array";
    const help = joining
      ? "write [...a, ...b] to join arrays, or a.push(x) to add an item"
      : undefined;
    return undefinedOperator(operator, [left, right], sign, help);
  }
  const reason = `cannot ${sentence.replace(/\$[12]/g, (mark) => typeName(mark === "$1" ? left : right))}`;
  const options = { reason, operator, labels: operandLabels(left) };
  return noting(misfitError(misfits, { ...options, help: oneSided(operator, left, right) }), left);
}

/** The advice for `2 * v`, where the type of `v` has that operator only on its own side. */
function oneSided(operator: string, left: Value, right: Value): string | undefined {
  const name = operator.replace(/Assign$/, "");
  const { builtin, operators, name: type } = traitsOf(right);
  if (builtin || !traitsOf(left).builtin || !isArithmetic(name) || !operators.has(name))
    return undefined;
  return `${type} has ${name} only on the left; on the right, it needs a reflected ${name}`;
}

/** Says that the left of `&&` or `||`, which is not a Bool, can go on to see the right. */
export function checkLogical(name: "and" | "or", left: Value): void {
  if (traitsOf(left).operators.has(name)) return;
  const help =
    name === "or" ? "for a default, write x ?? other" : "compare it, as in: x != null && …";
  throw undefinedOperator(name, [left], name === "and" ? "&&" : "||", help);
}

/** `left && right` or `left || right`, where the left did not settle it. */
export function logical(name: "and" | "or", left: Value, right: Value): Value {
  const misfits: Misfit[] = [];
  const result = firstFit(traitsOf(left).operators.get(name), left, [right], misfits);
  if (result !== undefined) return result;
  const sign = name === "and" ? "&&" : "||";
  throw operandError(name, sign, `apply ${sign} to $1 and $2`, left, right, misfits);
}

export function unary(name: "neg" | "not", operand: Value): Value {
  const result = firstFit(traitsOf(operand).operators.get(name), operand, []);
  if (result !== undefined) return result;
  const help =
    name === "not" && traitsOf(operand).builtin
      ? "! takes a Bool; compare it, as in: x == null"
      : undefined;
  throw undefinedOperator(name, [operand], name === "neg" ? "-" : "!", help);
}

/** `item in container` */
export function contains(container: Value, item: Value): boolean {
  const overloads = traitsOf(container).operators.get("contains");
  if (!overloads) {
    const error = undefinedOperator("contains", [container], "in");
    error.blame = { part: Part.Operator, labels: operandLabels(item, container) };
    throw error;
  }
  const misfits: Misfit[] = [];
  const result = swapped(() => firstFit(overloads, container, [item], misfits));
  if (result !== undefined) return result as boolean;
  const reason = `cannot look for ${typeName(item)} in ${typeName(container)}`;
  throw misfitError(misfits, {
    part: Part.Left,
    reason,
    operator: "contains",
    labels: [[Part.Right, typeName(container)]],
  });
}

/** In `xs[a..b]`, a Number that cannot end a range is as bad as it would be as an index. */
export function checkSliceEnds(start: Value, end: Value): void {
  const bad = typeof start === "number" && !Number.isSafeInteger(start) ? start : end;
  if (typeof bad !== "number" || Number.isSafeInteger(bad)) return;
  throw fault("OutOfBounds", Part.Action, `a slice cannot start or end at ${bad}`, {
    help: "its ends are whole numbers; Math.floor(x) gives one",
  });
}

/** An end of a range, which must be a whole number. */
export function rangeEnd(value: Value, part: number): number {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  const fraction = typeof value === "number";
  const reason = `the ends of a range must be whole numbers, but this is ${fraction ? value : typeName(value)}`;
  throw mismatch(part, value, ["Int"], {
    reason,
    help: fraction ? "Math.floor(x) gives a whole number" : undefined,
  });
}
