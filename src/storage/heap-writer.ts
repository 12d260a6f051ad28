import type { Executable } from "../linker/executable.js";
import { METHOD } from "../linker/operations.js";
import type { Layout, ScriptType } from "../protocol/script-type.js";
import type { OpenRequest } from "../runtime/host-tasks.js";
import type { Machine } from "../runtime/machine.js";
import type { Origin, Source } from "../source/source.js";
import { Fields, LONGEST_HASHED, type Shape } from "../values/fields.js";
import type { Task } from "../values/task.js";
import { seal } from "./checksum.js";
import { isWide, putFloat, putText } from "./encodings.js";
import {
  ELEMENT_SIZES,
  Element,
  Envelope,
  Flag,
  FORMAT,
  Header,
  type Kind,
  MARK,
  Tag,
  WORD,
} from "./image-format.js";
import { Output } from "./output.js";

/** The field names that some records share. */
export class Names {
  constructor(readonly names: readonly string[]) {}
}

/** A request, as a thing to write. */
export class Asked {
  constructor(readonly request: OpenRequest) {}
}

/** Offsets are u32s, and not every engine can make a larger array than this. */
const LARGEST = 2 ** 31 - 1;

/**
 * Writes words and headers. An object gets its index when it is first referred to, and is written
 * when its turn comes. So nothing recurses, and the order depends on the state alone.
 */
export class HeapWriter extends Output {
  readonly things: unknown[] = [];
  /** The object that is being written. */
  current = 0;
  readonly externals: number[] = [];
  /** Where the programs that have been met keep their sources and their types. */
  readonly places = new Map<Source | Layout, { program: number; index: number }>();
  readonly taskIds = new Map<Task, number>();
  /** Two numbers for each thing, which `holderOf` gives. */
  private holders = new Int32Array(128);
  private header = 0;
  private counted = false;
  private readonly indexes = new Map<unknown, number>();
  /** Engines hash a long string by its length, so only the last of each length is remembered. */
  private readonly longTexts = new Map<number, number>();
  private readonly shapes = new Map<Shape | string, number>();
  private readonly members = new Map<Shape, number>();
  private lastShape = -1;

  constructor(readonly machine: Machine) {
    super();
    this.reserve(Envelope.size);
  }

  /** Writes `root`, and all that `write` then refers to. */
  image(root: object, write: (thing: unknown) => void): Uint8Array {
    this.add(root);
    for (let pinned = 1; this.current < this.things.length; this.current++) {
      this.header = this.reserve(Header.size);
      this.counted = false;
      this.bytes[this.header + Header.flags] =
        Flag.marked | (this.current < pinned ? Flag.pinned : 0);
      write(this.things[this.current]);
      const cap = this.length - this.header - Header.size;
      this.view.setUint32(this.header + Header.cap, cap, true);
      if (!this.counted) this.count(cap / WORD);
      if (this.current === 0) pinned = this.things.length;
    }
    this.bytes.set(MARK);
    this.view.setUint32(Envelope.format, FORMAT, true);
    this.view.setUint32(Envelope.length, this.length, true);
    this.view.setUint32(Envelope.objects, this.things.length, true);
    return seal(this.finish(), Envelope.checksum);
  }

  protected override grow(used: number): void {
    if (this.length > LARGEST) throw new RangeError("an image can hold at most 2 GiB");
    super.grow(used);
  }

  /** Fills in the present object's header. */
  open(kind: Kind, readOnly = false, low = 0, high = 0): void {
    const { view, header } = this;
    const flags = view.getUint8(header + Header.flags);
    view.setUint16(header + Header.kind, kind, true);
    if (readOnly) view.setUint8(header + Header.flags, flags | Flag.readOnly);
    view.setUint32(header + Header.low, low, true);
    view.setUint32(header + Header.high, high, true);
  }

  /** Sets `len`, where that is not the number of words. */
  count(len: number): void {
    this.view.setUint32(this.header + Header.len, len, true);
    this.counted = true;
  }

  word(value: unknown): void {
    if (typeof value === "number") {
      if (!Number.isSafeInteger(value) || Object.is(value, -0))
        this.put(Tag.Object, this.add(value));
      else this.put(Tag.Integer, value | 0, Math.floor(value / 2 ** 32));
    } else if (typeof value === "string") {
      if (value.length === 1) this.put(Tag.Character, value.charCodeAt(0));
      else this.put(Tag.Object, this.indexOfText(value));
    } else if (value === null) this.put(Tag.Null, 0);
    else if (value === undefined) this.put(Tag.Unset, 0);
    else if (typeof value === "boolean") this.put(Tag.Bool, Number(value));
    else if (typeof value === "bigint") this.put(Tag.Object, this.add(value));
    else if (value === METHOD) this.put(Tag.Method, 0);
    else if (value instanceof Fields && this.isBare(value))
      this.put(Tag.Variant, this.indexOf(value.$type), this.memberOf(value));
    else this.put(Tag.Object, this.indexOf(value));
  }

  /** A count, and then the words of each item. */
  list<T>(items: readonly T[], write: (item: T) => void = (item) => this.word(item)): void {
    this.word(items.length);
    for (const item of items) write(item);
  }

  /** Three words, and no object: the tiers differ in which Origins they share. */
  origin(origin: Origin | undefined): void {
    this.word(origin?.source ?? null);
    this.word(origin?.start ?? 0);
    this.word(origin?.end ?? 0);
  }

  /** The whole body of an array: packed if its items are all Bools or all Numbers. */
  items(items: readonly unknown[]): void {
    const { length } = items;
    const element = elementOf(items);
    if (element === Element.Word) {
      for (let i = 0; i < length; i++) this.word(items[i]);
      return;
    }
    const at = this.packed(element, length);
    for (let i = 0; i < length; i++) {
      const item = items[i] as number;
      if (element === Element.Int32) this.view.setInt32(at + 4 * i, item, true);
      else if (element === Element.Float64) putFloat(this.view, at + 8 * i, item);
      else this.bytes[at + i] = Number(item);
    }
  }

  float(value: number): void {
    const at = this.packed(Element.Float64, 1);
    putFloat(this.view, at, value);
  }

  text(text: string): void {
    const wide = isWide(text);
    const at = this.packed(wide ? Element.Utf16 : Element.Byte, text.length);
    putText(this.bytes, at, text, wide);
  }

  raw(bytes: Uint8Array): void {
    const at = this.packed(Element.Byte, bytes.length);
    this.bytes.set(bytes, at);
  }

  indexOf(thing: unknown): number {
    let index = this.indexes.get(thing);
    if (index === undefined) {
      index = this.add(thing);
      this.indexes.set(thing, index);
    }
    return index;
  }

  indexOfProgram(executable: Executable): number {
    const before = this.things.length;
    const program = this.indexOf(executable);
    if (program < before) return program;
    for (const parts of [executable.program.sources, executable.layouts]) {
      for (const [index, part] of parts.entries())
        if (!this.places.has(part)) this.places.set(part, { program, index });
    }
    return program;
  }

  indexOfShape(shape: Shape): number {
    const index = this.shapes.get(shape) ?? this.indexOfNames(shape.names);
    if (!this.shapes.has(shape)) this.shapes.set(shape, index);
    return index;
  }

  /** By content: whether two records with the same names share a Shape is an accident. */
  indexOfNames(names: readonly string[]): number {
    const last = (this.things[this.lastShape] as Names | undefined)?.names;
    if (last?.length === names.length && last.every((name, i) => name === names[i]))
      return this.lastShape;
    const key = JSON.stringify(names);
    this.lastShape = this.shapes.get(key) ?? this.add(new Names(names));
    this.shapes.set(key, this.lastShape);
    return this.lastShape;
  }

  /** The index of a struct's or a variant's constructor among its type's members. */
  memberOf({ $shape: shape, $type: type }: Fields): number {
    const known = this.members.get(shape);
    if (known !== undefined) return known;
    for (const [index, each] of (type as ScriptType).layout.shapes.entries())
      if (each) this.members.set(each, index);
    return this.members.get(shape) as number;
  }

  /** The object that first referred to another, and by which of its words. */
  holderOf(index: number): [holder: number, position: number] {
    return [this.holders[2 * index] as number, this.holders[2 * index + 1] as number];
  }

  /** Whether it is the one value of a variant without parentheses. A clone of that is not. */
  private isBare(object: Fields): boolean {
    const type = object.$type as ScriptType | undefined;
    if (!type || object.$shape.keys.length > 0) return false;
    const member = this.memberOf(object);
    return type.layout.members[member]?.bare === true && type.bareVariant(member) === object;
  }

  private indexOfText(text: string): number {
    if (text.length <= LONGEST_HASHED) return this.indexOf(text);
    const last = this.longTexts.get(text.length);
    const index = last !== undefined && this.things[last] === text ? last : this.add(text);
    this.longTexts.set(text.length, index);
    return index;
  }

  private add(thing: unknown): number {
    const index = this.things.push(thing) - 1;
    if (2 * index === this.holders.length) {
      const larger = new Int32Array(4 * index);
      larger.set(this.holders);
      this.holders = larger;
    }
    this.holders[2 * index] = this.current;
    this.holders[2 * index + 1] = (this.length - this.header - Header.size) >> 3;
    return index;
  }

  private put(tag: Tag, low: number, high = 0): void {
    const at = this.reserve(WORD);
    this.view.setInt32(at, low, true);
    this.view.setInt32(at + 4, (tag << 24) | (high & 0xff_ffff), true);
  }

  private packed(element: Element, length: number): number {
    this.bytes[this.header + Header.elemType] = element;
    this.count(length);
    return this.reserve(WORD * Math.ceil((length * (ELEMENT_SIZES[element] as number)) / WORD));
  }
}

function elementOf(items: readonly unknown[]): Element {
  const type = typeof items[0];
  if (type !== "number" && type !== "boolean") return Element.Word;
  let element = type === "number" ? Element.Int32 : Element.Bool;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item !== type) return Element.Word;
    if (element === Element.Int32 && !Object.is((item as number) | 0, item))
      element = Element.Float64;
  }
  return element;
}
