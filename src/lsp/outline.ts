import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import type { Source } from "../source/source.js";
import type { Name, Span, SyntaxNode } from "../syntax/tree.js";
import { forEachChild, namesIn } from "../syntax/walk.js";
import { rangeOf } from "./positions.js";

const FUNCTIONS: Readonly<Record<string, SymbolKind>> = {
  declaration: SymbolKind.Function,
  method: SymbolKind.Method,
  operator: SymbolKind.Operator,
  reflected: SymbolKind.Operator,
};

/** The declarations inside a node, each with those inside it. */
export function outline(source: Source, parent: SyntaxNode): DocumentSymbol[] {
  const symbols: DocumentSymbol[] = [];
  const add = (name: Name, kind: SymbolKind, whole: Span, inside?: SyntaxNode): void => {
    if (!name.name) return;
    const [range, selectionRange] = [rangeOf(source, whole), rangeOf(source, name)];
    const children = inside ? outline(source, inside) : [];
    symbols.push({ name: name.name, kind, range, selectionRange, children });
  };
  const hasFields = parent.kind === "Struct" || parent.kind === "Variant";
  const visit = (node: SyntaxNode): void => {
    if (node.kind === "Function" && node.name)
      add(node.name, FUNCTIONS[node.form] as SymbolKind, node, node);
    else if (node.kind === "Struct" || node.kind === "Enum")
      add(node.name, SymbolKind[node.kind], node, node);
    else if (node.kind === "Variant") add(node.name, SymbolKind.EnumMember, node, node);
    else if (node.kind === "Parameter" && hasFields)
      add(node.pattern as Name, SymbolKind.Field, node);
    else if (node.kind === "Let") {
      const plain = node.constant ? SymbolKind.Constant : SymbolKind.Variable;
      const kind = node.value?.kind === "Function" ? SymbolKind.Function : plain;
      for (const [i, name] of namesIn(node.pattern).entries())
        add(name, kind, node, i === 0 ? node.value : undefined);
    } else forEachChild(node, visit);
  };
  forEachChild(parent, visit);
  return symbols;
}
