import type { Annotation, Pattern } from "../../syntax/tree.js";
import type { Cursor } from "./cursor.js";
import { type Doc, group, line } from "./doc.js";
import { commaList, tuple } from "./lists.js";
import { rangeSign } from "./operators.js";

export function pattern(c: Cursor, node: Pattern): Doc {
  switch (node.kind) {
    case "TypedPattern":
      return [c.print(node.pattern), c.take(), " ", c.print(node.annotation)];
    case "RangePattern":
      return [c.print(node.low), rangeSign(c), c.print(node.high)];
    case "TuplePattern":
      return tuple(c, node.items);
    case "ArrayPattern":
      return commaList(c, node.items);
    case "RecordPattern":
      return commaList(c, node.fields);
    case "CasePattern":
      return [c.takeAll(node.path.at(-1) ?? node), node.items ? commaList(c, node.items) : ""];
    case "OrPattern":
      return alternatives(c, node);
    default:
      return c.takeAll(node);
  }
}

/** `a | b`, of patterns or of types. */
export function alternatives(
  c: Cursor,
  { options }: Annotation | (Pattern & { kind: "OrPattern" }),
): Doc {
  return group(options.map((option, i) => [i > 0 ? [line, c.take(), " "] : "", c.print(option)]));
}
