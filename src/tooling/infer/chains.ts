import { indexParts, operatorParts } from "../../compiler/operators.js";
import { COMPOUND } from "../../protocol/operators.js";
import type {
  Assign,
  Call,
  Chain,
  Expression,
  Link,
  Name,
  Span,
  Spread,
} from "../../syntax/tree.js";
import { isBuiltin, withoutNull } from "../types/catalogue.js";
import { callbackArguments, functionResult, methodResult } from "../types/generics.js";
import {
  element,
  elementStore,
  invocation,
  member,
  memberStore,
  signaturesOf,
} from "../types/members.js";
import { Failure, type Outcome, orUnknown } from "../types/outcome.js";
import { paramAt, takes } from "../types/signature.js";
import {
  FAILED,
  guess,
  isNever,
  type Option,
  only,
  sole,
  type Type,
  UNKNOWN,
  union,
  unionOf,
} from "../types/type.js";
import type { Context } from "./context.js";
import { closure, type Setting } from "./declarations.js";
import { arithmetic, mayBeNull, subscript } from "./operators.js";

/** Members, indexes and calls; and assignment, which ends in one of them or in a variable. */

/** The method that a call is of. */
interface Method {
  readonly receiver: Type;
  readonly name: Name;
}

export function chain(c: Context, node: Chain, links: readonly Link[] = node.links): Type {
  if (!links.some((link) => link.optional)) return follow(c, node, links);
  // What comes after a `?.` may not run at all.
  const mark = c.flow.stores.length;
  let type = UNKNOWN;
  c.flow.branch(() => {
    type = follow(c, node, links);
  });
  c.flow.mayHaveStored(mark);
  return type;
}

function follow(c: Context, { head, start }: Chain, links: readonly Link[]): Type {
  const { universe: u, catalogue, facts } = c;
  let type = head.kind === "Name" ? c.read(head, links[0]?.kind === "Call") : c.infer(head);
  let span: Span = head;
  let method: Method | undefined;
  let cut = false;
  for (let i = 0; i < links.length; i++) {
    const link = links[i] as Link;
    if (link.kind === "Member") facts.owners.set(link.name, type);
    if (link.optional) {
      cut ||= type.open || type.options.some(mayBeNull);
      type = withoutNull(type);
      c.flow.dead ||= isNever(type);
    }
    // `?.` gives null for a field that is not there, too.
    cut ||= link.optional && link.kind !== "Call";
    const owner = type;
    if (link.kind === "Call") type = call(c, owner, link, span, method);
    else if (link.kind === "Index") {
      const key = subscript(c, link.index);
      type = c.apply(owner, indexParts(link, span), (each) =>
        lenient(element(u, each, key), link.optional && isBuiltin(each.traits, "Record")),
      );
    } else if (c.bindingOf(link.name)) type = c.read(link.name, links[i + 1]?.kind === "Call");
    else {
      type = c.apply(owner, operatorParts(link.name, span), (each) =>
        lenient(member(u, each, link.name.name), link.optional),
      );
      facts.types.set(link.name, type);
    }
    method = link.kind === "Member" ? { receiver: owner, name: link.name } : undefined;
    span = { start, end: link.end };
  }
  return cut ? union(type, catalogue.null) : type;
}

const lenient = (outcome: Outcome, missable: boolean): Outcome =>
  missable ? orUnknown(outcome) : outcome;

function call(c: Context, callee: Type, node: Call, span: Span, method: Method | undefined): Type {
  const { universe: u } = c;
  c.facts.callees.set(node, callee);
  const args = node.args.map((arg, i) =>
    arg.kind === "Function"
      ? closure(c, arg, settingOf(c, callee, node, i, method))
      : argument(c, arg),
  );
  const spreads = node.args.some(({ kind }) => kind === "Spread");
  const whole = { start: span.start, end: node.end };
  const parts = [whole, span, method?.name ?? span, undefined, node, undefined, ...node.args];
  const receiver = method?.receiver.options.length === 1 ? method.receiver.options[0] : undefined;
  return c.apply(callee, parts, (each) => {
    const hinted = signaturesOf(u, each)?.[0]?.overload !== undefined;
    const kept = args.map(onceStored);
    const outcome = invocation(u, each, spreads ? undefined : hinted ? args : kept);
    if (outcome instanceof Failure || spreads || !hinted) return outcome;
    if (method) return (receiver && methodResult(u, receiver, method.name.name, args)) ?? outcome;
    return functionResult(each.signatures?.[0]?.name ?? "", kept) ?? outcome;
  });
}

/** An array that is kept anywhere may change, so what was known of each item no longer holds. */
function onceStored(type: Type): Type {
  const array = sole(type);
  return array?.items && array.item ? only({ ...array, items: undefined }) : type;
}

function argument(c: Context, node: Expression | Spread): Type {
  if (node.kind === "Spread") return c.itemOf(node.value);
  if (node.kind !== "Array" || node.items.some(({ kind }) => kind === "Spread"))
    return c.infer(node);
  // Nothing can change an array between its literal and the call, so each item can be checked.
  const items = node.items.map((item) => c.infer(item as Expression));
  return c.catalogue.builtin("Array", { item: unionOf(items), items });
}

/** What a function that is written as an argument will be called with. */
function settingOf(
  c: Context,
  callee: Type,
  { args }: Call,
  position: number,
  method: Method | undefined,
): Setting {
  const { universe: u } = c;
  const unsure = (types: readonly Type[]): readonly Type[] =>
    callee.open || callee.options.length > 1 ? types.map(guess) : types;
  const receiver = method?.receiver.options[0];
  const passed = receiver && position === 0 && callbackArguments(u, receiver, method.name.name);
  if (passed) return { args: unsure(passed), inPlace: !callee.open };
  const all = (callee.options[0] && signaturesOf(u, callee.options[0])) ?? [];
  const [signature, rival] = all.filter((each) => takes(each, args.length));
  let hint = signature && paramAt(signature, position)?.hint;
  if (hint?.kind === "optional") hint = hint.parts[0];
  if (hint?.kind !== "fn" || args.some(({ kind }) => kind === "Spread")) return {};
  const given = hint.parts.slice(0, -1).map((part) => c.catalogue.given(part));
  return { args: rival ? given.map(guess) : unsure(given) };
}

export function assign(c: Context, node: Assign): void {
  const { target, operator, sign, value } = node;
  const { universe: u } = c;
  const combine = (held: Type): Type =>
    arithmetic(
      c,
      operator as string,
      held,
      c.infer(value),
      operatorParts(sign, target, value),
      true,
    );
  if (target.kind === "Name")
    return assignVariable(c, target, operator ? combine(c.read(target)) : c.infer(value), node);
  const last = target.kind === "Chain" ? target.links.at(-1) : undefined;
  if (target.kind !== "Chain" || !last || last.kind === "Call") {
    c.infer(target);
    c.infer(value);
    return;
  }
  const owner = chain(c, target, target.links.slice(0, -1));
  const ownerSpan = { start: target.start, end: (target.links.at(-2) ?? target.head).end };
  const key = last.kind === "Index" ? subscript(c, last.index) : UNKNOWN;
  if (last.kind === "Member") c.facts.owners.set(last.name, owner);
  else c.facts.assignsByKey ||= mayBe(owner, "Record") && mayBe(key, "String");
  const read = (each: Option): Outcome =>
    last.kind === "Index" ? element(u, each, key) : member(u, each, last.name.name);
  const parts =
    last.kind === "Index"
      ? indexParts(last, ownerSpan, target, value)
      : operatorParts(last.name, ownerSpan, value, target);

  const held = operator ? c.apply(owner, parts, read) : undefined;
  const stored = held ? combine(held) : c.infer(value);
  if (last.kind === "Member") c.facts.types.set(last.name, held ?? stored);
  if (held === FAILED || stored === FAILED || (held && updatesInPlace(held))) return;
  c.apply(owner, parts, (each) =>
    last.kind === "Index"
      ? elementStore(u, each, key, stored)
      : memberStore(u, each, last.name.name, stored),
  );
}

const mayBe = ({ options, open }: Type, name: string): boolean =>
  open || options.some(({ traits }) => isBuiltin(traits, name));

/** Whether `+=` or its kin may change the value itself, so that nothing is stored. */
function updatesInPlace({ options, open }: Type): boolean {
  const names = Object.values(COMPOUND);
  return open || options.some(({ traits }) => names.some((name) => traits.operators.has(name)));
}

function assignVariable(c: Context, target: Name, value: Type, node: Assign): void {
  const binding = c.bindingOf(target);
  if (!binding?.writable || value === FAILED || (!node.operator && c.isEarly(target, binding)))
    return;
  const own = binding.declaration && c.bindingOf(binding.declaration);
  const annotation = own && binding.annotation && c.annotated(binding.annotation);
  const type = c.conform(value, annotation, node.value);
  c.facts.types.set(target, type);
  c.flow.stores.push([binding, type]);
  c.narrow(binding, type);
}
