import type { FunctionNode, Name, Pattern, Statement, SyntaxNode } from "./tree.js";

/** The nodes directly inside `node`, in the order of the text. Absent parts are `undefined`. */
function partsOf(node: SyntaxNode): readonly (SyntaxNode | undefined)[] {
  switch (node.kind) {
    case "Invalid":
    case "Literal":
    case "Name":
    case "Self":
    case "Break":
    case "Continue":
    case "Wildcard":
      return [];
    case "Template":
      return node.values;
    case "Array":
    case "Tuple":
    case "TuplePattern":
    case "ArrayPattern":
      return node.items;
    case "Record":
    case "RecordPattern":
      return node.fields;
    case "Field":
      return node.key === node.value ? [node.value] : [node.key, node.value];
    case "FieldPattern":
      return node.key === node.pattern ? [node.key] : [node.key, node.pattern];
    case "Spread":
    case "Return":
    case "Throw":
      return [node.value];
    case "Group":
      return [node.inner];
    case "Function":
      return [node.name, ...node.params, node.returns, node.body];
    case "Parameter":
      return [node.pattern, node.annotation, node.fallback];
    case "Annotation":
    case "OrPattern":
      return node.options;
    case "TypeName":
      return node.path;
    case "Unary":
      return [node.operand];
    case "Binary":
      return [node.first, ...node.rest];
    case "Operation":
      return [node.right];
    case "Chain":
      return [node.head, ...node.links];
    case "Member":
    case "RestPattern":
      return [node.name];
    case "Index":
      return [node.index];
    case "Call":
      return node.args;
    case "Block":
      return node.body;
    case "If":
      return [...node.branches, node.otherwise];
    case "Branch":
    case "While":
      return [node.condition, node.body];
    case "Match":
      return [node.subject, ...node.arms];
    case "Arm":
      return [node.pattern, node.guard, node.body];
    case "Try":
      return [node.body, node.error, node.handler];
    case "Let":
      return [node.pattern, node.annotation, node.value];
    case "Assign":
      return [node.target, node.value];
    case "Loop":
    case "Defer":
      return [node.body];
    case "For":
      return [node.pattern, node.iterable, node.body];
    case "Struct":
    case "Enum":
      return [node.name, ...node.members];
    case "Variant":
      return [node.name, ...(node.fields ?? [])];
    case "Import":
      return [...node.names, node.specifier];
    case "Imported":
      return node.name === node.alias ? [node.alias] : [node.name, node.alias];
    case "Export":
      return [node.declaration];
    case "TypedPattern":
      return [node.pattern, node.annotation];
    case "RangePattern":
      return [node.low, node.high];
    case "CasePattern":
      return [...node.path, ...(node.items ?? [])];
  }
}

/** Visits the nodes directly inside `node`, in the order of the text. */
export function forEachChild(node: SyntaxNode, visit: (child: SyntaxNode) => void): void {
  for (const part of partsOf(node)) if (part) visit(part);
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
