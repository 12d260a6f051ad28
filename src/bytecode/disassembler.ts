import { printable } from "../source/terminal-text.js";
import { type Chunk, type Constant, isExternal, type ProgramData } from "./chunk.js";
import { Op, operandKind } from "./opcodes.js";

/** A program as text: one instruction a line, with the line and column that it came from. */
export function disassemble(program: ProgramData): string {
  const lines = program.chunks.flatMap((chunk, index) => [
    ...chunkLines(program, chunk, index),
    "",
  ]);
  return lines.map(printable).join("\n");
}

function chunkLines(program: ProgramData, chunk: Chunk, index: number): string[] {
  const source = program.sources[chunk.source];
  const params = [
    ...(chunk.takesSelf ? ["self"] : []),
    ...chunk.params,
    ...(chunk.hasRest ? ["..."] : []),
  ];
  const title = `${chunk.async ? "async " : ""}${chunk.name}(${params.join(", ")})`;
  const lines = [`chunk ${index}: ${title}, ${chunk.registers} registers, from ${source?.name}`];
  chunk.instructions.forEach(({ op, args, spans: [start = -1] }, pc) => {
    const operands = args.map((arg, i) => operandText(program, operandKind(op, i).role, arg));
    const text = `${String(pc).padStart(6)}  ${Op[op].padEnd(14)} ${operands.join(", ")}`;
    const origin = start < 0 ? undefined : source?.span(start, start);
    lines.push(origin ? `${text.padEnd(60)} ; ${origin.line}:${origin.column}` : text);
  });
  for (const { start, end, target, register } of chunk.handlers) {
    lines.push(`  on error in ${start}..${end}: r${register}, @${target}`);
  }
  return lines;
}

function operandText(program: ProgramData, role: string, operand: number): string {
  switch (role) {
    case "out":
    case "in":
      return operand < 0 ? constantText(program.constants[~operand]) : `r${operand}`;
    case "name":
      return constantText(program.constants[operand]);
    case "jump":
      return `@${operand}`;
    case "chunk":
      return `chunk ${operand} (${program.chunks[operand]?.name})`;
    case "slot":
      return `slot ${operand} (${program.slots[operand]})`;
    case "link":
      return `link ${constantText(program.links[operand])}`;
    case "shape":
      return `{ ${program.shapes[operand]?.map(constantText).join(", ")} }`;
    case "layout":
      return `${program.layouts[operand]?.identifier}`;
    default:
      return String(operand);
  }
}

function constantText(constant: Constant | undefined): string {
  if (isExternal(constant))
    return constant.module === undefined ? constant.name : `${constant.module}.${constant.name}`;
  if (typeof constant === "string") return JSON.stringify(constant);
  return typeof constant === "bigint"
    ? `${constant}n`
    : Object.is(constant, -0)
      ? "-0"
      : String(constant);
}
