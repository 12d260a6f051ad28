import { endOfName, isDigit, KEYWORDS } from "../source/names.js";
import { interned } from "../values/fields.js";
import { strayCharacter } from "./habits.js";
import type { Span } from "./tree.js";

export interface Token extends Span {
  /**
   * A keyword or a sign is its own kind. The others are `name`, `literal`, `end` and `invalid`,
   * and for a template's text, `template` up to the first `${` and `templateRest` after a `}`.
   */
  readonly kind: string;
  /** A name, a keyword, a literal's value or a template's text. */
  readonly value: string | number | bigint;
  /** Whether a line break comes before it. */
  readonly onNewLine: boolean;
  /** For an opening bracket, the index of the token that closes it; otherwise -1. */
  partner: number;
  /** Whether this text of a template stops at `${`. */
  opensValue: boolean;
}

export type Report = (span: Span, reason: string, help?: string) => void;

/** A sign, and by the code of their last character, those that are one longer. */
interface Sign {
  readonly kind: string;
  readonly longer: Sign[];
}

/** Each comes after the one that it extends. The last line's are only there to get advice. */
const SIGNS = `, : ; . .. ... ..= ? ?? ?. + += - -= -> * *= ** **= / /= % %= & &= && | |= || ^ ^=
  = == => ! != < <= << <<= > >= >> >>=
  === !== >>> >>>= <> ??= &&= ||= ++ -- ~`;

const signs: Sign[] = [];
for (const kind of SIGNS.split(/\s+/)) {
  let level = signs;
  for (let i = 0; i < kind.length - 1; i++) level = (level[kind.charCodeAt(i)] as Sign).longer;
  level[kind.charCodeAt(kind.length - 1)] = { kind: interned(kind), longer: [] };
}

const NUMBER = /0[xX][\da-fA-F_]*n?|0[oObB][\d_]*n?|[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?n?/y;
const ESCAPE = /u\{([\da-fA-F]{1,6})\}|u([\da-fA-F]{4})/y;
const LINE_END = /[\r\n]|$/g;
const ESCAPED = new Map(
  [..."\"'\\/`$bfnrt"].map((letter, i) => [letter, "\"'\\/`$\b\f\n\r\t"[i] as string]),
);
// Reading digits takes quadratic time in some engines, and no BigInt may be this long.
const MOST_DIGITS = 2 ** 20;

export const isSpace = (character: string): boolean => /[\s\x85\u200b]/.test(character);

/** The engine's one copy of each keyword, which the parser can then compare at once. */
const keywords = new Map<string, string>();

function kindOfWord(word: string): string {
  if (!KEYWORDS.has(word)) return "name";
  if (!keywords.has(word)) keywords.set(word, interned(word));
  return keywords.get(word) as string;
}

/** Cuts a text into tokens and comments. It reports what it cannot read, and goes on. */
export class Lexer {
  readonly tokens: Token[] = [];
  readonly comments: Span[] = [];
  private at = 0;
  private onNewLine = false;
  /** The brackets and templates that are open, innermost last. */
  private readonly open: Token[] = [];

  constructor(
    private readonly text: string,
    private readonly report: Report,
  ) {
    if (text.startsWith("\ufeff")) this.at = 1;
    if (text.startsWith("#!", this.at)) this.lineComment();
    while (this.at < text.length) this.next();
    this.push("end", text.length);
  }

  /** The commonest cases come first, since the first few compiles run before an engine tunes this. */
  private next(): void {
    const { text } = this;
    let start = this.at;
    while (text.charCodeAt(start) === 32) this.at = ++start;
    if (start === text.length) return;
    const end = endOfName(text, start);
    const code = text.charCodeAt(start);
    if (end > start) {
      const word = text.slice(start, end);
      this.at = end;
      this.push(kindOfWord(word), start, word);
    } else if (isDigit(code)) this.number();
    else if (signs[code]) this.sign(signs[code]);
    else this.punctuation(text[start] as string);
  }

  /** The longest sign that starts here, unless a comment or a number does. */
  private sign(first: Sign): void {
    const { text, at: start } = this;
    const second = text[start + 1];
    if (first.kind === "/" && second === "/") return this.lineComment();
    if (first.kind === "/" && second === "*") return this.blockComment();
    if (first.kind === "." && isDigit(text.charCodeAt(start + 1))) return this.number();
    let kind = "";
    for (
      let sign: Sign | undefined = first;
      sign;
      sign = sign.longer[text.charCodeAt(++this.at) | 0]
    ) {
      if (sign.kind === "?." && isDigit(text.charCodeAt(this.at + 1))) break;
      kind = sign.kind;
    }
    this.push(kind, start);
  }

  private punctuation(character: string): void {
    switch (character) {
      case "\n":
      case "\r":
        this.onNewLine = true;
        this.at++;
        return;
      case "(":
      case "[":
      case "{":
        this.open.push(this.push(character, this.at++));
        return;
      case ")":
      case "]":
      case "}":
        return this.close(character);
      case '"':
      case "'":
        return this.string(character);
      case "`":
        return this.template("template");
    }
    if (isSpace(character)) this.at++;
    else this.stray();
  }

  private push(kind: string, start: number, value: Token["value"] = ""): Token {
    const { at: end, onNewLine } = this;
    const token = { kind, value, start, end, onNewLine, partner: -1, opensValue: false };
    this.tokens.push(token);
    this.onNewLine = false;
    return token;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skipLine(): void {
    LINE_END.lastIndex = this.at;
    this.at = LINE_END.exec(this.text)?.index ?? this.text.length;
  }

  private lineComment(): void {
    const start = this.at;
    this.skipLine();
    this.comments.push({ start, end: this.at });
  }

  private blockComment(): void {
    const start = this.at;
    const close = this.text.indexOf("*/", start + 2);
    if (close < 0)
      this.report({ start, end: start + 2 }, "this comment never ends", "close it with */");
    this.at = close < 0 ? this.text.length : close + 2;
    if (/[\r\n]/.test(this.text.slice(start, this.at))) this.onNewLine = true;
    this.comments.push({ start, end: this.at });
  }

  private close(bracket: string): void {
    const { open } = this;
    // A brace ends whatever was left open inside it, so that one slip does not upset the rest.
    if (bracket === "}") while (open.at(-1)?.kind === "(" || open.at(-1)?.kind === "[") open.pop();
    const opener = open.at(-1);
    if (bracket === "}" && opener?.opensValue) {
      open.pop();
      this.template("templateRest");
      return;
    }
    if (opener && opener.kind === (bracket === ")" ? "(" : bracket === "]" ? "[" : "{")) {
      opener.partner = this.tokens.length;
      open.pop();
    }
    this.push(bracket, this.at++);
  }

  private number(): void {
    const { text, at: start } = this;
    let end = start;
    while (isDigit(text.charCodeAt(end))) end++;
    // Most numbers are plain integers, and need none of the checks.
    const fraction = text[end] === "." && isDigit(text.charCodeAt(end + 1));
    if (!fraction && endOfName(text, end) === end && (end === start + 1 || text[start] !== "0")) {
      this.at = end;
      this.push("literal", start, Number(text.slice(start, end)));
      return;
    }
    this.skip(NUMBER);
    const written = text.slice(start, this.at);
    const digits = written.replaceAll("_", "");
    const suffix = endOfName(text, this.at) > this.at;
    this.at = endOfName(text, this.at);
    const big = digits.endsWith("n");
    const value = Number(big ? digits.slice(0, -1) : digits);
    const hex = /^0x/i.test(digits);
    let help: string | undefined;
    if (suffix) help = "put an operator between a number and a name, as in 2 * x";
    else if (/^0\d/.test(digits)) help = "leave out the leading zero, or write 0o for octal";
    else if (digits !== written && (hex ? /[x_]_|_n?$/i : /\D_|_(?!\d)/).test(written)) {
      help = "an underscore goes between two digits";
    } else if (Number.isNaN(value)) help = "its digits do not fit its base";
    else if (big && !hex && /[.e]/i.test(digits)) help = "a BigInt is written as a whole number";
    else if (big && digits.length > MOST_DIGITS) help = "a BigInt has at most 2^20 bits";
    if (help) this.report({ start, end: this.at }, "this is not a valid number", help);
    this.push("literal", start, help ? 0 : big ? BigInt(digits.slice(0, -1)) : value);
  }

  private string(quote: string): void {
    const start = this.at++;
    const value = this.characters((c) => c === quote || c === "\n" || c === "\r");
    if (this.text[this.at] === quote) {
      this.at++;
      this.push("literal", start, value);
      return;
    }
    const help = `close it with ${quote} on the same line; text of several lines goes in backticks`;
    this.report({ start, end: this.at }, "this string never ends", help);
    this.push("invalid", start);
  }

  private template(kind: "template" | "templateRest"): void {
    const start = this.at++;
    const { text } = this;
    const value = this.characters((c) => c === "`" || (c === "$" && text[this.at + 1] === "{"));
    const stop = text[this.at];
    if (stop) this.at += stop === "$" ? 2 : 1;
    else this.report({ start, end: start + 1 }, "this template never ends", "close it with `");
    const token = this.push(kind, start, value);
    token.opensValue = stop === "$";
    if (token.opensValue) this.open.push(token);
  }

  /** Reads text with its escapes, up to the first character at which `stops` is true. */
  private characters(stops: (character: string) => boolean): string {
    const { text } = this;
    let value = "";
    let from = this.at;
    for (let c = text[from]; c !== undefined && !stops(c); c = text[this.at]) {
      if (c !== "\\" && c !== "\r") {
        this.at++;
        continue;
      }
      value += text.slice(from, this.at);
      if (c === "\\") value += this.escape();
      else if (text[++this.at] !== "\n") value += "\n";
      from = this.at;
    }
    return value + text.slice(from, this.at);
  }

  private escape(): string {
    const start = this.at++;
    const letter = this.text[this.at] ?? "";
    ESCAPE.lastIndex = this.at;
    const match = letter === "u" ? ESCAPE.exec(this.text) : null;
    const point = Number.parseInt(match?.[1] ?? match?.[2] ?? "", 16);
    if (match) this.at = ESCAPE.lastIndex;
    else if (letter && letter !== "\n" && letter !== "\r") this.at++;
    const meaning = point <= 0x10ffff ? String.fromCodePoint(point) : ESCAPED.get(letter);
    if (meaning !== undefined) return meaning;
    const help = String.raw`write \\ for a backslash; the others are \n \t \r \b \f \" \' \/ \u00e9 and \u{1f600}`;
    this.report({ start, end: this.at }, "this is not a valid escape", help);
    return "";
  }

  private stray(): void {
    const { text, at: start } = this;
    const character = String.fromCodePoint(text.codePointAt(start) as number);
    this.at += character.length;
    this.report({ start, end: this.at }, ...strayCharacter(character));
    // Pass over what was surely meant as a comment or a string, so that it causes no more errors.
    if (character === "#") return this.skipLine();
    if ("“‘„".includes(character) && this.skip(/[^”’“"'\r\n]*/y)) this.skip(/[”’“"']/y);
    this.push("invalid", start);
  }
}
