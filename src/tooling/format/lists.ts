import { PRECEDENCE } from "../../syntax/expressions.js";
import type { Statement, SyntaxNode } from "../../syntax/tree.js";
import type { Cursor } from "./cursor.js";
import { type Doc, either, group, hardLine, indent, line, softLine } from "./doc.js";
import { endsLine } from "./gaps.js";

const LAST_COMMA = either(",", "");

/** A bracketed list in its parts, for a caller that lays them out in more ways than one. */
export interface List {
  readonly open: Doc;
  readonly items: readonly Doc[];
  readonly close: Doc;
  /** Whether a comment stands before, between or after the items. */
  readonly hasComment: boolean;
  /** All on one line or one item to a line, as the group around it decides. */
  readonly doc: Doc;
}

export interface ListStyle<T> {
  /** What follows an item. It is asked once the cursor has passed that item. */
  readonly separator?: (last: boolean) => Doc;
  /** What stands between items, if not a plain `line`. */
  readonly between?: Doc;
  /** Whether it is never put on one line. */
  readonly tall?: boolean;
  readonly item?: (node: T, last: boolean) => Doc;
}

/** Brackets and what is in them. A line break after `{` or `[` keeps them open. */
export function list<T extends SyntaxNode>(
  c: Cursor,
  nodes: readonly T[],
  style: ListStyle<T> = {},
): List {
  const { separator = (last) => (last ? LAST_COMMA : ","), between = line } = style;
  const { kind } = c.token;
  const open = c.take();
  if (nodes.length === 0) return emptyList(c, open, kind === "{" ? " " : "");
  const edge = kind === "{" ? line : softLine;
  const tall = style.tall || (kind !== "(" && c.gap.hasBreak);
  let { hasComment } = c.gap;
  const inside: Doc[] = [c.endItem(), tall ? hardLine : edge];
  const items = nodes.map((node, i) => {
    const last = i === nodes.length - 1;
    const above = c.startItem(i === 0);
    const item = [above, style.item ? style.item(node, last) : c.print(node)];
    hasComment ||= c.gap.hasComment;
    inside.push(item, c.endItem(separator(last)), last ? "" : between);
    return item;
  });
  if (c.gap.lines.length > 0) inside.push(hardLine, c.startItem(false));
  const close = c.take();
  return { open, items, close, hasComment, doc: [open, indent(inside), edge, close] };
}

function emptyList(c: Cursor, open: Doc, padding: string): List {
  const { hasComment, clinging } = c.gap;
  let inside: Doc = "";
  if (endsLine(c.gap)) inside = [indent([c.endItem(), hardLine, c.startItem(true)]), hardLine];
  else if (hasComment) {
    c.endItem();
    inside = [padding, clinging.join(" "), padding];
  }
  const close = c.take();
  return { open, items: [], close, hasComment, doc: [open, inside, close] };
}

/** Items with commas between them, on one line if they fit. */
export function commaList<T extends SyntaxNode>(
  c: Cursor,
  nodes: readonly T[],
  style?: ListStyle<T>,
): Doc {
  return [c.comments(), group(list(c, nodes, style).doc)];
}

/** `(a, b)`, in which a lone item needs its comma. */
export function tuple(c: Cursor, nodes: readonly SyntaxNode[]): Doc {
  return commaList(c, nodes, nodes.length === 1 ? { separator: () => "," } : {});
}

/** One node in brackets, which hug it unless a comment is in the way. */
export function enclosed(c: Cursor, inner: () => Doc): Doc {
  const open = c.take();
  const startsLine = endsLine(c.gap);
  const before = startsLine ? [c.endItem(), hardLine, c.startItem(true)] : "";
  const doc = inner();
  if (!startsLine && !endsLine(c.gap)) return [open, doc, c.take()];
  const after = [c.endItem(), hardLine, c.startItem(false)];
  return [open, indent([before || hardLine, doc, after]), hardLine, c.take()];
}

/** Arms, fields or variants: with commas on one line, and without on several. */
export function members(c: Cursor, nodes: readonly SyntaxNode[], tall: boolean): Doc {
  const separator = (last: boolean): Doc => (last ? "" : either(continues(c) ? "," : "", ","));
  return list(c, nodes, { separator, tall }).doc;
}

/** Statements in braces, for the caller to put in a group. */
export function block(c: Cursor, body: readonly Statement[]): Doc {
  const separator = (last: boolean): Doc => (!last && continues(c) ? ";" : "");
  const item = (node: Statement): Doc => statement(c, node);
  return list(c, body, { separator, item, tall: body.length > 1 }).doc;
}

export function statement(c: Cursor, node: Statement): Doc {
  c.ambiguous = c.token;
  if (node.kind !== "Block" || node.body.length > 0) return c.print(node);
  // As a statement, {} would be a record.
  return [c.take(), c.endItem(";"), c.take()];
}

/** Whether the next token would carry on the line before it, were only a break between them. */
export function continues(c: Cursor): boolean {
  const { kind } = c.token;
  if (kind !== "-") return PRECEDENCE.has(kind) || kind === "else" || kind === "catch";
  const { gap, token } = c.peek(1);
  return gap.hasComment || token.kind === "-";
}
