import type { ScriptError } from "../source/script-error.js";
import { isIntact } from "./checksum.js";
import { hasPreamble } from "./container.js";
import { getText, viewOf } from "./encodings.js";
import {
  ELEMENT_SIZES,
  Element,
  Envelope,
  FORMAT,
  Header,
  isMarkedAsImage,
  Kind,
  Tag,
  WORD,
} from "./image-format.js";
import { badImage, NEWER } from "./refusals.js";

/** An image's objects as bytes. Making one checks that the headers tile the image exactly. */
export class HeapView {
  readonly view: DataView;
  readonly count: number;
  private readonly offsets: Uint32Array;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.count = this.checkEnvelope();
    this.offsets = new Uint32Array(this.count);
    let at: number = Envelope.size;
    for (let index = 0; index < this.count; index++) {
      this.offsets[index] = at;
      at += Header.size + this.checkHeader(at);
    }
    if (at !== bytes.length) throw badImage(at, "more follows the last object");
  }

  offsetOf(index: number): number {
    return this.offsets[index] as number;
  }

  kindOf(index: number): Kind {
    return this.view.getUint16(this.offsetOf(index), true);
  }

  /** One of the header's u32 fields. */
  field(index: number, offset: number): number {
    return this.view.getUint32(this.offsetOf(index) + offset, true);
  }

  elementOf(index: number): Element {
    return this.view.getUint8(this.offsetOf(index) + Header.elemType);
  }

  /** The body of an object that is made of bytes. It is not a copy. */
  bytesOf(index: number): Uint8Array {
    if (this.elementOf(index) !== Element.Byte) throw this.misshapen(index);
    const start = this.bytes.byteOffset + this.offsetOf(index) + Header.size;
    return new Uint8Array(this.bytes.buffer, start, this.field(index, Header.len));
  }

  textOf(index: number): string {
    const element = this.elementOf(index);
    if (element !== Element.Byte && element !== Element.Utf16) throw this.misshapen(index);
    const [start, length] = [this.offsetOf(index) + Header.size, this.field(index, Header.len)];
    return getText(this.bytes, start, length, element === Element.Utf16);
  }

  wordCount(index: number): number {
    return this.elementOf(index) === Element.Word ? this.field(index, Header.cap) / WORD : 0;
  }

  /** The object that one of an object's words refers to, if it does. */
  referenceAt(index: number, word: number): number | undefined {
    if (word >= this.wordCount(index)) return undefined;
    const at = this.offsetOf(index) + Header.size + WORD * word;
    const target = this.view.getUint32(at, true);
    return this.view.getUint8(at + 7) === Tag.Object && target < this.count ? target : undefined;
  }

  misshapen(index: number): ScriptError {
    return badImage(this.offsetOf(index), `this ${Kind[this.kindOf(index)]} is misshapen`);
  }

  /** Gives the number of objects. */
  private checkEnvelope(): number {
    const { bytes, view } = this;
    const u32 = (at: number): number => view.getUint32(at, true);
    if (!isMarkedAsImage(bytes)) {
      const help = hasPreamble(bytes)
        ? "this is a blueprint; open it with fromBlueprint"
        : undefined;
      throw badImage(0, 'the mark "PCELLIMG" is missing', help);
    }
    if (bytes.length < Envelope.size) throw badImage(bytes.length, "the rest is cut off");
    const [format, length] = [u32(Envelope.format), u32(Envelope.length)];
    if (format !== FORMAT)
      throw badImage(Envelope.format, `the format is ${format}, not ${FORMAT}`, NEWER);
    if (length > bytes.length)
      throw badImage(bytes.length, `the rest of its ${length} bytes is cut off`);
    if (length < bytes.length) throw badImage(length, "more follows the end");
    if (!isIntact(bytes, Envelope.checksum))
      throw badImage(Envelope.checksum, "the checksum shows damaged bytes");
    const count = u32(Envelope.objects);
    if (count < 1 || count > length / Header.size || u32(24) !== 0 || u32(28) !== 0)
      throw badImage(Envelope.objects, `there cannot be ${count} objects`);
    return count;
  }

  /** Gives the size of the body. */
  private checkHeader(at: number): number {
    const { view } = this;
    const room = view.byteLength - at - Header.size;
    if (room < 0) throw badImage(at, "an object's header is cut off");
    const cap = view.getUint32(at + Header.cap, true);
    const size = ELEMENT_SIZES[view.getUint8(at + Header.elemType)];
    const reserved = view.getInt32(at + 12) | view.getInt32(at + 24) | view.getInt32(at + 28);
    if (size === undefined || reserved !== 0 || view.getUint8(at + Header.flags) > 7)
      throw badImage(at, "an object's header has fields that are not known", NEWER);
    if (cap > room || cap % WORD !== 0 || size * view.getUint32(at + Header.len, true) > cap)
      throw badImage(at, "an object does not fit its room");
    return cap;
  }
}
