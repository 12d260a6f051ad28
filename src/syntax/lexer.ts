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

// Some of these are no part of the language, but the parser has advice for whoever writes them.
const SIGN =
  /[=!]==|>>>=?|\.\.[.=]?|\?\?=?|\?\.(?!\d)|[-=]>|\+\+|--|(?:&&|\|\||\*\*|<<|>>)=?|<>|[-+*/%&|^<>=!]=?|[.?~]/y;
const NUMBER = /0[xX][\da-fA-F_]*n?|0[oObB][\d_]*n?|[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?n?/y;
/** Most numbers are these, and need none of the checks. */
const SMALL_INTEGER = /(?:0|[1-9]\d{0,8})(?![\w$\x80-\uffff]|\.\d)/y;
const ESCAPE = /u\{([\da-fA-F]{1,6})\}|u([\da-fA-F]{4})/y;
const LINE_END = /[\r\n]|$/g;
const ESCAPED = new Map(
  [..."\"'\\/`$bfnrt"].map((letter, i) => [letter, "\"'\\/`$\b\f\n\r\t"[i] as string]),
);
// Reading digits takes quadratic time in some engines, and no BigInt may be this long.
const MOST_DIGITS = 2 ** 20;

export const isSpace = (character: string): boolean => /[\s\x85\u200b]/.test(character);

const kinds = new Map<string, string>();

/** The engine's one copy of a keyword or a sign, which the parser can then compare at once. */
function kindOf(text: string): string {
  if (text.length === 1) return text;
  if (!kinds.has(text)) kinds.set(text, interned(text));
  return kinds.get(text) as string;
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

  private next(): void {
    const { text, at: start } = this;
    const character = text[start] as string;
    switch (character) {
      case " ":
      case "\t":
        do this.at++;
        while (text.charCodeAt(this.at) === 32);
        return;
      case "\n":
      case "\r":
        this.onNewLine = true;
        this.at++;
        return;
      case "(":
      case "[":
      case "{":
        this.at++;
        this.open.push(this.push(character, start));
        return;
      case ")":
      case "]":
      case "}":
        this.close(character);
        return;
      case ",":
      case ":":
      case ";":
        this.at++;
        this.push(character, start);
        return;
      case '"':
      case "'":
        this.string(character);
        return;
      case "`":
        this.template("template");
        return;
    }
    const code = text.charCodeAt(start);
    const end = endOfName(text, start);
    if (end > start) {
      const name = text.slice(start, end);
      this.at = end;
      this.push(KEYWORDS.has(name) ? kindOf(name) : "name", start, name);
    } else if (isDigit(code) || (character === "." && isDigit(text.charCodeAt(start + 1)))) {
      this.number();
    } else if (text.startsWith("//", start)) this.lineComment();
    else if (text.startsWith("/*", start)) this.blockComment();
    else if (this.skip(SIGN)) this.push(kindOf(text.slice(start, this.at)), start);
    else if (isSpace(character)) this.at++;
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
    if (this.skip(SMALL_INTEGER)) {
      this.push("literal", start, Number(text.slice(start, this.at)));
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
