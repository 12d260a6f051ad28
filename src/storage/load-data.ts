import { toHost } from "../protocol/boundary.js";
import { hashOf } from "../protocol/hasher.js";
import { putEntry } from "../protocol/keys.js";
import type { ScriptType } from "../protocol/script-type.js";
import type { ScriptError } from "../source/script-error.js";
import type { CaseShape } from "../values/case-shape.js";
import {
  dictionary,
  type FieldKey,
  type Fields,
  fitsShape,
  Lock,
  MOST_SHAPED_FIELDS,
  Shape,
} from "../values/fields.js";
import { Bytes, List, Range, Tuple } from "../values/sequences.js";
import { type Entry, ScriptMap, ScriptSet, type Table } from "../values/table.js";
import { Rope } from "../values/text.js";
import type { Value } from "../values/value.js";
import { ErrorValue, Instant, Lazy } from "../values/wrappers.js";
import { bigintOf } from "./encodings.js";
import { type Builder, type Builders, builder, type HeapReader } from "./heap-reader.js";
import { Element, Header, Kind } from "./image-format.js";
import { limited } from "./unmetered.js";

/** Rebuilding a script's own data. */

/** The names of a Shape object. The host's records use them too, and have no limit on their names. */
export interface Outline {
  readonly names: readonly string[];
  shape?: Shape;
}

function shapeOf(r: HeapReader): Shape {
  const outline = r.object<Outline>(r.low, Kind.Shape);
  if (outline.shape) return outline.shape;
  r.require(outline.names.length <= MOST_SHAPED_FIELDS && outline.names.every(fitsShape));
  outline.shape = Shape.of(outline.names);
  return outline.shape;
}

function fillItems(r: HeapReader, { items }: List | Tuple): void {
  // Sized first: an array that grows by `push` keeps room for sixteen more.
  const { left } = r;
  if (left > 0) items.length = left;
  for (let i = 0; i < left; i++) items[i] = r.value();
}

function fillFields(r: HeapReader, object: Fields, type?: ScriptType): void {
  const { keys } = object.$shape;
  for (let i = 0; i < keys.length; i++) object[keys[i] as FieldKey] = r.value();
  // In the order in which a script sets them, so that the engine gives both one hidden class.
  if (type) object.$type = type;
  if (r.readOnly) object.$lock = Lock.Frozen;
}

const typeOfCase = (r: HeapReader): ScriptType => r.object(r.low, Kind.ScriptType);

const cases = builder<Fields>({
  make(r: HeapReader) {
    const shape: CaseShape | undefined = typeOfCase(r).layout.shapes[r.high];
    r.require(shape);
    return new shape.class();
  },
  fill: (r, object) => fillFields(r, object, typeOfCase(r)),
});

function tables(Class: new () => Table): Builder {
  return builder<Table>({
    make: () => new Class(),
    fill(r, table) {
      let unhashed = 0;
      while (r.left > 0) {
        const key = r.value();
        const value = table instanceof ScriptMap ? r.value() : null;
        // An object's hash may take script code, which cannot run yet. No real hash is negative.
        if (typeof key === "object" && key !== null) table.add(key, value, --unhashed, true);
        else putEntry(table, key, value);
      }
      table.frozen = r.readOnly;
      if (unhashed < 0) r.later(r.replays, () => rehash(r, table));
    },
  });
}

/** Hashes are not saved, since an identity's is not the same in another process. */
function rehash(r: HeapReader, table: Table): void {
  const buckets = new Map<Value, Entry[]>();
  for (const entry of table.entries()) {
    if (!entry.hashed) continue;
    const token = limited(r.machine.limits, () => hashOf(entry.key));
    Object.assign(entry, { token });
    if (!buckets.get(token)?.push(entry)) buckets.set(token, [entry]);
  }
  table.buckets = buckets;
}

export const DATA_BUILDERS: Builders = {
  [Kind.Float]: {
    make(r: HeapReader) {
      const { heap, index } = r;
      r.require(heap.elementOf(index) === Element.Float64 && heap.field(index, Header.len) === 1);
      return heap.view.getFloat64(heap.offsetOf(index) + Header.size, true);
    },
  },
  [Kind.BigInt]: { make: (r) => bigintOf(r.heap.bytesOf(r.index), r.low !== 0) },
  [Kind.String]: { make: (r) => r.heap.textOf(r.index) },
  [Kind.Rope]: { make: (r) => Object.assign(new Rope(r.text()), { paid: r.low !== 0 }) },
  [Kind.Bytes]: {
    make: (r) => Object.assign(new Bytes(r.heap.bytesOf(r.index).slice()), { frozen: r.readOnly }),
  },
  [Kind.Array]: builder<List>({
    make(r) {
      const list = new List(r.packedItems());
      list.frozen = r.readOnly;
      return list;
    },
    fill: fillItems,
  }),
  [Kind.Tuple]: builder<Tuple>({ make: (r) => new Tuple(r.packedItems()), fill: fillItems }),
  [Kind.Shape]: {
    make(r: HeapReader): Outline {
      const names = Array.from({ length: r.left }, () => r.text());
      r.require(new Set(names).size === names.length);
      return { names };
    },
  },
  [Kind.Record]: builder<Fields>({
    make: (r) => new (shapeOf(r).class)(),
    fill: (r, record) => fillFields(r, record),
  }),
  [Kind.Dictionary]: builder<Fields>({
    make: dictionary,
    fill(r, record) {
      while (r.left > 0) record.$table?.set(r.text(), r.value());
      if (r.readOnly) record.$lock = Lock.Frozen;
    },
  }),
  [Kind.Struct]: cases,
  [Kind.Variant]: cases,
  [Kind.Map]: tables(ScriptMap),
  [Kind.Set]: tables(ScriptSet),
  [Kind.Range]: {
    make(r: HeapReader) {
      const [start, end] = [r.number(), r.number()];
      // A range that includes its end may stop one past the safe integers.
      r.require(Number.isSafeInteger(start) && (Number.isSafeInteger(end) || end === 2 ** 53));
      return new Range(start, end);
    },
  },
  [Kind.Date]: { make: (r) => new Instant(new Date(r.number()).getTime()) },
  [Kind.Error]: {
    make(r) {
      const error = new ErrorValue(
        r.text(),
        r.text(),
        r.optional(() => r.count()) ?? null,
        r.optional(() => r.count()) ?? null,
        r.optional(() => r.reference<ScriptError>(Kind.Fault)),
      );
      // If the host holds its fault and hands that back, the script must get this very value.
      if (error.fault) toHost(error);
      return error;
    },
  },
  [Kind.Lazy]: builder<Lazy>({
    make: () => new Lazy(null),
    fill(r, lazy) {
      lazy.state = r.bool() ? "done" : "waiting";
      lazy.value = r.value();
    },
  }),
};
