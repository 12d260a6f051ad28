import { call } from "../../protocol/call.js";
import { Misfit } from "../../protocol/hint.js";
import { getIndex, unknownField } from "../../protocol/members.js";
import { noting, readOnly, undefinedOperator } from "../../protocol/mismatch.js";
import { arityError, misfitError, Native, signatureOf } from "../../protocol/overload.js";
import type { Member, Traits } from "../../protocol/prototype.js";
import { quote } from "../../source/wording.js";
import { isBuiltin, isHost } from "./catalogue.js";
import { type Fit, fitAnnotation, Trial } from "./fit.js";
import { overloadsOf } from "./operators.js";
import { Failure, type Outcome, refusal } from "./outcome.js";
import type { Param, Signature } from "./signature.js";
import { type Option, only, sole, type Type, UNKNOWN, union, unionOf } from "./type.js";
import type { Universe } from "./universe.js";

/** The dispatch of members, indexes and calls, on types. */

const isGuarded = ({ traits }: Option): boolean => traits.guards.length > 0;

/** The fields of this name that a struct has, or any of the variants that the value may be. */
export function declaredFields(u: Universe, { traits, variant }: Option): readonly Param[] {
  const constructors = u.declared.get(traits)?.constructors ?? [];
  if (constructors.length < 2) return constructors[0]?.signature.params ?? [];
  return constructors
    .filter((maker) => variant === undefined || maker.variant === variant)
    .flatMap(({ signature }) => signature.params);
}

function componentType(u: Universe, owner: Traits, name: string, member: Member): Type {
  if (member instanceof Native) return u.method(owner, member);
  if (owner.kind === "enum") return only({ traits: owner, variant: name });
  return u.catalogue.given(member.get.returns);
}

function noSuchField(u: Universe, owner: Option, name: string): Failure {
  return new Failure(() => {
    const error = unknownField(u.specimen(owner), name);
    // The specimen is of some variant, but the value may be of any.
    if (owner.traits.kind === "enum" && owner.variant === undefined)
      error.reason = `${owner.traits.name} has no field ${quote(name)}`;
    return error;
  }, isGuarded(owner));
}

/** `owner.name` */
export function member(u: Universe, owner: Option, name: string): Outcome {
  const { traits, denotes } = owner;
  if (isBuiltin(traits, "Record"))
    return u.field(owner, name) ?? (u.lacks(owner, name) ? noSuchField(u, owner, name) : UNKNOWN);
  const fields = declaredFields(u, owner).filter((field) => field.name === name);
  if (fields.length > 0) {
    const shadows =
      traits.kind === "enum" && (traits.members.has(name) || traits.operators.has("field"));
    if (shadows) return UNKNOWN;
    const made = u.field(owner, name) ?? UNKNOWN;
    return unionOf(fields.map(({ annotation }) => annotation?.type ?? made));
  }
  const own = denotes?.traits.statics.get(name);
  if (own && denotes) return componentType(u, denotes.traits, name, own);
  const component = traits.members.get(name);
  if (isBuiltin(traits, "Type") && !denotes && !component) return UNKNOWN;
  if (component) return componentType(u, traits, name, component);
  return overloadsOf(u, owner, "field")[0]?.result([]) ?? noSuchField(u, owner, name);
}

/** `owner[key]` */
export function element(u: Universe, owner: Option, key: Type): Outcome {
  const { traits, items } = owner;
  const signatures = overloadsOf(u, owner, "index");
  if (signatures.length === 0) return refusal(() => getIndex(u.specimen(owner), 0));
  const trial = new Trial(u).attempt(signatures, [key]);
  if (!trial.possible) {
    const reason = `cannot index ${traits.name} with ${key.options[0]?.traits.name}`;
    const error = () => misfitError(trial.misfits, { reason, operator: "index" });
    return new Failure(error, isGuarded(owner));
  }
  const at = sole(key);
  if (isBuiltin(traits, "Map")) return union(u.contents(owner), u.catalogue.null);
  if (isBuiltin(traits, "Record") && typeof at?.value === "string")
    return member(u, owner, at.value);
  if (!isBuiltin(traits, "Array") && !isBuiltin(traits, "Tuple")) return trial.result;
  if (at && isBuiltin(at.traits, "Range"))
    return only({ traits, item: owner.item && u.contents(owner) });
  const item = (typeof at?.value === "number" && items?.[at.value]) || u.contents(owner);
  // An index of unknown type could be a range, but hardly ever is.
  return at ? item : { options: item.options, open: true };
}

/** The ways in which a value can be called. They are absent where that is not known. */
export function signaturesOf(u: Universe, callee: Option): readonly Signature[] | undefined {
  const { traits, denotes, signatures } = callee;
  if (denotes) return u.signatures(denotes.traits, denotes.name, denotes.traits.init?.overloads);
  if (signatures || isBuiltin(traits, "Type") || traits.operators.has("bind")) return signatures;
  return overloadsOf(u, callee, "invoke");
}

/** `callee(...args)`. With a spread among them, `args` is absent. */
export function invocation(
  u: Universe,
  callee: Option,
  args: readonly Type[] | undefined,
): Outcome {
  const signatures = signaturesOf(u, callee);
  if (!signatures) return UNKNOWN;
  const [first] = signatures;
  if (!first) return refusal(() => call(u.specimen(callee), []));
  if (!args) return unionOf(signatures.map((signature) => signature.result([])));
  const trial = new Trial(u).attempt(signatures, args);
  if (trial.possible) return trial.result;
  return new Failure(() => {
    const { name } = first;
    const forms = new Set(
      signatures.flatMap(({ overload }) => (overload ? signatureOf(name, overload) : [])),
    );
    const help = forms.size > 0 ? `it is called as ${[...forms].join("\nor as ")}` : undefined;
    if (trial.misfits.length === 0) return arityError(name, signatures, args.length, help);
    return misfitError(trial.misfits, forms.size > 1 ? { help } : {});
  });
}

/** `owner.name = value` */
export function memberStore(u: Universe, owner: Option, name: string, value: Type): Outcome {
  const { traits } = owner;
  const done = u.catalogue.null;
  const refused = (fit: Fit): Outcome =>
    fit instanceof Misfit ? new Failure(() => misfitError([fit]), isGuarded(owner)) : done;
  if (isBuiltin(traits, "Record")) {
    const help = "clone(x) gives a copy that can be changed";
    return owner.frozen ? new Failure(() => readOnly("this Record is read-only", help)) : done;
  }
  const field = declaredFields(u, owner).find((each) => each.name === name);
  if (field) {
    const { annotation } = field;
    return annotation && traits.kind === "struct"
      ? refused(fitAnnotation(u, annotation, value))
      : done;
  }
  const held = member(u, owner, name);
  if (held instanceof Failure) return traits.operators.has("setField") ? done : held;
  const component = traits.members.get(name);
  if (!component || component instanceof Native) return done;
  const trial = new Trial(u).attempt(u.signatures(traits, name, component.set && [component.set]), [
    value,
  ]);
  // Where a store is not possible, `assign` of the value that the host's property holds is tried.
  if (isHost(traits))
    for (const each of held.options) trial.attempt(overloadsOf(u, each, "assign"), [value]);
  if (trial.possible || (held.open && isHost(traits))) return done;
  if (trial.misfits.length > 0)
    return new Failure(() => misfitError(trial.misfits), isGuarded(owner));
  const reason = `${quote(name)} of ${traits.name} is read-only`;
  return new Failure(() => noting(readOnly(reason), u.specimen(owner)), isGuarded(owner));
}

/** `owner[key] = value` */
export function elementStore(u: Universe, owner: Option, key: Type, value: Type): Outcome {
  const { traits } = owner;
  const signatures = overloadsOf(u, owner, "setIndex");
  const trial = new Trial(u).attempt(signatures, [key, value], { instead: u.catalogue.null });
  if (trial.misfits.length > 0 && !trial.possible)
    return new Failure(() => misfitError(trial.misfits), isGuarded(owner));
  if (trial.possible || traits.operators.has("index")) return u.catalogue.null;
  const error = () => undefinedOperator("setIndex", [u.specimen(owner)], "[]=");
  return new Failure(error, isGuarded(owner));
}
