import { Hint, Misfit } from "../src/protocol/hint.js";
import { typeName } from "../src/protocol/type-of.js";
import { Part } from "../src/source/blame.js";
import { fault } from "../src/source/fault.js";
import type { ScriptError } from "../src/source/script-error.js";
import type { Range } from "../src/values/sequences.js";
import type { Value } from "../src/values/value.js";

/** How the library describes its parameters, and checks those that are indexes. */

/** A member's help text, and its parameters' names. */
export const doc = (text: string, ...names: string[]): { doc: string; names: string[] } => ({
  doc: text,
  names,
});

/** A whole number of any size, or `Infinity`: what JavaScript's methods clamp to their range. */
export const position: Hint<number> = new Hint({
  kind: "int",
  expected: () => ["Int"],
  take(value) {
    return typeof value === "number" && Math.trunc(value) === value
      ? value
      : new Misfit(this, value);
  },
  give: (host) => host as Value,
});

/** A position that counts from the end if it is negative, brought within `0..=length`. */
export function clamp(at: number, length: number): number {
  return at < 0 ? Math.max(0, length + at) : Math.min(at + 0, length);
}

function outOfBounds(reason: string, part: number = Part.Right, help?: string): ScriptError {
  return fault("OutOfBounds", part, reason, { help });
}

/** An argument that must lie between two numbers. */
export function within(
  value: number,
  lowest: number,
  highest: number,
  what: string,
  part?: number,
): number {
  if (value >= lowest && value <= highest) return value;
  const range =
    highest >= Number.MAX_SAFE_INTEGER ? `${lowest} or more` : `from ${lowest} to ${highest}`;
  throw outOfBounds(`${what} must be ${range}, but is ${value}`, part);
}

export function checkIndex(owner: Value, index: number, length: number): number {
  if (index >= 0 && index < length && Number.isInteger(index)) return index;
  const name = typeName(owner);
  let help = length > 0 ? `its indexes go from 0 to ${length - 1}` : "it is empty";
  if (!Number.isInteger(index)) help = "an index is a whole number; Math.floor(x) gives one";
  else if (index < 0) help = `to count from the end, write .at(${index})`;
  else if (index === length && name === "Array") help += "; to add an item, write .push(x)";
  throw outOfBounds(
    `index ${index} is out of bounds for this ${name} of length ${length}`,
    Part.Right,
    help,
  );
}

export function checkSlice(
  owner: Value,
  { start, end }: Range,
  length: number,
): [start: number, end: number] {
  if (Math.min(start, end) >= 0 && Math.max(start, end) <= length)
    return [start, Math.max(start, end)];
  const reason = `${start}..${end} is out of bounds for this ${typeName(owner)} of length ${length}`;
  throw outOfBounds(reason, Part.Right, ".slice(start, end) stops at the ends instead");
}

/** The error for an argument of the right type, from which nothing can be made. */
export function unreadable(reason: string, help?: string, part: number = Part.Right): ScriptError {
  return fault("TypeMismatch", part, reason, { help });
}
