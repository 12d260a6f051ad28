import { Part } from "../source/blame.js";
import { type FaultOptions, fault } from "../source/fault.js";
import type { ScriptError } from "../source/script-error.js";
import { listOf, quote } from "../source/wording.js";
import type { Value } from "../values/value.js";
import { isForeign, traitsOf, typeName } from "./type-of.js";

/** The errors for a value of the wrong type, and for a type that lacks an operator. */

/** A value in a word or two. It runs no code and reads no long text, so any error may use it. */
export function glimpse(value: Value): string {
  if (typeof value === "string") return quote(value);
  const brief = value === null || typeof value === "number" || typeof value === "boolean";
  return brief ? String(value) : typeName(value);
}

/** Adds where the host declared the types of these values, or that it should. */
export function noting(error: ScriptError, ...values: Value[]): ScriptError {
  for (const value of values) {
    const { name, origin, kind } = traitsOf(value);
    if (isForeign(value)) {
      const unknown = typeName(value);
      error.reason += `; the host must register ${unknown} before scripts can use it`;
      error.help = `register it with defineType(${quote(unknown)}, …), and add that to "use"`;
      return error.place(error.origin);
    }
    if (origin && (kind === "host" || kind === "resource")) {
      const others = error.declarations?.filter((other) => other.name !== name) ?? [];
      error.declarations = [...others, { name, origin: origin() }];
    }
  }
  return error;
}

function conversionHelp(
  value: Value,
  expected: readonly string[],
  operator?: string,
): string | undefined {
  const actual = typeName(value);
  if (expected.includes("Bool") && expected.length === 1) {
    const test = { Number: "x != 0", String: 'x != ""', Array: "x.length > 0" }[actual];
    return `only true and false are conditions; compare it, as in: ${test ?? "x != null"}`;
  }
  if (value === null) return "it is null here; give it a default with ??";
  if (actual === "Task") return "an async call gives a Task; await it to get its value";
  if (actual === "Function") return "to call a function, put () after it";
  const { builtin, operators } = traitsOf(value);
  if (expected.includes("Array") && !builtin && operators.has("iterate"))
    return "[...x] makes an Array of its items";
  const comparesText = operator === "ord" && actual === "Number" && expected.includes("String");
  if (comparesText || (actual === "String" && expected[0] === "Number"))
    return "Number(text) reads a number from text";
  if (expected.includes("String"))
    return "String(x) makes text, and so does a template: `total: ${x}`";
  return undefined;
}

/** `value`, at `part`, is none of the `expected` types. */
export function mismatch(
  part: number,
  value: Value,
  expected: readonly string[],
  { reason, labels = [], ...options }: FaultOptions & { reason?: string | undefined } = {},
): ScriptError {
  const wanted = listOf(expected);
  const error = fault(
    "TypeMismatch",
    part,
    reason ?? `expected ${wanted}, found ${typeName(value)}`,
    {
      ...options,
      help: options.help ?? conversionHelp(value, expected, options.operator),
      labels: [...labels, [part, `${typeName(value)}, expected ${wanted}`]],
      expected,
    },
  );
  return noting(error, value);
}

/** What to write for the operators that other languages give a type, by the type and operator. */
const INSTEAD: Readonly<Record<string, string>> = {
  "String mul": "Number(text) reads a number from text, and text.repeat(n) repeats it",
  "String sub": "Number(text) reads a number from text",
  "String div": "Number(text) reads a number from text",
  "String bitAnd": "to join text, write +",
  "Date add": "write Date(date.getTime() + milliseconds); a day has 86_400_000",
};

/** The first of `operands` has no such operator. `sign` is how the script wrote it. */
export function undefinedOperator(
  operator: string,
  operands: readonly [Value, ...Value[]],
  sign?: string,
  help?: string,
): ScriptError {
  const [subject] = operands;
  const { kind, name } = traitsOf(subject);
  const reason = `${typeName(subject)} has no ${operator} operator${sign ? ` (${sign})` : ""}`;
  const declare =
    kind === "struct" || kind === "enum" ? `declare op ${operator}(…) in ${name}` : undefined;
  const error = fault("UndefinedOperator", Part.Operator, reason, {
    operator,
    help: help ?? declare ?? INSTEAD[`${name} ${operator}`] ?? conversionHelp(subject, []),
    labels: operandLabels(...operands),
  });
  return noting(error, subject);
}

export function operandLabels(...operands: Value[]): [number, string][] {
  return operands.map((operand, i) => [Part.Left + i, typeName(operand)]);
}

export function readOnly(what: string, help?: string, part: number = Part.Target): ScriptError {
  return fault("ReadOnly", part, what, { help });
}

/** A condition's value, which must be a Bool. */
export function truth(value: Value, part: number = Part.Action): boolean {
  if (typeof value === "boolean") return value;
  throw mismatch(part, value, ["Bool"]);
}
