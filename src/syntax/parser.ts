import { isStackOverflow } from "../source/call-stack.js";
import { type ScriptError, stackless } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import { DeclarationParser } from "./declarations.js";
import { PRECEDENCE } from "./expressions.js";
import { STATEMENT_HABITS } from "./habits.js";
import type { Token } from "./lexer.js";
import { annotation, pattern, simplePattern } from "./patterns.js";
import type {
  ArithmeticOperator,
  Arm,
  Block,
  Branch,
  Expression,
  Name,
  Span,
  Statement,
} from "./tree.js";
import { declarationOf, isFunctionDeclaration } from "./walk.js";

export interface Parsed {
  readonly source: Source;
  readonly tree: Block;
  readonly tokens: readonly Token[];
  readonly comments: readonly Span[];
  /** In the order of the text. */
  readonly errors: readonly ScriptError[];
  /** The statements that hold an error, in which names may have been misread. */
  readonly damaged: readonly Span[];
}

export interface ParseLimits {
  readonly source: number;
  readonly nesting: number;
}

/** Gives a tree for any text. It never throws: faults are listed, and stand in the tree. */
export function parse(source: Source, limits: ParseLimits): Parsed {
  const end = source.text.length;
  if (end > limits.source) {
    const reason = `the script has ${end} characters, and the limit is ${limits.source}`;
    const origin = source.span(limits.source, limits.source + 1);
    const errors = [stackless("TooLarge", reason, { origin, help: "raise limits.source" })];
    const tree: Block = { kind: "Block", body: [], start: 0, end };
    return { source, tree, tokens: [], comments: [], errors, damaged: [] };
  }
  const parser = new Parser(source, limits.nesting);
  const tree: Block = { kind: "Block", body: parser.script(), start: 0, end };
  const { tokens, comments, errors, damaged } = parser;
  return { source, tree, tokens, comments, errors: errors.sort(byPosition), damaged };
}

export function byPosition(a: ScriptError, b: ScriptError): number {
  return (a.origin?.start ?? 0) - (b.origin?.start ?? 0);
}

const ASSIGNMENTS = new Set("= += -= *= /= %= **= &= |= ^= <<= >>=".split(" "));
const BRACED = new Set(["Block", "Match", "Try", "While", "Loop", "For", "Struct", "Enum"]);
const AFTER_VALUE = new Set([";", ",", ":"]);
const AFTER_HABIT = new Set(["name", "literal", "template", "{", ":"]);

/** Whether the statement ends at its last brace, so that another may follow on the same line. */
function endsInBrace(statement: Statement): boolean {
  const node = declarationOf(statement);
  if (node.kind === "Defer") return endsInBrace(node.body);
  return (
    BRACED.has(node.kind) || (node.kind === "If" && !node.ternary) || isFunctionDeclaration(node)
  );
}

/** Statements, and the expressions that hold them. */
class Parser extends DeclarationParser {
  script(): Statement[] {
    let body: Statement[] = [];
    try {
      for (body = this.statements(); !this.at("end"); ) {
        this.report(this.take(), 'this "}" closes nothing');
        for (const statement of this.statements()) body.push(statement);
      }
    } catch (thrown) {
      if (!isStackOverflow(thrown)) throw thrown;
      this.abandon("this is nested too deeply to read", "name the inner parts with let");
    }
    return body;
  }

  private statements(): Statement[] {
    return this.lines(";", () => this.statement(), endsInBrace);
  }

  protected statement(): Statement {
    const { kind, start } = this.token;
    const next = this.peek();
    switch (kind) {
      case "let":
      case "const":
        return this.variable();
      case "struct":
      case "enum":
        return this.typeDeclaration();
      case "import":
        return this.importDeclaration();
      case "export":
        return this.exportDeclaration();
      case "defer": {
        this.take();
        const body = this.nested(() => this.body());
        return { kind: "Defer", body, start, end: this.end };
      }
      case "if":
      case "match":
      case "try":
        return this.leadingConstruct();
      case "{":
        return this.atRecord(true) ? this.assignment() : this.block();
      case "fn":
        return next.kind === "(" ? this.assignment() : this.function("declaration");
      case "async":
        if (this.atAsyncFunction() && this.peek(2).kind !== "(")
          return this.function("declaration");
        break;
      case ")":
      case "]":
        return this.fail(this.token, `this "${kind}" closes nothing`);
      case "name":
        return this.habit(next) ?? this.assignment();
    }
    return this.loop() ?? this.assignment();
  }

  /** An `if`, `match` or `try` that starts a statement, and so ends at its last brace. */
  private leadingConstruct(): Expression {
    const { kind } = this.token;
    const construct = this.construct() as Expression;
    const goesOn = PRECEDENCE.has(this.token.kind) || this.at(".") || this.at("?.");
    if (goesOn && !this.at("-")) {
      const reason = `a statement that starts with ${kind} ends at its last "}"`;
      this.fail(this.token, reason, `to go on from its value, write (${kind} … { … })`);
    }
    return construct;
  }

  /** At `async`: whether `fn` follows, or the word that other languages have for it. */
  private atAsyncFunction(): boolean {
    const { kind, value } = this.peek();
    return kind === "fn" || (kind === "name" && value === "function" && this.peek(2).kind !== "=>");
  }

  /** A statement as another language would start it, read as far as possible as what was meant. */
  private habit(next: Token): Statement | undefined {
    const word = this.token.value as string;
    const help = STATEMENT_HABITS.get(word);
    if (!help || next.onNewLine) return undefined;
    const headed = next.kind === "(" && this.afterPartner(1)?.kind === "{" && word !== "print";
    const declares = word === "var" && (next.kind === "[" ? next.start > this.token.end : false);
    if (!AFTER_HABIT.has(next.kind) && !headed && !declares) return undefined;
    const invalid = this.fail(this.token, `there is no "${word}" keyword`, help);
    if (help === STATEMENT_HABITS.get("var")) return this.variable();
    return help === STATEMENT_HABITS.get("function") ? this.function("declaration") : invalid;
  }

  /** What follows `=>` or `defer`. */
  protected body(): Statement {
    if (this.at("{") && !this.atRecord(false)) return this.block();
    return this.loop() ?? this.assignment();
  }

  private assignment(): Statement {
    const target = this.expression();
    if (target.kind === "Name") this.refuseFields(target);
    if (!ASSIGNMENTS.has(this.token.kind)) return target;
    const sign = this.take();
    const links = target.kind === "Chain" ? target.links : [];
    const place = target.kind === "Name" || (links.length > 0 && links.at(-1)?.kind !== "Call");
    if (!place || links.some((link) => link.optional)) {
      const help =
        target.kind === "Tuple" || target.kind === "Array"
          ? "only let takes a pattern; to swap, write: let old = a; a = b; b = old"
          : "a variable, a field or an element can be assigned; to compare, write ==";
      this.fail(target, "this cannot be assigned to", help);
    }
    const operator = (sign.kind.slice(0, -1) || undefined) as ArithmeticOperator | undefined;
    const value = this.expression();
    return { kind: "Assign", target, operator, sign, value, start: target.start, end: this.end };
  }

  /** `Point { x: 1 }`, where the statement should have ended after the name. */
  private refuseFields({ name }: Name): void {
    if (!this.at("{") || this.token.onNewLine || this.peek(2).kind !== ":") return;
    this.fail(
      this.token,
      "a struct is not constructed with braces",
      `pass its fields in order, as in ${name}(1, 2)`,
    );
  }

  private variable(): Statement {
    const { kind, start } = this.take();
    const constant = kind === "const";
    const target = simplePattern(this);
    const type = this.accept(":") ? annotation(this) : undefined;
    const value = this.accept("=") ? this.expression() : undefined;
    if (value?.kind === "Name") this.refuseFields(value);
    if (!value && (constant || target.kind !== "Name")) this.expected('"=" and a value');
    if (this.at(","))
      this.expected("a new line", "write one let for each name, or let (a, b) = (1, 2)");
    return {
      kind: "Let",
      constant,
      pattern: target,
      annotation: type,
      value,
      start,
      end: this.end,
    };
  }

  protected block(): Block {
    const { start } = this.token;
    if (!this.at("{")) {
      const missing = this.expected('"{"', "a body goes in braces, as in: if x > 0 { … }");
      return { ...missing, kind: "Block", body: [] };
    }
    const body = this.bracketed("}", false, () => this.statements());
    return { kind: "Block", body, start, end: this.end };
  }

  /** The expression between a keyword and its brace. */
  private head(): Expression {
    return this.nested(() => this.expression());
  }

  private loop(): Statement | undefined {
    const { start } = this.token;
    if (this.accept("loop")) return { kind: "Loop", body: this.block(), start, end: this.end };
    if (this.accept("while")) {
      return { kind: "While", condition: this.head(), body: this.block(), start, end: this.end };
    }
    if (!this.at("for")) return undefined;
    const keyword = this.take();
    if (this.at("(") && this.afterPartner()?.kind !== "in" && this.afterPartner()?.value !== "of") {
      const help = "write for i in 0..n { … } to count, or for x in xs { … } for each item";
      return this.fail(keyword, "a for loop has no parentheses around its head", help);
    }
    const target = pattern(this);
    if (this.atWord("of"))
      this.report(this.take(), 'expected "in", found "of"', "write for x in xs");
    else this.expect("in", this.at(",") ? "write for (key, value) in map" : "write for x in xs");
    const iterable = this.head();
    return { kind: "For", pattern: target, iterable, body: this.block(), start, end: this.end };
  }

  protected construct(): Expression | undefined {
    const { kind, start } = this.token;
    switch (kind) {
      case "if":
        return this.conditional();
      case "match":
        return this.match();
      case "try":
        return this.attempt();
      case "fn":
        // On a line of its own, this is the next declaration, and the value is missing.
        if (this.token.onNewLine && !this.grouped && this.peek().kind === "name") return undefined;
        return this.function("expression");
      case "async":
        return this.atAsyncFunction() ? this.function("expression") : this.arrow();
      case "name":
        if (this.atWord("function") && this.afterPartner(1)?.kind === "{")
          return this.function("expression");
        return this.peek().kind === "=>" && !this.inGuard ? this.arrow() : undefined;
      case "(": {
        const after = this.afterPartner()?.kind;
        return (after === "=>" || after === "->") && !this.inGuard ? this.arrow() : undefined;
      }
      case "break":
        return { kind: "Break", start, end: this.take().end };
      case "continue":
        return { kind: "Continue", start, end: this.take().end };
      case "throw":
        this.take();
        return { kind: "Throw", value: this.head(), start, end: this.end };
      case "return": {
        this.take();
        const bare = this.token.onNewLine || this.atCloser() || AFTER_VALUE.has(this.token.kind);
        return { kind: "Return", value: bare ? undefined : this.head(), start, end: this.end };
      }
    }
    return undefined;
  }

  private conditional(): Expression {
    const { start } = this.token;
    const branches: Branch[] = [];
    let otherwise: Block | undefined;
    do {
      const from = this.take().start;
      const condition = this.head();
      branches.push({ kind: "Branch", condition, body: this.block(), start: from, end: this.end });
      if (!this.accept("else")) break;
      if (!this.at("if")) otherwise = this.block();
    } while (!otherwise);
    return { kind: "If", ternary: false, branches, otherwise, start, end: this.end };
  }

  private match(): Expression {
    const { start } = this.take();
    const subject = this.head();
    const arms = this.members(
      () => this.arm(),
      (arm) => endsInBrace(arm.body) || this.accept(";"),
    );
    return { kind: "Match", subject, arms, start, end: this.end };
  }

  private arm(): Arm {
    const { start } = this.token;
    const test = pattern(this);
    let guard: Expression | undefined;
    if (this.accept("if")) {
      this.inGuard = true;
      guard = this.expression();
      this.inGuard = false;
    }
    const body = this.expect("=>", "write an arm as pattern => value")
      ? this.body()
      : this.expected("");
    return { kind: "Arm", pattern: test, guard, body, start, end: Math.max(start, this.end) };
  }

  private attempt(): Expression {
    const { start } = this.take();
    const body = this.block();
    this.expect("catch", STATEMENT_HABITS.get(this.atWord("finally") ? "finally" : "except"));
    const parenthesised = this.accept("(");
    const error = parenthesised || this.at("name") ? this.name() : undefined;
    if (parenthesised) this.expect(")");
    return { kind: "Try", body, error, handler: this.block(), start, end: this.end };
  }
}
