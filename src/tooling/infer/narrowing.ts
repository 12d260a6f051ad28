import type { Expression, SyntaxNode } from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";
import { withoutNull } from "../types/catalogue.js";
import { blurred, guess, keeping, sole, type Type } from "../types/type.js";
import type { Context } from "./context.js";

/** The values of `type` that are among `allowed`, or if `holds` is false, those that are not. */
export function restricted(type: Type, allowed: Type, holds: boolean): Type {
  if (allowed.open) return type;
  if (holds && type.open) return allowed;
  return keeping(type, ({ traits }) => allowed.options.some((o) => o.traits === traits) === holds);
}

/** Notes what follows for variables from a condition's being true, or false. */
export function assume(c: Context, node: Expression, holds: boolean): void {
  if (!assigns(c, node)) learn(c, node, holds);
}

/** A condition that assigns to a variable may have tested a value that is gone. */
function assigns({ flow }: Context, node: SyntaxNode): boolean {
  let found = false;
  const visit = (each: SyntaxNode): void => {
    found ||= each.kind === "Assign";
    forEachChild(each, visit);
  };
  if (flow.stores.length > 0) visit(node);
  return found;
}

function change(c: Context, node: Expression, to: (type: Type) => Type): void {
  const binding = node.kind === "Name" ? c.bindingOf(node) : undefined;
  if (binding) c.narrow(binding, to(c.current(binding)));
}

function learn(c: Context, node: Expression, holds: boolean): void {
  if (node.kind === "Group") return learn(c, node.inner, holds);
  if (node.kind === "Unary" && node.operator === "!") return learn(c, node.operand, !holds);
  if (node.kind === "Chain") return loosen(c, node);
  const operation = node.kind === "Binary" ? node.rest[0] : undefined;
  if (node.kind !== "Binary" || !operation) return;
  const { first } = node;
  const { operator, right } = operation;
  if (operator === (holds ? "&&" : "||")) {
    for (const each of [first, ...node.rest.map((next) => next.right)]) learn(c, each, holds);
  } else if (operator === "is") {
    const named = right.kind === "Chain" ? right.links.at(-1) : right;
    const name = named?.kind === "Member" ? named.name : named;
    const binding = name && c.bindingOf(name);
    const wanted = binding && c.current(binding);
    const denoted = wanted && sole(wanted)?.denotes;
    if (denoted)
      change(c, first, (type) => restricted(type, c.catalogue.instancesOf(denoted), holds));
  } else if (operator === "in") change(c, right, blurred);
  else if (operator === "==" || operator === "!=") {
    for (const [side, other] of [[first, right] as const, [right, first] as const]) {
      loosen(c, side);
      if (other.kind === "Literal" && other.value === null && holds === (operator === "!="))
        change(c, side, withoutNull);
    }
  }
}

/** `typeOf(x)` and `x?.a` test `x` in ways that are not followed, so nothing stays sure of it. */
export function loosen(c: Context, node: Expression): void {
  if (node.kind !== "Chain") return;
  const { head, links } = node;
  const [link] = links;
  if (link?.optional) change(c, head, guess);
  if (link?.kind !== "Call" || head.kind !== "Name" || head.name !== "typeOf") return;
  for (const arg of link.args) if (arg.kind !== "Spread") change(c, arg, guess);
}
