import type { Instruction } from "../bytecode/chunk.js";
import { Op, signatureOf } from "../bytecode/opcodes.js";
import { toScriptError } from "../protocol/failures.js";
import type { Layout } from "../protocol/script-type.js";
import { running, type Spans } from "../protocol/session.js";
import { locate } from "../source/fault.js";
import { isLimit, type ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import { Closure, type Frame } from "../values/closure.js";
import { type FieldKey, fitsShape, keyOf, type Shape } from "../values/fields.js";
import { meter, spend } from "../values/meter.js";
import type { Value } from "../values/value.js";
import type { Code } from "./code.js";
import type { CompiledLoop } from "./executable.js";
import { type Guard, passes } from "./guard.js";
import { OPERATIONS, type Operation } from "./operations.js";
import type { Plan } from "./plan.js";
import { Seen } from "./seen.js";

const NONE: readonly never[] = [];
/** No name has this key. A long name costs fuel to look up, so it must miss every fast path. */
const NO_KEY = "?" as FieldKey;
/** An engine takes about as long to throw through one frame as to do this much other work. */
const UNWINDING_FUEL = 200;
/** A fault has also had its reason, its labels and its help put into words. */
const FAULT_FUEL = 800;
const LONGEST_TRACE = 2000;
/** A site that has met more functions than this has no favourite. */
export const MOST_CALLEES = 2;

/**
 * One instruction of a linked chunk: its operands, decoded; what it has learnt of the values that
 * come by; and its way into the protocol. Both tiers fall back to `run`, so they cannot disagree.
 */
export class Site implements Spans {
  readonly op: Op;
  /** The register that it writes, and the first four operands that it reads. */
  readonly out: number = 0;
  readonly x: number = 0;
  readonly y: number = 0;
  readonly z: number = 0;
  readonly w: number = 0;
  /** The values of the first two, if they are constants. */
  private readonly constantX: Value = null;
  private readonly constantY: Value = null;
  /** How many of those four it has. */
  readonly inputs: number = 0;
  /** Its plain numbers, and indexes into the program's tables. */
  readonly n: number = 0;
  readonly m: number = 0;
  /** The operands that its `...` takes. */
  readonly list: readonly number[] = NONE;
  readonly hasList: boolean = false;
  readonly name: string = "";
  readonly key: FieldKey = NO_KEY;
  next: Site = this;
  /** Where it jumps to; or for a `Probe`, the call that it is for. */
  target: Site = this;

  /** Whether the next instruction jumps if this one's result is false. */
  tested = false;

  plans: readonly Plan[] = NONE;
  /** The values whose types lack the one operator that could make it do anything, such as `isNull`. */
  exempt: readonly Guard[] = NONE;
  /** The functions of this program that it has called as closures; or if it is a built-in's, called back. */
  callees: readonly Code[] = NONE;
  /** How often it has tried to make a plan. A site that meets too many types stops trying. */
  attempts = 0;
  seen = 0;
  /** The shape that it makes, or tests for. */
  shape: Shape | undefined = undefined;
  /** For an `IsCase`, the layout that its shape is of. */
  layout: Layout | undefined = undefined;
  /** The generation of code in which it last learnt something. */
  learntIn = -1;
  /** For a `Loop`: the passes until it is hot, and its generated code. */
  passesLeft = 0;
  compiled: CompiledLoop | undefined = undefined;
  private dead: readonly number[] | undefined = undefined;
  private readonly operation: Operation | undefined;

  constructor(
    readonly code: Code,
    readonly instruction: Instruction,
    readonly pc: number,
  ) {
    const { op, args } = instruction;
    const { fixed, rest } = signatureOf(op);
    this.op = op;
    this.operation = OPERATIONS[op];
    let numbers = 0;
    for (let i = 0; i < fixed.length; i++) {
      const arg = args[i] as number;
      const role = fixed[i]?.role;
      if (role === "out") this.out = arg;
      else if (role === "name") {
        this.name = code.executable.constants[arg] as string;
        if (fitsShape(this.name)) this.key = keyOf(this.name);
      } else if (role === "in") {
        const index = this.inputs++;
        if (index === 0) this.x = arg;
        else if (index === 1) this.y = arg;
        else if (index === 2) this.z = arg;
        else this.w = arg;
      } else if (role !== "jump") {
        if (numbers++ === 0) this.n = arg;
        else this.m = arg;
      }
    }
    if (this.x < 0) this.constantX = code.executable.constants[~this.x] as Value;
    if (this.y < 0) this.constantY = code.executable.constants[~this.y] as Value;
    this.hasList = rest !== undefined;
    if (rest) this.list = args.slice(fixed.length);
  }

  /** `probes` holds the last `Probe` so far into each register. */
  connect(sites: readonly Site[], probes: Site[]): void {
    if (this.op === Op.Probe) probes[this.out] = this;
    const probe = this.op === Op.CallProbed ? probes[this.y] : undefined;
    if (probe?.name === this.name) probe.target = this;
    this.next = sites[this.pc + 1] ?? this;
    if (signatureOf(this.op).jumps) this.target = sites[this.instruction.args[0] as number] as Site;
    const { next } = this;
    this.tested = (next.op === Op.JumpIfFalse || next.op === Op.SkipAnd) && next.x === this.out;
    if (this.op === Op.Loop) this.passesLeft = this.code.executable.loopPatience;
  }

  // These two are small enough that an engine always inlines them.
  first(registers: readonly (Value | undefined)[]): Value {
    const { x } = this;
    return x < 0 ? this.constantX : (registers[x] as Value);
  }

  second(registers: readonly (Value | undefined)[]): Value {
    const { y } = this;
    return y < 0 ? this.constantY : (registers[y] as Value);
  }

  /** Where to go on after giving a Bool, with the jump that tests it already taken. */
  after(result: boolean): Site {
    const { next } = this;
    return this.tested ? (result ? next.next : next.target) : next;
  }

  /**
   * Does all that the instruction means, given the values of its inputs and then of its list. One
   * that may jump gives `undefined` to say so.
   */
  run(x?: unknown, y?: unknown, z?: unknown, w?: unknown): Value | undefined {
    running.spans = this;
    return (this.operation as Operation)(this, x as never, y as never, z as never, w as never);
  }

  originOf(part: number): Origin | undefined {
    const { spans } = this.instruction;
    const start = spans[2 * part] ?? -1;
    return start < 0
      ? undefined
      : this.code.executable.origin(this.code.chunk.source, start, spans[2 * part + 1] as number);
  }

  /** Notes that it has met a kind of value for which generated code could have a fast path. */
  saw(kind: number): void {
    if ((this.seen & kind) === 0) this.learntIn = this.code.executable.generation;
    this.seen |= kind;
    this.missed();
  }

  /** Notes the first shape that it copies. */
  sawShape(shape: Shape): void {
    this.shape ??= shape;
    if (shape === this.shape) this.saw(Seen.Fields);
  }

  /** Notes a callee that no fast path was written for. */
  met(callee: Value | undefined): void {
    const { callees, code } = this;
    if (callees.length > MOST_CALLEES || !(callee instanceof Closure)) return;
    const routine = callee.routine as Code;
    if (routine.executable !== code.executable) return;
    if (!callees.includes(routine)) {
      this.callees = [...callees, routine];
      this.learntIn = code.executable.generation;
    }
    this.missed();
  }

  /** Counts towards generating the code again, if this site knows more than its code does. */
  missed(): void {
    const { executable } = this.code;
    if (this.learntIn === executable.generation && --executable.missesLeft <= 0)
      executable.tiering.strained(executable);
  }

  /** For a probe: whether its call has a plan for this receiver, so that the member is a method. */
  probesMethod(owner: Value): boolean {
    const { plans } = this.target;
    for (let i = 0; i < plans.length; i++)
      if (passes(plans[i]?.guards[0] as Guard, owner)) return true;
    return false;
  }

  /** Lets in the result of a planned call that did not pass the quick test. */
  admit(plan: Plan, result: unknown): Value {
    running.spans = this;
    return plan.admit(result);
  }

  /** Stops a frame at this `Await`. What it will not need again is let go, so no image holds it. */
  suspend(frame: Frame, awaited: Value): void {
    frame.pc = this.pc + 1;
    frame.outcome = awaited;
    this.dead ??= this.code.deadAt(frame.pc);
    for (const register of this.dead) frame.registers[register] = undefined;
    spend(2 + (this.code.registers >> 3));
  }

  /** Gives what was thrown here its span, and adds this frame to its trace. */
  unwind(thrown: unknown): ScriptError {
    const error = toScriptError(thrown);
    // Booked but not checked: the next charge will notice, and this must not throw.
    if (!isLimit(error))
      meter.fuel -= error.trace.length > 0 || error.code === "Thrown" ? UNWINDING_FUEL : FAULT_FUEL;
    if (this.op === Op.Rethrow && error.origin) return error;
    const { blame, trace } = error;
    if (blame?.inCaller) error.blame = { ...blame, inCaller: false };
    else locate(error, (part) => this.originOf(part));
    const origin =
      (trace.length === 0 && !blame?.inCaller && this.covers(error.origin)) ||
      this.code.originAt(this.pc);
    if (trace.length < LONGEST_TRACE) trace.push({ name: this.code.name, origin });
    return error;
  }

  private covers(origin: Origin | undefined): Origin | undefined {
    return origin?.source === this.code.origin.source ? origin : undefined;
  }

  /** As `unwind`, for a handler. A limit's error goes on past it. */
  caught(thrown: unknown): ScriptError {
    const error = toScriptError(thrown);
    if (isLimit(error)) throw error;
    return this.unwind(error);
  }
}
