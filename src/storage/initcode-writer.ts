import {
  type Chunk,
  type Constant,
  type External,
  type Instruction,
  isExternal,
  type ProgramData,
  type TypeLayout,
} from "../bytecode/chunk.js";
import { isWide, magnitudeOf, putFloat, putText } from "./encodings.js";
import { ConstantTag, ROLES } from "./initcode-format.js";
import { Output } from "./output.js";

/** Writes a program, in the order in which `InitcodeReader` reads it. */
export class InitcodeWriter extends Output {
  program(program: ProgramData): void {
    this.list(program.sources, ({ name, line, column, text }) => {
      this.text(name);
      this.uint(line);
      this.uint(column);
      this.text(text);
    });
    this.list(program.constants, (constant) => this.constant(constant));
    this.list(program.shapes, (names) => this.texts(names));
    this.texts(program.slots);
    this.uint(program.inputs);
    this.list(program.exports, ({ name, slot, writable }) => {
      this.text(name);
      this.uint(slot);
      this.bits(writable);
    });
    this.list(program.links, (link) => this.external(link));
    this.list(program.layouts, (layout) => this.layout(layout));
    this.list(program.chunks, (chunk) => this.chunk(chunk));
    this.uint(program.mainIndex);
  }

  private constant(constant: Constant): void {
    if (isExternal(constant)) {
      this.uint(ConstantTag.External);
      this.external(constant);
    } else if (typeof constant === "string") {
      this.uint(ConstantTag.String);
      this.text(constant);
    } else if (typeof constant === "number") {
      this.uint(ConstantTag.Number);
      const at = this.reserve(8);
      putFloat(this.view, at, constant);
    } else if (typeof constant === "bigint") {
      const magnitude = magnitudeOf(constant);
      this.uint(constant < 0n ? ConstantTag.NegativeBigInt : ConstantTag.BigInt);
      this.uint(magnitude.length);
      this.append(magnitude);
    } else if (constant === null) this.uint(ConstantTag.Null);
    else this.uint(constant ? ConstantTag.True : ConstantTag.False);
  }

  private external({ module, name }: External): void {
    this.text(module ?? "");
    this.text(name);
  }

  private layout(layout: TypeLayout): void {
    this.text(layout.name);
    this.text(layout.identifier);
    this.bits(layout.kind === "enum");
    this.uint(layout.source);
    this.span(...layout.span);
    this.int(layout.slot);
    this.list(layout.members, ({ role, name, chunk, annotated, bare }) => {
      this.uint(ROLES.indexOf(role));
      this.text(name);
      this.uint(chunk);
      this.bits(annotated, bare);
    });
    this.int(layout.annotations);
  }

  private chunk(chunk: Chunk): void {
    this.text(chunk.name);
    this.uint(chunk.source);
    this.span(...chunk.span);
    this.bits(chunk.topLevel, chunk.async, chunk.takesSelf, chunk.hasRest);
    this.texts(chunk.params);
    this.uint(chunk.required);
    this.list(chunk.captures, (boxed, i) => {
      this.text(chunk.captured[i] as string);
      this.bits(boxed);
    });
    this.list(chunk.locals, ({ name, register, start, end }) => {
      this.text(name);
      this.uint(register);
      this.span(start, end);
    });
    this.uint(chunk.registers);
    this.list(chunk.instructions, (instruction) => this.instruction(instruction));
    this.list(chunk.handlers, ({ start, end, target, register }) => {
      for (const number of [start, end, target, register]) this.uint(number);
    });
  }

  private instruction({ op, args, spans }: Instruction): void {
    this.uint(op);
    this.uint(args.length);
    for (const arg of args) this.int(arg);
    this.uint(spans.length / 2);
    for (let i = 0; i < spans.length; i += 2) this.span(spans[i] as number, spans[i + 1] as number);
  }

  private span(start: number, end: number): void {
    this.uint(start + 1);
    if (start >= 0) this.uint(end - start);
  }

  private list<T>(items: readonly T[], write: (item: T, index: number) => void): void {
    this.uint(items.length);
    items.forEach(write);
  }

  private texts(texts: readonly string[]): void {
    this.list(texts, (text) => this.text(text));
  }

  private text(text: string): void {
    const wide = isWide(text);
    this.uint(2 * text.length + Number(wide));
    const at = this.reserve(text.length << Number(wide));
    putText(this.bytes, at, text, wide);
  }

  private bits(...flags: boolean[]): void {
    this.uint(flags.reduce((bits, flag, i) => bits | (Number(flag) << i), 0));
  }

  private int(value: number): void {
    this.uint(value < 0 ? -2 * value - 1 : 2 * value);
  }

  private uint(value: number): void {
    for (let rest = value; ; rest = Math.floor(rest / 128)) {
      const at = this.reserve(1);
      this.bytes[at] = rest < 128 ? rest : 128 | (rest % 128);
      if (rest < 128) return;
    }
  }
}
