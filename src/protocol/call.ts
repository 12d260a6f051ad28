import { Part } from "../source/blame.js";
import { fault, reblame } from "../source/fault.js";
import type { ScriptError } from "../source/script-error.js";
import { Bound, Closure } from "../values/closure.js";
import { allocate, spend } from "../values/meter.js";
import { List, payForItems } from "../values/sequences.js";
import { Size, type Value } from "../values/value.js";
import { askGuards } from "./guards.js";
import { builtinHint, type Hint } from "./hint.js";
import { mismatch, noting } from "./mismatch.js";
import { arityError, callNative, firstFit, Native } from "./overload.js";
import { Prototype } from "./prototype.js";
import { running } from "./session.js";
import { traitsOf, typeName } from "./type-of.js";

/** `callee(...args)`. `self` is the receiver, where the callee is bound to one. */
export function call(callee: Value, args: readonly Value[], self?: Value): Value {
  if (callee instanceof Closure) return callClosure(callee, self ?? null, args);
  if (callee instanceof Native) return callNative(callee, self, args);
  if (callee instanceof Bound) return callBound(callee, args);
  const native = nativeOf(callee);
  if (!native) throw notCallable(callee);
  return callNative(native, callee, args);
}

/** A guard may have changed its mind since the method was read, so it is asked again. */
function callBound({ target, receiver }: Bound, args: readonly Value[]): Value {
  if (target instanceof Native)
    askGuards(
      receiver,
      traitsOf(receiver),
      target.name.slice(target.name.lastIndexOf(".") + 1),
      "read",
    );
  return call(target, args, receiver);
}

/** What a type's `init` or an object's `invoke` runs. */
function nativeOf(callee: Value): Native | undefined {
  if (callee instanceof Prototype) return callee.traits.init;
  const { name, operators } = traitsOf(callee);
  const overloads = operators.get("invoke");
  return overloads && new Native(name, overloads);
}

export function callClosure(closure: Closure, self: Value, args: readonly Value[]): Value {
  const { routine } = closure;
  const { params, required, hasRest } = routine;
  if (args.length < required || (args.length > params && !hasRest)) {
    const most = hasRest ? Number.POSITIVE_INFINITY : params;
    const error = arityError(routine.name, [{ fewest: required, most }], args.length);
    error.labels.push({ origin: routine.origin, message: "declared here" });
    throw error;
  }
  const passed: (Value | undefined)[] = routine.takesSelf ? [self] : [];
  for (let i = 0; i < params; i++) passed.push(args[i]);
  if (hasRest) {
    payForItems(Math.max(0, args.length - params));
    passed.push(new List(args.slice(params)));
  }
  const { spans } = running;
  const result = routine.run(closure, ...passed);
  // The caller may be a built-in with more to do, and to report, at its own place.
  running.spans = spans;
  return result;
}

/** Calls a value that was read from `owner`: `bind`, if it has that, and then `invoke`. */
export function callOn(owner: Value, callee: Value, args: readonly Value[]): Value {
  if (callee instanceof Closure) return callClosure(callee, owner, args);
  return call(firstFit(traitsOf(callee).operators.get("bind"), callee, [owner]) ?? callee, args);
}

export function bind(target: Value, receiver: Value): Bound {
  allocate(Size.closure);
  return new Bound(target, receiver);
}

function notCallable(callee: Value): ScriptError {
  const isType = callee instanceof Prototype;
  const reason = isType
    ? `${callee.name} has no constructor`
    : `${typeName(callee)} cannot be called`;
  const makers = isType
    ? [...callee.traits.statics.keys()].map((name) => `${callee.name}.${name}`)
    : [];
  const error = fault("UndefinedOperator", Part.Operator, reason, {
    operator: "invoke",
    labels: [[Part.Operator, typeName(callee)]],
    help: isType
      ? makers[0] && `it has ${makers.slice(0, 8).join(", ")}`
      : typeof callee === "number"
        ? "to multiply, write *, as in: 2 * (a + b)"
        : "it is a value already, so leave out the ()",
  });
  return noting(error, callee);
}

export function isCallable(value: Value): boolean {
  const plain = value instanceof Closure || value instanceof Native || value instanceof Bound;
  return plain || nativeOf(value) !== undefined;
}

/** Anything that can be called, as a built-in's parameter. */
export const callable: Hint<Value> = builtinHint("Function", isCallable);

/** How many arguments a callable takes, at least and at most. */
export function countsOf(callee: Value): [fewest: number, most: number] {
  if (callee instanceof Bound) return countsOf(callee.target);
  if (callee instanceof Closure) {
    const { required, params, hasRest } = callee.routine;
    return [required, hasRest ? Number.POSITIVE_INFINITY : params];
  }
  const { overloads = [] } = callee instanceof Native ? callee : (nativeOf(callee) ?? {});
  const fewest = Math.min(...overloads.map((overload) => overload.fewest));
  return [fewest, Math.max(0, ...overloads.map((overload) => overload.most))];
}

/** A function that was given to a built-in. Faults in calling it point at that argument. */
export class Callback {
  /** How many of the arguments on offer it gets. */
  private readonly count: number;
  /** The callee, if it is a closure that takes just those. */
  private readonly direct: Closure | undefined;

  /**
   * It is passed the `usual` arguments that it can take, and more only if it requires them. The
   * container that is being walked, `whole`, comes after all that are offered.
   */
  constructor(
    private readonly callee: Value,
    usual: number,
    private readonly offered: number,
    private readonly part: number = Part.Right,
    private readonly whole?: Value,
  ) {
    const [fewest, most] = countsOf(callee);
    this.count = Math.min(
      Math.max(fewest, Math.min(usual, most)),
      offered + Number(whole !== undefined),
    );
    const direct =
      callee instanceof Closure && callee.routine.arity === this.count && this.count > 0;
    this.direct = direct ? callee : undefined;
  }

  call(a: Value, b: Value = null, c: Value = null): Value {
    const { direct, count } = this;
    try {
      if (direct === undefined || count > 2) return this.indirectly([a, b, c]);
      return count === 1 ? direct.routine.run(direct, a) : direct.routine.run(direct, a, b);
    } catch (thrown) {
      throw reblame(thrown, this.part);
    }
  }

  private indirectly(args: Value[]): Value {
    spend(8);
    args[this.offered] = this.whole ?? null;
    return call(this.callee, args.slice(0, this.count));
  }

  /** Calls a predicate. */
  test(item: Value, index: Value): boolean {
    const result = this.call(item, index);
    if (typeof result === "boolean") return result;
    throw wrongResult(this.part, result, "Bool");
  }
}

/** The error for a callback, which stands at `part`, that gave a value of the wrong type. */
export function wrongResult(part: number, result: Value, expected: string): ScriptError {
  const reason = `this function must give ${expected}, but gave ${typeName(result)}`;
  return mismatch(part, result, [expected], { reason });
}
