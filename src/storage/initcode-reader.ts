import type {
  Chunk,
  Constant,
  External,
  Instruction,
  LayoutMember,
  ProgramData,
  TypeLayout,
} from "../bytecode/chunk.js";
import { Op } from "../bytecode/opcodes.js";
import { Source } from "../source/source.js";
import { MOST_BITS } from "../values/bigint.js";
import { bigintOf, getText, viewOf } from "./encodings.js";
import { ConstantTag, ROLES } from "./initcode-format.js";
import { badBlueprint, NEWER } from "./refusals.js";

/** Reads a program. It believes no count that the bytes left could not hold, and leaves meaning to the verifier. */
export class InitcodeReader {
  /** Where each chunk starts, for an error about it. */
  readonly chunkOffsets: number[] = [];

  constructor(
    private readonly bytes: Uint8Array,
    private at: number,
    private readonly longestSource: number,
  ) {}

  program(): ProgramData {
    const program: ProgramData = {
      sources: this.list(() => this.source()),
      constants: this.list(() => this.constant()),
      shapes: this.list(() => this.texts()),
      slots: this.texts(),
      inputs: this.uint(),
      exports: this.list(() => ({ name: this.text(), slot: this.uint(), writable: this.flag() })),
      links: this.list(() => this.external()),
      layouts: this.list(() => this.layout()),
      chunks: this.list(() => this.chunk()),
      mainIndex: this.uint(),
    };
    if (this.at < this.bytes.length) throw badBlueprint(this.at, "more follows the program's end");
    return program;
  }

  private source(): Source {
    const { at } = this;
    const place = { name: this.text(), line: this.uint(), column: this.uint() };
    if (place.line < 1 || place.column < 1) throw badBlueprint(at, "a source starts before 1:1");
    return new Source(this.text(this.longestSource), place);
  }

  private constant(): Constant {
    const { at } = this;
    const tag = this.uint();
    switch (tag) {
      case ConstantTag.Null:
        return null;
      case ConstantTag.False:
      case ConstantTag.True:
        return tag === ConstantTag.True;
      case ConstantTag.Number:
        return viewOf(this.bytes).getFloat64(this.skip(8), true);
      case ConstantTag.BigInt:
      case ConstantTag.NegativeBigInt: {
        const start = this.skip(this.below(MOST_BITS / 8 + 2, "length of a BigInt"));
        return bigintOf(this.bytes.subarray(start, this.at), tag === ConstantTag.NegativeBigInt);
      }
      case ConstantTag.String:
        return this.text();
      case ConstantTag.External:
        return this.external();
      default:
        throw badBlueprint(at, `there is no kind of constant ${tag}`, NEWER);
    }
  }

  private external(): External {
    return { module: this.text() || undefined, name: this.text() };
  }

  private layout(): TypeLayout {
    return {
      name: this.text(),
      identifier: this.text(),
      kind: this.flag() ? "enum" : "struct",
      source: this.uint(),
      span: this.span(),
      slot: this.int(),
      members: this.list(() => this.member()),
      annotations: this.int(),
    };
  }

  private member(): LayoutMember {
    const role = ROLES[this.below(ROLES.length, "role")] as LayoutMember["role"];
    const [name, chunk, bits] = [this.text(), this.uint(), this.below(4, "set of flags")];
    return { role, name, chunk, annotated: (bits & 1) !== 0, bare: (bits & 2) !== 0 };
  }

  private chunk(): Chunk {
    this.chunkOffsets.push(this.at);
    const [name, source, span] = [this.text(), this.uint(), this.span()];
    const bits = this.below(16, "set of flags");
    const [params, required] = [this.texts(), this.uint()];
    const captures = this.list(() => ({ name: this.text(), boxed: this.flag() }));
    return {
      name,
      source,
      span,
      topLevel: (bits & 1) !== 0,
      async: (bits & 2) !== 0,
      takesSelf: (bits & 4) !== 0,
      params,
      required,
      hasRest: (bits & 8) !== 0,
      captures: captures.map(({ boxed }) => boxed),
      captured: captures.map(({ name }) => name),
      locals: this.list(() => {
        const [name, register, [start, end]] = [this.text(), this.uint(), this.span()];
        return { name, register, start, end };
      }),
      registers: this.uint(),
      instructions: this.list(() => this.instruction()),
      handlers: this.list(() => ({
        start: this.uint(),
        end: this.uint(),
        target: this.uint(),
        register: this.uint(),
      })),
    };
  }

  private instruction(): Instruction {
    const { at } = this;
    const op = this.uint();
    if (Op[op] === undefined) throw badBlueprint(at, `there is no opcode ${op}`, NEWER);
    const args: number[] = [];
    for (let left = this.count(); left > 0; left--) args.push(this.int());
    const spans: number[] = [];
    for (let left = this.count(); left > 0; left--) {
      const start = this.uint() - 1;
      spans.push(start, this.endFrom(start));
    }
    return { op, args, spans };
  }

  private span(): [start: number, end: number] {
    const start = this.uint() - 1;
    return [start, this.endFrom(start)];
  }

  private endFrom(start: number): number {
    return start < 0 ? start : start + this.uint();
  }

  private list<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.count(); left > 0; left--) items.push(read());
    return items;
  }

  /** Each item takes at least a byte. */
  private count(): number {
    return this.below(this.bytes.length - this.at, "count, for the bytes that are left");
  }

  private texts(): string[] {
    return this.list(() => this.text());
  }

  private text(longest = Number.POSITIVE_INFINITY): string {
    const { at } = this;
    const head = this.uint();
    const [length, wide] = [Math.floor(head / 2), head % 2 === 1];
    if (length > longest)
      throw badBlueprint(at, `a source has more than ${longest} characters`, "raise limits.source");
    return getText(this.bytes, this.skip(wide ? 2 * length : length), length, wide);
  }

  private flag(): boolean {
    return this.below(2, "flag") === 1;
  }

  private below(end: number, what: string): number {
    const { at } = this;
    const value = this.uint();
    if (value >= end) throw badBlueprint(at, `${value} is no possible ${what}`);
    return value;
  }

  private int(): number {
    const value = this.uint();
    if (value > 0x7fff_ffff) throw badBlueprint(this.at, "a number is too large");
    return (value >> 1) ^ -(value & 1);
  }

  private uint(): number {
    let byte = this.bytes[this.skip(1)] as number;
    let value = byte & 127;
    for (let scale = 128; byte > 127; scale *= 128) {
      byte = this.bytes[this.skip(1)] as number;
      value += (byte & 127) * scale;
      if (scale > 2 ** 49 || value > Number.MAX_SAFE_INTEGER)
        throw badBlueprint(this.at, "a number is too large");
    }
    // Shows the engine a small integer, which it need not box.
    return value <= 0x3fff_ffff ? value | 0 : value;
  }

  /** Moves on, and gives where it was. */
  private skip(count: number): number {
    const { at } = this;
    if (count > this.bytes.length - at) throw badBlueprint(at, "the program is cut off");
    this.at = at + count;
    return at;
  }
}
