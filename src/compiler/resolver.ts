import { type ErrorCode, type ScriptError, stackless } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import { didYouMean, quote } from "../source/wording.js";
import { NAME_HABITS } from "../syntax/habits.js";
import { MOST_FAULTS } from "../syntax/token-stream.js";
import type { Annotation, Name, Span, SyntaxNode } from "../syntax/tree.js";
import {
  Binding,
  type BindingKind,
  FunctionInfo,
  type FunctionKey,
  type LexicalScope,
} from "./bindings.js";
import { Cost, type SizeLimit } from "./size.js";

/** What lies outside a script. */
export interface Surroundings {
  /** An input, a global or a link. */
  find(name: string): Binding | undefined;
  names(): Iterable<string>;
  /** What a module exports, or `undefined` after reporting why it cannot be had. */
  module(specifier: string, at: Span): ReadonlyMap<string, Binding> | undefined;
}

/** Most blocks declare nothing, and share this until they do. */
const NO_NAMES = new Map<string, Binding>();

/** Scopes, and which variable each name means. `analyse` walks a tree with one. */
export class Resolver {
  readonly errors: ScriptError[] = [];
  /** For each name that is declared or used, and each `self`, its variable. */
  readonly references = new Map<SyntaxNode, Binding>();
  /** The uses that come before their variable has its value. */
  readonly tooEarly = new Set<SyntaxNode>();
  /** The uses of a `const` for which its literal will do. */
  readonly inlined = new Set<SyntaxNode>();
  readonly functions = new Map<FunctionKey, FunctionInfo>();
  /** The scope that each block, function, loop, arm and `catch` opens. */
  readonly scopes = new Map<SyntaxNode, LexicalScope>();
  readonly exports = new Map<string, Binding>();
  readonly main = new FunctionInfo(undefined, 0, "none");
  fn = this.main;
  scope: LexicalScope | undefined = undefined;
  operandDepth = 0;

  constructor(
    readonly source: Source,
    readonly surroundings: Surroundings,
    readonly size: SizeLimit,
  ) {}

  get atTopLevel(): boolean {
    return this.scope?.parent === undefined;
  }

  report(
    code: ErrorCode,
    at: Span,
    reason: string,
    help?: string,
    related?: [Span | undefined, string],
  ): void {
    if (this.errors.length >= MOST_FAULTS) return;
    const [other, message = ""] = related ?? [];
    const labels = other && [{ origin: this.source.span(other.start, other.end), message }];
    this.errors.push(
      stackless(code, reason, { origin: this.source.span(at.start, at.end), help, labels }),
    );
  }

  scoped(node: SyntaxNode, work: () => void): void {
    this.size.take(node.kind === "Function" ? Cost.function : Cost.scope, this.source, node);
    const parent = this.scope;
    this.scope = { parent, names: NO_NAMES, start: node.start, end: node.end };
    this.scopes.set(node, this.scope);
    work();
    this.scope = parent;
  }

  within(info: FunctionInfo, work: () => void): void {
    const outer = this.fn;
    this.fn = info;
    work();
    this.fn = outer;
  }

  declare(name: Name, kind: BindingKind, readyAt: number): Binding {
    this.size.take(kind === "type" ? 2 * Cost.function : Cost.variable, this.source, name);
    const binding = new Binding(name.name, kind, name);
    binding.owner = this.fn;
    binding.topLevel = this.atTopLevel;
    binding.readyAt = readyAt;
    binding.operandDepth = this.operandDepth;
    return this.alias(name, binding);
  }

  /** Gives a variable a name in the present scope. */
  alias(name: Name, binding: Binding): Binding {
    const scope = this.scope as LexicalScope;
    if (scope.names === NO_NAMES) scope.names = new Map();
    const { names } = scope;
    const earlier = names.get(name.name);
    if (earlier && name.name) {
      const help = earlier.writable
        ? `to change it, write ${name.name} = … without let`
        : "choose another name";
      this.report("Syntax", name, `${quote(name.name)} is declared twice`, help, [
        this.placeOf(earlier),
        "first declared here",
      ]);
    } else names.set(name.name, binding);
    this.references.set(name, binding);
    return binding;
  }

  /** Where a variable is declared, if that is in this script. */
  private placeOf({ declaration }: Binding): Span | undefined {
    return declaration && this.references.has(declaration) ? declaration : undefined;
  }

  /** Finds what a name means, or reports that it means nothing. It is not yet a use. */
  lookUp(name: Name, assigning = false): Binding | undefined {
    let binding: Binding | undefined;
    for (let scope = this.scope; scope && !binding; scope = scope.parent)
      binding = scope.names.get(name.name);
    binding ??= this.surroundings.find(name.name);
    if (binding) this.references.set(name, binding);
    else if (name.name && this.errors.length < MOST_FAULTS) {
      const declare = assigning ? `to make a new variable, write let ${name.name} = …` : undefined;
      const help =
        NAME_HABITS.get(name.name) ?? didYouMean(name.name, this.visibleNames()) ?? declare;
      this.report("UnknownName", name, `unknown name ${quote(name.name)}`, help);
    }
    return binding;
  }

  private *visibleNames(): Iterable<string> {
    for (let scope = this.scope; scope; scope = scope.parent) yield* scope.names.keys();
    yield* this.surroundings.names();
  }

  /** Notes that the present function reads or writes a variable at `node`. */
  use(node: SyntaxNode, binding: Binding): void {
    const { owner, readyAt } = binding;
    this.size.take(Cost.use, this.source, node);
    if (owner === this.fn) {
      // Deferred code runs later than where it stands.
      if (node.start < readyAt && this.fn.defers > 0) binding.reachedEarly = true;
      else if (node.start < readyAt) this.tooEarly.add(node);
      return;
    }
    if (!owner) {
      binding.shared = true;
      return;
    }
    const between: FunctionInfo[] = [];
    for (let fn: FunctionInfo | undefined = this.fn; fn && fn !== owner; fn = fn.parent)
      between.push(fn);
    const early = (between.at(-1) as FunctionInfo).createdAt < readyAt;
    if (
      binding.literal &&
      (binding.alwaysReady || (!early && this.references.has(binding.declaration as Name)))
    ) {
      this.inlined.add(node);
      return;
    }
    binding.shared = true;
    if (binding.topLevel) return;
    binding.reachedEarly ||= early;
    for (const { captures } of between) {
      if (captures.has(binding)) break;
      this.size.take(Cost.use, this.source, node);
      captures.set(binding, captures.size);
    }
  }

  /** Resolves `name`, or `namespace.name`. It gives the variable, and the name that stands for it. */
  path(head: Name, member: Name | undefined): [Binding, Name] | undefined {
    const binding = this.lookUp(head);
    const inner = member && binding?.members?.get(member.name);
    if (!inner) return binding && [binding, head];
    this.references.set(member, inner);
    return [inner, member];
  }

  read(head: Name, member?: Name): void {
    const found = this.path(head, member);
    if (found) this.readFound(...found);
  }

  readFound(binding: Binding, name: Name): void {
    binding.needsValue = true;
    this.use(name, binding);
  }

  /** Uses again, from the present function, the types that an annotation was found to name. */
  reuse(annotation: Annotation): void {
    for (const { path } of annotation.options) {
      const name = path.findLast((each) => this.references.has(each));
      if (name) this.use(name, this.references.get(name) as Binding);
    }
  }

  write(name: Name): void {
    const binding = this.lookUp(name, true);
    if (!binding) return;
    // What another script exports is that script's to change.
    const imported = binding.declaration
      ? !this.placeOf(binding)
      : binding.external?.module !== undefined;
    if (!binding.writable || imported) {
      const what = imported ? "imported" : READ_ONLY[binding.kind];
      const help =
        binding.kind === "const" && !imported
          ? "declare it with let to change it"
          : `to make a variable of your own, write let ${name.name}2 = …`;
      this.report(
        "ReadOnly",
        name,
        `${quote(name.name)} is ${what}, and cannot be assigned to`,
        help,
        [this.placeOf(binding), "declared here"],
      );
      return;
    }
    binding.assigned = true;
    binding.volatile ||= this.operandDepth > binding.operandDepth;
    this.use(name, binding);
    if (binding.annotationAt) {
      binding.annotation = binding.annotationAt(name);
      for (const { path } of binding.annotation.options) this.read(path[0] as Name, path[1]);
    } else if (binding.annotation) this.reuse(binding.annotation);
  }

  self(node: SyntaxNode): void {
    let owner: FunctionInfo = this.fn;
    while (owner.selfRule === "outer") owner = owner.parent as FunctionInfo;
    if (owner.selfRule === "none") {
      this.report(
        "UnknownName",
        node,
        "there is no self here",
        "self is the receiver in a method, or in fn(…) { … } stored in a record",
      );
      return;
    }
    owner.self ??= Object.assign(new Binding("self", "self"), { owner });
    this.references.set(node, owner.self);
    this.use(node, owner.self);
  }
}

const READ_ONLY: Readonly<Partial<Record<BindingKind, string>>> = {
  const: "a const",
  link: "a const",
  function: "a function",
  type: "a type",
  namespace: "a module",
  input: "an input",
  external: "a global",
};
