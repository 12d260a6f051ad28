import type { Binding } from "../../compiler/bindings.js";
import type { Parts } from "../../compiler/emitter.js";
import type { Module } from "../../compiler/modules.js";
import { Misfit } from "../../protocol/hint.js";
import { misfitError } from "../../protocol/overload.js";
import { Part } from "../../source/blame.js";
import { fault, locate } from "../../source/fault.js";
import type { ScriptError } from "../../source/script-error.js";
import { quote } from "../../source/wording.js";
import type {
  Annotation,
  Expression,
  Name,
  Span,
  Statement,
  SyntaxNode,
} from "../../syntax/tree.js";
import { type Catalogue, isNull } from "../types/catalogue.js";
import { fitAnnotation } from "../types/fit.js";
import { member } from "../types/members.js";
import { itemsOf } from "../types/operators.js";
import { Failure, type Outcome, orUnknown } from "../types/outcome.js";
import type { Annotated } from "../types/signature.js";
import {
  across,
  blurred,
  FAILED,
  guess,
  NEVER,
  type Option,
  sole,
  type Type,
  UNKNOWN,
  union,
} from "../types/type.js";
import type { Universe } from "../types/universe.js";
import type { Facts } from "./facts.js";
import { Flow } from "./flow.js";
import type { Region } from "./regions.js";

/** The function whose body is being walked. */
export interface Frame {
  readonly flow: Flow;
  region: Region;
  readonly returns: Annotated | undefined;
  /** What its `return`s give. */
  returned: Type;
  /** Whether the innermost loop has a `break`. */
  breaks: boolean;
}

/** The state of a walk through one script: its variables, and its way to report a failure. */
export abstract class Context {
  frame: Frame;
  private readonly topLevel: Frame;
  /** How many bodies are being walked, one inside another, to find what a call gives. */
  demands = 0;
  /** The variables whose type a loop was seen to change. */
  readonly restless = new Set<Binding>();
  private readonly annotations = new Map<Annotation, Annotated>();
  readonly universe: Universe;
  readonly catalogue: Catalogue;

  constructor(
    readonly facts: Facts,
    readonly module: Module,
  ) {
    this.universe = facts.universe;
    this.catalogue = facts.universe.catalogue;
    this.topLevel = newFrame(new Flow(), facts.regions.of(module));
    this.frame = this.topLevel;
  }

  /** The type of a node. In `tail` position, its value is the function's result. */
  abstract infer(node: Statement, tail?: boolean): Type;

  get flow(): Flow {
    return this.frame.flow;
  }

  within<T>(frame: Frame, work: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    const result = work();
    this.frame = outer;
    return result;
  }

  bindingOf(node: SyntaxNode): Binding | undefined {
    return this.module.analysis.references.get(node);
  }

  /** What a variable may hold at any time. */
  lifelong(binding: Binding): Type {
    const { kind, name, external, members, annotation, assigned } = binding;
    const { catalogue, facts } = this;
    if (kind === "input") return facts.inputs.get(name) ?? UNKNOWN;
    if (kind === "external" && external) {
      const global = catalogue.find(external.module, name);
      return global ? catalogue.global(global) : UNKNOWN;
    }
    if (members && !facts.variables.has(binding)) {
      const fields = new Map([...members].map(([key, each]) => [key, this.lifelong(each)]));
      facts.variables.set(binding, catalogue.builtin("Record", { fields, frozen: true }));
    }
    const type = facts.variables.get(binding) ?? UNKNOWN;
    return assigned && !annotation ? guess(type) : type;
  }

  /** What a variable holds here. */
  current(binding: Binding): Type {
    const known = this.flow.get(binding);
    if (known) return known;
    const type = this.lifelong(binding);
    if (this.frame === this.topLevel) return type;
    // Between two calls of an export, its importer may change any data that it was handed.
    const exposed = binding.topLevel && binding.kind !== "namespace";
    return exposed && this.module.analysis.exports.size > 0 ? blurred(type) : type;
  }

  /** A use of a name or of `self`. A function that is not `called` here may be called anywhere. */
  read(node: SyntaxNode, called = false): Type {
    const binding = this.bindingOf(node);
    if (!binding) return UNKNOWN;
    if (binding.node?.kind === "Function") {
      const region = this.facts.regions.of(binding.node);
      this.frame.region.runs.add(region);
      region.escapes ||= !called;
    }
    if (this.isEarly(node, binding)) return UNKNOWN;
    const known = this.flow.get(binding);
    if (known) this.facts.types.set(node, known);
    return known ?? this.current(binding);
  }

  /** Reports a use of a variable that comes before its `let`. */
  isEarly(node: SyntaxNode, { name }: Binding): boolean {
    if (!this.module.analysis.tooEarly.has(node)) return false;
    const reason = `${quote(name)} is used before it has a value`;
    const help = "move its let above the first use";
    this.fail([new Failure(() => fault("Uninitialized", Part.Action, reason, { help }))], [node]);
    return true;
  }

  /** Gives a variable its first value. */
  initialise(node: SyntaxNode, type: Type): void {
    const binding = this.bindingOf(node);
    if (!binding) return;
    this.facts.variables.set(binding, type);
    if (binding.assigned && !this.facts.survey.unruly.has(binding)) this.flow.set(binding, type);
  }

  /** Notes what a variable holds from here on, if its assignments can be followed. */
  narrow(binding: Binding, type: Type): void {
    if (!binding.assigned || this.flow.get(binding)) this.flow.set(binding, type);
  }

  /** The value of a dotted name, as in an annotation or a pattern. */
  path(names: readonly Name[]): Type {
    let type = UNKNOWN;
    for (const [i, name] of names.entries()) {
      const binding = this.bindingOf(name);
      if (i > 0) this.facts.owners.set(name, type);
      type = binding
        ? this.lifelong(binding)
        : across(type, (owner) => orUnknown(member(this.universe, owner, name.name)));
      if (!binding) this.facts.types.set(name, type);
    }
    return type;
  }

  annotated(node: Annotation): Annotated {
    const known = this.annotations.get(node) ?? this.resolve(node);
    // A name that has no value yet may have one by the next time.
    if (!known.type.open) this.annotations.set(node, known);
    return known;
  }

  private resolve({ options }: Annotation): Annotated {
    let type = NEVER;
    const names: string[] = [];
    for (const { path } of options) {
      const denoted = sole(this.path(path))?.denotes;
      type = union(type, denoted ? this.catalogue.instancesOf(denoted) : UNKNOWN);
      names.push(denoted?.name ?? path.map(({ name }) => name).join("."));
    }
    if (!options.some(({ nullable }) => nullable)) return { type, names };
    return { type: union(type, this.catalogue.null), names: [...names, "Null"] };
  }

  /** Checks a value against an annotation, and gives what is known of it once it has passed. */
  conform(type: Type, annotation: Annotated | undefined, at: Span): Type {
    if (!annotation) return type;
    const fit = fitAnnotation(this.universe, annotation, type);
    if (fit instanceof Misfit)
      this.fail([new Failure(() => misfitError([fit], { part: Part.Action }))], [at]);
    return annotation.type;
  }

  /** What a loop over an expression gets, or a spread of it. */
  itemOf(iterable: Expression): Type {
    return this.apply(this.infer(iterable), [iterable], (each) => itemsOf(this.universe, each));
  }

  /** Does an operation for each type that the operand may have. It reports if none can succeed. */
  apply(operand: Type, parts: Parts, operation: (option: Option) => Outcome): Type {
    const { options, open } = operand;
    if (options.length === 1 && !open) {
      const outcome = operation(options[0] as Option);
      return outcome instanceof Failure ? this.settle([outcome], false, parts) : outcome;
    }
    // An error tells more about any other type than about Null, so Null goes last.
    const ordered = options.toSorted((a, b) => Number(isNull(a)) - Number(isNull(b)));
    return this.settle(ordered.map(operation), open, parts);
  }

  /** As `apply`, for each pair of types. */
  applyToPair(
    left: Type,
    right: Type,
    parts: Parts,
    operation: (left: Option, right: Option) => Outcome,
  ): Type {
    const outcomes: Outcome[] = [];
    for (const a of left.options) for (const b of right.options) outcomes.push(operation(a, b));
    return this.settle(outcomes, left.open || right.open, parts);
  }

  private settle(outcomes: readonly Outcome[], open: boolean, parts: Parts): Type {
    let result = open ? UNKNOWN : NEVER;
    let failures = 0;
    for (const outcome of outcomes) {
      if (outcome instanceof Failure) failures++;
      else result = union(result, outcome);
    }
    if (open || failures === 0 || failures < outcomes.length) return result;
    this.fail(outcomes as Failure[], parts);
    return FAILED;
  }

  /** Reports failures of which one must happen, if the run would give one code and span for all. */
  fail(failures: readonly Failure[], parts: Parts): void {
    const { source } = this.module.parsed;
    const [first, ...others] = failures.map((failure) => {
      const error = failure.error();
      locate(error, (part) => parts[part] && source.span(parts[part].start, parts[part].end));
      return error;
    });
    const agrees = ({ code, origin }: ScriptError): boolean =>
      code === first?.code &&
      origin?.start === first.origin?.start &&
      origin?.end === first.origin?.end;
    if (!first?.origin) return;
    const doubtful =
      this.flow.dead || failures.some(({ guarded }) => guarded) || !others.every(agrees);
    this.facts.findings.push({ error: first, region: this.frame.region, doubtful });
  }
}

export function newFrame(flow: Flow, region: Region, returns?: Annotated): Frame {
  return { flow, region, returns, returned: NEVER, breaks: false };
}
