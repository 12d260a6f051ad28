import { clone } from "../src/protocol/clone.js";
import { type AnyBytes, anyBytes, bytesOf, checkWritable } from "../src/protocol/containers.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { checkSettled } from "../src/protocol/hasher.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { collect } from "../src/protocol/iterate.js";
import { glimpse } from "../src/protocol/mismatch.js";
import { t } from "../src/protocol/t.js";
import { traitsOf } from "../src/protocol/type-of.js";
import { argument, Part } from "../src/source/blame.js";
import { spend } from "../src/values/meter.js";
import { Bytes, payForBytes, Range } from "../src/values/sequences.js";
import { payForText, payToScan } from "../src/values/text.js";
import type { Value } from "../src/values/value.js";
import { checkIndex, checkSlice, clamp, doc, position, unreadable, within } from "./arguments.js";

const from = t.optional(position);
const iterable = builtinHint("Array", (value) => traitsOf(value).operators.has("iterate"));
const sizeOf = (bytes: AnyBytes): number => bytesOf(bytes).length;

function byte(value: Value, part: number): number {
  if (typeof value === "number" && (value & 255) === value) return value;
  throw unreadable(
    `a byte is a whole number from 0 to 255, and this is ${glimpse(value)}`,
    undefined,
    part,
  );
}

function zeros(length: number): Bytes {
  payForBytes(within(length, 0, Number.MAX_SAFE_INTEGER, "the length"));
  return new Bytes(new Uint8Array(length));
}

function copy(items: ArrayLike<number>): Bytes {
  const bytes = zeros(items.length);
  bytes.data.set(items);
  return bytes;
}

function same(a: AnyBytes, b: AnyBytes): boolean {
  if (sizeOf(a) !== sizeOf(b)) return false;
  const other = bytesOf(b);
  spend(other.length >> 1);
  return bytesOf(a).every((value, i) => value === other[i]);
}

function show(bytes: AnyBytes): string {
  spend(2 * sizeOf(bytes));
  payForText(5 * sizeOf(bytes));
  return `Bytes([${bytesOf(bytes).join(", ")}])`;
}

export const bytesType = defineBuiltin(
  "Bytes",
  "container",
  anyBytes,
  [Bytes, Uint8Array],
  "A fixed number of bytes.",
).onFirstUse((type) => {
  type
    .init([t.int], zeros, doc("So many zeros.", "length"))
    .init(
      [iterable],
      (items) => copy(collect(items, Part.Right).map((item) => byte(item, Part.Right))),
      doc("These bytes.", "items"),
    )
    .property("length", t.int, sizeOf, doc("The number of bytes."))
    .method(
      "at",
      [position],
      t.optional(t.int),
      (bytes, at) => bytesOf(bytes).at(at) ?? null,
      doc("The byte at an index, from the end if that is negative; or null.", "index"),
    )
    .method(
      "slice",
      [from, from],
      anyBytes,
      (bytes, start = 0, end = sizeOf(bytes)) =>
        copy(bytesOf(bytes).subarray(clamp(start, sizeOf(bytes)), clamp(end, sizeOf(bytes)))),
      doc("A copy from start up to end. A negative index counts from the end.", "start", "end"),
    )
    .method(
      "fill",
      [t.number, from, from],
      anyBytes,
      (bytes, value, start, end) => {
        checkWritable(bytes);
        payToScan(sizeOf(bytes));
        bytesOf(bytes).fill(byte(value, Part.Right), start, end);
        return bytes;
      },
      doc("Sets the bytes from start up to end to one value.", "value", "start", "end"),
    )
    .op(
      "index",
      t.number,
      t.int,
      (bytes, at) => bytesOf(bytes)[checkIndex(bytes, at, sizeOf(bytes))] as number,
    )
    .op("index", Range, anyBytes, (bytes, range) =>
      copy(bytesOf(bytes).subarray(...checkSlice(bytes, range, sizeOf(bytes)))),
    )
    .op("setIndex", t.number, t.number, (bytes, at, value) => {
      if (!(bytes instanceof Bytes) || bytes.frozen) checkWritable(bytes);
      bytesOf(bytes)[checkIndex(bytes, at, sizeOf(bytes))] = byte(value, argument(1));
    })
    .op("contains", anyValue, (bytes, value) => {
      payToScan(sizeOf(bytes));
      return bytesOf(bytes).includes(typeof value === "bigint" ? Number(value) : (value as number));
    })
    .op("iterate", t.int, bytesOf)
    .op("partialEq", anyBytes, same)
    .op("hash", (bytes, hasher) => {
      checkSettled(bytes);
      for (const value of bytesOf(bytes)) hasher.write(value);
    })
    .op("clone", (bytes) => clone(bytes) as Bytes)
    .op("debug", show)
    .op("display", show);
});
