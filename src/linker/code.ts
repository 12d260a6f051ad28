import { argumentCount, type Chunk, type Handler } from "../bytecode/chunk.js";
import { handlerIndexes, isLive, labelsOf, liveRegisters } from "../bytecode/flow.js";
import { Op } from "../bytecode/opcodes.js";
import { running } from "../protocol/session.js";
import { Part } from "../source/blame.js";
import type { Origin } from "../source/source.js";
import { type Closure, Frame, type Routine } from "../values/closure.js";
import { allocate } from "../values/meter.js";
import { packed } from "../values/packed.js";
import { Size, type Value } from "../values/value.js";
import type { Executable } from "./executable.js";
import { Site } from "./site.js";

/** A chunk, linked. Both tiers call it in one way, so each function may be in either. */
export class Code implements Routine {
  readonly name: string;
  readonly takesSelf: boolean;
  readonly required: number;
  readonly params: number;
  readonly hasRest: boolean;
  readonly arity: number;
  /** How many registers hold arguments on entry, and how many there are. */
  readonly arguments: number;
  readonly registers: number;
  /** What a call takes from the limit on depth. */
  readonly depth: number;
  /** Whether the interpreter may run a call of it without going through `run`. */
  interpreted: boolean;
  run: (this: Code, closure: Closure, ...args: (Value | undefined)[]) => Value;
  resume: (this: Code, frame: Frame) => void;
  /** The first instruction, once `sites` has been asked for. */
  entry: Site | undefined = undefined;
  private linked: Site[] | undefined = undefined;
  private guarded: Int32Array | undefined = undefined;
  private labels: Uint8Array | undefined = undefined;
  private liveness: bigint[] | null | undefined = undefined;

  constructor(
    readonly executable: Executable,
    readonly chunk: Chunk,
    readonly index: number,
  ) {
    const { interpreter } = executable.tiering;
    this.name = chunk.name;
    this.takesSelf = chunk.takesSelf;
    this.required = chunk.required;
    this.params = chunk.params.length;
    this.hasRest = chunk.hasRest;
    this.arity = chunk.takesSelf || chunk.hasRest ? -1 : this.params;
    this.arguments = argumentCount(chunk);
    this.registers = chunk.registers;
    this.depth = chunk.topLevel ? 0 : 1;
    this.interpreted = !chunk.async;
    this.run = chunk.async ? spawn : interpreter.run;
    this.resume = interpreter.resume;
  }

  /** One for each instruction. A function that never runs never needs them. */
  get sites(): readonly Site[] {
    if (!this.linked) {
      const sites = packed(
        this.chunk.instructions,
        (instruction, pc) => new Site(this, instruction, pc),
      );
      const probes: Site[] = [];
      for (const site of sites) site.connect(sites, probes);
      this.linked = sites;
      this.entry = sites[0];
    }
    return this.linked;
  }

  /** Runs a call in the interpreter, whatever code has been generated. */
  interpret(closure: Closure, ...args: (Value | undefined)[]): Value {
    return this.executable.tiering.interpreter.run.call(this, closure, ...args);
  }

  /** The same, for an async call's frame. */
  interpretFrame(frame: Frame): void {
    this.executable.tiering.interpreter.resume.call(this, frame);
  }

  get loops(): boolean {
    return this.chunk.instructions.some(({ op }) => op === Op.Loop);
  }

  get origin(): Origin {
    return this.executable.origin(this.chunk.source, ...this.chunk.span);
  }

  /** Has its hot loops generated again, when they next go round. */
  forgetLoops(): void {
    for (const site of this.linked ?? []) site.compiled = undefined;
  }

  originAt(pc: number): Origin {
    return this.sites[pc]?.originOf(Part.Action) ?? this.origin;
  }

  handlerAt(pc: number): Handler | undefined {
    if (this.chunk.handlers.length === 0) return undefined;
    this.guarded ??= handlerIndexes(this.chunk);
    return this.chunk.handlers[this.guarded[pc] as number];
  }

  /** The registers whose contents no longer matter at an instruction. */
  deadAt(pc: number): number[] {
    return Array.from({ length: this.registers }, (_, i) => i).filter((i) => this.isDead(i, pc));
  }

  isDead(register: number, pc: number): boolean {
    if (this.liveness === undefined)
      this.liveness = liveRegisters(this.chunk, this.registers) ?? null;
    return this.liveness !== null && !isLive(this.liveness[pc], register);
  }

  /** Whether an instruction can be reached other than from the one before. */
  isLabel(pc: number): boolean {
    this.labels ??= labelsOf(this.chunk);
    return this.labels[pc] === 1;
  }
}

/** Calls an async function: its frame goes on the heap, and the scheduler runs it. */
function spawn(this: Code, closure: Closure, ...args: (Value | undefined)[]): Value {
  allocate(Size.slot * this.registers);
  const registers = new Array<Value | undefined>(this.registers);
  for (let i = 0; i < args.length; i++) registers[i] = args[i];
  return running.session.tasks.spawn(new Frame(this, closure, registers));
}
