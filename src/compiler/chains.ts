import { Op } from "../bytecode/opcodes.js";
import type {
  Assign,
  Call,
  Chain,
  Expression,
  Index,
  Link,
  Member,
  Name,
  Span,
  TypeDeclaration,
} from "../syntax/tree.js";
import { packed } from "../values/packed.js";
import { isDirectCall } from "./analyse.js";
import { constructorsOf } from "./declarations.js";
import { Label, type Operand, type Parts } from "./emitter.js";
import { array, isInert } from "./literals.js";
import type { Lowering } from "./lowering.js";
import { BINARY_OPS, indexParts, operatorParts, subscript } from "./operators.js";

/** Members, indexes and calls; and assignment, which ends in one of them or in a variable. */

/** More arguments than this go in an array, as spread ones do. */
const MOST_ARGUMENTS = 64;

const memberParts = ({ name }: Member, owner: Span, target?: Span, value?: Span): Parts =>
  operatorParts(name, owner, value, target);

/** Walks along a chain, with what it has come to so far in `value`. */
class ChainWalk {
  value: Operand;
  /** The next link. */
  private at = 0;
  private readonly base: number;
  /** Where a `?.` goes when there is nothing to go on with. */
  private missing: Label | undefined;
  /** What `value` was read from, if the next link calls it. */
  private receiver: Operand | undefined;

  constructor(
    private readonly f: Lowering,
    private readonly node: Chain,
    private readonly links: readonly Link[],
  ) {
    this.base = f.top;
    this.value = node.head.kind === "Name" ? this.named(node.head) : f.value(node.head);
    f.cost.nodes += links.length - 1;
    while (this.at < links.length) this.step(links[this.at] as Link);
    if (!this.missing) return;
    const done = new Label();
    f.top = this.base;
    const out = f.allocate();
    f.move(out, this.value);
    f.jump(Op.Jump, done);
    f.place(this.missing);
    f.move(out, f.constant(null));
    f.place(done);
    this.value = out;
  }

  /** The span of the chain up to the link at `index`. */
  spanBefore(index: number): Span {
    return { start: this.node.start, end: (this.links[index - 1] ?? this.node.head).end };
  }

  /** The spans of the call at `index`, which is a method's if `name` is given. */
  private callParts(index: number, name?: Name): Parts {
    const call = this.links[index] as Call;
    const callee = this.spanBefore(index);
    const receiver = name ? this.spanBefore(index - 1) : callee;
    const spread = call.args.findIndex(({ kind }) => kind === "Spread");
    const args = spread < 0 ? call.args : call.args.slice(0, spread);
    return [this.spanBefore(index + 1), callee, name ?? callee, receiver, call, receiver, ...args];
  }

  private arguments({ args }: Call): Operand[] {
    return packed(args, (arg) => this.f.value(arg as Expression));
  }

  /** The head, and as many links as are settled by knowing what it names. */
  private named(head: Name): Operand {
    const { f, links } = this;
    const [first] = links;
    const name =
      first?.kind === "Member" && f.analysis.references.has(first.name) ? first.name : head;
    const binding = f.bindingOf(name);
    const { node } = binding;
    if (name !== head) this.at++;
    if (node?.kind === "Function" && isDirectCall(binding, links[this.at])) {
      f.cost.nodes++;
      const args = [f.tables.chunks.indexOf(node), ...this.arguments(links[this.at] as Call)];
      return f.produce(Op.CallDirect, this.base, args, this.callParts(this.at++));
    }
    const value = f.load(name);
    return node && node.kind !== "Function" ? this.construct(node, binding.topLevel, value) : value;
  }

  /** `Point(…)`, `Shape.Circle(…)` or `Shape.Empty`, where the type is known. Otherwise the type. */
  private construct(node: TypeDeclaration, topLevel: boolean, type: Operand): Operand {
    const { f, links, at, base } = this;
    const link = links[at];
    const variant = node.kind === "Enum" && link?.kind === "Member" ? link.name : undefined;
    const maker = constructorsOf(node).get(variant?.name ?? "");
    if (!maker) return type;
    const { index, key, fields } = maker;
    const layout = f.tables.layouts.indexOf(node);
    if (!fields) {
      this.at++;
      return f.produce(Op.NewCase, base, [layout, index, type], [this.spanBefore(this.at)]);
    }
    const callAt = variant ? at + 1 : at;
    const call = links[callAt];
    if (call?.kind !== "Call" || !isPlain(call) || call.args.length !== fields.length) return type;
    const checked = fields.some(({ annotation }) => annotation);
    if (checked && !topLevel) return type;
    this.at = callAt + 1;
    const head = checked ? [f.tables.chunks.indexOf(key)] : [layout, index];
    return f.produce(
      checked ? Op.CallDirect : Op.NewCase,
      base,
      [...head, type, ...this.arguments(call)],
      this.callParts(callAt, variant),
    );
  }

  /** Emits an instruction that gives a value, or with `?.`, may jump instead. */
  private fetch(
    op: Op,
    optionalOp: Op | undefined,
    base: number,
    args: Operand[],
    parts: Parts,
  ): Operand {
    const { f } = this;
    if (optionalOp === undefined) return f.produce(op, base, args, parts);
    f.top = base;
    const out = f.allocate();
    f.jump(optionalOp, this.missing as Label, [out, ...args], parts);
    return out;
  }

  private step(link: Link): void {
    const { f, value } = this;
    const index = this.at++;
    const owner = this.spanBefore(index);
    const { optional } = link;
    if (optional) {
      this.missing ??= new Label();
      f.jump(Op.JumpIfNull, this.missing, [value], [link]);
    }
    const next = this.links[this.at];
    if (link.kind === "Call") return this.call(link, index);
    if (link.kind === "Member" && next?.kind === "Call" && !next.optional)
      return this.method(link, owner, next, this.at++);
    // In `r[name]()` and `r.f?.()`, the owner is kept, to be the call's receiver.
    this.receiver = next?.kind === "Call" ? value : undefined;
    const base = this.receiver === undefined ? this.base : f.top;
    if (link.kind === "Index") {
      this.value = this.fetch(
        Op.Index,
        optional ? Op.IndexOptional : undefined,
        base,
        [value, subscript(f, link.index)],
        indexParts(link, owner),
      );
    } else {
      const args = [value, f.name(link.name.name)];
      this.value = this.fetch(
        Op.Get,
        optional ? Op.GetOptional : undefined,
        base,
        args,
        memberParts(link, owner),
      );
    }
  }

  private call(link: Call, index: number): void {
    const { f, base, value, receiver } = this;
    const parts = this.callParts(index);
    const bound = receiver !== undefined;
    this.receiver = undefined;
    if (!isPlain(link)) {
      const args = [value, receiver ?? f.constant(null), array(f, link.args, link), Number(bound)];
      this.value = f.produce(Op.CallSpread, base, args, parts);
      return;
    }
    const args = [...(bound ? [receiver, f.name(""), value] : [value]), ...this.arguments(link)];
    this.value = f.produce(bound ? Op.CallProbed : Op.Call, base, args, parts);
  }

  private method(link: Member, owner: Span, call: Call, index: number): void {
    const { f, base, value } = this;
    const member = [value, f.name(link.name.name)];
    const parts = this.callParts(index, link.name);
    const lookUp = (op: Op, optionalOp: Op): Operand =>
      this.fetch(
        op,
        link.optional ? optionalOp : undefined,
        f.top,
        member,
        memberParts(link, owner),
      );
    if (!isPlain(call)) {
      this.value = f.produce(
        Op.CallSpread,
        base,
        [lookUp(Op.Get, Op.GetOptional), value, array(f, call.args, call), 1],
        parts,
      );
    } else if (!link.optional && call.args.every(isInert)) {
      this.value = f.produce(Op.CallMethod, base, [...member, ...this.arguments(call)], parts);
    } else
      this.value = f.produce(
        Op.CallProbed,
        base,
        [...member, lookUp(Op.Probe, Op.ProbeOptional), ...this.arguments(call)],
        parts,
      );
  }
}

function isPlain({ args }: Call): boolean {
  return args.length <= MOST_ARGUMENTS && args.every(({ kind }) => kind !== "Spread");
}

export function chain(f: Lowering, node: Chain): Operand {
  return new ChainWalk(f, node, node.links).value;
}

export function assign(f: Lowering, { target, operator, sign, value }: Assign): void {
  const base = f.top;
  const op = operator && BINARY_OPS[operator];
  const combine = (held: Operand, right: Operand, at: number): Operand =>
    f.produce(op as Op, at, [held, right, 1], operatorParts(sign, target, value));
  if (target.kind === "Name") {
    f.store(
      target,
      op ? combine(f.load(target), f.value(value), base) : f.value(value, target.name),
      value,
      base,
    );
    return;
  }
  const { links } = target as Chain;
  const last = links.at(-1) as Member | Index;
  const walk = new ChainWalk(f, target as Chain, links.slice(0, -1));
  const owner = walk.spanBefore(links.length - 1);
  const indexed = last.kind === "Index";
  const place = [walk.value, indexed ? f.value(last.index) : f.name(last.name.name)];
  const parts = indexed
    ? indexParts(last, owner, target, value)
    : memberParts(last, owner, target, value);
  const store = (stored: Operand): void =>
    f.emit(indexed ? Op.SetIndex : Op.Set, [...place, stored], parts);
  f.cost.nodes++;
  if (!op) return store(f.value(value));
  const held = f.produce(indexed ? Op.Index : Op.Get, f.top, place, parts);
  const right = f.value(value);
  const done = new Label();
  const updateParts = [
    sign,
    undefined,
    indexed ? last.index : last.name,
    target,
    undefined,
    target,
    value,
  ];
  f.jump(
    indexed ? Op.UpdateIndex : Op.UpdateField,
    done,
    [...place, held, right, op - Op.Add],
    updateParts,
  );
  store(combine(held, right, held));
  f.place(done);
}
