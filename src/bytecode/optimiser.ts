import { packed } from "../values/packed.js";
import type { Chunk, Handler, Instruction, ProgramData } from "./chunk.js";
import { ConstantPool } from "./constant-pool.js";
import { handlerIndexes, isLive, liveRegisters, targetOf, writtenBy } from "./flow.js";
import { endsFlow, Op, operandKind } from "./opcodes.js";

/**
 * Folds constants, shortens jumps and drops dead code, until nothing more changes; so a second run
 * changes nothing. It moves no Charge, and folds only what can neither fail nor cost fuel.
 */
export function optimise(program: ProgramData): ProgramData {
  const pool = new ConstantPool(program.constants);
  const chunks = packed(program.chunks, (chunk) => {
    const draft = new Draft(chunk, pool);
    let rounds = 0;
    while (rounds < MOST_ROUNDS && draft.improve()) rounds++;
    return rounds > 0 && rounds < MOST_ROUNDS
      ? { ...chunk, instructions: draft.instructions, handlers: draft.handlers }
      : chunk;
  });
  return { ...program, chunks, constants: pool.constants };
}

/** No limit bounds a compile. A chunk that has not settled by then is left as it was, every time. */
const MOST_ROUNDS = 8;

const FOLDS: Partial<Record<Op, (a: number, b: number) => number | boolean>> = {
  [Op.Add]: (a, b) => a + b,
  [Op.Sub]: (a, b) => a - b,
  [Op.Mul]: (a, b) => a * b,
  [Op.Div]: (a, b) => a / b,
  [Op.Rem]: (a, b) => a % b,
  [Op.Equal]: (a, b) => a === b,
  [Op.NotEqual]: (a, b) => a !== b,
  [Op.Less]: (a, b) => a < b,
  [Op.LessOrEqual]: (a, b) => a <= b,
  [Op.Greater]: (a, b) => a > b,
  [Op.GreaterOrEqual]: (a, b) => a >= b,
};

/** For the jumps that test a Bool, the one on which they are taken. */
const TAKEN_ON: Partial<Record<Op, boolean>> = {
  [Op.JumpIfFalse]: false,
  [Op.SkipAnd]: false,
  [Op.JumpIfTrue]: true,
  [Op.SkipOr]: true,
};

/** A chunk's code while it is being changed. */
class Draft {
  instructions: Instruction[];
  handlers: readonly Handler[];
  private changed = false;
  private folded = false;

  constructor(
    private readonly chunk: Chunk,
    private readonly pool: ConstantPool,
  ) {
    this.instructions = [...chunk.instructions];
    this.handlers = chunk.handlers;
  }

  improve(): boolean {
    this.changed = false;
    this.foldConstants();
    this.threadJumps();
    this.dropDeadCode();
    return this.changed;
  }

  private replace(
    pc: number,
    op: Op,
    args: readonly number[],
    spans: readonly number[] = [],
  ): void {
    this.instructions[pc] = { op, args, spans };
    this.changed = true;
  }

  /**
   * Along each run of code that has one way in, uses a constant in place of a register that holds
   * it. A run goes on past a branch that it settles: a round for each would take quadratic time.
   */
  private foldConstants(): void {
    const { instructions, handlers } = this;
    const guarded = handlers.length > 0 ? handlerIndexes(this) : undefined;
    /** The instructions that live code leads to, other than by the present run. */
    const joins = new Uint8Array(instructions.length + 1);
    const known = new Map<number, number>();
    const loops = new Set<number | undefined>();
    for (const { op, args } of instructions) if (op === Op.Loop) loops.add(args[0]);
    /** Where the present run goes next, if it has not ended. */
    let next: number | undefined = 0;
    for (let pc = 0; pc < instructions.length; pc++) {
      if (pc !== next && !joins[pc]) continue;
      if (pc !== next && next !== undefined) joins[next] = 1;
      if (known.size > 0 && (joins[pc] || loops.has(pc))) known.clear();
      if (known.size > 0) this.substitute(pc, known);
      this.fold(pc);
      const result = instructions[pc] as Instruction;
      const target = targetOf(result);
      const handler = guarded && handlers[guarded[pc] as number];
      if (handler) joins[handler.target] = 1;
      if (result.op === Op.Jump) next = target;
      else {
        next = endsFlow(result.op) ? undefined : pc + 1;
        if (target !== undefined) joins[target] = 1;
      }
      const written = writtenBy(result);
      if (written === undefined) continue;
      if (result.op === Op.Move && (result.args[1] as number) < 0)
        known.set(written, result.args[1] as number);
      else known.delete(written);
    }
  }

  private substitute(pc: number, known: ReadonlyMap<number, number>): void {
    const { op, args, spans } = this.instructions[pc] as Instruction;
    const isKnown = (arg: number, i: number): boolean =>
      known.has(arg) && operandKind(op, i).role === "in" && operandKind(op, i).holds === "value";
    if (!args.some(isKnown)) return;
    const constants = packed(args, (arg, i) =>
      isKnown(arg, i) ? (known.get(arg) as number) : arg,
    );
    this.replace(pc, op, constants, spans);
    this.folded = true;
  }

  private fold(pc: number): void {
    const { op, args } = this.instructions[pc] as Instruction;
    if (!((args[1] as number) < 0)) return;
    const [first = 0, left = 0, right = 0] = args;
    const a = this.pool.constants[~left];
    const b = right < 0 ? this.pool.constants[~right] : undefined;
    let value: number | boolean | undefined;
    if (typeof a === "number")
      value = op === Op.Negate ? -a : typeof b === "number" ? FOLDS[op]?.(a, b) : undefined;
    else if (typeof a === "boolean" && op === Op.Not) value = !a;
    else if (typeof a === "boolean" && op in TAKEN_ON)
      this.replace(pc, Op.Jump, [TAKEN_ON[op] === a ? first : pc + 1]);
    if (value !== undefined) this.replace(pc, Op.Move, [first, ~this.pool.indexOf(value)]);
  }

  /** Sends a jump straight to where the jump that it lands on would go. */
  private threadJumps(): void {
    // A loop or a guarded range must keep its one way in.
    const entrances = new Set(this.handlers.map(({ start }) => start));
    for (let pc = this.instructions.length - 1; pc >= 0; pc--) {
      const instruction = this.instructions[pc] as Instruction;
      const { op, args, spans } = instruction;
      const target = targetOf(instruction);
      if (target === undefined) continue;
      if (op === Op.Loop) entrances.add(target);
      const landing = this.instructions[target];
      if (!landing || entrances.has(target)) continue;
      const sameTest = op in TAKEN_ON && landing.op in TAKEN_ON && landing.args[1] === args[1];
      if (landing.op !== Op.Jump && !sameTest) continue;
      const onward =
        sameTest && TAKEN_ON[op] !== TAKEN_ON[landing.op]
          ? target + 1
          : (landing.args[0] as number);
      this.replace(pc, op, [onward, ...args.slice(1)], spans);
    }
  }

  private dropDeadCode(): void {
    const { instructions } = this;
    const keep = this.reachable();
    const live = this.folded ? liveRegisters(this, this.chunk.registers) : undefined;
    // Backwards, so that each jump knows which instruction will come to follow it.
    let following = instructions.length;
    let dropped = false;
    for (let pc = instructions.length - 1; pc >= 0; pc--) {
      const { op, args } = instructions[pc] as Instruction;
      const first = args[0] as number;
      if (op === Op.Jump && first <= following) keep[pc] = 0;
      if (op === Op.Move && (first === args[1] || (live && !isLive(live[pc + 1], first))))
        keep[pc] = 0;
      if (keep[pc]) following = pc;
      else dropped = true;
    }
    if (dropped) this.compact(keep);
  }

  private reachable(): Uint8Array {
    const { instructions, handlers } = this;
    const guarded = handlers.length > 0 ? handlerIndexes(this) : undefined;
    const reached = new Uint8Array(instructions.length + 1);
    reached[0] = 1;
    // One sweep is enough: a loop is entered at its start, and every other edge goes forwards.
    instructions.forEach((instruction, pc) => {
      if (!reached[pc]) return;
      const target = targetOf(instruction);
      const handler = guarded && handlers[guarded[pc] as number];
      if (!endsFlow(instruction.op)) reached[pc + 1] = 1;
      if (target !== undefined) reached[target] = 1;
      if (handler) reached[handler.target] = 1;
    });
    return reached;
  }

  private compact(keep: Uint8Array): void {
    const moved = [0];
    for (let pc = 0; pc < this.instructions.length; pc++)
      moved.push((moved[pc] as number) + (keep[pc] as number));
    const at = (pc: number): number => moved[pc] as number;
    const reached = this.reachable();
    this.handlers = this.handlers
      .filter(({ start, end, target }) => at(start) < at(end) && reached[target])
      .map(({ start, end, target, register }) => ({
        start: at(start),
        end: at(end),
        target: at(target),
        register,
      }));
    this.instructions = packed(
      this.instructions.filter((_, pc) => keep[pc]),
      (instruction) => {
        const { op, args, spans } = instruction;
        const target = targetOf(instruction);
        return target === undefined ? instruction : { op, args: args.with(0, at(target)), spans };
      },
    );
    this.changed = true;
  }
}
