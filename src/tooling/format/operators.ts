import type { Binary, Expression, If, Unary } from "../../syntax/tree.js";
import type { Cursor } from "./cursor.js";
import { COLUMNS, choice, type Doc, flat, group, indent, line, sequence } from "./doc.js";
import { endsLine } from "./gaps.js";

export function unary(c: Cursor, { operator, operand }: Unary): Doc {
  const sign = c.take();
  return [
    sign,
    operator === "await" || (operator === "-" && c.at("-")) ? " " : "",
    c.print(operand),
  ];
}

/** `..` or `..=`, which touches its ends unless that would make `...` of `.. .5`. */
export function rangeSign(c: Cursor): Doc {
  const padding = c.text[c.peek(1).token.start] === "." ? " " : "";
  return [padding, c.take(), padding];
}

export function binary(c: Cursor, { first, rest }: Binary): Doc {
  const left = c.print(first);
  const [only] = rest.length === 1 ? rest : [];
  if (only?.operator === ".." || only?.operator === "..=") {
    return [left, rangeSign(c), c.print(only.right)];
  }
  const kind = only?.right.kind;
  if (only && (kind === "Record" || kind === "Array") && !hasComments(c)) {
    const right = [c.take(), " ", c.print(only.right)];
    return choice([flat(left), " ", right], group([left, indent([line, right])]));
  }
  const operations = rest.map(({ right }) => [infix(c), c.print(right)]);
  return group([left, indent(operations)]);
}

function hasComments(c: Cursor): boolean {
  return c.gap.hasComment || c.peek(1).gap.hasComment || c.owesBreak;
}

/** An operator starts its line, unless its author put a comment after it. */
function infix(c: Cursor): Doc {
  const trails = !endsLine(c.gap) && endsLine(c.peek(1).gap);
  return trails ? [" ", c.take(), line] : [line, c.take(), " "];
}

export function ternary(c: Cursor, { branches, otherwise }: If): Doc {
  const [first, ...others] = branches.map(({ condition, body }) => {
    const test = c.print(condition);
    const question = branches.length > 1 && !endsLine(c.gap) ? [" ", c.take(), " "] : infix(c);
    return [test, [question, indent(c.print(body)), infix(c)]] as const;
  });
  const last = indent(c.print(otherwise as Expression));
  return group([first?.[0] ?? "", indent([first?.[1] ?? "", others, last])]);
}

/** `= value`. The value moves to the next line only if it can neither fit nor break on this one. */
export function assigned(c: Cursor, value: Expression): Doc {
  const sign = [" ", c.take()];
  const pushedDown = endsLine(c.gap);
  const doc = sequence(c.print(value));
  const below = group(indent([line, doc]));
  if (pushedDown) return [sign, below];
  return [sign, doc.lead < COLUMNS ? choice([" ", doc], below) : [" ", doc]];
}
