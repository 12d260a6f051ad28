import { type Handler, REGISTERS_PER_FUEL, WEIGHT_PER_FUEL, weightOf } from "../bytecode/chunk.js";
import { endsFlow, Op, signatureOf } from "../bytecode/opcodes.js";
import type { Span } from "../syntax/tree.js";

/** A register, or if negative, a constant. */
export type Operand = number;

/** The spans of an instruction's parts, in the order of `Part`. */
export type Parts = readonly (Span | undefined)[];

const NO_SPANS: readonly number[] = [];

/** A place in the code, to which jumps may be emitted before it is known. */
export class Label {
  pc = -1;
  readonly uses: number[][] = [];
}

/** What a function, a branch or a loop pass holds, apart from those nested in it. */
interface Cost {
  nodes: number;
  weight: number;
}

/** One chunk's instructions, registers and labels, and the price of each stretch of it. */
export class Emitter {
  readonly instructions: { op: Op; args: number[]; spans: readonly number[] }[] = [];
  readonly handlers: Handler[] = [];
  /** The first free register. Registers are a stack: setting this back frees those above. */
  top = 0;
  registers = 0;
  cost: Cost = { nodes: 0, weight: 0 };
  private lastLabel = -1;

  get pc(): number {
    return this.instructions.length;
  }

  /** Whether, as far as the instructions show, control can come to the next one. */
  get reachable(): boolean {
    return this.lastLabel === this.pc || !endsFlow(this.instructions.at(-1)?.op ?? Op.Charge);
  }

  allocate(): number {
    this.registers = Math.max(this.registers, this.top + 1);
    return this.top++;
  }

  emit(op: Op, args: number[], parts?: Parts): void {
    let spans = NO_SPANS;
    if (parts) {
      const flat = new Array<number>(2 * parts.length);
      for (let i = 0; i < parts.length; i++) {
        flat[2 * i] = parts[i]?.start ?? -1;
        flat[2 * i + 1] = parts[i]?.end ?? -1;
      }
      spans = flat;
    }
    const instruction = { op, args, spans };
    this.cost.weight += weightOf(instruction);
    this.instructions.push(instruction);
  }

  /** Emits an instruction whose result takes the place of the temporaries from `base` up. */
  produce(op: Op, base: number, args: readonly number[], parts?: Parts): Operand {
    this.top = base;
    const out = this.allocate();
    this.emit(op, [out, ...args], parts);
    return out;
  }

  jump(op: Op, label: Label, args: readonly number[] = [], parts?: Parts): void {
    if (op === Op.Jump && !this.reachable) return;
    const all = [label.pc, ...args];
    label.uses.push(all);
    this.emit(op, all, parts);
  }

  place(label: Label): Label {
    label.pc = this.pc;
    this.lastLabel = this.pc;
    for (const args of label.uses) args[0] = label.pc;
    return label;
  }

  /** `base` is where the temporaries start. One that was just computed is computed in `to` instead. */
  move(to: number, from: Operand, base = Number.POSITIVE_INFINITY): void {
    if (to === from) return;
    const last = this.instructions.at(-1);
    if (
      from >= base &&
      this.lastLabel < this.pc &&
      last?.args[0] === from &&
      signatureOf(last.op).out === 0
    )
      last.args[0] = to;
    else this.emit(Op.Move, [to, from]);
  }

  /**
   * Emits a stretch that pays on entry: 1 for each syntax node that `work` counts. `loop` is the
   * span for running out; without one, the error points at the call that led here.
   */
  charged(loop: Span | undefined, work: () => void, already: Cost = { nodes: 0, weight: 0 }): void {
    const outer = this.cost;
    const args = [0];
    const isEntry = this.pc === 0;
    this.cost = already;
    this.emit(Op.Charge, args, loop && [loop]);
    work();
    const { nodes, weight } = this.cost;
    const frame = isEntry ? Math.floor(this.registers / REGISTERS_PER_FUEL) : 0;
    args[0] = Math.max(nodes, Math.ceil(weight / WEIGHT_PER_FUEL)) + frame;
    this.cost = outer;
  }
}
