import type { Executable } from "../linker/executable.js";
import { METHOD } from "../linker/operations.js";
import type { ScriptType } from "../protocol/script-type.js";
import type { Machine } from "../runtime/machine.js";
import type { ScriptError } from "../source/script-error.js";
import type { Origin, Source } from "../source/source.js";
import type { Value } from "../values/value.js";
import type { HeapView } from "./heap-view.js";
import {
  Element,
  Flag,
  Header,
  isHostKind,
  isScriptKind,
  Kind,
  Tag,
  WORD,
} from "./image-format.js";
import { badImage } from "./refusals.js";

/**
 * How one kind of object is rebuilt. `make` gives it, empty if it can be part of a cycle, and asks
 * only for kinds that cannot lead back to its own. So `fill` can come later, and nothing recurses.
 */
export interface Builder<T = unknown> {
  make(r: HeapReader): T;
  fill?(r: HeapReader, object: T): void;
}

export type Builders = { readonly [K in Kind]?: Builder };

/** Ties the type of what `make` gives to what `fill` takes. */
export const builder = <T>(both: Builder<T>): Builder => both;

/** Reads the words of one object at a time, and refuses each that is not what its place calls for. */
export class HeapReader {
  /** The object that is being read. */
  index = 0;
  /** Work that needs all objects to be filled; and then work that runs code, and needs them whole. */
  readonly links: (() => void)[] = [];
  readonly replays: (() => void)[] = [];
  private at = 0;
  private end = 0;
  private readonly view: DataView;
  private readonly objects: unknown[];

  constructor(
    readonly heap: HeapView,
    readonly machine: Machine,
    readonly programs: ReadonlyMap<number, Executable>,
    private readonly builders: readonly (Builder | undefined)[],
  ) {
    this.view = heap.view;
    this.objects = new Array(heap.count);
  }

  /** Makes an object, if nothing has asked for it yet, and fills it. */
  build(index: number): void {
    const object = this.objectAt(index);
    const known = this.builders[this.heap.kindOf(index)] as Builder;
    if (!known.fill) return;
    this.visit(index);
    known.fill(this, object);
    if (this.at !== this.end) throw this.heap.misshapen(index);
  }

  visit(index: number): this {
    this.index = index;
    this.at = this.heap.offsetOf(index) + Header.size;
    this.end = this.at + WORD * this.heap.wordCount(index);
    return this;
  }

  get low(): number {
    return this.heap.field(this.index, Header.low);
  }

  get high(): number {
    return this.heap.field(this.index, Header.high);
  }

  get readOnly(): boolean {
    const flags = this.view.getUint8(this.heap.offsetOf(this.index) + Header.flags);
    return (flags & Flag.readOnly) !== 0;
  }

  /** How many of the object's words are still to be read. */
  get left(): number {
    return (this.end - this.at) >>> 3;
  }

  /** Refuses the present object unless `condition` holds. */
  require(condition: unknown): asserts condition {
    if (!condition) throw this.heap.misshapen(this.index);
  }

  /** Puts work off, and has it done as a part of reading the present object. */
  later(queue: (() => void)[], work: () => void): void {
    const { index } = this;
    queue.push(() => {
      this.index = index;
      work();
    });
  }

  /** The object with this index, which must be of one of these kinds. */
  object<T>(index: number, kind: Kind, other: Kind = kind): T {
    const found = index < this.heap.count ? this.heap.kindOf(index) : 0;
    if (found !== kind && found !== other) throw this.unexpected(Kind[kind]);
    return this.objectAt(index) as T;
  }

  /** The kind of object that the next word refers to, if it does. */
  get nextKind(): Kind | undefined {
    if (!this.nextIs(Tag.Object)) return undefined;
    const index = this.view.getUint32(this.at, true);
    return index < this.heap.count ? this.heap.kindOf(index) : undefined;
  }

  /** Takes the next word if it has this tag. */
  accept(tag: Tag): boolean {
    const found = this.nextIs(tag);
    if (found) this.at += WORD;
    return found;
  }

  skip(): void {
    this.take();
  }

  value(): Value {
    return this.word(true) as Value;
  }

  /** What the host holds: its own data, and the script's functions and tasks as it sees them. */
  host(): unknown {
    return this.accept(Tag.Unset) ? undefined : this.word(false);
  }

  /** A variable's value, or `undefined` if it has none yet. */
  variable(): Value | undefined {
    return this.accept(Tag.Unset) ? undefined : this.value();
  }

  probe(): Value {
    return this.accept(Tag.Method) ? METHOD : this.value();
  }

  reference<T>(kind: Kind, other: Kind = kind): T {
    if (!this.nextIs(Tag.Object)) throw this.unexpected(Kind[kind]);
    return this.object(this.view.getUint32(this.take(), true), kind, other);
  }

  optional<T>(read: () => T): T | undefined {
    return this.accept(Tag.Null) ? undefined : read();
  }

  text(): string {
    return this.nextIs(Tag.Character) ? (this.value() as string) : this.reference(Kind.String);
  }

  number(): number {
    return this.nextIs(Tag.Integer) ? (this.value() as number) : this.reference(Kind.Float);
  }

  bool(): boolean {
    if (!this.nextIs(Tag.Bool)) throw this.unexpected("Bool");
    return this.value() as boolean;
  }

  /** A whole number from 0 up to, but not including, `end`. */
  count(end = Number.POSITIVE_INFINITY): number {
    const count = this.nextIs(Tag.Integer) ? (this.value() as number) : -1;
    if (count < 0 || count >= end) throw this.unexpected("count or index");
    return count;
  }

  list<T>(read: () => T): T[] {
    return Array.from({ length: this.count(this.left) }, read);
  }

  origin(): Origin | undefined {
    const source = this.optional(() => this.reference<Source>(Kind.Source));
    const [start, end] = [this.count(), this.count((source?.text.length ?? 0) + 1)];
    this.require(start <= end);
    return source?.span(start, end);
  }

  /** An array's items if they are packed, and otherwise an empty array to be filled. */
  packedItems(): Value[] {
    const { heap, view, index, at } = this;
    const element = heap.elementOf(index);
    const items: Value[] = [];
    if (element === Element.Word) return items;
    this.require(element <= Element.Float64);
    for (let i = 0, length = heap.field(index, Header.len); i < length; i++) {
      if (element === Element.Int32) items.push(view.getInt32(at + 4 * i, true));
      else if (element === Element.Float64) items.push(view.getFloat64(at + 8 * i, true));
      else items.push(view.getUint8(at + i) !== 0);
    }
    return items;
  }

  private word(forScript: boolean): unknown {
    const { view, heap } = this;
    const at = this.take();
    const high = view.getInt32(at + 4, true);
    const low = view.getUint32(at, true);
    switch (high >>> 24) {
      case Tag.Integer: {
        const upper = (high << 8) >> 8;
        return upper === low >> 31 ? low | 0 : upper * 2 ** 32 + low;
      }
      case Tag.Object:
        if (low < heap.count && (forScript ? isScriptKind : isHostKind)(heap.kindOf(low)))
          return this.objectAt(low);
        break;
      case Tag.Null:
        return null;
      case Tag.Bool:
        return low !== 0;
      case Tag.Character:
        return String.fromCharCode(low);
      case Tag.Variant: {
        const type = this.object<ScriptType>(low, Kind.ScriptType);
        const member = high & 0xff_ffff;
        if (forScript && type.layout.members[member]?.bare) return type.bareVariant(member);
      }
    }
    this.at = at;
    throw this.unexpected("value");
  }

  private objectAt(index: number): unknown {
    const known = this.objects[index];
    if (known !== undefined) return known;
    const { index: outer, at, end } = this;
    const made = (this.builders[this.heap.kindOf(index)] as Builder).make(this.visit(index));
    this.objects[index] = made;
    this.index = outer;
    this.at = at;
    this.end = end;
    return made;
  }

  private nextIs(tag: Tag): boolean {
    return this.at < this.end && this.view.getUint8(this.at + 7) === tag;
  }

  private take(): number {
    const { at } = this;
    if (at >= this.end) throw this.heap.misshapen(this.index);
    this.at = at + WORD;
    return at;
  }

  private unexpected(wanted: string): ScriptError {
    return badImage(this.at, `this ${Kind[this.heap.kindOf(this.index)]} lacks a proper ${wanted}`);
  }
}
