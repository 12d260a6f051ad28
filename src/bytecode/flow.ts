import type { Chunk, Instruction } from "./chunk.js";
import { endsFlow, operandKind, signatureOf } from "./opcodes.js";

/** What the passes over a chunk need to know about where control and values go. */

type Code = Pick<Chunk, "instructions" | "handlers">;

export function targetOf({ op, args }: Instruction): number | undefined {
  return signatureOf(op).jumps ? args[0] : undefined;
}

export function writtenBy({ op, args }: Instruction): number | undefined {
  const { out } = signatureOf(op);
  return out < 0 ? undefined : args[out];
}

export function readBy({ op, args }: Instruction): number[] {
  return args.filter((arg, i) => arg >= 0 && operandKind(op, i).role === "in");
}

/** Marks the instructions that can be reached other than from the one before. */
export function labelsOf({ instructions, handlers }: Code): Uint8Array {
  const labels = new Uint8Array(instructions.length + 1);
  for (const instruction of instructions) {
    const target = targetOf(instruction);
    if (target !== undefined) labels[target] = 1;
  }
  for (const { target } of handlers) labels[target] = 1;
  return labels;
}

/** For each instruction, the index of its innermost handler, or -1. */
export function handlerIndexes({ instructions, handlers }: Code): Int32Array {
  const indexes = new Int32Array(instructions.length).fill(-1);
  // Where each handler's range starts, the end of the widest so far: inner ranges are jumped over.
  const ends = new Map<number, number>();
  handlers.forEach(({ start, end }, index) => {
    for (let pc = start; pc < end; ) {
      if (indexes[pc] === -1) indexes[pc++] = index;
      else pc = Math.max(pc + 1, ends.get(pc) ?? 0);
    }
    ends.set(start, end);
  });
  return indexes;
}

/** No limit bounds a compile, so an analysis that would take more steps than this is given up. */
const MOST_STEPS = 2 ** 21;

/** For each instruction, a bit for each register that may be read before it is next written. */
export function liveRegisters(code: Code, registers: number): bigint[] | undefined {
  const { instructions, handlers } = code;
  const sweep = instructions.length * (1 + registers / 256);
  const guarded = handlerIndexes(code);
  const live = new Array<bigint>(instructions.length + 1).fill(0n);
  const bit = (register: number): bigint => 1n << BigInt(register);
  // Each sweep carries a read out through one more loop, so there are few.
  for (let changed = true, steps = sweep; changed; steps += sweep) {
    if (steps > MOST_STEPS) return undefined;
    changed = false;
    for (let pc = instructions.length - 1; pc >= 0; pc--) {
      const instruction = instructions[pc] as Instruction;
      const target = targetOf(instruction);
      const written = writtenBy(instruction);
      const handler = handlers[guarded[pc] as number];
      let set = endsFlow(instruction.op) ? 0n : (live[pc + 1] as bigint);
      if (written !== undefined) set &= ~bit(written);
      if (target !== undefined) set |= live[target] as bigint;
      if (handler) set |= (live[handler.target] as bigint) & ~bit(handler.register);
      for (const register of readBy(instruction)) set |= bit(register);
      changed ||= set !== live[pc];
      live[pc] = set;
    }
  }
  return live;
}

export function isLive(set: bigint | undefined, register: number): boolean {
  return (((set ?? 0n) >> BigInt(register)) & 1n) === 1n;
}
