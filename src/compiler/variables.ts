import type { Constant } from "../bytecode/chunk.js";
import { Op } from "../bytecode/opcodes.js";
import type { Annotation, Name, Span, SyntaxNode } from "../syntax/tree.js";
import type { Analysis } from "./analyse.js";
import type { Binding, FunctionInfo } from "./bindings.js";
import { Emitter, type Operand, type Parts } from "./emitter.js";
import { Cost } from "./size.js";
import type { Tables } from "./tables.js";

/** Past this many registers, a top level keeps its further variables in slots. */
const MOST_TOP_LEVEL_REGISTERS = 48;

const NOWHERE: Span = { start: 0, end: 0 };

/** Where each variable lives, and the instructions that reach it there. */
export class Variables extends Emitter {
  constructor(
    readonly tables: Tables,
    readonly analysis: Analysis,
    readonly info: FunctionInfo,
  ) {
    super();
  }

  override emit(op: Op, args: number[], parts?: Parts): void {
    const { size, source } = this.analysis;
    size.take(Cost.instruction + (args.length >> 3), source, parts?.[0] ?? NOWHERE);
    super.emit(op, args, parts);
  }

  constant(value: Constant): Operand {
    return ~this.tables.pool.indexOf(value);
  }

  name(text: string): number {
    return this.tables.pool.indexOf(text);
  }

  bindingOf(node: SyntaxNode): Binding {
    return this.analysis.references.get(node) as Binding;
  }

  /** Makes room for a variable, each time that its scope is entered. */
  declare(binding: Binding): void {
    const { topLevel, kind, shared, reachedEarly } = binding;
    if (topLevel && (kind === "function" || kind === "namespace") && !binding.needsValue) return;
    if (
      topLevel &&
      (shared || reachedEarly || kind === "type" || this.top >= MOST_TOP_LEVEL_REGISTERS)
    ) {
      this.tables.giveSlot(binding);
      return;
    }
    binding.register = this.allocate();
    if (binding.boxed) this.emit(Op.NewBox, [binding.register]);
  }

  /** Gives a variable its first value. The temporaries start at `base`. */
  initialise(binding: Binding, value: Operand, base?: number): void {
    if (binding.slot >= 0) this.emit(Op.InitSlot, [binding.slot, value]);
    else if (binding.boxed) this.emit(Op.InitBox, [binding.register, value]);
    else this.move(binding.register, value, base);
  }

  /** The register that holds a local variable, or its box, fetched from the closure if need be. */
  holder(binding: Binding): Operand {
    if (binding.owner === this.info) return binding.register;
    return this.produce(Op.Capture, this.top, [this.info.captures.get(binding) as number]);
  }

  load(node: SyntaxNode, binding: Binding = this.bindingOf(node)): Operand {
    const { analysis, top: base } = this;
    const local = binding.owner === this.info;
    this.cost.nodes++;
    if (this.failsEarly(node, binding)) return this.constant(null);
    if (binding.literal && (analysis.inlined.has(node) || (local && !binding.reachedEarly)))
      return this.constant(binding.literal.value);
    if (binding.external) {
      if (binding.kind === "external") return this.constant(binding.external);
      return this.produce(Op.LoadLink, base, [this.tables.link(binding.external)], [node]);
    }
    if (binding.slot >= 0) return this.produce(Op.LoadSlot, base, [binding.slot], [node]);
    const holder = this.holder(binding);
    if (binding.boxed)
      return this.produce(Op.LoadBox, base, [holder, this.name(binding.name)], [node]);
    return binding.volatile ? this.produce(Op.Move, base, [holder]) : holder;
  }

  /** `at` is the span of the value, for when it breaks the variable's annotation. */
  store(target: Name, value: Operand, at: Span, base: number): void {
    const binding = this.bindingOf(target);
    if (this.failsEarly(target, binding)) return;
    this.check(value, binding.annotation, at);
    if (binding.external)
      this.emit(Op.StoreLink, [this.tables.link(binding.external), value], [target]);
    else if (binding.slot >= 0) this.emit(Op.StoreSlot, [binding.slot, value], [target]);
    else if (binding.boxed)
      this.emit(Op.StoreBox, [this.holder(binding), this.name(binding.name), value], [target]);
    else this.move(binding.register, value, base);
  }

  private failsEarly(node: SyntaxNode, binding: Binding): boolean {
    const early = binding.owner === this.info && this.analysis.tooEarly.has(node);
    if (early) this.emit(Op.Uninitialized, [this.name(binding.name)], [node]);
    return early;
  }

  /** The value of a dotted name, as in an annotation or a pattern. */
  path(names: readonly Name[]): Operand {
    const base = this.top;
    const resolved = names.findLastIndex((name) => this.analysis.references.has(name));
    let value = this.load(names[resolved] as Name);
    for (const name of names.slice(resolved + 1))
      value = this.produce(Op.Get, base, [value, this.name(name.name)], [name]);
    return value;
  }

  /** The types that an annotation allows. */
  types({ options }: Annotation): Operand[] {
    const types = options.map(({ path }) => this.path(path));
    if (options.some(({ nullable }) => nullable))
      types.push(this.constant({ module: undefined, name: "Null" }));
    return types;
  }

  /** Checks a value against an annotation, if there is one. `position` counts arguments from 1. */
  check(value: Operand, annotation: Annotation | undefined, at: Span, position = 0): void {
    if (!annotation) return;
    const base = this.top;
    this.emit(Op.Check, [value, position, ...this.types(annotation)], [at, undefined, annotation]);
    this.top = base;
  }
}
