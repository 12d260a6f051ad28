import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import type { Origin } from "../source/source.js";
import { CaseShape } from "../values/case-shape.js";
import type { Closure } from "../values/closure.js";
import { Fields, getField } from "../values/fields.js";
import { allocate } from "../values/meter.js";
import type { List } from "../values/sequences.js";
import { isText } from "../values/text.js";
import { Size, type Value } from "../values/value.js";
import { callClosure } from "./call.js";
import type { Hasher } from "./hasher.js";
import { anyValue, builtinHint, Crossing, type Hint, Misfit } from "./hint.js";
import { mismatch } from "./mismatch.js";
import type { ArithmeticName, OperatorName } from "./operators.js";
import { type Meta, Native, NativeOverload, type Overload } from "./overload.js";
import { Prototype, Traits } from "./prototype.js";
import { hashFields, sameFields, showFields } from "./structural.js";
import { isInstance, traitsOf, typeName } from "./type-of.js";

/** One function of a struct or an enum, as its Traits need to know it. */
export interface MemberOutline {
  /** A constructor's `name` is its variant's, or for a struct, empty. */
  readonly role: "constructor" | "method" | "operator" | "reflected";
  readonly name: string;
  readonly params: readonly string[];
  readonly required: number;
  readonly hasRest: boolean;
  /** Whether any parameter has an annotation. */
  readonly annotated: boolean;
  /** Whether it is a variant without parentheses, which is a value and not a function. */
  readonly bare: boolean;
}

/** What a struct or enum declaration says, apart from its code. It belongs to the Script. */
export class Layout {
  readonly traits: Traits;
  /** For each member that is a constructor, the shape of what it makes. */
  readonly shapes: readonly (CaseShape | undefined)[];
  /** The same shapes, by the name of the variant. A struct's is empty. */
  readonly cases = new Map<string, CaseShape>();

  constructor(
    name: string,
    identifier: string,
    kind: "struct" | "enum",
    readonly members: readonly MemberOutline[],
    origin: () => Origin,
  ) {
    this.traits = new Traits(name, kind, identifier);
    this.traits.origin = origin;
    const custom = members.some(({ role, name }) => role === "operator" && OWN_EQUALITY.test(name));
    this.shapes = members.map(({ role, name, params, annotated }) =>
      role === "constructor"
        ? new CaseShape(params, name || undefined, annotated, custom)
        : undefined,
    );
    for (const shape of this.shapes) if (shape) this.cases.set(shape.variant ?? "", shape);
    for (const [index, member] of members.entries()) this.declare(member, index);
    this.declareDefaults();
  }

  private declare(member: MemberOutline, index: number): void {
    const { traits } = this;
    const { role, name } = member;
    const overload = new ScriptOverload(member, index);
    const native = new Native(name ? `${traits.name}.${name}` : traits.name, [overload]);
    if (role === "method") traits.members.set(name, native);
    else if (role !== "constructor") {
      const table: Map<string, readonly Overload[]> =
        role === "operator" ? traits.operators : traits.reflected;
      table.set(name as ArithmeticName, [...(table.get(name) ?? []), overload]);
    } else if (member.bare) {
      const get = builtin([], (type: ScriptType) => type.bareVariant(index));
      traits.statics.set(name, { get, set: undefined });
    } else if (name) traits.statics.set(name, native);
    else {
      traits.init = native;
      for (const field of member.params) {
        traits.members.set(field, {
          get: builtin([], (self: Fields) => getField(self, field)),
          set: undefined,
        });
      }
    }
  }

  /** A type that says nothing of its equality or its text gets them from its fields. */
  private declareDefaults(): void {
    const { traits } = this;
    const { operators } = traits;
    const lacks = (...names: OperatorName[]): boolean => !names.some((name) => operators.has(name));
    if (lacks("partialEq", "ord", "partialOrd")) {
      const peer = builtinHint(traits.name, (value) => traitsOf(value) === traits);
      operators.set("partialEq", [builtin([peer], sameFields)]);
      if (lacks("hash"))
        operators.set("hash", [
          builtin([anyValue], (self: Fields, hasher: Hasher) => hashFields(self, hasher) ?? null),
        ]);
    }
    if (lacks("display", "debug")) operators.set("debug", [builtin([], showFields)]);
  }
}

const OWN_EQUALITY = /^(isNull|partialEq|ord|partialOrd)$/;

function builtin(params: readonly Hint[], run: (...args: never[]) => unknown): Overload {
  const terms = { title: "", crossing: Crossing.Borrowed, takesSelf: true };
  const overload = new NativeOverload(params, anyValue, run as () => unknown, {}, terms);
  overload.trusted = true;
  return overload;
}

/** A struct or an enum, in one instance: its layout, and the closures of its functions. */
export class ScriptType extends Prototype {
  /** For each member and each of its parameters, the types that its annotation lists. */
  annotations: List | undefined = undefined;
  private bare: Fields[] | undefined = undefined;

  /** After one closure for each member, `closures` may have one that gives the annotations. */
  constructor(
    readonly layout: Layout,
    readonly closures: Closure[],
  ) {
    super(layout.traits);
  }

  /** A variant without values. There is one of each, so using it allocates nothing. */
  bareVariant(index: number): Fields {
    this.bare ??= [];
    if (!this.bare[index]) {
      this.bare[index] = (this.layout.shapes[index] as CaseShape).bare();
      this.bare[index].$type = this;
    }
    return this.bare[index];
  }

  /** The types that a parameter's annotation lists; none if it has no annotation. */
  private typesOf(member: number, param: number): readonly Value[] {
    if (!this.layout.members[member]?.annotated) return [];
    // Evaluated late, so that an annotation may name what is declared after the type.
    this.annotations ??= callClosure(this.closures.at(-1) as Closure, null, []) as List;
    const params = this.annotations.items[member] as List;
    return (params.items[param] as List | undefined)?.items ?? [];
  }

  checkField(name: string, value: Value): void {
    const member = this.layout.members.findIndex(({ role }) => role === "constructor");
    const types = this.typesOf(member, this.layout.members[member]?.params.indexOf(name) ?? 0);
    if (types.length > 0) checkAnnotation(value, types, Part.Right);
  }

  /** Why the arguments do not fit a member's annotations, if they do not. */
  misfit(member: number, args: readonly Value[]): Misfit | undefined {
    for (const [position, arg] of args.entries()) {
      const types = this.typesOf(member, position);
      if (types.length === 0 || fitsAnnotation(arg, types)) continue;
      return Object.assign(new Misfit(namesOfTypes(types), arg), { position });
    }
    return undefined;
  }
}

export function newType(layout: Layout, closures: Closure[]): ScriptType {
  allocate(Size.array + Size.array * closures.length);
  return new ScriptType(layout, closures);
}

const namesOfTypes = (types: readonly Value[]): string[] =>
  types.map((type) => (type as Prototype).name);

export function asType(value: Value, part: number): Prototype {
  if (value instanceof Prototype) return value;
  throw mismatch(part, value, ["Type"], {
    help: value === null ? "write x == null" : "to compare values, write ==",
  });
}

function fitsAnnotation(value: Value, types: readonly Value[]): boolean {
  return types.some((type) => isInstance(value, asType(type, Part.Name)));
}

/** `inCaller` says that `part` is an argument of the call that led here. */
export function checkAnnotation(
  value: Value,
  types: readonly Value[],
  part: number,
  inCaller = false,
): void {
  if (!fitsAnnotation(value, types)) throw mismatch(part, value, namesOfTypes(types), { inCaller });
}

const isNumber = (value: Value): boolean => typeof value === "number";
const isBool = (value: Value): boolean => typeof value === "boolean";

/** What the operators with a fixed kind of result must give. */
const RESULTS = new Map<string, readonly [string, (value: Value) => boolean]>([
  ["partialEq", ["Bool", isBool]],
  ["contains", ["Bool", isBool]],
  ["isNull", ["Bool", isBool]],
  ["ord", ["Number", isNumber]],
  ["partialOrd", ["Number", (value) => value === null || isNumber(value)]],
  ["display", ["String", isText]],
  ["debug", ["String", isText]],
]);

/** An overload that runs one of a script type's closures. */
export class ScriptOverload implements Overload {
  readonly params: readonly Hint[];
  readonly returns: Hint = anyValue;
  readonly meta: Meta;
  readonly fewest: number;
  readonly most: number;
  readonly isOperator: boolean;

  constructor(
    readonly outline: MemberOutline,
    readonly index: number,
  ) {
    const { role, name, params, required, hasRest } = outline;
    this.isOperator = role === "operator" || role === "reflected";
    this.params = params.map(() => anyValue);
    this.meta = { names: params };
    // A script's `op hash()` gives a value, and that is what goes into the hasher.
    const extra = this.isOperator && name === "hash" ? 1 : 0;
    this.fewest = required + extra;
    this.most = hasRest ? Number.POSITIVE_INFINITY : params.length + extra;
  }

  attempt(self: Value, args: readonly Value[]): Value {
    const type = (self instanceof Fields ? self.$type : self) as ScriptType;
    const closure = type.closures[this.index] as Closure;
    if (!this.isOperator) return callClosure(closure, self, args);
    const { name } = this.outline;
    if (name === "hash") return (args[0] as Hasher).feed(callClosure(closure, self, []));
    const result = type.misfit(this.index, args) ?? callClosure(closure, self, args);
    const [expected, test] = RESULTS.get(name) ?? [];
    if (!test || result instanceof Misfit || test(result)) return result;
    const reason = `op ${name} of ${type.name} must give ${expected}, but gave ${typeName(result)}`;
    throw fault("TypeMismatch", Part.Action, reason, {
      expected: [expected as string],
      operator: name,
    });
  }
}
