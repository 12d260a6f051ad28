import { callable } from "../src/protocol/call.js";
import { compareText } from "../src/protocol/compare.js";
import { anyArray } from "../src/protocol/containers.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { display, quoted } from "../src/protocol/display.js";
import { anyValue } from "../src/protocol/hint.js";
import { pure } from "../src/protocol/overload.js";
import { t } from "../src/protocol/t.js";
import { argument } from "../src/source/blame.js";
import { spend } from "../src/values/meter.js";
import { List, Range } from "../src/values/sequences.js";
import { concat, join, payForText, payToScan, Rope } from "../src/values/text.js";
import { Stepper } from "../src/values/wrappers.js";
import { checkIndex, checkSlice, clamp, doc, position, within } from "./arguments.js";
import { payToSearch, replace, search, split } from "./text-search.js";

const from = t.optional(position);
const replacement = t.union(t.string, callable);
const inside = (at: number, text: string): number => clamp(Math.max(0, at), text.length);

function cut(text: string, start: number, end: number): string {
  payForText(Math.max(0, end - start));
  return text.slice(start, end);
}

/** A change of the whole text, after which it is at most `growth` times as long. */
const changed =
  (change: (text: string) => string, growth = 1) =>
  (text: string): string => {
    payForText(text.length);
    if (growth > 1 && /[^ -~\s]/.test(text)) payForText((growth - 1) * text.length);
    return change(text);
  };

function padding(text: string, length: number, filler: string): string {
  if (length <= text.length || filler === "") return "";
  payForText(length);
  return "".padEnd(length - text.length, filler);
}

function fromCodes(codes: readonly number[], highest: number): string {
  return concat(
    codes.map((code, i) => String.fromCodePoint(within(code, 0, highest, "the code", argument(i)))),
  );
}

class CodePoints extends Stepper {
  private at = 0;

  constructor(private readonly text: string) {
    super();
    spend(4);
  }

  next(): string | undefined {
    const { text, at } = this;
    spend(2);
    if (at >= text.length) return undefined;
    // Engines keep the first 256 characters ready made.
    if (text.charCodeAt(at) <= 0xff) return text[this.at++];
    this.at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
    payForText(this.at - at);
    return text.slice(at, this.at);
  }
}

export const stringType = defineBuiltin(
  "String",
  "primitive",
  t.string,
  [Rope],
  "Text, which never changes. It is counted in UTF-16 units.",
).onFirstUse((type) => {
  type
    .init(
      [anyValue],
      (value) => {
        const text = display(value);
        if (text !== value) payForText(text.length);
        return text;
      },
      doc("The value as text, as `print` would show it.", "value"),
    )
    .static(
      "fromCharCode",
      [t.rest(t.int)],
      t.string,
      (...codes) => fromCodes(codes, 0xffff),
      doc("The text made of these UTF-16 units.", "codes"),
    )
    .static(
      "fromCodePoint",
      [t.rest(t.int)],
      t.string,
      (...codes) => fromCodes(codes, 0x10ffff),
      doc("The text made of these code points.", "codes"),
    )
    .property(
      "length",
      t.int,
      pure((text: string) => text.length),
      doc("The number of UTF-16 units."),
    )
    .method(
      "at",
      [position],
      t.optional(t.string),
      (text, at) => text.at(at) ?? null,
      doc("The unit at an index, from the end if that is negative; or null.", "index"),
    )
    .method(
      "charAt",
      [from],
      t.string,
      (text, at = 0) => text.charAt(at),
      doc('The unit at an index, or "".', "index"),
    )
    .method(
      "charCodeAt",
      [from],
      t.number,
      (text, at = 0) => text.charCodeAt(at),
      doc("The code of the unit at an index, or NaN.", "index"),
    )
    .method(
      "codePointAt",
      [from],
      t.optional(t.int),
      (text, at = 0) => text.codePointAt(at) ?? null,
      doc("The code point that starts at an index, or null.", "index"),
    )
    .method(
      "indexOf",
      [t.string, from],
      t.int,
      (text, part, at = 0) => search(text, part, inside(at, text)),
      doc("Where the part first starts, or -1.", "part", "from"),
    )
    .method(
      "lastIndexOf",
      [t.string, from],
      t.int,
      (text, part, at = text.length) => {
        payToSearch(4 * inside(at, text) + 1, part);
        return text.lastIndexOf(part, at);
      },
      doc("Where the part last starts, or -1.", "part", "from"),
    )
    .method(
      "includes",
      [t.string, from],
      t.bool,
      (text, part, at = 0) => search(text, part, inside(at, text)) >= 0,
      doc("Whether the part occurs in it.", "part", "from"),
    )
    .method(
      "startsWith",
      [t.string, from],
      t.bool,
      (text, part, at) => {
        payToScan(part.length);
        return text.startsWith(part, at);
      },
      doc("Whether it starts with the part.", "part", "from"),
    )
    .method(
      "endsWith",
      [t.string, from],
      t.bool,
      (text, part, end) => {
        payToScan(part.length);
        return text.endsWith(part, end);
      },
      doc("Whether it ends with the part.", "part", "end"),
    )
    .method(
      "slice",
      [from, from],
      t.string,
      (text, start = 0, end = text.length) =>
        cut(text, clamp(start, text.length), clamp(end, text.length)),
      doc("The text from start up to end. A negative index counts from the end.", "start", "end"),
    )
    .method(
      "substring",
      [from, from],
      t.string,
      (text, a = 0, b = text.length) =>
        cut(text, inside(Math.min(a, b), text), inside(Math.max(a, b), text)),
      doc("The text between two indexes.", "start", "end"),
    )
    .method(
      "split",
      [t.optional(t.string), from],
      anyArray,
      (text, separator, limit) => {
        const most = limit === undefined || limit < 0 ? undefined : limit;
        return new List(
          separator === undefined ? split(text, `${text} `, most) : split(text, separator, most),
        );
      },
      doc("The pieces between the separators.", "separator", "limit"),
    )
    .method(
      "trim",
      [],
      t.string,
      changed((text) => text.trim()),
      doc("Without white space at either end."),
    )
    .method(
      "trimStart",
      [],
      t.string,
      changed((text) => text.trimStart()),
      doc("Without white space at the start."),
    )
    .method(
      "trimEnd",
      [],
      t.string,
      changed((text) => text.trimEnd()),
      doc("Without white space at the end."),
    )
    .method(
      "toUpperCase",
      [],
      t.string,
      changed((text) => text.toUpperCase(), 3),
      doc("In capitals."),
    )
    .method(
      "toLowerCase",
      [],
      t.string,
      changed((text) => text.toLowerCase(), 2),
      doc("In small letters."),
    )
    .method(
      "padStart",
      [position, t.optional(t.string)],
      t.string,
      (text, length, filler = " ") => padding(text, length, filler) + text,
      doc("Filled out at the start, to a length.", "length", "filler"),
    )
    .method(
      "padEnd",
      [position, t.optional(t.string)],
      t.string,
      (text, length, filler = " ") => text + padding(text, length, filler),
      doc("Filled out at the end, to a length.", "length", "filler"),
    )
    .method(
      "repeat",
      [t.int],
      t.string,
      (text, count) => {
        payForText(text.length * within(count, 0, Number.MAX_SAFE_INTEGER, "the count"));
        return text.repeat(count);
      },
      doc("The text, so many times over.", "count"),
    )
    .method(
      "replace",
      [t.string, replacement],
      t.string,
      (text, part, by) => replace(text, part, by, false),
      doc(
        "With the first occurrence replaced, by text or by what a function gives.",
        "part",
        "replacement",
      ),
    )
    .method(
      "replaceAll",
      [t.string, replacement],
      t.string,
      (text, part, by) => replace(text, part, by, true),
      doc(
        "With every occurrence replaced, by text or by what a function gives.",
        "part",
        "replacement",
      ),
    )
    .method(
      "concat",
      [t.rest(t.string)],
      t.string,
      (...texts) => concat(texts),
      doc("With the others joined on.", "others"),
    )
    .method("toString", [], t.string, (text) => text, doc("The text itself."))
    .op("add", t.string, t.string, (a, b) => join(a, b) as string)
    .op(
      "index",
      t.number,
      t.string,
      (text, at) => text[checkIndex(text, at, text.length)] as string,
    )
    .op("index", Range, t.string, (text, range) =>
      cut(text, ...checkSlice(text, range, text.length)),
    )
    .op("contains", t.string, (text, part) => search(text, part) >= 0)
    .op("iterate", t.string, (text) => new CodePoints(text))
    .op("partialEq", t.string, (a, b) => compareText(a, b) === 0)
    .op("ord", t.string, compareText)
    .op("partialOrd", t.string, compareText)
    .op("hash", (text, hasher) => hasher.write(text))
    .op("clone", (text) => text)
    .op("display", (text) => text)
    .op("debug", quoted);
});
