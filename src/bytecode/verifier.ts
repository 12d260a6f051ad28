import { isArithmetic, OPERAND_COUNTS } from "../protocol/operators.js";
import { MOST_BITS } from "../values/bigint.js";
import { fitsShape, MOST_SHAPED_FIELDS } from "../values/fields.js";
import {
  argumentCount,
  type Chunk,
  type LayoutMember,
  MOST_REGISTERS,
  type ProgramData,
  type TypeLayout,
} from "./chunk.js";
import { writtenBy } from "./flow.js";
import { Op } from "./opcodes.js";
import { Flaw, within } from "./verifier-flaw.js";
import { Allowance, verifyFlow } from "./verifier-flow.js";
import { isSpan, verifyInstructions } from "./verifier-instructions.js";

/**
 * Throws a `Flaw` unless the program keeps every promise that the compiler makes to the tiers,
 * which check nothing themselves. The tables come first, since the code is checked against them.
 */
export function verify(program: ProgramData): void {
  const { chunks, layouts } = program;
  verifyTables(program);
  for (const [index, chunk] of chunks.entries()) verifyOutline(program, chunk, index);
  const members = new Set<number>();
  for (const layout of layouts) verifyLayout(program, layout, members);
  const allowance = new Allowance();
  for (const [index, chunk] of chunks.entries()) {
    verifyInstructions(program, chunk, index);
    verifyFlow(program, index, allowance);
  }
  for (const layout of layouts) if (layout.annotations >= 0) verifyAnnotations(program, layout);
}

const distinct = (names: readonly string[]): boolean => new Set(names).size === names.length;

function verifyTables(program: ProgramData): void {
  const { chunks, mainIndex, constants, shapes, slots, inputs, exports } = program;
  if (!chunks[mainIndex]?.topLevel) throw new Flaw("the main chunk is not a top level");
  if (!within(inputs, slots.length + 1)) throw new Flaw("there are more inputs than slots");
  if (!exports.every(({ slot }) => within(slot, slots.length)))
    throw new Flaw("an export has no slot");
  for (const [index, names] of shapes.entries()) {
    if (names.length > MOST_SHAPED_FIELDS || !names.every(fitsShape) || !distinct(names))
      throw new Flaw(`shape ${index} has names that are too many, too long or repeated`);
  }
  for (const [index, constant] of constants.entries()) {
    if (typeof constant === "bigint" && BigInt.asIntN(MOST_BITS + 1, constant) !== constant)
      throw new Flaw(`constant ${index} has more than ${MOST_BITS} bits`);
  }
}

function verifyOutline({ sources }: ProgramData, chunk: Chunk, index: number): void {
  const flaw = (reason: string): Flaw => new Flaw(`chunk ${index} ${reason}`, index);
  const source = sources[chunk.source];
  if (!source || !isSpan(source, ...chunk.span)) throw flaw("has a span outside its source");
  if (!within(chunk.registers, MOST_REGISTERS + 1, argumentCount(chunk)))
    throw flaw(`cannot have ${chunk.registers} registers`);
  if (!within(chunk.required, chunk.params.length + 1))
    throw flaw("requires more parameters than it has");
  if (chunk.topLevel && argumentCount(chunk) + chunk.captures.length > 0)
    throw flaw("is a top level, but has parameters or captures");
}

/** `taken` holds the chunks that are members already: sharing one would make linking quadratic. */
function verifyLayout(program: ProgramData, layout: TypeLayout, taken: Set<number>): void {
  const { name, identifier, kind, members, annotations } = layout;
  const flaw = (reason: string): Flaw => new Flaw(`the ${kind} at ${layout.span[0]} ${reason}`);
  const claim = (index: number): Chunk => {
    const chunk = program.chunks[index];
    if (!chunk || chunk.topLevel || taken.has(index)) throw flaw(`cannot use chunk ${index}`);
    taken.add(index);
    return chunk;
  };
  const source = program.sources[layout.source];
  if (!source || !isSpan(source, ...layout.span)) throw flaw("has a span outside its source");
  // Without its script's name, it could pass for a built-in type or a family.
  if (!identifier.endsWith(`.${name}`)) throw flaw("has another type's identifier");
  if (!within(layout.slot, program.slots.length, -1)) throw flaw("has no slot");
  for (const [index, member] of members.entries()) {
    if (!fitsRole(member, claim(member.chunk)) || (member.annotated && annotations < 0))
      throw flaw(`has a member, ${index}, that does not fit its role`);
  }
  const variants = members.filter(({ role }) => role === "constructor").map(({ name }) => name);
  const makes =
    kind === "struct"
      ? variants.length === 1 && variants[0] === ""
      : distinct(variants) && !variants.includes("");
  if (!makes) throw flaw("has the wrong constructors");
  if (annotations === -1) return;
  const lister = claim(annotations);
  if (lister.async || argumentCount(lister) > 0) throw flaw("has annotations that take arguments");
}

function fitsRole({ role, name, bare }: LayoutMember, chunk: Chunk): boolean {
  const { takesSelf, params, hasRest } = chunk;
  if (!takesSelf) return false;
  if (role === "constructor")
    return !hasRest && distinct(params) && (!bare || (name !== "" && params.length === 0));
  if (bare) return false;
  if (role === "method") return true;
  const operands = OPERAND_COUNTS.get(name);
  if (role === "reflected" && !isArithmetic(name)) return false;
  return operands === -1 || (operands === params.length && !hasRest);
}

const LISTING: ReadonlySet<Op> = new Set([
  ...[Op.Charge, Op.Move, Op.Get, Op.NewArray, Op.Return, Op.Uninitialized],
  ...[Op.Capture, Op.LoadBox, Op.LoadSlot, Op.LoadLink],
]);

/** A type reads its annotations unchecked, so they must be an array, by member, of arrays of arrays. */
function verifyAnnotations({ chunks }: ProgramData, { annotations, members }: TypeLayout): void {
  const arrays = new Map<number | undefined, { depth: number; length: number }>();
  for (const instruction of (chunks[annotations] as Chunk).instructions) {
    const { op, args } = instruction;
    const result = op === Op.Return ? arrays.get(args[0]) : undefined;
    const whole = result !== undefined && result.depth >= 3 && result.length === members.length;
    if (!LISTING.has(op) || (op === Op.Return && !whole))
      throw new Flaw(`chunk ${annotations} does not simply list annotations`, annotations);
    const items = op === Op.NewArray ? args.slice(1) : undefined;
    const inner = items?.reduce((least, item) => Math.min(least, arrays.get(item)?.depth ?? 0), 2);
    if (items) arrays.set(args[0], { depth: 1 + (inner as number), length: items.length });
    else arrays.delete(writtenBy(instruction));
  }
}
