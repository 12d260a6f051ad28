import { Op } from "../bytecode/opcodes.js";
import type { Binary, BinaryOperator, Expression, Index, Span, Unary } from "../syntax/tree.js";
import { Label, type Operand, type Parts } from "./emitter.js";
import type { Lowering } from "./lowering.js";

export const BINARY_OPS: Readonly<Record<Exclude<BinaryOperator, "??">, Op>> = {
  "+": Op.Add,
  "-": Op.Sub,
  "*": Op.Mul,
  "/": Op.Div,
  "%": Op.Rem,
  "**": Op.Pow,
  "&": Op.BitAnd,
  "|": Op.BitOr,
  "^": Op.BitXor,
  "<<": Op.Shl,
  ">>": Op.Shr,
  "&&": Op.And,
  "||": Op.Or,
  "==": Op.Equal,
  "!=": Op.NotEqual,
  "<": Op.Less,
  "<=": Op.LessOrEqual,
  ">": Op.Greater,
  ">=": Op.GreaterOrEqual,
  in: Op.In,
  is: Op.Is,
  "..": Op.Range,
  "..=": Op.Range,
};

/** The spans of an operator and its operands. */
export function operatorParts(sign: Span, left: Span, right?: Span, target?: Span): Parts {
  return [sign, undefined, undefined, target, undefined, left, right];
}

/** The spans of `owner[index]`, and of an assignment to it. */
export function indexParts(link: Index, owner: Span, target?: Span, value?: Span): Parts {
  return [link, undefined, link.index, target, undefined, owner, link.index, value];
}

export function unary(f: Lowering, node: Unary): Operand {
  const { operator, operand, start } = node;
  const base = f.top;
  if (operator === "-" && operand.kind === "Literal" && typeof operand.value === "number")
    return f.constant(-operand.value);
  const value = f.value(operand);
  if (operator !== "await") {
    return f.produce(
      operator === "-" ? Op.Negate : Op.Not,
      base,
      [value],
      operatorParts({ start, end: start + 1 }, operand),
    );
  }
  f.emit(Op.Await, [value], [node]);
  return f.produce(Op.Resume, base, [], [node]);
}

export function binary(f: Lowering, node: Binary): Operand {
  const { first, rest } = node;
  const kind = rest[0]?.operator;
  if (kind === "&&" || kind === "||" || kind === "??") return shortCircuit(f, node, kind);
  const base = f.top;
  let value = f.value(first);
  let end = first.end;
  f.cost.nodes += rest.length - 1;
  for (const operation of rest) {
    const { operator, right } = operation;
    const op = BINARY_OPS[operator as keyof typeof BINARY_OPS];
    const args = [value, f.value(right)];
    if (op <= Op.Shr || op === Op.Range) args.push(Number(operator === "..="));
    value = f.produce(op, base, args, operatorParts(operation, { start: first.start, end }, right));
    end = right.end;
  }
  return value;
}

/** What stands between the brackets of `xs[…]`. */
export function subscript(f: Lowering, node: Expression): Operand {
  const range = node.kind === "Binary" ? node.rest[0] : undefined;
  if (node.kind !== "Binary" || !range?.operator.startsWith("..")) return f.value(node);
  const base = f.top;
  f.cost.nodes++;
  const args = [f.value(node.first), f.value(range.right), range.operator === "..=" ? 3 : 2];
  return f.produce(Op.Range, base, args, operatorParts(node, node.first, range.right));
}

/** Whether it gives a Bool whatever its operands are, so that `and` and `or` cannot come into it. */
function isBool(node: Expression): boolean {
  if (node.kind === "Group") return isBool(node.inner);
  if (node.kind === "Literal") return typeof node.value === "boolean";
  if (node.kind === "Unary") return node.operator === "!" && isBool(node.operand);
  const operator = node.kind === "Binary" ? node.rest[0]?.operator : undefined;
  if (node.kind !== "Binary" || !operator || operator === "??") return false;
  const op = BINARY_OPS[operator];
  if (op === Op.And || op === Op.Or) return isBool(node.first);
  return op >= Op.Equal && op <= Op.Is;
}

function shortCircuit(f: Lowering, { first, rest }: Binary, operator: "&&" | "||" | "??"): Operand {
  const out = f.allocate();
  const done = new Label();
  const bool = isBool(first);
  let end = first.end;
  f.lower(first, out);
  f.cost.nodes += rest.length - 1;
  for (const operation of rest) {
    const { right } = operation;
    const parts = operatorParts(operation, { start: first.start, end }, right);
    end = right.end;
    if (operator === "??") f.jump(Op.JumpIfNotNull, done, [out], parts);
    else if (bool) f.jump(operator === "&&" ? Op.JumpIfFalse : Op.JumpIfTrue, done, [out], parts);
    else f.jump(operator === "&&" ? Op.SkipAnd : Op.SkipOr, done, [out], parts);
    if (operator === "??" || (bool && isBool(right))) f.lower(right, out);
    else f.produce(BINARY_OPS[operator], out, [out, f.value(right)], parts);
  }
  f.place(done);
  return out;
}
