import type { Hint } from "../protocol/hint.js";
import { NativeOverload, type Overload } from "../protocol/overload.js";
import type { ScriptOverload, ScriptType } from "../protocol/script-type.js";
import type { Closure } from "../values/closure.js";
import type { Fields, Shape } from "../values/fields.js";
import { meter } from "../values/meter.js";
import type { Rope } from "../values/text.js";
import type { Value } from "../values/value.js";
import { type Guard, passes } from "./guard.js";

/**
 * An inline cache's entry: for operands that pass these guards, dispatch comes to this overload,
 * and the hints convert nothing. So the overload can be called as it is.
 */
export class Plan {
  /** The test that spares a host's result its hint. */
  readonly result: Guard | undefined;
  /** The shape of the first operand, if that is a struct or a variant. */
  readonly shape: Shape | undefined;
  private readonly method: number;
  private readonly opensRopes: boolean;
  private readonly native: NativeOverload | undefined;

  constructor(
    readonly guards: readonly Guard[],
    readonly overload: NativeOverload | ScriptOverload,
    /** Whether the right operand is the receiver. */
    readonly reflected: boolean,
    /** Whether the value is the left operand, changed in place. */
    readonly inPlace: boolean,
    /** Whether a struct's annotations chose the overload, and so must have been evaluated. */
    readonly annotated: boolean,
    resultGuard: (hint: Hint) => Guard | undefined,
  ) {
    this.native = overload instanceof NativeOverload ? overload : undefined;
    this.opensRopes = guards.some((_, i) => this.opens(i));
    this.shape = guards[0]?.kind === "shape" ? guards[0].of : undefined;
    this.method = overload instanceof NativeOverload || overload.isOperator ? -1 : overload.index;
    this.result = resultGuard((overload as Overload).returns);
  }

  fits(operands: readonly Value[]): boolean {
    const { guards } = this;
    for (let i = 0; i < guards.length; i++)
      if (!passes(guards[i] as Guard, operands[i])) return false;
    return !this.annotated || typeAt(operands, Number(this.reflected)).annotations !== undefined;
  }

  /** The closure to call, if the plan is for a script's method, which takes any arguments. */
  methodOf(receiver: Fields): Closure | undefined {
    return this.method < 0 ? undefined : (receiver.$type as ScriptType).closures[this.method];
  }

  run(operands: readonly Value[]): Value {
    const { native } = this;
    const given = this.opensRopes ? operands.map((each, i) => this.opened(each, i)) : operands;
    const ordered = this.reflected ? [given[1] as Value, given[0] as Value] : given;
    let value: Value;
    if (native) {
      const result = apply(native.run, ordered, native.terms.takesSelf ? 0 : 1);
      const plain =
        native.trusted || (this.result && passes(this.result, result) && meter.fuel >= 0);
      value = plain ? (result as Value) : native.admit(result);
    } else {
      const closure = typeAt(ordered, 0).closures[
        (this.overload as ScriptOverload).index
      ] as Closure;
      const { routine } = closure;
      value =
        ordered.length === 1 ? routine.run(closure, ordered[0]) : routine.run(closure, ...ordered);
    }
    return this.inPlace ? (operands[0] as Value) : value;
  }

  /** Whether an operand is a Rope, of which the callback gets the text. */
  opens(index: number): boolean {
    return this.native !== undefined && this.guards[index]?.kind === "rope";
  }

  private opened(operand: Value, index: number): Value {
    return this.opens(index) ? (operand as Rope).text : operand;
  }

  admit(result: unknown): Value {
    return (this.native as NativeOverload).admit(result);
  }
}

function typeAt(operands: readonly Value[], index: number): ScriptType {
  return (operands[index] as Fields).$type as ScriptType;
}

function apply(
  run: (...args: unknown[]) => unknown,
  operands: readonly Value[],
  from: number,
): unknown {
  switch (operands.length - from) {
    case 1:
      return run(operands[from]);
    case 2:
      return run(operands[from], operands[from + 1]);
    case 3:
      return run(operands[from], operands[from + 1], operands[from + 2]);
    default:
      return run(...operands.slice(from));
  }
}
