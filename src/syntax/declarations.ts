import { ExpressionParser } from "./expressions.js";
import { STATEMENT_HABITS } from "./habits.js";
import { annotation, literal, simplePattern } from "./patterns.js";
import type {
  Block,
  FunctionNode,
  Imported,
  Parameter,
  Span,
  Statement,
  TypeDeclaration,
  Variant,
} from "./tree.js";
import { isFunctionDeclaration } from "./walk.js";

/** Functions, structs, enums, imports and exports. The statements in them are left to `Parser`. */
export abstract class DeclarationParser extends ExpressionParser {
  protected abstract statement(): Statement;
  protected abstract block(): Block;
  /** What follows `=>`. */
  protected abstract body(): Statement;

  /** Arms, fields or variants in braces. */
  protected members<T extends Span>(member: () => T, endsItself: (member: T) => boolean): T[] {
    if (this.at("{")) return this.bracketed("}", false, () => this.lines(",", member, endsItself));
    this.expected('"{"');
    return [];
  }

  protected arrow(): FunctionNode {
    const { start } = this.token;
    const async = this.accept("async");
    let params: Parameter[];
    if (this.at("(")) params = this.parameters();
    else {
      const name = this.name();
      const target =
        name.name === "_"
          ? ({ kind: "Wildcard", start: name.start, end: name.end } as const)
          : name;
      const plain = { annotation: undefined, fallback: undefined, rest: false };
      params = [{ kind: "Parameter", pattern: target, ...plain, start: name.start, end: name.end }];
    }
    const returns = this.accept("->") ? annotation(this) : undefined;
    const body = this.expect("=>") ? this.nested(() => this.body()) : this.expected("");
    const { end } = this;
    return {
      kind: "Function",
      form: "arrow",
      name: undefined,
      async,
      params,
      returns,
      body,
      start,
      end,
    };
  }

  protected function(kind: FunctionNode["form"]): FunctionNode {
    const { start } = this.token;
    const async = this.accept("async");
    if (this.atWord("function") && !this.lost)
      this.report(this.token, 'there is no "function" keyword', STATEMENT_HABITS.get("function"));
    this.take();
    if (kind === "expression" && this.at("name")) {
      const help = "leave the name out, or declare the function on a line of its own";
      this.report(this.take(), "a function that is used as a value has no name", help);
    }
    const reflected = kind === "operator" && this.atWord("reflected") && this.peek().kind !== "(";
    if (reflected) this.take();
    const form = reflected ? "reflected" : kind;
    const name = form === "expression" ? undefined : this.name(form !== "declaration");
    if (!this.at("(")) this.expected('"("', "write fn name(a, b) { … }");
    const params = this.at("(") ? this.parameters() : [];
    if (this.at(":")) this.expected('"->"', "write the result's type as -> Number");
    const returns = this.accept("->") ? annotation(this) : undefined;
    return {
      kind: "Function",
      form,
      name,
      async,
      params,
      returns,
      body: this.block(),
      start,
      end: this.end,
    };
  }

  private parameters(): Parameter[] {
    const params = this.list(")", () => this.parameter(false));
    const misplaced = params.slice(0, -1).find((param) => param.rest);
    if (misplaced) this.report(misplaced, "a ...rest parameter must come last");
    return params;
  }

  private parameter(isField: boolean): Parameter {
    const { start } = this.token;
    if (this.at("self")) this.expected("a name", "leave it out: self is always there in a method");
    const rest = !isField && this.accept("...");
    const target = isField || rest ? this.name(isField) : simplePattern(this);
    const type = this.accept(":") ? annotation(this) : undefined;
    const fallback = !rest && this.accept("=") ? this.expression() : undefined;
    const end = Math.max(start, this.end);
    return { kind: "Parameter", pattern: target, annotation: type, fallback, rest, start, end };
  }

  protected typeDeclaration(): TypeDeclaration {
    const { kind, start } = this.take();
    const name = this.name();
    const members = this.members(
      () => this.method() ?? (kind === "struct" ? this.parameter(true) : this.variant()),
      (member) => member.kind === "Function" || this.accept(";"),
    );
    return { kind: kind === "struct" ? "Struct" : "Enum", name, members, start, end: this.end };
  }

  /** A method or an operator, if one starts here. `fn` and `op` may also name fields. */
  private method(): FunctionNode | undefined {
    const next = this.peek();
    if (next.onNewLine || typeof next.value !== "string" || next.value === "") return undefined;
    if (this.at("fn") || (this.at("async") && next.kind === "fn")) return this.function("method");
    return this.atWord("op") ? this.function("operator") : undefined;
  }

  private variant(): Variant {
    const name = this.name(true);
    const fields = this.at("(") ? this.list(")", () => this.parameter(true)) : undefined;
    if (this.at("="))
      this.fail(
        this.token,
        "a variant stands for itself",
        "give the enum a method that maps each to its value",
      );
    return { kind: "Variant", name, fields, start: name.start, end: this.end };
  }

  protected importDeclaration(): Statement {
    const { start } = this.take();
    const help = 'write import { a, b as c } from "module", or import * as m from "module"';
    let names: Imported[] = [];
    const from = this.token.start;
    if (this.at("{")) names = this.list("}", () => this.imported());
    else if (this.accept("*") && this.atWord("as")) {
      this.take();
      names = [
        { kind: "Imported", name: undefined, alias: this.name(), start: from, end: this.end },
      ];
    } else this.expected('"{" or "* as"', help);
    if (this.atWord("from")) this.take();
    else this.expected('"from"', help);
    const quoted = this.at("literal") && typeof this.token.value === "string";
    const specifier = (quoted && literal(this)) || this.expected("a module's name in quotes");
    return { kind: "Import", names, specifier, start, end: this.end };
  }

  private imported(): Imported {
    const name = this.name();
    const renamed = this.atWord("as") && this.take();
    return {
      kind: "Imported",
      name,
      alias: renamed ? this.name() : name,
      start: name.start,
      end: this.end,
    };
  }

  protected exportDeclaration(): Statement {
    const keyword = this.take();
    const declaration = this.nested(() => this.statement());
    const { kind } = declaration;
    if (
      kind === "Let" ||
      kind === "Struct" ||
      kind === "Enum" ||
      isFunctionDeclaration(declaration)
    ) {
      return { kind: "Export", declaration, start: keyword.start, end: this.end };
    }
    const help = "write export before let, const, fn, struct or enum";
    return this.fail(keyword, "only a declaration can be exported", help);
  }
}
