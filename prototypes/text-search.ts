import { Callback, wrongResult } from "../src/protocol/call.js";
import { argument } from "../src/source/blame.js";
import { allocate, spend } from "../src/values/meter.js";
import { payForItems } from "../src/values/sequences.js";
import { concat, isText, payForText, read } from "../src/values/text.js";
import { Size, type Value } from "../src/values/value.js";

/** Finding text in text, and what builds on that. */

/** The worst case compares the whole needle at each place, a machine word at a time. */
export function payToSearch(places: number, needle: string): void {
  spend(2 + Math.floor((places * (1 + needle.length / 8)) / 5));
}

/**
 * `text.indexOf(needle, from)`. It looks through ever larger windows and pays for each first, so a
 * script that walks through a long text does not pay for all of it at every step.
 */
export function search(text: string, needle: string, from = 0): number {
  const last = text.length - needle.length;
  for (let start = from, size = 64; start <= last; start += size, size *= 4) {
    payToSearch(Math.min(size, last - start + 1), needle);
    const found = text.slice(start, start + size + needle.length - 1).indexOf(needle);
    if (found >= 0) return start + found;
  }
  return -1;
}

export function split(text: string, separator: string, limit = Number.POSITIVE_INFINITY): string[] {
  if (separator === "") {
    const count = Math.min(text.length, limit);
    payForItems(count);
    allocate(Size.object * count);
    return text.split("", count);
  }
  payForItems(0);
  const parts: string[] = [];
  for (let start = 0; parts.length < limit; ) {
    const found = search(text, separator, start);
    const end = found < 0 ? text.length : found;
    allocate(Size.slot);
    payForText(end - start);
    parts.push(text.slice(start, end));
    if (found < 0) break;
    start = found + separator.length;
  }
  return parts;
}

/** `replace`, or with `all`, `replaceAll`. The replacement is text with `$&` and its kin, or a function. */
export function replace(text: string, needle: string, replacement: Value, all: boolean): string {
  const callback =
    typeof replacement === "string" ? undefined : new Callback(replacement, 1, 2, argument(1));
  if (!callback) payForItems((replacement as string).length);
  const pattern = callback ? [] : (replacement as string).split(/(\$[$&`'])/);
  const parts: string[] = [];
  let done = 0;
  for (let at = search(text, needle); at >= 0; ) {
    spend(2 * pattern.length);
    allocate(Size.array + Size.array * pattern.length);
    parts.push(text.slice(done, at));
    done = at + needle.length;
    if (callback) {
      const result = callback.call(needle, at);
      if (!isText(result)) throw wrongResult(argument(1), result, "String");
      parts.push(read(result));
    }
    for (const piece of pattern) {
      if (piece === "$`") parts.push(text.slice(0, at));
      else if (piece === "$'") parts.push(text.slice(done));
      else parts.push(piece === "$&" ? needle : piece === "$$" ? "$" : piece);
    }
    at = all ? search(text, needle, at + Math.max(1, needle.length)) : -1;
  }
  parts.push(text.slice(done));
  return concat(parts);
}
