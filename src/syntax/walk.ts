import type { FunctionNode, Name, Parameter, Pattern, Statement, SyntaxNode } from "./tree.js";

type Visit = (child: SyntaxNode) => void;

function one(node: SyntaxNode | undefined, visit: Visit): void {
  if (node) visit(node);
}

function all(nodes: readonly SyntaxNode[] | undefined, visit: Visit): void {
  if (nodes) for (let i = 0; i < nodes.length; i++) visit(nodes[i] as SyntaxNode);
}

/** Visits the nodes directly inside `node`, in the order of the text. */
export function forEachChild(node: SyntaxNode, visit: Visit): void {
  switch (node.kind) {
    case "Invalid":
    case "Literal":
    case "Name":
    case "Self":
    case "Break":
    case "Continue":
    case "Wildcard":
      return;
    case "Template":
      return all(node.values, visit);
    case "Array":
    case "Tuple":
    case "TuplePattern":
    case "ArrayPattern":
      return all(node.items, visit);
    case "Record":
    case "RecordPattern":
      return all(node.fields, visit);
    case "Field":
      if (node.key !== node.value) visit(node.key);
      return one(node.value, visit);
    case "FieldPattern":
      if (node.key !== node.pattern) visit(node.key);
      return one(node.pattern, visit);
    case "Spread":
    case "Return":
    case "Throw":
      return one(node.value, visit);
    case "Group":
      return one(node.inner, visit);
    case "Function":
      one(node.name, visit);
      all(node.params, visit);
      one(node.returns, visit);
      return one(node.body, visit);
    case "Parameter":
      one(node.pattern, visit);
      one(node.annotation, visit);
      return one(node.fallback, visit);
    case "Annotation":
    case "OrPattern":
      return all(node.options, visit);
    case "TypeName":
      return all(node.path, visit);
    case "Unary":
      return one(node.operand, visit);
    case "Binary":
      one(node.first, visit);
      return all(node.rest, visit);
    case "Operation":
      return one(node.right, visit);
    case "Chain":
      one(node.head, visit);
      return all(node.links, visit);
    case "Member":
    case "RestPattern":
      return one(node.name, visit);
    case "Index":
      return one(node.index, visit);
    case "Call":
      return all(node.args, visit);
    case "Block":
      return all(node.body, visit);
    case "If":
      all(node.branches, visit);
      return one(node.otherwise, visit);
    case "Branch":
    case "While":
      one(node.condition, visit);
      return one(node.body, visit);
    case "Match":
      one(node.subject, visit);
      return all(node.arms, visit);
    case "Arm":
      one(node.pattern, visit);
      one(node.guard, visit);
      return one(node.body, visit);
    case "Try":
      one(node.body, visit);
      one(node.error, visit);
      return one(node.handler, visit);
    case "Let":
      one(node.pattern, visit);
      one(node.annotation, visit);
      return one(node.value, visit);
    case "Assign":
      one(node.target, visit);
      return one(node.value, visit);
    case "Loop":
    case "Defer":
      return one(node.body, visit);
    case "For":
      one(node.pattern, visit);
      one(node.iterable, visit);
      return one(node.body, visit);
    case "Struct":
    case "Enum":
      one(node.name, visit);
      return all(node.members, visit);
    case "Variant":
      one(node.name, visit);
      return all(node.fields, visit);
    case "Import":
      all(node.names, visit);
      return one(node.specifier, visit);
    case "Imported":
      if (node.name !== node.alias) one(node.name, visit);
      return one(node.alias, visit);
    case "Export":
      return one(node.declaration, visit);
    case "TypedPattern":
      one(node.pattern, visit);
      return one(node.annotation, visit);
    case "RangePattern":
      one(node.low, visit);
      return one(node.high, visit);
    case "CasePattern":
      all(node.path, visit);
      return all(node.items, visit);
    default:
      node satisfies never;
  }
}

/** The names that a pattern binds. Of alternatives, which all bind the same, the first counts. */
export function namesIn(pattern: Pattern, names: Name[] = []): Name[] {
  switch (pattern.kind) {
    case "Name":
      names.push(pattern);
      break;
    case "TypedPattern":
      return namesIn(pattern.pattern, names);
    case "OrPattern":
      return namesIn(pattern.options[0] as Pattern, names);
    case "RecordPattern":
      for (const field of pattern.fields) namesIn(field.pattern, names);
      break;
    case "TuplePattern":
    case "ArrayPattern":
    case "CasePattern":
      for (const item of pattern.items ?? []) {
        if (item.kind !== "RestPattern") namesIn(item, names);
        else if (item.name) names.push(item.name);
      }
  }
  return names;
}

/** The statement without its `export`. */
export function declarationOf(statement: Statement): Statement {
  return statement.kind === "Export" ? statement.declaration : statement;
}

export function isFunctionDeclaration(node: Statement): node is FunctionNode & { name: Name } {
  return node.kind === "Function" && node.form === "declaration";
}

/** How many arguments a call must give. */
export function requiredCount(params: readonly Parameter[]): number {
  return params.findLastIndex(({ fallback, rest }) => !fallback && !rest) + 1;
}
