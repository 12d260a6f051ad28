import { KEYWORDS } from "../source/names.js";
import { type ScriptError, stackless } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import { quote } from "../source/wording.js";
import { habitAt, SIGN_HABITS } from "./habits.js";
import { Lexer, type Token } from "./lexer.js";
import type { Invalid, Name, Span } from "./tree.js";

/** A text of nothing but faults must not cost more than a text of none. */
export const MOST_FAULTS = 200;

const CLOSERS = new Set([")", "]", "}", "templateRest", "end"]);
const DECLARATIONS = new Set("let const fn struct enum import export".split(" "));
/** A line that starts with one of these belongs to the statement before it. */
const CONTINUATIONS = new Set("else catch . ?. ? : ?? || && + * / ) ]".split(" "));

/** The parser's place in the tokens, its errors, and its way back on track after one. */
export class TokenStream {
  readonly errors: ScriptError[] = [];
  readonly tokens: readonly Token[];
  readonly comments: readonly Span[];
  /** The statements that hold an error, in which names may have been misread. */
  readonly damaged: Span[] = [];
  token: Token;
  /** Where the last token that was taken ends. */
  end = 0;
  /** Whether line breaks mean nothing here, as they do inside ( ), [ ] and records. */
  grouped = false;
  /** Whether `=>` ends the expression, as it does a guard. */
  inGuard = false;
  /** Whether the present statement has an error. What follows one is seldom worth reporting. */
  lost = false;
  private index = 0;
  private depth = 0;
  private abandoned = false;

  constructor(
    readonly source: Source,
    private readonly nesting: number,
  ) {
    const lexer = new Lexer(source.text, (span, reason, help) => this.report(span, reason, help));
    this.tokens = lexer.tokens;
    this.comments = lexer.comments;
    this.token = lexer.tokens[0] as Token;
  }

  peek(ahead = 1): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)] as Token;
  }

  /** The token after the bracket that closes the one `ahead` tokens on. */
  afterPartner(ahead = 0): Token | undefined {
    const { partner } = this.peek(ahead);
    return partner < 0 ? undefined : this.tokens[partner + 1];
  }

  at(kind: string): boolean {
    return this.token.kind === kind;
  }

  /** Whether the token is this name, which is special only where the caller asks. */
  atWord(word: string): boolean {
    return this.token.kind === "name" && this.token.value === word;
  }

  atCloser(): boolean {
    return CLOSERS.has(this.token.kind);
  }

  /** Whether no line break cuts the token off from what came before. */
  get adjoins(): boolean {
    return this.grouped || !this.token.onNewLine;
  }

  take(): Token {
    const { token } = this;
    if (token.kind === "end") return token;
    this.end = token.end;
    this.token = this.tokens[++this.index] as Token;
    return token;
  }

  accept(kind: string): boolean {
    const found = this.at(kind);
    if (found) this.take();
    return found;
  }

  expect(kind: string, help?: string): boolean {
    if (this.accept(kind)) return true;
    this.expected(`"${kind}"`, help);
    return false;
  }

  /** A name. For a field, `anyWord` lets it be a keyword. */
  name(anyWord = false): Name {
    const { kind, value, start, end } = this.token;
    if (kind === "name" || (anyWord && KEYWORDS.has(kind))) {
      this.take();
      return { kind: "Name", name: value as string, start, end };
    }
    const help = KEYWORDS.has(kind) ? `${kind} is a keyword, so choose another name` : undefined;
    return { ...this.expected("a name", help), kind: "Name", name: "" };
  }

  /** Records an error after which parsing goes on as if the text had been right. */
  report({ start, end }: Span, reason: string, help?: string): void {
    if (this.abandoned || this.errors.length >= MOST_FAULTS) return;
    this.errors.push(stackless("Syntax", reason, { origin: this.source.span(start, end), help }));
  }

  /** Records an error that leaves the rest of the statement in doubt. */
  fail(span: Span, reason: string, help?: string): Invalid {
    if (!this.lost && !this.at("invalid")) this.report(span, reason, help);
    this.lost = true;
    return { kind: "Invalid", start: this.end, end: this.end };
  }

  expected(what: string, help?: string): Invalid {
    const { token } = this;
    if (this.lost) return this.fail(token, "");
    // Of the rest of a template, only the brace that ends the value is out of place.
    const span = this.at("templateRest") ? { start: token.start, end: token.start + 1 } : token;
    const habit = habitAt(this.source.text, token.kind, token.start);
    if (habit) return this.fail(span, ...habit);
    const found = this.at("end") ? "the end of the script" : quote(this.textOf(span));
    return this.fail(span, `expected ${what}, found ${found}`, SIGN_HABITS.get(token.kind) ?? help);
  }

  textOf({ start, end }: Span): string {
    return this.source.text.slice(start, end);
  }

  /** Goes one level deeper. Past the limit, the rest of the text is given up. */
  descend(): void {
    if (++this.depth <= this.nesting) return;
    const help = "name the inner parts with let, or raise limits.nesting";
    this.abandon(`this is nested more than ${this.nesting} deep`, help);
  }

  ascend(): void {
    this.depth--;
  }

  abandon(reason: string, help: string): void {
    if (this.abandoned) return;
    const origin = this.source.span(this.token.start, this.token.end);
    this.errors.push(stackless("TooLarge", reason, { origin, help }));
    this.damaged.push({ start: 0, end: this.source.text.length });
    this.abandoned = true;
    this.index = this.tokens.length - 1;
    this.token = this.peek(0);
  }

  /** Parses what stands between the present opening bracket and `closer`. */
  bracketed<T>(closer: string, grouped: boolean, parse: () => T): T {
    const outer = { grouped: this.grouped, inGuard: this.inGuard };
    this.descend();
    const opener = this.take();
    this.grouped = grouped;
    this.inGuard = false;
    const inside = parse();
    if (!this.accept(closer)) this.missCloser(opener, closer);
    this.grouped = outer.grouped;
    this.inGuard = outer.inGuard;
    this.ascend();
    return inside;
  }

  private missCloser(opener: Token, closer: string): void {
    const count = this.errors.length;
    // A declaration shows that the bracket was left open: the closer further on is another's.
    const declares = this.token.onNewLine && DECLARATIONS.has(this.token.kind);
    const closed = opener.partner >= this.index && !(declares && this.peek().kind !== ":");
    this.expected(closed ? `"," or "${closer}"` : `"${closer}"`);
    const origin = this.source.span(opener.start, opener.end);
    if (!closed) this.errors[count]?.labels.push({ origin, message: "opened here" });
    else while (this.index <= opener.partner) this.take();
  }

  /** Items between brackets, with commas between them and perhaps after the last. */
  list<T>(closer: string, item: () => T, breakSeparates = () => false): T[] {
    return this.bracketed(closer, true, () => {
      const items: T[] = [];
      while (!this.atCloser()) {
        items.push(item());
        if (!this.accept(",") && (this.lost || !this.token.onNewLine || !breakSeparates())) break;
      }
      return items;
    });
  }

  /** A record's fields, which a line break also separates if what follows looks like one. */
  fields<T>(field: () => T): T[] {
    const closed = this.token.partner >= 0;
    return this.list("}", field, () => {
      const next = this.peek();
      const alone = next.onNewLine || next.kind === "," || next.kind === "}";
      return closed && (this.at("...") || next.kind === ":" || (this.at("name") && alone));
    });
  }

  /**
   * Statements, arms or members up to a closing brace, each ended by `separator` or a line break.
   * One for which `endsItself` is true needs neither.
   */
  lines<T extends Span>(separator: string, item: () => T, endsItself: (item: T) => boolean): T[] {
    const items: T[] = [];
    const outer = this.lost;
    while (!this.at("}") && !this.at("end") && !this.at("templateRest")) {
      if (separator === ";" && this.accept(";")) continue;
      const first = this.token;
      const errors = this.errors.length;
      const damaged = this.damaged.length;
      this.lost = false;
      const parsed = item();
      items.push(parsed);
      if (!(this.token.onNewLine || this.at(separator) || this.atCloser() || endsItself(parsed))) {
        this.expected(`"${separator}" or a new line`);
      }
      if (this.lost) this.skipRest(first, separator);
      if (this.lost || (this.errors.length > errors && this.damaged.length === damaged)) {
        this.damaged.push({ start: first.start, end: this.end });
      }
      this.accept(separator);
    }
    this.lost = outer;
    return items;
  }

  private skipRest(first: Token, separator: string): void {
    const column = ({ start }: Token): number => this.source.span(start, start).column;
    // Lines that are indented under a colon were meant as a body, and would only add more errors.
    let hasBody = false;
    while (!this.at("end")) {
      const { onNewLine, kind } = this.token;
      hasBody ||= onNewLine && this.source.text[this.end - 1] === ":";
      const breaks =
        onNewLine && !CONTINUATIONS.has(kind) && !(hasBody && column(this.token) > column(first));
      const ends = breaks || this.at(separator) || this.at("}");
      if (ends && this.token !== first) return;
      const { partner } = this.take();
      while (this.index <= partner) this.take();
    }
  }
}
