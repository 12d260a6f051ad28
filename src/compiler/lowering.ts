import type { Local } from "../bytecode/chunk.js";
import { Op } from "../bytecode/opcodes.js";
import type { Annotation, Expression, Span, Statement, SyntaxNode } from "../syntax/tree.js";
import type { Analysis } from "./analyse.js";
import type { FunctionInfo } from "./bindings.js";
import { assign, chain } from "./chains.js";
import {
  attempt,
  block,
  conditional,
  type Exit,
  leave,
  letStatement,
  loop,
  match,
} from "./control.js";
import { closure } from "./declarations.js";
import type { Label, Operand } from "./emitter.js";
import { array, record, template } from "./literals.js";
import { binary, unary } from "./operators.js";
import type { Tables } from "./tables.js";
import { DISCARD, RETURN, type Target } from "./target.js";
import { Variables } from "./variables.js";

/** Turns one function's tree into instructions. Each family of nodes has a file of its own. */
export class Lowering extends Variables {
  /** The loops, and the blocks with deferred code, that are around the present place. */
  readonly exits: Exit[] = [];
  /** The innermost loop, at which an error for running out of fuel points. */
  loopSpan: Span | undefined = undefined;
  returns: Annotation | undefined = undefined;
  readonly locals: Local[] = [];

  constructor(
    tables: Tables,
    analysis: Analysis,
    info: FunctionInfo,
    /** The script's index among the program's sources. */
    readonly sourceIndex: number,
  ) {
    super(tables, analysis, info);
  }

  /** A fresh Lowering, for a function inside this one. */
  inner(info: FunctionInfo): Lowering {
    return new Lowering(this.tables, this.analysis, info, this.sourceIndex);
  }

  /** Evaluates a node. The result is a constant, a variable, or the lowest free register. */
  value(node: Statement, name?: string): Operand {
    const base = this.top;
    if (node.kind === "Name" || node.kind === "Self") return this.load(node);
    this.cost.nodes++;
    switch (node.kind) {
      case "Literal":
        return this.constant(node.value);
      case "Group":
        return this.value(node.inner);
      case "Template":
        return template(this, node);
      case "Array":
        return array(this, node.items, node);
      case "Tuple":
        return this.produce(
          Op.NewTuple,
          base,
          node.items.map((item) => this.value(item)),
          [node],
        );
      case "Record":
        return record(this, node);
      case "Function":
        return closure(this, node, name);
      case "Unary":
        return unary(this, node);
      case "Binary":
        return binary(this, node);
      case "Chain":
        return chain(this, node);
    }
    this.cost.nodes--;
    const out = this.allocate();
    this.lower(node, out);
    return out;
  }

  /** Runs a node, and sends its value to `target`. */
  lower(node: Statement, target: Target, name?: string): void {
    const base = this.top;
    this.cost.nodes++;
    switch (node.kind) {
      case "Block":
        block(this, node, target);
        break;
      case "If":
        conditional(this, node, target);
        break;
      case "Match":
        match(this, node, target);
        break;
      case "Try":
        attempt(this, node, target);
        break;
      case "Return":
        if (node.value) this.lower(node.value, RETURN);
        else this.deliver(RETURN, undefined, node);
        break;
      case "Throw":
        this.emit(Op.Throw, [this.value(node.value)], [node]);
        break;
      case "Break":
      case "Continue":
        leave(this, node.kind, this.constant(null), node);
        break;
      case "Let":
      case "Assign":
      case "While":
      case "Loop":
      case "For":
        if (node.kind === "Let") letStatement(this, node);
        else if (node.kind === "Assign") assign(this, node);
        else loop(this, node);
        this.deliver(target, undefined, node);
        break;
      default:
        this.cost.nodes--;
        this.deliver(target, this.value(node, name), node, base);
    }
    this.top = base;
  }

  /** Sends a value, by default `null`, to a target. The temporaries start at `base`. */
  deliver(target: Target, value: Operand | undefined, at: Span, base?: number): void {
    if (target === DISCARD) return;
    const operand = value ?? this.constant(null);
    if (target !== RETURN) return this.move(target, operand, base);
    this.check(operand, this.returns, at);
    leave(this, "Return", operand, at);
  }

  /** Jumps unless a condition is true. */
  unless(condition: Expression, label: Label): void {
    const base = this.top;
    this.jump(Op.JumpIfFalse, label, [this.value(condition)], [condition]);
    this.top = base;
  }

  /** Runs `work` with room for the variables of the scope that `node` opens. */
  scoped(node: SyntaxNode, work: () => void): void {
    const base = this.top;
    for (const binding of this.analysis.scopes.get(node)?.names.values() ?? []) {
      // An import is only another name for something that has its place already.
      if (binding.owner === this.info && binding.kind !== "parameter") this.declare(binding);
    }
    work();
    this.noteLocals(node);
    this.top = base;
  }

  /** Notes where the variables of a scope were put. Only an async function's frame is ever looked into. */
  noteLocals(node: SyntaxNode): void {
    if (!this.info.async) return;
    for (const { name, owner, register } of this.analysis.scopes.get(node)?.names.values() ?? []) {
      if (owner === this.info && register >= 0)
        this.locals.push({ name, register, start: node.start, end: node.end });
    }
  }
}
