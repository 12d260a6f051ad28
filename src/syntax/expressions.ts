import { KEYWORDS } from "../source/names.js";
import { OPERATOR_HABITS, PREFIX_HABITS } from "./habits.js";
import { isSpace, type Token } from "./lexer.js";
import { literal } from "./patterns.js";
import { TokenStream } from "./token-stream.js";
import type {
  BinaryOperator,
  Branch,
  Expression,
  Field,
  Link,
  Literal,
  Operation,
  Spread,
} from "./tree.js";

/** The binary operators, loosest first. `**` binds tighter than a unary operator. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  [
    "??",
    "||",
    "&&",
    "== != < <= > >= in is",
    ".. ..=",
    "|",
    "^",
    "&",
    "<< >>",
    "+ -",
    "* / %",
  ].flatMap((level, i) => level.split(" ").map((operator) => [operator, i + 1] as const)),
);
const COMPARISON = PRECEDENCE.get("==");
const RANGE = PRECEDENCE.get("..");

const LOOP_HELP = "a loop has no value; set a variable in it, or write xs.map(x => …)";
/** Advice on what starts a value in other languages. */
const NOT_A_VALUE = new Map<string, string>([
  ["+", "to convert text, write Number(x)"],
  ["..", "a range has both ends, as in 0..n"],
  ...["loop", "while", "for"].map((keyword) => [keyword, LOOP_HELP] as const),
]);

/** Operators, literals and chains. What holds statements is left to `Parser`. */
export abstract class ExpressionParser extends TokenStream {
  /** A function, `if`, `match`, `try` or jump, if one starts here. */
  protected abstract construct(): Expression | undefined;

  expression(): Expression {
    let last = this.binary(1);
    if (!this.at("?")) return last;
    const { start } = last;
    const branches: Branch[] = [];
    while (this.accept("?")) {
      const body = this.nested(() => this.expression());
      branches.push({ kind: "Branch", condition: last, body, start: last.start, end: this.end });
      last = this.expect(":", "write condition ? a : b") ? this.binary(1) : this.expected("");
    }
    return { kind: "If", ternary: true, branches, otherwise: last, start, end: this.end };
  }

  protected nested<T>(parse: () => T): T {
    this.descend();
    const parsed = parse();
    this.ascend();
    return parsed;
  }

  /** The binary operator that continues the expression here, if one does. */
  private operator(): string {
    const { kind, value, end } = this.token;
    if (kind === "name") return (this.adjoins && OPERATOR_HABITS.get(value as string)?.[0]) || kind;
    if (kind === "-" && !this.adjoins && !isSpace(this.source.text[end] ?? "")) return "";
    return OPERATOR_HABITS.get(kind)?.[0] ?? kind;
  }

  private binary(loosest: number): Expression {
    let left = this.unary();
    for (;;) {
      const level = PRECEDENCE.get(this.operator());
      if (level === undefined || level < loosest) return left;
      const rest: Operation[] = [];
      do {
        const operator = this.operator() as BinaryOperator;
        const { start, end } = this.token;
        this.checkOperator(operator, left, rest.length > 0 ? level : 0);
        this.take();
        if (level === RANGE && this.atCloser())
          this.expected("the end of the range", "write both ends, as in xs[1..xs.length]");
        rest.push({ kind: "Operation", operator, right: this.binary(level + 1), start, end });
      } while (PRECEDENCE.get(this.operator()) === level);
      left = { kind: "Binary", first: left, rest, start: left.start, end: this.end };
    }
  }

  private checkOperator(operator: string, left: Expression, chainedAt: number): void {
    const { token } = this;
    if (operator !== token.kind) {
      const written = this.textOf(token);
      this.report(token, `there is no "${written}" operator`, OPERATOR_HABITS.get(written)?.[1]);
    } else if (chainedAt === COMPARISON) {
      this.fail(token, "comparisons do not chain", "write a < b && b < c");
    } else if (chainedAt === RANGE) {
      this.fail(token, "ranges do not chain", "a range has two ends, as in 0..10");
    } else if (operator === "<" && left.kind === "Name" && this.atTypeArguments(left.name)) {
      this.fail(token, "a type takes no arguments", `write ${left.name}()`);
    }
  }

  private atTypeArguments(name: string): boolean {
    if (this.token.start !== this.end || !/^[A-Z]/.test(name)) return false;
    for (let ahead = 1; ahead < 16; ahead++) {
      const { kind } = this.peek(ahead);
      if (kind === ">" || kind === ">>") return this.peek(ahead + 1).kind === "(";
      if (kind !== "name" && kind !== "," && kind !== "<") break;
    }
    return false;
  }

  private unary(): Expression {
    const { kind, start } = this.token;
    if (kind === "-" || kind === "!" || kind === "await") {
      this.descend();
      this.take();
      const operand = this.unary();
      this.ascend();
      return { kind: "Unary", operator: kind, operand, start, end: this.end };
    }
    const first = this.chain();
    if (!this.at("**")) return first;
    const sign = this.take();
    const right = this.nested(() => this.unary());
    const power: Operation = {
      kind: "Operation",
      operator: "**",
      right,
      start: sign.start,
      end: sign.end,
    };
    return { kind: "Binary", first, rest: [power], start, end: this.end };
  }

  private chain(): Expression {
    const head = this.primary();
    if (head.kind === "Function" && head.form === "arrow") return head;
    const links: Link[] = [];
    for (let link = this.link(); link; link = this.link()) links.push(link);
    return links.length > 0
      ? { kind: "Chain", head, links, start: head.start, end: this.end }
      : head;
  }

  private link(): Link | undefined {
    const dot = this.token.start;
    const optional = this.accept("?.");
    const { start } = this.token;
    if (this.at("(") && (optional || this.adjoins)) {
      const args = this.list(")", () => this.item());
      return { kind: "Call", args, optional, start, end: this.end };
    }
    if (this.at("[") && (optional || this.adjoins)) {
      const index = this.bracketed("]", true, () => this.subscript());
      return { kind: "Index", index, optional, start, end: this.end };
    }
    if (!optional && !this.accept(".")) return undefined;
    // While a member is being typed, the keyword that starts the next line is not its name.
    const startsStatement =
      this.token.onNewLine && this.peek().kind === "name" && !this.peek().onNewLine;
    const name = this.name(!startsStatement);
    return { kind: "Member", name, optional, start: dot, end: this.end };
  }

  private subscript(): Expression {
    const index = this.at(":") ? undefined : this.expression();
    return this.at(":") || !index ? this.expected('"]"', "write a slice as xs[1..3]") : index;
  }

  private item(): Expression | Spread {
    const { start } = this.token;
    const spread = this.accept("...");
    const value = this.expression();
    if (this.at("for")) this.expected('","', "write xs.filter(x => …).map(x => …)");
    if (this.at("if")) this.expected('","', "write condition ? a : b");
    return spread ? { kind: "Spread", value, start, end: this.end } : value;
  }

  private primary(): Expression {
    const construct = this.construct();
    if (construct) return construct;
    const { token } = this;
    const { start } = token;
    switch (token.kind) {
      case "name":
        return this.nameOrHabit(token);
      case "self":
        return { kind: "Self", start, end: this.take().end };
      case "template":
        return this.template();
      case "(":
        return this.parenthesised();
      case "[": {
        const items = this.list("]", () => this.item());
        return { kind: "Array", items, start, end: this.end };
      }
      case "{": {
        const fields = this.fields(() => this.field());
        return { kind: "Record", fields, start, end: this.end };
      }
      case "invalid":
        this.lost = true;
        return { kind: "Invalid", start, end: this.take().end };
    }
    return literal(this) ?? this.expected("a value", NOT_A_VALUE.get(token.kind));
  }

  private nameOrHabit(token: Token): Expression {
    const help = PREFIX_HABITS.get(token.value as string);
    const next = this.peek();
    if (!help || next.onNewLine || next.kind !== "name") return this.name();
    this.report(this.take(), `there is no "${token.value}" operator`, help);
    this.lost = true;
    return this.nested(() => this.unary());
  }

  private parenthesised(): Expression {
    const { start } = this.token;
    let comma = false;
    const items = this.list(")", () => {
      const item = this.expression();
      comma ||= this.at(",");
      return item;
    });
    const { end } = this;
    const [inner] = items;
    return inner && !comma
      ? { kind: "Group", inner, start, end }
      : { kind: "Tuple", items, start, end };
  }

  private field(): Field | Spread {
    if (this.at("...")) return this.item() as Spread;
    const { start, kind } = this.token;
    let key: Field["key"];
    if (kind === "literal") key = literal(this) as Literal;
    else if (kind === "[") {
      const inner = this.bracketed("]", true, () => this.expression());
      key = { kind: "Group", inner, start, end: this.end };
    } else key = this.name(true);
    const help = this.at("(") ? "write name: fn(…) { … }" : "write a field as name: value";
    let value: Expression = key;
    if (this.at("=")) value = this.fail(this.token, 'expected ":", found "="', help);
    else if (kind !== "name" || this.at(":") || this.at("(")) {
      value = this.expect(":", help) ? this.expression() : this.expected("");
    }
    return { kind: "Field", key, value, start, end: Math.max(start, this.end) };
  }

  private template(): Expression {
    const { grouped, inGuard } = this;
    this.descend();
    let piece = this.take();
    const { start } = piece;
    const texts = [piece.value as string];
    const values: Expression[] = [];
    this.grouped = true;
    this.inGuard = false;
    while (piece.opensValue) {
      values.push(this.expression());
      if (!this.at("templateRest")) {
        this.expected('"}"');
        texts.push("");
        break;
      }
      piece = this.take();
      texts.push(piece.value as string);
    }
    this.grouped = grouped;
    this.inGuard = inGuard;
    this.ascend();
    return { kind: "Template", texts, values, start, end: this.end };
  }

  /** Whether the `{` here, where a block could also stand, opens a record. */
  protected atRecord(emptyIsRecord: boolean): boolean {
    const { kind, value } = this.peek();
    if (kind === "}") return emptyIsRecord;
    const after = this.peek(2).kind;
    const key =
      kind === "name" || KEYWORDS.has(kind) || (kind === "literal" && typeof value === "string");
    const computed = kind === "[" && this.afterPartner(1)?.kind === ":";
    return (
      kind === "..." || computed || (key && after === ":") || (kind === "name" && after === ",")
    );
  }
}
