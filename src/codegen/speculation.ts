import { isArithmeticOp, Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import { Seen } from "../linker/seen.js";
import type { Site } from "../linker/site.js";
import { isPure } from "../protocol/overload.js";
import { Operands } from "./operands.js";

/**
 * A function that changes nothing can be started again. So it gets a second form, with fast paths
 * only, which on any miss calls the full form instead. That one is a third of the size, and engines
 * inline only what is small.
 */

const MOST_INSTRUCTIONS = 64;

const HARMLESS: ReadonlySet<Op> = new Set([
  ...[Op.Charge, Op.Move, Op.Jump, Op.Return, Op.JumpIfFalse, Op.JumpIfTrue, Op.JumpIfGiven],
  ...[Op.JumpIfNull, Op.JumpIfNotNull, Op.SkipAnd, Op.SkipOr, Op.And, Op.Or, Op.Negate, Op.Not],
  ...[Op.Equal, Op.NotEqual, Op.Less, Op.LessOrEqual, Op.Greater, Op.GreaterOrEqual, Op.Check],
  ...[
    Op.NewArray,
    Op.NewTuple,
    Op.NewRecord,
    Op.NewCase,
    Op.Closure,
    Op.Capture,
    Op.LoadBox,
    Op.LoadSlot,
  ],
  ...[Op.IsCase, Op.IsTuple, Op.IsBetween, Op.Unpack, Op.Item, Op.NoMatch, Op.Throw, Op.Probe],
]);

function isHarmless({ op, plans, seen }: Site): boolean {
  const pure = plans.every(({ overload }) => isPure(overload));
  if (isArithmeticOp(op)) return plans.length === 0 && seen === 0;
  if (op === Op.Get || op === Op.Index) return pure && (seen & Seen.HostRecord) === 0;
  return op === Op.CallMethod || op === Op.CallProbed ? pure && plans.length > 0 : HARMLESS.has(op);
}

export function canSpeculate({ chunk, sites }: Code): boolean {
  const plain = !chunk.async && !chunk.topLevel && chunk.handlers.length === 0;
  return plain && sites.length <= MOST_INSTRUCTIONS && sites.every(isHarmless);
}

/** Its charges are counted down in `fuel` and `bytes`, and taken only once the result is there. */
export class SpeculativeOperands extends Operands {
  override readonly speculative = true;

  override get otherwise(): string {
    return "break miss;";
  }

  override get mark(): string {
    return "";
  }

  override charge(fuel: number): string {
    return `fuel-=${fuel};`;
  }

  override pay(bytes: number): string {
    return `bytes-=${bytes};`;
  }
}
