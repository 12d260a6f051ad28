import {
  argumentCount,
  type Chunk,
  type Handler,
  type Instruction,
  type ProgramData,
  REGISTERS_PER_FUEL,
  WEIGHT_PER_FUEL,
  weightOf,
} from "./chunk.js";
import { handlerIndexes } from "./flow.js";
import { endsFlow, Op, type OperandKind, type RegisterKind, signatureOf } from "./opcodes.js";
import { Flaw, flawAt } from "./verifier-flaw.js";

/**
 * What a register is sure to hold. A narrower kind has the bits of the wider one too, so where two
 * paths meet, `&` gives what is true of both.
 */
export const Holds = {
  nothing: 0,
  /** A value, or nothing where an argument was left out. */
  parameter: 1,
  /** A value, or the mark of a method. */
  probe: 2,
  value: 1 | 2 | 4,
  box: 8,
  cursor: 16,
  counter: 32,
  /** An error, or nothing. */
  error: 64,
  caught: 64 | 128,
} as const;

/** What is sure at one place in the code. */
export class State {
  /** The weight of instructions that have been paid for and not yet run, on the dearest path. */
  credit = 0;
  /** A byte for each register, so that four are merged at once. */
  readonly kinds: Int32Array;

  constructor(registers: number) {
    this.kinds = new Int32Array((registers + 3) >> 2);
  }

  get(register: number): number {
    return ((this.kinds[register >> 2] as number) >> ((register & 3) << 3)) & 255;
  }

  set(register: number, holds: number): void {
    const change = (this.get(register) ^ holds) << ((register & 3) << 3);
    this.kinds[register >> 2] = (this.kinds[register >> 2] as number) ^ change;
  }

  narrow(register: number, holds: number): void {
    this.set(register, this.get(register) & holds);
  }

  meet({ kinds, credit }: State): void {
    for (let i = 0; i < kinds.length; i++)
      this.kinds[i] = (this.kinds[i] as number) & (kinds[i] as number);
    this.credit = Math.min(this.credit, credit);
  }
}

/** No fuel pays for verifying, so a program that would take too long or too much room is refused. */
export class Allowance {
  steps = 2 ** 28;
  words = 2 ** 24;
}

/**
 * Follows the kind of each register and the fuel that has been paid, and gives the state at each
 * `Resume`. One sweep is enough, as all jumps but `Loop` go forwards.
 */
export function verifyFlow(
  program: ProgramData,
  index: number,
  allowance = new Allowance(),
): ReadonlyMap<number, State> {
  return new Sweep(program, program.chunks[index] as Chunk, index, allowance).run();
}

class Sweep {
  /** What the jumps so far have brought to the instructions that are still ahead. */
  private readonly arrivals: (State | undefined)[];
  /** For each loop's head: its last `Loop`, and what the sweep has taken to be true there. */
  private readonly loops = new Map<number, { end: number; assumed?: State }>();
  private readonly resumes = new Map<number, State>();
  private readonly spare: State[] = [];

  constructor(
    private readonly program: ProgramData,
    private readonly chunk: Chunk,
    private readonly index: number,
    private readonly allowance: Allowance,
  ) {
    this.arrivals = new Array(chunk.instructions.length);
    chunk.instructions.forEach(({ op, args }, pc) => {
      if (op === Op.Loop) this.loops.set(args[0] as number, { end: pc });
    });
  }

  run(): ReadonlyMap<number, State> {
    const { instructions, handlers } = this.chunk;
    const guards = handlers.length > 0 ? handlerIndexes(this.chunk) : undefined;
    let state: State | undefined = this.entry();
    /** The handler whose target knows all that `state` does. */
    let informed: Handler | undefined;
    for (let pc = 0; pc < instructions.length; pc++) {
      const arrival = this.arrivals[pc];
      if (arrival) {
        if (state) this.absorb(arrival, state);
        [state, informed] = [arrival, undefined];
      }
      if (!state) continue;
      const loop = this.loops.size > 0 ? this.loops.get(pc) : undefined;
      if (loop) [loop.assumed, informed] = [this.enterLoop(state, pc, loop.end), undefined];
      const instruction = instructions[pc] as Instruction;
      if (instruction.op === Op.Resume) this.resumes.set(pc, this.copy(state));
      const handler = guards && handlers[guards[pc] as number];
      if (handler && handler !== informed) this.raise(state, handler);
      informed = handler;
      const written = this.step(state, instruction, pc);
      if (handler) this.inform(handler, state, written);
      if (!endsFlow(instruction.op)) continue;
      this.spare.push(state);
      state = undefined;
    }
    return this.resumes;
  }

  private entry(): State {
    const { chunk } = this;
    const state = this.fresh();
    const first = Number(chunk.takesSelf);
    for (let register = 0; register < argumentCount(chunk); register++) {
      const optional = register >= first + chunk.required && register < first + chunk.params.length;
      state.set(register, optional ? Holds.parameter : Holds.value);
    }
    state.credit = -WEIGHT_PER_FUEL * Math.floor(chunk.registers / REGISTERS_PER_FUEL);
    return state;
  }

  /** Pays for an instruction, checks its inputs, takes its jump, and gives the register that it wrote. */
  private step(state: State, instruction: Instruction, pc: number): number | undefined {
    const { op, args } = instruction;
    const { fixed, rest, jumps, out } = signatureOf(op);
    const first = args[0] as number;
    state.credit += (op === Op.Charge ? WEIGHT_PER_FUEL * first : 0) - weightOf(instruction);
    if (state.credit < 0) throw flawAt(this.index, pc, "is not covered by a charge");
    for (let i = 0; i < args.length; i++) {
      const { role, holds } = (fixed[i] ?? rest) as OperandKind;
      const register = args[i] as number;
      if (role !== "in" || register < 0) continue;
      const wanted = op === Op.Catch ? Holds.caught : this.kindOf(holds, instruction, i);
      if ((state.get(register) & wanted) !== wanted)
        throw flawAt(this.index, pc, `reads r${register}, which may not hold what it needs`);
    }
    if (op === Op.Loop) this.closeLoop(state, first, pc);
    else if (op === Op.JumpIfGiven) this.send(state, first, args[1] as number, Holds.value);
    else if (jumps) this.send(state, first);
    if (out < 0) return undefined;
    state.set(args[out] as number, this.result(instruction));
    return args[out];
  }

  private result(instruction: Instruction): number {
    const { fixed, out } = signatureOf(instruction.op);
    return this.kindOf((fixed[out] as OperandKind).holds, instruction, out);
  }

  private kindOf(holds: RegisterKind, { op, args }: Instruction, position: number): number {
    if (holds === "value") return Holds.value;
    if (holds !== "capture") return Holds[holds];
    const boxed =
      op === Op.Capture
        ? this.chunk.captures[args[1] as number]
        : this.program.chunks[args[1] as number]?.captures[position - 2];
    return boxed ? Holds.box : Holds.value;
  }

  /** Takes a jump, on which `register` may be known to hold something else. */
  private send(state: State, target: number, register?: number, holds = 0): void {
    const sent = this.copy(state);
    if (register !== undefined) sent.set(register, holds);
    const earlier = this.arrivals[target];
    if (earlier) this.absorb(earlier, sent);
    else this.arrivals[target] = sent;
  }

  private raise(state: State, { target, register }: Handler): void {
    this.send(state, target, register, Holds.caught);
  }

  /** Tells a handler of the one thing that an instruction changed, which spares a whole merge. */
  private inform({ target, register }: Handler, state: State, written: number | undefined): void {
    const arrival = this.arrivals[target] as State;
    arrival.credit = Math.min(arrival.credit, state.credit);
    if (written !== undefined && written !== register) arrival.narrow(written, state.get(written));
  }

  /** Forgets what the loop could make untrue. `closeLoop` checks that this was enough. */
  private enterLoop(state: State, head: number, end: number): State {
    const { instructions, handlers } = this.chunk;
    this.work(16 * (end - head + handlers.length));
    for (let pc = head; pc < end; pc++) {
      const instruction = instructions[pc] as Instruction;
      const { out } = signatureOf(instruction.op);
      if (out >= 0) state.narrow(instruction.args[out] as number, this.result(instruction));
    }
    for (const { target, register } of handlers)
      if (target > head && target <= end) state.narrow(register, Holds.caught);
    return this.copy(state);
  }

  private closeLoop({ kinds, credit }: State, head: number, pc: number): void {
    const assumed = this.loops.get(head)?.assumed;
    this.work(kinds.length);
    if (!assumed?.kinds.every((word, i) => ((kinds[i] as number) & word) === word))
      throw flawAt(this.index, pc, "closes a loop that was not entered at its head");
    if (credit < assumed.credit)
      throw flawAt(this.index, pc, "closes a loop whose passes are not paid for");
  }

  /** Merges `other` into `state`, and is done with it. */
  private absorb(state: State, other: State): void {
    this.work(state.kinds.length);
    state.meet(other);
    this.spare.push(other);
  }

  private copy({ kinds, credit }: State): State {
    const copy = this.spare.pop() ?? this.fresh();
    this.work(kinds.length);
    for (let i = 0; i < kinds.length; i++) copy.kinds[i] = kinds[i] as number;
    copy.credit = credit;
    return copy;
  }

  private fresh(): State {
    this.allowance.words -= this.chunk.registers >> 2;
    this.work(1);
    return new State(this.chunk.registers);
  }

  private work(steps: number): void {
    const { allowance, index } = this;
    allowance.steps -= steps;
    if (allowance.steps >= 0 && allowance.words >= 0) return;
    throw new Flaw(`chunk ${index} has too many variables and branches to verify`, index);
  }
}
