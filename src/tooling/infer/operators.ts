import type { Parts } from "../../compiler/emitter.js";
import { operatorParts } from "../../compiler/operators.js";
import { ARITHMETIC, ARITHMETIC_NAMES, type ArithmeticName } from "../../protocol/operators.js";
import type { Binary, Expression, Operation, Span, Unary } from "../../syntax/tree.js";
import { isBuiltin, isNull, withoutNull } from "../types/catalogue.js";
import * as dispatch from "../types/operators.js";
import type { Outcome } from "../types/outcome.js";
import {
  across,
  FAILED,
  general,
  guess,
  isNever,
  type Option,
  only,
  sole,
  type Type,
  UNKNOWN,
  union,
} from "../types/type.js";
import type { Context } from "./context.js";
import { assume } from "./narrowing.js";

const NAMES = new Map<string, ArithmeticName>(
  ARITHMETIC_NAMES.map((name) => [ARITHMETIC[name][0], name]),
);

export function unary(c: Context, { operator, operand, start }: Unary): Type {
  const type = c.infer(operand);
  if (operator === "await")
    return across(type, (each) =>
      isBuiltin(each.traits, "Task") ? (each.item ?? UNKNOWN) : only(each),
    );
  const name = operator === "-" ? "neg" : "not";
  const parts = operatorParts({ start, end: start + 1 }, operand);
  return c.apply(type, parts, (each) => dispatch.prefix(c.universe, name, each));
}

export function binary(c: Context, { first, rest }: Binary): Type {
  const kind = rest[0]?.operator;
  if (kind === "&&" || kind === "||") return logical(c, first, rest, kind);
  let type = c.infer(first);
  let left: Span = first;
  for (const operation of rest) {
    type = kind === "??" ? fallback(c, type, operation.right) : operate(c, type, left, operation);
    left = { start: first.start, end: operation.right.end };
  }
  return type;
}

/** What stands in `[ ]`. A slice whose ends are Numbers is out of bounds or not, as the run finds. */
export function subscript(c: Context, node: Expression): Type {
  const [operation] = node.kind === "Binary" ? node.rest : [];
  if (node.kind !== "Binary" || !operation?.operator.startsWith("..")) return c.infer(node);
  const anyValue = (end: Expression): Type => general(c.infer(end));
  return range(c, anyValue(node.first), node.first, anyValue(operation.right), operation.right);
}

function range(c: Context, low: Type, lowSpan: Span, high: Type, highSpan: Span): Type {
  const check = (end: Option): Outcome => dispatch.endOfRange(c.universe, end);
  if (c.apply(low, [lowSpan], check) !== FAILED) c.apply(high, [highSpan], check);
  return c.catalogue.builtin("Range");
}

function operate(c: Context, left: Type, leftSpan: Span, operation: Operation): Type {
  const { universe: u, catalogue } = c;
  const { operator } = operation;
  const right = c.infer(operation.right);
  const parts = operatorParts(operation, leftSpan, operation.right);
  switch (operator) {
    case "==":
    case "!=": {
      const same = sameness(left, right);
      return same === undefined ? catalogue.bool : catalogue.literal(same === (operator === "=="));
    }
    case "<":
    case "<=":
    case ">":
    case ">=":
      c.applyToPair(left, right, parts, (a, b) => dispatch.comparison(u, operator, a, b));
      return catalogue.bool;
    case "in":
      c.apply(right, parts, (container) => dispatch.membership(u, left, container));
      return catalogue.bool;
    case "is": {
      const wanted = sole(c.apply(right, parts, (each) => dispatch.typeOperand(u, each)))?.denotes;
      const fits = new Set(
        left.options.map(({ traits }) => wanted && traits.isSubtypeOf(wanted.traits)),
      );
      const [always] = fits;
      return left.open || fits.size !== 1 || always === undefined
        ? catalogue.bool
        : catalogue.literal(always);
    }
    case "..":
    case "..=":
      return range(c, left, leftSpan, right, operation.right);
  }
  return arithmetic(c, operator, left, right, parts, false);
}

export function arithmetic(
  c: Context,
  sign: string,
  left: Type,
  right: Type,
  parts: Parts,
  assigning: boolean,
): Type {
  const { universe: u } = c;
  const name = NAMES.get(sign) as ArithmeticName;
  if (right.open && right.options.length === 0)
    return guess(across(left, (each) => dispatch.likelyResult(u, name, each)));
  return c.applyToPair(left, right, parts, (a, b) => dispatch.arithmetic(u, name, a, b, assigning));
}

/** Whether it is `null`, or may count as `null`. */
export const mayBeNull = ({ traits }: Option): boolean => traits.operators.has("isNull");

/** Whether two primitives are equal, where their types settle that. */
function sameness(left: Type, right: Type): boolean | undefined {
  const [a, b] = [sole(left), sole(right)];
  if (a?.traits.builtin !== true || b?.traits.builtin !== true) return undefined;
  if (isNull(a) || isNull(b)) return isNull(a) && isNull(b);
  const known = a.traits === b.traits && a.value !== undefined && b.value !== undefined;
  return known ? a.value === b.value : undefined;
}

function fallback(c: Context, left: Type, right: Expression): Type {
  const { flow } = c;
  let type = withoutNull(left);
  flow.perhaps(() => {
    const needless = !left.open && !left.options.some(mayBeNull);
    flow.dead ||= needless;
    const other = c.infer(right);
    if (!needless) type = union(type, other);
  });
  return type;
}

function logical(
  c: Context,
  first: Expression,
  rest: readonly Operation[],
  sign: "&&" | "||",
): Type {
  const { flow, universe: u, catalogue } = c;
  const name = sign === "&&" ? "and" : "or";
  const goesOn = sign === "&&";
  let type = c.infer(first);
  let last = first;
  const storesBefore = flow.stores.length;
  flow.branch(() => {
    for (const operation of rest) {
      const { right } = operation;
      const parts = operatorParts(operation, { start: first.start, end: last.end }, right);
      const left = c.apply(type, parts, (each) => dispatch.logicalLeft(u, name, each));
      const known = sole(left)?.value;
      flow.dead ||= known === !goesOn;
      assume(c, last, goesOn);
      const other = c.infer(right);
      last = right;
      if (known === !goesOn) continue;
      type = c.applyToPair(left, other, parts, (a, b) => dispatch.logical(u, name, a, b));
      const bool = sole(left)?.traits === sole(catalogue.bool)?.traits;
      if (known === goesOn && typeof sole(other)?.value === "boolean") type = other;
      else if (bool) type = catalogue.bool;
      else if (isNever(other)) type = UNKNOWN;
    }
  });
  flow.mayHaveStored(storesBefore);
  return type;
}
