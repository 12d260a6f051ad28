import { isArithmeticOp, isOrderingOp, Op } from "../bytecode/opcodes.js";
import { isRecord } from "../protocol/containers.js";
import { type Class, type Hint, Misfit } from "../protocol/hint.js";
import { ARITHMETIC_NAMES, type ArithmeticName, COMPOUND } from "../protocol/operators.js";
import { Native, NativeOverload, type Overload } from "../protocol/overload.js";
import { type Member, Prototype, type Traits } from "../protocol/prototype.js";
import type { Realm } from "../protocol/realm.js";
import { ScriptOverload, type ScriptType } from "../protocol/script-type.js";
import { Fields } from "../values/fields.js";
import type { Value } from "../values/value.js";
import { assignments } from "./assignments.js";
import { ANY, classGuard, type Guard, INT, passes, type Sample, sampleOf } from "./guard.js";
import { Plan } from "./plan.js";
import { Seen } from "./seen.js";
import type { Site } from "./site.js";

/** Works out, from the declarations alone, where dispatch will lead for operands of given types. */

const MOST_PLANS = 4;
const MOST_ATTEMPTS = 8;
const MOST_OPERANDS = 8;

/** Runs an operation by a plan, and makes one if need be. It gives `undefined` if there is none. */
export function byPlan(site: Site, operands: readonly Value[]): Value | undefined {
  const { plans } = site;
  for (let i = 0; i < plans.length; i++) {
    const plan = plans[i] as Plan;
    if (!plan.fits(operands)) continue;
    site.missed();
    return plan.run(operands);
  }
  if (site.attempts < MOST_ATTEMPTS) {
    site.attempts++;
    learn(site, operands.map(sampleOf));
  }
  return undefined;
}

/** Notes a value whose type gives this site nothing to do. */
export function exempt(site: Site, value: Value): void {
  if (site.exempt.some((guard) => passes(guard, value))) return site.missed();
  if (isRecord(value) && !(value instanceof Fields)) return site.saw(Seen.HostRecord);
  if (site.exempt.length === MOST_PLANS || site.attempts >= MOST_ATTEMPTS) return;
  site.attempts++;
  const { guard } = sampleOf(value);
  if (!guard) return;
  site.exempt = [...site.exempt, guard];
  site.learntIn = site.code.executable.generation;
}

export function learn(site: Site, operands: readonly Sample[]): void {
  const plan =
    site.plans.length < MOST_PLANS && operands.length <= MOST_OPERANDS && planFor(site, operands);
  const same = ({ guards }: Plan): boolean =>
    guards.every(
      ({ kind, of }, i) => plan && kind === plan.guards[i]?.kind && of === plan.guards[i]?.of,
    );
  if (!plan || site.plans.some(same)) return;
  site.plans = [...site.plans, plan];
  site.learntIn = site.code.executable.generation;
}

/** One step of dispatch: the overloads to try, and how they are called. */
interface Choice {
  readonly overloads: readonly Overload[] | undefined;
  readonly reflected?: boolean;
  readonly inPlace?: boolean;
}

/** Whether every use of a value must go through the protocol. */
const isWatched = ({ guards, dispose }: Traits): boolean =>
  guards.length > 0 || dispose !== undefined;

const isTextual = ({ kind }: Guard): boolean => kind === "string" || kind === "rope";

function choicesFor({ op, name, n, code }: Site, [left, right]: readonly Sample[]): Choice[] {
  const { traits, value, guard } = left as Sample;
  const member = (): Member | undefined => {
    const shadowed = guard?.kind === "shape" && guard.of.keyFor(name);
    return shadowed
      ? undefined
      : ((value instanceof Prototype ? value.traits.statics.get(name) : undefined) ??
          traits.members.get(name));
  };
  if (isArithmeticOp(op)) {
    const operator = ARITHMETIC_NAMES[op - Op.Add] as ArithmeticName;
    return [
      { overloads: n ? traits.operators.get(COMPOUND[operator]) : undefined, inPlace: true },
      { overloads: traits.operators.get(operator) },
      { overloads: right?.traits.reflected.get(operator), reflected: true },
    ];
  }
  // What a script's own operator gives is checked, and a plan would skip that.
  const declared = (owner: Sample | undefined, operator: "contains" | "ord") =>
    owner?.guard?.kind === "shape" ? undefined : owner?.traits.operators.get(operator);
  if (op === Op.In) return [{ overloads: declared(right, "contains"), reflected: true }];
  if (isOrderingOp(op)) return [{ overloads: traits.builtin ? undefined : declared(left, "ord") }];
  if (op === Op.Negate) return [{ overloads: traits.operators.get("neg") }];
  if (op === Op.Call) {
    const native = value instanceof Prototype ? value.traits.init : value;
    return [
      {
        overloads:
          native instanceof Native
            ? native.overloads
            : traits.builtin
              ? undefined
              : traits.operators.get("invoke"),
      },
    ];
  }
  if (op === Op.Index || op === Op.SetIndex) {
    // A host's type is spared certain names, so a key that may be text is left to the protocol.
    const safe = traits.builtin || (right?.guard !== undefined && !isTextual(right.guard));
    return [
      {
        overloads: safe ? traits.operators.get(op === Op.Index ? "index" : "setIndex") : undefined,
      },
    ];
  }
  const found = member();
  if (found instanceof Native)
    return [
      { overloads: op === Op.CallMethod || op === Op.CallProbed ? found.overloads : undefined },
    ];
  if (op === Op.Set && found && !found.set && traits.kind === "host")
    return [{ overloads: assignments(found.get, name, code.executable.realm) }];
  const accessor = op === Op.Get ? found?.get : op === Op.Set ? found?.set : undefined;
  return [{ overloads: accessor && [accessor] }];
}

function planFor(site: Site, operands: readonly Sample[]): Plan | undefined {
  const { realm } = site.code.executable;
  if (!operands[0]?.guard || isWatched(operands[0].traits)) return undefined;
  // Once an overload has been passed over, the types of all the operands matter.
  let exact = site.op === Op.Index || site.op === Op.SetIndex ? !operands[0].traits.builtin : false;
  let annotated = false;
  for (const { overloads = [], reflected = false, inPlace = false } of choicesFor(site, operands)) {
    const [self, ...args] = (reflected ? operands.toReversed() : operands) as [Sample, ...Sample[]];
    for (const overload of overloads) {
      if (args.length < overload.fewest || args.length > overload.most) continue;
      const script = overload instanceof ScriptOverload;
      const typed = script && overload.isOperator && overload.outline.annotated;
      const fit = script ? fitScript(overload, self, args) : fitNative(overload, args, realm);
      annotated ||= typed;
      exact ||= typed || reflected || fit === false;
      if (fit === false) continue;
      if (!fit || isWatched(self.traits)) return undefined;
      const guards = [
        self.guard,
        ...fit.map((guard, i) => (exact && guard === ANY ? unconverted(args[i] as Sample) : guard)),
      ];
      // Only the receiver's annotations are checked for, so those of the other side must not matter.
      if (
        guards.includes(undefined) ||
        (annotated && reflected && operands[0].guard.kind === "shape")
      )
        return undefined;
      if (reflected) guards.reverse();
      return new Plan(
        guards as Guard[],
        overload as NativeOverload,
        reflected,
        inPlace,
        annotated,
        (hint) => resultGuard(hint, realm),
      );
    }
  }
  return undefined;
}

/** The test for an argument that is passed as it is, so that even a Rope stays one. */
function unconverted({ guard, traits }: Sample): Guard | undefined {
  return guard?.kind === "rope" ? classGuard(guard.of, traits) : guard;
}

/** The guards under which the overload fits; `false` if it never does; `undefined` if it depends. */
type Fit<T> = T | false | undefined;

function fitScript(overload: ScriptOverload, self: Sample, args: readonly Sample[]): Fit<Guard[]> {
  const { outline, index, isOperator } = overload;
  if (outline.hasRest || args.length !== outline.params.length) return undefined;
  if (isOperator && outline.annotated) {
    const type = (self.value as Fields | undefined)?.$type as ScriptType | undefined;
    // Asking must not be what evaluates them: that is for the protocol to do, and to pay for.
    if (!type?.annotations) return undefined;
    if (
      type.misfit(
        index,
        args.map(({ value }) => value ?? null),
      )
    )
      return false;
  }
  return args.map(() => ANY);
}

function fitNative(overload: Overload, args: readonly Sample[], realm: Realm): Fit<Guard[]> {
  const { params, meta } = overload;
  const guards: Guard[] = [];
  for (const [i, arg] of args.entries()) {
    const guard = fitHint(params[Math.min(i, params.length - 1)] as Hint, arg, realm);
    if (!guard) return guard;
    guards.push(guard);
  }
  return overload instanceof NativeOverload && meta.fuel === undefined ? guards : undefined;
}

const PRIMITIVES: Readonly<Record<string, Guard["kind"]>> = {
  number: "number",
  int: "number",
  string: "string",
  bool: "boolean",
  bigint: "bigint",
};

function fitHint(hint: Hint, sample: Sample, realm: Realm): Fit<Guard> {
  const { kind, parts } = hint;
  const { guard, traits, value } = sample;
  if (kind === "value") return ANY;
  if (kind === "rest") return fitHint(parts[0] as Hint, sample, realm);
  // By its class, since a struct's type belongs to one instance, which the Script must not keep.
  if (kind === "type" && value instanceof Prototype) return classGuard(value.constructor, traits);
  if (!guard || traits.dispose) return undefined;
  switch (kind) {
    case "int":
      return (
        guard.kind === "number" &&
        (value === undefined || Number.isSafeInteger(value) ? INT : undefined)
      );
    case "number":
    case "string":
    case "bool":
    case "bigint":
      return (guard.kind === "rope" ? kind === "string" : guard.kind === PRIMITIVES[kind]) && guard;
    case "any":
      return guard.of === undefined || traits.kind === "host" ? guard : undefined;
    case "optional":
      return value === null ? undefined : fitHint(parts[0] as Hint, sample, realm);
    case "builtin":
      return value === undefined ? undefined : !(hint.take(value) instanceof Misfit) && guard;
    case "union":
      return parts.reduce<Fit<Guard>>(
        (fit, option) => (fit === false ? fitHint(option, sample, realm) : fit),
        false,
      );
    case "class": {
      const { prototype } = hint.detail as Class<object>;
      const own = guard.kind === "class" ? guard.of.prototype : undefined;
      if (own === prototype || Object.prototype.isPrototypeOf.call(prototype, own as object))
        return guard;
      return realm.typeOfClass(hint.detail as Class)?.traits.downcasts.length ? undefined : false;
    }
  }
  return undefined;
}

/** A test under which a host's value passes a hint as it is. */
function resultGuard({ kind, detail }: Hint, realm: Realm): Guard | undefined {
  if (kind === "int") return INT;
  // A script's own record or struct, which the host kept for it.
  if (kind === "any") return classGuard(Fields, realm.core.Record.traits);
  const type = kind === "class" ? realm.typeOfClass(detail as Class) : undefined;
  if (type?.kind === "host") return classGuard(detail as Class, type.traits);
  return Object.hasOwn(PRIMITIVES, kind)
    ? ({ kind: PRIMITIVES[kind], of: undefined } as Guard)
    : undefined;
}
