import { Op } from "../bytecode/opcodes.js";
import { Size } from "../values/value.js";

/** The bytes that an instruction allocates in either tier, given the length of its list. */
export function sizeOf(op: Op, count: number): number {
  const slots = Size.slot * count;
  if (op === Op.NewArray) return Size.array + slots;
  if (op === Op.Range) return 2 * Size.object;
  if (op === Op.NewTuple) return Size.tuple + slots;
  return op === Op.Closure ? Size.closure + slots : Size.object + slots;
}
