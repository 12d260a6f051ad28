import type { Source } from "../source/source.js";
import { argumentCount, type Chunk, type Instruction, type ProgramData } from "./chunk.js";
import { handlerIndexes, labelsOf } from "./flow.js";
import { endsFlow, isArithmeticOp, Op, type OperandKind, signatureOf } from "./opcodes.js";
import { Flaw, flawAt, within } from "./verifier-flaw.js";

/** The checks that hold of every instruction, reachable or not: code is generated for them all. */

/** Plain numbers are written into generated code, and must stay small integers there. */
const MOST_INT = 2 ** 29;
/** Longer lists of arguments go in an array, and stay off the engine's stack. */
const MOST_ARGUMENTS = 255;

export function isSpan({ text }: Source, start: number, end: number): boolean {
  return within(end, text.length + 1) && within(start, end + 1);
}

export function verifyInstructions(program: ProgramData, chunk: Chunk, index: number): void {
  const { instructions } = chunk;
  const last = instructions.at(-1);
  if (instructions[0]?.op !== Op.Charge || !last || !endsFlow(last.op))
    throw new Flaw(`chunk ${index} must start with a charge, and not run off its end`, index);
  verifyHandlers(chunk, index);
  let paired = false;
  for (let pc = 0; pc < instructions.length; pc++) {
    const instruction = instructions[pc] as Instruction;
    const reason =
      badOperand(program, chunk, instruction, pc) ??
      badSpan(program.sources[chunk.source] as Source, instruction) ??
      badUse(program, chunk, instruction);
    if (reason) throw flawAt(index, pc, reason);
    paired ||= opensPair(program, instruction) || instruction.op === Op.Resume;
  }
  if (paired) verifyPairs(program, chunk, index);
}

function badOperand(
  program: ProgramData,
  chunk: Chunk,
  { op, args }: Instruction,
  pc: number,
): string | undefined {
  if (Op[op] === undefined) return `has the unknown opcode ${op}`;
  const { fixed, rest, jumps } = signatureOf(op);
  if (rest ? args.length < fixed.length : args.length !== fixed.length)
    return `has ${args.length} operands`;
  for (let i = 0; i < args.length; i++) {
    const kind = (fixed[i] ?? rest) as OperandKind;
    if (!fitsOperand(program, chunk, kind, args[i] as number))
      return `has ${args[i]} for its "${kind.role}" operand, which is out of range`;
  }
  if (jumps && (args[0] as number) <= pc !== (op === Op.Loop)) return "jumps the wrong way";
  return undefined;
}

function fitsOperand(
  { constants, chunks, slots, links, shapes, layouts }: ProgramData,
  { registers, instructions }: Chunk,
  { role, holds }: OperandKind,
  operand: number,
): boolean {
  switch (role) {
    case "in":
      return within(operand, registers, holds === "value" ? -constants.length : 0);
    case "out":
      return within(operand, registers);
    case "jump":
      return within(operand, instructions.length);
    case "name":
      return typeof constants[operand] === "string";
    case "int":
      return within(operand, MOST_INT, -MOST_INT);
    case "chunk":
      return within(operand, chunks.length);
    case "slot":
      return within(operand, slots.length);
    case "link":
      return within(operand, links.length);
    case "shape":
      return within(operand, shapes.length);
    case "layout":
      return within(operand, layouts.length);
  }
}

function badSpan(source: Source, { op, spans }: Instruction): string | undefined {
  for (let i = 0; i < spans.length; i += 2) {
    const start = spans[i] as number;
    const end = spans[i + 1] as number;
    // An error about an input points at where it is loaded, so that span is never absent.
    const absent = start === -1 && end === -1 && op !== Op.LoadSlot;
    if (!absent && !isSpan(source, start, end)) return "has a span outside its source";
  }
  return undefined;
}

/** What the signatures leave unsaid: the range of each plain number, and the length of each list. */
function badUse(program: ProgramData, chunk: Chunk, instruction: Instruction): string | undefined {
  const fits = fitsUse(program, chunk, instruction);
  return fits ? undefined : `has operands that do not fit ${Op[instruction.op]}`;
}

function fitsUse(program: ProgramData, chunk: Chunk, { op, args }: Instruction): boolean {
  const listed = args.length - signatureOf(op).fixed.length;
  const second = args[1] as number;
  const third = args[2] as number;
  const last = args[args.length - 1] as number;
  if (isArithmeticOp(op)) return within(last, 2);
  switch (op) {
    case Op.Range:
      return within(last, 4);
    case Op.Count:
    case Op.CallSpread:
    case Op.IsBetween:
      return within(last, 2);
    case Op.IsArray:
      return third >= 0 && within(last, 2);
    case Op.Rest:
      return third >= 0 && last >= 0;
    case Op.Charge:
    case Op.IsTuple:
    case Op.Unpack:
      return last >= 0;
    case Op.IsCase:
      return last >= -1;
    case Op.UpdateField:
    case Op.UpdateIndex:
      return within(last, Op.Shr - Op.Add + 1) && (args[3] as number) >= 0;
    case Op.Check:
      return second >= 0 && listed > 0;
    case Op.Capture:
      return within(second, chunk.captures.length);
    case Op.Call:
    case Op.CallMethod:
    case Op.CallProbed:
      return listed <= MOST_ARGUMENTS;
    case Op.CallDirect:
      return takesDirectly(program.chunks[second] as Chunk, listed);
    case Op.Closure:
      return listed === program.chunks[second]?.captures.length;
    case Op.NewRecord:
      return listed === program.shapes[second]?.length;
    case Op.NewType: {
      const { members = [], annotations = -1 } = program.layouts[second] ?? {};
      return listed === members.length + Number(annotations >= 0);
    }
    case Op.NewCase: {
      const member = program.layouts[second]?.members[third];
      return (
        member?.role === "constructor" && listed === program.chunks[member.chunk]?.params.length
      );
    }
    case Op.Await:
      return chunk.async;
    default:
      return true;
  }
}

/** A direct call checks no arity, makes no frame on the heap, and passes on the caller's closure. */
function takesDirectly(callee: Chunk, count: number): boolean {
  const { topLevel, async, hasRest, captures, takesSelf, required } = callee;
  if (topLevel || async || hasRest || captures.length > 0) return false;
  return within(count, argumentCount(callee) + 1, Number(takesSelf) + required);
}

function opensPair({ chunks }: ProgramData, { op, args }: Instruction): boolean {
  return op === Op.Await || (op === Op.Closure && chunks[args[1] as number]?.topLevel === true);
}

/**
 * Two instructions that act as one: an `Await` and its `Resume`, and a top level's closure and its
 * call. A top level takes nothing from `depth`, so its closure must never be seen by other code.
 */
function verifyPairs(program: ProgramData, chunk: Chunk, index: number): void {
  const { instructions } = chunk;
  const labels = labelsOf(chunk);
  const guards = handlerIndexes(chunk);
  instructions.forEach((instruction, pc) => {
    const { op, args } = instruction;
    if (op === Op.Resume && instructions[pc - 1]?.op !== Op.Await)
      throw flawAt(index, pc, "resumes what was not awaited");
    if (!opensPair(program, instruction)) return;
    const next = instructions[pc + 1] as Instruction;
    const joined = !labels[pc + 1] && guards[pc] === guards[pc + 1];
    if (op === Op.Await) {
      if (!joined || next.op !== Op.Resume) throw flawAt(index, pc, "lacks its Resume");
      return;
    }
    const isImport = index === program.mainIndex && args[1] !== index && guards[pc] === -1;
    const consumed =
      next.op === Op.Call && next.args.length === 2 && next.args.every((arg) => arg === args[0]);
    if (!joined || !isImport || !consumed) throw flawAt(index, pc, "takes a top level as a value");
  });
}

/** The interpreter takes the first handler that fits, and generated code the innermost. */
function verifyHandlers({ handlers, instructions, registers }: Chunk, index: number): void {
  const open: { end: number; order: number }[] = [];
  const outermostFirst = handlers
    .map((handler, order) => ({ ...handler, order }))
    .sort((a, b) => a.start - b.start || b.end - a.end || b.order - a.order);
  for (const { start, end, target, register, order } of outermostFirst) {
    while ((open.at(-1)?.end ?? Number.POSITIVE_INFINITY) <= start) open.pop();
    const outer = open.at(-1);
    const inRange =
      within(target, instructions.length) &&
      within(end, target + 1) &&
      within(start, end) &&
      within(register, registers);
    if (!inRange || (outer && (end > outer.end || order > outer.order)))
      throw new Flaw(`handler ${order} of chunk ${index} is out of range or out of order`, index);
    open.push({ end, order });
  }
}
