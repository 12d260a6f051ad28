import type { Call, FunctionNode, Parameter, Spread, Statement } from "../../syntax/tree.js";
import type { Cursor } from "./cursor.js";
import { choice, type Doc, flat, group, indent, line, sequence } from "./doc.js";
import { endsLine } from "./gaps.js";
import { block, commaList, list } from "./lists.js";
import { assigned } from "./operators.js";

/** Whether it opens a bracket on its first line and closes it on its last, and so needs no indent. */
function hugs(node: Statement | Spread | undefined): boolean {
  switch (node?.kind) {
    case "Function":
      return hugs(node.body);
    case "Group":
      return node.inner.kind === "Record";
    case "Record":
      return node.fields.length > 0;
    case "Array":
      return node.items.length > 0;
    case "If":
      return !node.ternary;
    case "Template":
      return node.texts.some((text) => text.includes("\n"));
    case "Block":
    case "Match":
    case "Try":
    case "For":
    case "While":
    case "Loop":
      return true;
    default:
      return false;
  }
}

/** A function's signature and its body, which break together in the caller's group. */
export function functionParts(c: Cursor, node: FunctionNode): [head: Doc, body: Doc] {
  const head: Doc[] = [];
  if (node.form === "arrow") {
    if (node.async) head.push(c.take(), " ");
  } else {
    head.push(c.take());
    while (!c.at("(")) head.push(" ", c.take());
  }
  head.push(c.at("(") ? commaList(c, node.params) : c.take());
  if (node.returns) head.push(" ", c.take(), " ", c.print(node.returns));
  const { body } = node;
  if (node.form === "arrow") return [head, arrowBody(c, body)];
  return [head, [" ", block(c, body.kind === "Block" ? body.body : [body])]];
}

/** `=>` and what follows it, in a function or an arm. */
export function arrowBody(c: Cursor, body: Statement): Doc {
  const arrow = [" ", c.take()];
  c.ambiguous = c.token;
  if (hugs(body) && !endsLine(c.gap)) return [arrow, " ", c.print(body)];
  return [arrow, group(indent([line, c.print(body)]))];
}

export function parameter(c: Cursor, { rest, pattern, annotation, fallback }: Parameter): Doc {
  return [
    rest ? c.take() : "",
    c.print(pattern),
    annotation ? [c.take(), " ", c.print(annotation)] : "",
    fallback ? assigned(c, fallback) : "",
  ];
}

export interface Arguments {
  readonly doc: Doc;
  /** The form in which the last one spreads out while the others stay in line, if it has one. */
  readonly hugged?: Doc;
}

export function callArguments(c: Cursor, { args }: Call): Arguments {
  const last = args.at(-1);
  if (!hugs(last) || c.gap.hasComment || args.at(-2)?.kind === last?.kind)
    return { doc: commaList(c, args) };
  let signature: Doc = "";
  let spread: Doc = "";
  const item = (node: Call["args"][number], isLast: boolean): Doc => {
    if (!isLast) return c.print(node);
    if (node.kind !== "Function") {
      spread = c.print(node);
      return spread;
    }
    const leading = c.comments();
    const [head, body] = functionParts(c, node);
    [signature, spread] = [head, group(body)];
    return [leading, group([head, body])];
  };
  const { open, items, close, hasComment, doc } = list(c, args, { item });
  if (hasComment) return { doc: group(doc) };
  const inLine = flat([open, items.slice(0, -1).map((each) => [each, ",", " "]), signature]);
  const hugged = sequence([inLine, spread, close]);
  return { doc: choice(hugged, group(doc)), hugged };
}
