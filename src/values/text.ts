import { allocate, spend } from "./meter.js";
import { Size, type Value } from "./value.js";

/** Up to this length, a string is cheap enough to copy or compare that its length is no matter. */
export const SHORT_TEXT = 128;

/**
 * A long string that was made by joining. Engines join in constant time and copy on the first
 * read, so a Rope remembers whether that copy has been paid for. To a script it is a String.
 */
export class Rope {
  paid = false;
  constructor(readonly text: string) {}
}

export type Text = string | Rope;

export function isText(value: Value): value is Text {
  return typeof value === "string" || value instanceof Rope;
}

/** The characters, for whoever is about to look at them. */
export function read(text: Text): string {
  if (typeof text === "string") return text;
  if (!text.paid) {
    payForText(text.text.length);
    text.paid = true;
  }
  return text.text;
}

/** As much as a join can cost while 10 MiB, built a character at a time, stays within the default. */
const LINK = 20;

export function join(left: Text, right: Text): Text {
  const a = typeof left === "string" ? left : left.text;
  const b = typeof right === "string" ? right : right.text;
  const length = a.length + b.length;
  if (length <= SHORT_TEXT) {
    allocate(Size.object + length);
    return a + b;
  }
  allocate(LINK + Size.character * Math.min(a.length, b.length));
  return new Rope(a + b);
}

/** Pays for looking at so many characters. */
export function payToScan(length: number): void {
  spend(1 + Math.floor(length / 8));
}

/** Pays for making a string of this length. */
export function payForText(length: number): void {
  allocate(Size.object + Size.character * length);
  payToScan(length);
}

/** Joins parts into one flat string, which is paid for first. */
export function concat(parts: readonly string[], separator = "", open = "", close = ""): string {
  let length = open.length + close.length + separator.length * Math.max(0, parts.length - 1);
  for (const part of parts) length += part.length;
  spend(parts.length);
  payForText(length);
  return open + parts.join(separator) + close;
}
