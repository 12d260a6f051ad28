import { isArithmetic, OPERAND_COUNTS } from "../protocol/operators.js";
import { didYouMean, listOf, plural, quote } from "../source/wording.js";
import type {
  Annotation,
  Arm,
  Block,
  Chain,
  Expression,
  FunctionNode,
  Import,
  Name,
  Parameter,
  Pattern,
  Statement,
  SyntaxNode,
  TypeDeclaration,
} from "../syntax/tree.js";
import { declarationOf, forEachChild, isFunctionDeclaration, namesIn } from "../syntax/walk.js";
import { packed } from "../values/packed.js";
import {
  type Binding,
  type BindingKind,
  callsDirectly,
  FunctionInfo,
  type FunctionKey,
} from "./bindings.js";
import { Resolver } from "./resolver.js";
import { Cost } from "./size.js";

/** Walks a script: resolves its names, and reports what is in the wrong place. */
export class Analysis extends Resolver {
  /** `exportsAll` makes every top-level name reachable afterwards, as a prompt needs. */
  script(tree: Block, exportsAll: boolean): this {
    this.scoped(tree, () => {
      this.statements(tree);
      for (const [name, binding] of exportsAll ? (this.scope?.names ?? []) : [])
        this.exported(name, binding);
    });
    return this;
  }

  private exported(name: string, binding: Binding): void {
    binding.shared = true;
    binding.needsValue = true;
    this.exports.set(name, binding);
  }

  private statements({ body, start }: Block): void {
    let inert = this.atTopLevel;
    for (const statement of body) {
      const node = declarationOf(statement);
      const bindings = this.hoist(node, start);
      if (node.kind === "Let")
        inert &&= node.value?.kind === "Literal" && node.pattern.kind === "Name";
      else inert &&= bindings.length > 0 || node.kind === "Import";
      for (const binding of bindings) {
        binding.alwaysReady = inert;
        if (node !== statement) this.exported(binding.name, binding);
      }
      if ((node !== statement || node.kind === "Import") && !this.atTopLevel) {
        const word = { start: statement.start, end: statement.start + "import".length };
        this.report(
          "Syntax",
          word,
          `${node === statement ? "import" : "export"} belongs at the top level of a script`,
        );
      }
    }
    for (const statement of body) {
      const node = declarationOf(statement);
      if (isFunctionDeclaration(node)) this.function(node, start);
      else if (node.kind === "Struct" || node.kind === "Enum") this.type(node, start);
      else this.visit(node);
    }
  }

  /** Declares a statement's names, which cover its whole block. */
  private hoist(node: Statement, blockStart: number): Binding[] {
    if (node.kind === "Import") this.import(node);
    if (node.kind === "Let") {
      const bindings = this.bind(
        node.pattern,
        node.constant ? "const" : "let",
        node.end,
        node.annotation,
      );
      const [only] = bindings;
      const plain = node.constant && node.pattern.kind === "Name" && !node.annotation;
      if (only && plain && node.value?.kind === "Literal") only.literal = node.value;
      return bindings;
    }
    if (node.kind !== "Struct" && node.kind !== "Enum" && !isFunctionDeclaration(node)) return [];
    // Just after the block's start: later than the other hoisted closures, and before all else.
    const binding = this.declare(
      node.name as Name,
      node.kind === "Function" ? "function" : "type",
      blockStart - 0.25,
    );
    binding.node = node;
    return [binding];
  }

  private import({ names, specifier }: Import): void {
    const text =
      specifier.kind === "Literal" && this.atTopLevel ? String(specifier.value) : undefined;
    const members = text === undefined ? undefined : this.surroundings.module(text, specifier);
    for (const { name, alias } of names) {
      const binding = name && members?.get(name.name);
      if (binding) {
        this.references.set(name, this.alias(alias, binding));
        continue;
      }
      this.declare(alias, "namespace", -1).members = name ? undefined : members;
      if (!name || !members) continue;
      const exported =
        members.size > 0 && members.size <= 8
          ? `it exports ${listOf([...members.keys()], "and")}`
          : undefined;
      const reason = `${quote(text as string)} does not export ${quote(name.name)}`;
      this.report("UnknownName", name, reason, didYouMean(name.name, members.keys()) ?? exported);
    }
  }

  private bind(
    pattern: Pattern,
    kind: BindingKind,
    readyAt: number,
    annotation?: Annotation,
  ): Binding[] {
    const bindings = packed(namesIn(pattern), (name) => this.declare(name, kind, readyAt));
    if (bindings[0] && pattern.kind === "Name") bindings[0].annotation = annotation;
    return bindings;
  }

  private visit(node: SyntaxNode | undefined): void {
    if (!node) return;
    switch (node.kind) {
      case "Literal":
      case "Import":
        return;
      case "Name":
        return this.read(node);
      case "Self":
        return this.self(node);
      case "TypeName":
        return this.read(node.path[0] as Name, node.path[1]);
      case "Block":
        return this.scoped(node, () => this.statements(node));
      case "Function":
        return this.function(node, node.start);
      case "Chain":
        return this.operands(() => this.chain(node));
      case "Field":
        if (node.key.kind === "Group") this.visit(node.key);
        return this.visit(node.value);
      case "Let":
        this.visit(node.annotation);
        this.visit(node.value);
        return this.pattern(node.pattern);
      case "Assign":
        this.target(node.target);
        return this.operands(() => this.visit(node.value));
      case "For":
        this.visit(node.iterable);
        return this.scoped(node, () => {
          this.pattern(node.pattern, "let");
          this.loopBody(node.body);
        });
      case "While":
        this.visit(node.condition);
        return this.loopBody(node.body);
      case "Loop":
        return this.loopBody(node.body);
      case "Match":
        this.visit(node.subject);
        return this.arms(node.arms);
      case "Try":
        this.visit(node.body);
        return this.scoped(node, () => {
          if (node.error) this.declare(node.error, "let", node.error.end);
          this.visit(node.handler);
        });
      case "Defer":
        return this.deferred(node.body);
      case "Binary":
      case "Array":
      case "Tuple":
      case "Record":
      case "Template":
        return this.operands(() => forEachChild(node, (child) => this.visit(child)));
    }
    this.checkPlacement(node);
    forEachChild(node, (child) => this.visit(child));
  }

  private target(node: Expression): void {
    if (node.kind === "Name") return this.write(node);
    this.visit(node);
    const [only, more] = node.kind === "Chain" ? node.links : [];
    if (only?.kind === "Member" && !more && this.references.has(only.name)) {
      this.report(
        "ReadOnly",
        node,
        `${quote(only.name.name)} is imported, and cannot be assigned to`,
      );
    }
  }

  private operands(work: () => void): void {
    this.operandDepth++;
    work();
    this.operandDepth--;
  }

  private loopBody(body: Block): void {
    this.fn.loops++;
    this.visit(body);
    this.fn.loops--;
  }

  private deferred(body: Statement): void {
    const { fn } = this;
    const { loops } = fn;
    fn.loops = 0;
    fn.defers++;
    this.visit(body);
    fn.defers--;
    fn.loops = loops;
  }

  private checkPlacement(node: SyntaxNode): void {
    const { fn } = this;
    const word = (text: string) => ({ start: node.start, end: node.start + text.length });
    if ((node.kind === "Break" || node.kind === "Continue") && fn.loops === 0) {
      this.report(
        "Syntax",
        node,
        `${node.kind.toLowerCase()} is not inside a loop${fn.defers > 0 ? " of this defer" : ""}`,
      );
    } else if (node.kind === "Return" && fn.defers > 0) {
      this.report("Syntax", word("return"), "deferred code cannot return");
    } else if (node.kind === "Unary" && node.operator === "await") {
      if (fn === this.main) fn.async = true;
      else if (!fn.async)
        this.report(
          "Syntax",
          word("await"),
          "await is not inside an async function",
          "write async before the function",
        );
    }
  }

  private chain({ head, links }: Chain): void {
    const [first, second] = links;
    if (head.kind !== "Name") this.visit(head);
    else {
      const found = this.path(head, first?.kind === "Member" ? first.name : undefined);
      const call = found?.[1] === head ? first : second;
      if (found && !isDirectCall(found[0], call)) this.readFound(...found);
    }
    for (const link of links) if (link.kind !== "Member") this.visit(link);
  }

  /** Resolves the types in a pattern. With a `kind`, it then declares the pattern's names. */
  private pattern(pattern: Pattern, kind?: BindingKind, annotation?: Annotation): void {
    const alternatives: Pattern[][] = [];
    const inspect = (node: SyntaxNode): void => {
      if (node.kind === "Annotation") return this.visit(node);
      if (node.kind === "CasePattern") this.read(node.path[0] as Name, node.path[1]);
      if (node.kind === "OrPattern") alternatives.push([...node.options]);
      forEachChild(node, inspect);
    };
    inspect(pattern);
    if (kind) this.bind(pattern, kind, pattern.end, annotation);
    for (const [first, ...others] of alternatives) {
      const listed = (option: Pattern): string =>
        namesIn(option)
          .map(({ name }) => name)
          .sort()
          .join();
      const wanted = listed(first as Pattern);
      for (const option of others) {
        if (listed(option) !== wanted)
          this.report("Syntax", option, "each alternative must bind the same names");
        else for (const name of namesIn(option)) this.lookUp(name);
      }
    }
  }

  private arms(arms: readonly Arm[]): void {
    let catchAll: Name | undefined;
    for (const arm of arms) {
      const { pattern, guard, body } = arm;
      if (catchAll) {
        const { name } = catchAll;
        const help = `a bare name fits anything; to compare with it, write x if x == ${name}, and for a variant, Enum.${name}`;
        this.report("Syntax", pattern, "this arm can never be reached", help, [
          catchAll,
          "this takes every value",
        ]);
      }
      catchAll = pattern.kind === "Name" && !guard ? pattern : undefined;
      this.scoped(arm, () => {
        this.pattern(pattern, "let");
        this.operands(() => this.visit(guard));
        this.visit(body);
      });
    }
  }

  private open(
    key: FunctionKey,
    createdAt: number,
    selfRule: FunctionInfo["selfRule"],
  ): FunctionInfo {
    const info = new FunctionInfo(this.fn, createdAt, selfRule);
    this.functions.set(key, info);
    return info;
  }

  private function(node: FunctionNode, at: number): void {
    const { form, body } = node;
    const hoisted = form !== "arrow" && form !== "expression";
    const info = this.open(
      node,
      hoisted ? at - 0.5 : at,
      form === "arrow" ? "outer" : form === "declaration" ? "none" : "own",
    );
    info.async = node.async;
    this.within(info, () =>
      this.scoped(node, () => {
        this.visit(node.returns);
        this.parameters(node.params);
        if (body.kind === "Block") this.statements(body);
        else this.visit(body);
      }),
    );
  }

  /** A default sees the parameters before it. An annotation sees none, as overloads read it early. */
  private parameters(params: readonly Parameter[]): void {
    for (const { annotation } of params) this.visit(annotation);
    for (const { pattern, annotation, fallback } of params) {
      this.visit(fallback);
      this.pattern(pattern, "parameter", annotation);
    }
  }

  private type(node: TypeDeclaration, blockStart: number): void {
    const lists: (readonly Parameter[])[] = [];
    const construct = (key: FunctionKey & SyntaxNode, fields: readonly Parameter[]): void => {
      lists.push(fields);
      this.size.take(Cost.function, this.source, key);
      this.within(this.open(key, blockStart - 0.5, "none"), () =>
        this.scoped(key, () => this.parameters(fields)),
      );
    };
    if (node.kind === "Struct") construct(node, fieldsOf(node));
    const seen = new Map<string, Name>();
    for (const member of node.members) {
      if (member.kind === "Variant") construct(member, member.fields ?? []);
      if (member.kind === "Function") {
        this.function(member, blockStart);
        if (member.form !== "method") {
          lists.push(member.params);
          this.checkOperator(member);
          continue;
        }
      }
      const name = (member.kind === "Parameter" ? member.pattern : member.name) as Name;
      const earlier = seen.get(name.name);
      // Two fields of one name have been reported already, as the constructor's parameters.
      if (earlier && name.name && !(member.kind === "Parameter" && this.references.has(earlier))) {
        this.report("Syntax", name, `${quote(name.name)} is declared twice`, undefined, [
          earlier,
          "first declared here",
        ]);
      }
      seen.set(name.name, name);
    }
    this.within(this.open(node.name, blockStart - 0.5, "none"), () => {
      for (const { annotation } of lists.flat()) if (annotation) this.reuse(annotation);
    });
  }

  private checkOperator({ name: written, form, params }: FunctionNode): void {
    const name = written as Name;
    const count = OPERAND_COUNTS.get(name.name);
    if (count === undefined) {
      const help =
        didYouMean(name.name, OPERAND_COUNTS.keys()) ??
        "the operators are add, sub, mul, div, neg, partialEq, ord, hash, display, index and others";
      this.report("Syntax", name, `there is no operator ${quote(name.name)}`, help);
    } else if (form === "reflected" && !isArithmetic(name.name)) {
      this.report("Syntax", name, "only the arithmetic and bit operators have a reflected form");
    } else if (count >= 0 && (params.length !== count || params.at(-1)?.rest)) {
      this.report(
        "Syntax",
        name,
        `op ${name.name} takes ${plural(count, "parameter")}`,
        "self is always there, and is not listed",
      );
    }
  }
}

export function fieldsOf({ members }: TypeDeclaration): Parameter[] {
  return members.filter((member) => member.kind === "Parameter");
}

/** Whether `link` calls a top-level function in a way that needs no closure. */
export function isDirectCall(
  { node, topLevel }: Binding,
  link: Chain["links"][number] | undefined,
): boolean {
  if (!topLevel || node?.kind !== "Function" || link?.kind !== "Call" || link.optional)
    return false;
  return callsDirectly(node, link.args.length) && link.args.every(({ kind }) => kind !== "Spread");
}
