import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Site } from "../linker/site.js";
import type { Activation } from "./activation.js";

/** Registers are on the engine's stack here, which must hold a thousand frames. */
export const MOST_REGISTERS = 80;

/** In instructions: one callee, and a function with all that is written into it. */
const LARGEST_CALLEE = 64;
const LARGEST_UNIT = 400;
const DEEPEST = 4;

/**
 * Decides which calls are written in place. An engine inlines by the size of the text, most of
 * which here is slow paths that never run, so it would pass over all but the least of functions.
 */
export class Inliner {
  /** `allowance` is how many instructions may be inlined in all. */
  constructor(private allowance: number) {}

  /** Whether to inline a call that `caller` makes at `site`. If so, it is counted. */
  admits(caller: Activation, site: Site, callee: Code): boolean {
    const { unit, level, width } = caller;
    const { instructions, handlers, async, topLevel } = callee.chunk;
    const size = instructions.length;
    const simple = !async && !topLevel && handlers.length === 0 && size <= LARGEST_CALLEE;
    const room =
      size <= this.allowance &&
      unit.code.sites.length + unit.inlined + size <= LARGEST_UNIT &&
      width + callee.registers < MOST_REGISTERS &&
      level < DEEPEST;
    if (!simple || !room || callee.loops || caller.occurrences(callee) > 1) return false;
    if (level === 0 && !isRepeated(site)) return false;
    this.allowance -= size;
    unit.inlined += size;
    return true;
  }
}

/** Whether it may well run often. A plain call outside the loops of a function that has some does not. */
function isRepeated({ code, pc, op }: Site): boolean {
  if (op !== Op.CallDirect && op !== Op.Call) return true;
  if (!code.loops) return !code.chunk.topLevel;
  return code.sites.some((end) => end.op === Op.Loop && end.target.pc <= pc && pc < end.pc);
}
