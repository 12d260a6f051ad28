import type { Parsed } from "../syntax/parser.js";
import type { Name, Span, SyntaxNode } from "../syntax/tree.js";
import { forEachChild } from "../syntax/walk.js";

/** What stands at a place in the text. */

/** The nodes around the character at `offset`, outermost first. */
export function nodesAt({ tree }: Parsed, offset: number): SyntaxNode[] {
  const path: SyntaxNode[] = [];
  const visit = (node: SyntaxNode): void => {
    // An operation's own span is only that of its operator.
    const end = node.kind === "Operation" ? node.right.end : node.end;
    if (offset < node.start || offset >= end) return;
    path.push(node);
    forEachChild(node, visit);
  };
  visit(tree);
  return path;
}

/** The name that the cursor is in, or just after. */
export function nameAt(parsed: Parsed, offset: number): Name | undefined {
  return [offset, offset - 1]
    .map((at) => nodesAt(parsed, at).at(-1))
    .find((node) => node?.kind === "Name");
}

/** The index of the last token, or other span, that starts before `offset`, or -1. */
export function tokenBefore(tokens: readonly Span[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((tokens[middle] as Span).start < offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Visits each name that is written in a script, in the order of the text. */
export function forEachName(
  { tree }: Parsed,
  work: (name: Name, parent: SyntaxNode) => void,
): void {
  const visit = (parent: SyntaxNode): void =>
    forEachChild(parent, (node) => {
      if (node.kind !== "Name") visit(node);
      else if (node.name) work(node, parent);
    });
  visit(tree);
}
