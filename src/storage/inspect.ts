import type { ProgramData } from "../bytecode/chunk.js";
import { checkBytes } from "./arguments.js";
import { HeapView } from "./heap-view.js";
import { Header, Kind } from "./image-format.js";
import { programAt } from "./image-programs.js";

/** How much there is of something in an image. The bytes include the headers. */
export interface ImageShare {
  readonly objects: number;
  readonly bytes: number;
}

/** What an image holds in all, and of each type, the largest first. */
export interface ImageReport extends ImageShare {
  /** By identifier. What is no value is in brackets, such as `(Program)` and `(Frame)`. */
  readonly types: Readonly<Record<string, ImageShare>>;
}

/** The kinds that are not simply named after a script's type. */
const TYPE_NAMES: Readonly<Partial<Record<Kind, string>>> = {
  [Kind.Float]: "Number",
  [Kind.Rope]: "String",
  [Kind.Dictionary]: "Record",
  [Kind.Closure]: "Function",
  [Kind.Bound]: "Function",
  [Kind.ScriptType]: "Type",
  [Kind.Fault]: "Error",
  [Kind.HostArray]: "Array",
  [Kind.HostRecord]: "Record",
  [Kind.HostMap]: "Map",
  [Kind.HostSet]: "Set",
  [Kind.HostBytes]: "Bytes",
  [Kind.HostDate]: "Date",
  [Kind.Global]: "(Global)",
  [Kind.StandIn]: "(StandIn)",
  [Kind.Cell]: "(Cell)",
};

/** What takes the room in an image. It needs no Runtime, and runs nothing. */
export function inspectImage(bytes: Uint8Array): ImageReport {
  checkBytes(bytes, "inspectImage");
  const heap = new HeapView(bytes);
  const namer = new TypeNamer(heap);
  const types = new Map<string, { objects: number; bytes: number }>();
  for (let index = 0; index < heap.count; index++) {
    const name = namer.nameOf(index);
    const share = types.get(name) ?? { objects: 0, bytes: 0 };
    share.objects++;
    share.bytes += Header.size + heap.field(index, Header.cap);
    types.set(name, share);
  }
  const largestFirst = [...types].sort(([, a], [, b]) => b.bytes - a.bytes);
  return { objects: heap.count, bytes: bytes.length, types: Object.fromEntries(largestFirst) };
}

class TypeNamer {
  private readonly programs = new Map<number, ProgramData>();
  /** By the index of a Type or a ScriptType. */
  private readonly identifiers = new Map<number, string>();

  constructor(private readonly heap: HeapView) {}

  nameOf(index: number): string {
    const { heap } = this;
    const kind = heap.kindOf(index);
    if (kind === Kind.Struct || kind === Kind.Variant)
      return this.identifier(this.checked(index, heap.field(index, Header.low), Kind.ScriptType));
    if (kind === Kind.External || kind === Kind.Closed)
      return this.identifier(this.checked(index, heap.referenceAt(index, 0), Kind.Type));
    const name = Kind[kind];
    return TYPE_NAMES[kind] ?? (name && kind < Kind.Root ? name : `(${name ?? `kind ${kind}`})`);
  }

  private identifier(type: number): string {
    const identifier = this.identifiers.get(type) ?? this.read(type);
    this.identifiers.set(type, identifier);
    return identifier;
  }

  private read(type: number): string {
    const { heap } = this;
    if (heap.kindOf(type) === Kind.Type) {
      const text = heap.referenceAt(type, 0);
      if (text !== undefined) return heap.textOf(text);
      if (heap.wordCount(type) === 0) throw heap.misshapen(type);
      // An identifier of one character is in the word itself.
      return String.fromCharCode(heap.field(type, Header.size));
    }
    const index = this.checked(type, heap.field(type, Header.high), Kind.Program);
    const program = this.programs.get(index) ?? programAt(heap, index, { source: Infinity });
    this.programs.set(index, program);
    const layout = program.layouts[heap.field(type, Header.low)];
    if (!layout) throw heap.misshapen(type);
    return layout.identifier;
  }

  private checked(holder: number, index: number | undefined, kind: Kind): number {
    if (index !== undefined && index < this.heap.count && this.heap.kindOf(index) === kind)
      return index;
    throw this.heap.misshapen(holder);
  }
}
