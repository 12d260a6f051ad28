import type { Hasher } from "./hasher.js";
import { anyValue, type Given, Hint, type Taken, type TakenAll } from "./hint.js";
import { iterableOf } from "./iterate.js";
import { ABSENT } from "./members.js";
import {
  type AssignName,
  type BinaryName,
  OPERAND_COUNTS,
  type OperatorName,
} from "./operators.js";
import { t, toSingle } from "./t.js";

/**
 * How each operator is declared. The callbacks are grouped by the number of hints before them, so
 * that TypeScript tells `op`'s overloads apart by count, and its errors speak of the right one.
 */

/** The callbacks of the operators that take no hint. */
export interface Bare<T> {
  clone: (self: T) => T;
  display: (self: T) => string;
  debug: (self: T) => string;
  isNull: (self: T) => boolean;
  hash: (self: T, hasher: Hasher) => unknown;
}

/** The callbacks of the operators that take one. */
export interface OneHint<T, H> extends Record<AssignName, (self: T, rhs: Taken<H>) => unknown> {
  partialEq: (self: T, rhs: Taken<H>) => boolean;
  contains: (self: T, item: Taken<H>) => boolean;
  ord: (self: T, rhs: Taken<H>) => number;
  partialOrd: (self: T, rhs: Taken<H>) => number | undefined;
  neg: (self: T) => Given<H>;
  not: (self: T) => Given<H>;
  iterate: (self: T) => Iterable<Given<H>>;
  field: (self: T, name: string) => Given<H> | undefined;
  setField: (self: T, name: string, value: Taken<H>) => unknown;
}

/** The callbacks of the operators that take two. */
export interface TwoHints<T, A, B>
  extends Record<BinaryName, (self: T, rhs: Taken<A>) => Given<B>> {
  invoke: (self: T, ...args: A extends readonly unknown[] ? TakenAll<A> : never) => Given<B>;
  setIndex: (self: T, key: Taken<A>, value: Taken<B>) => unknown;
}

/** For the operators whose result is fixed, its hint. The others are told theirs. */
const RESULTS: Readonly<Partial<Record<OperatorName, Hint>>> = {
  partialEq: t.bool,
  contains: t.bool,
  isNull: t.bool,
  ord: t.number,
  partialOrd: t.optional(t.number),
  display: t.string,
  debug: t.string,
  hash: t.void,
  setField: t.void,
  setIndex: t.void,
};

/** What the host writes between an operator's name and its callback. */
function formOf(name: OperatorName): string[] {
  if (name === "invoke") return ["params", "returns"];
  if (name === "setIndex") return ["key", "value"];
  if (name === "setField") return ["value"];
  if (name === "iterate") return ["item"];
  if (name === "neg" || name === "not" || name === "field") return ["returns"];
  if (OPERAND_COUNTS.get(name) === 0) return [];
  return RESULTS[name] || /[aA]ssign$/.test(name) ? ["rhs"] : ["rhs", "returns"];
}

/** @internal Reads what the host wrote after an operator's name. */
export function operatorParts(
  name: OperatorName,
  title: string,
  self: Hint,
  written: readonly unknown[],
): [params: unknown, returns: unknown, run: unknown, meta: unknown] {
  const form = formOf(name);
  const [run, meta] = written.slice(form.length);
  if (typeof run !== "function" || typeof meta === "function")
    throw new TypeError(`${title}: write .op(${[`"${name}"`, ...form, "callback"].join(", ")})`);
  if (name === "invoke") return [written[0], written[1], run, meta];
  const hints = form.map((role, i) => toSingle(written[i], `${title}: ${role}`));
  return [...signatureOf(name, self, hints), run, meta];
}

function signatureOf(
  name: OperatorName,
  self: Hint,
  hints: Hint[],
): [params: Hint[], returns: Hint] {
  const first = hints[0] as Hint;
  switch (name) {
    case "clone":
      return [[], self];
    case "hash":
      return [[anyValue], t.void];
    case "iterate":
      return [[], iterableOf(first)];
    case "field":
      return [[t.string], orAbsent(first)];
    case "setField":
      return [[t.string, first], t.void];
  }
  const operands = OPERAND_COUNTS.get(name) ?? 0;
  return [hints.slice(0, operands), RESULTS[name] ?? hints[operands] ?? t.void];
}

/** The result of a `field` operator, for which `undefined` means that there is no such field. */
function orAbsent(hint: Hint): Hint {
  return new Hint({
    kind: "absent",
    parts: [hint],
    expected: hint.expected,
    take: (value) => value,
    give: (host, crossing) => (host === undefined ? ABSENT : hint.give(host, crossing)),
  });
}
