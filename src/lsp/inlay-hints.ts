import { type InlayHint, InlayHintKind } from "vscode-languageserver";
import type { Call, Expression, Pattern, Span, SyntaxNode } from "../syntax/tree.js";
import { forEachChild, namesIn } from "../syntax/walk.js";
import type { Inspection } from "../tooling/inspection.js";
import { takes } from "../tooling/types/signature.js";
import { typeText } from "../tooling/types/type-text.js";
import { positionOf } from "./positions.js";
import { signaturesAt } from "./signature-help.js";

const LONGEST_LABEL = 40;

/** The types of variables, and the names of the parameters that literals are given to. */
export function inlayHints(inspection: Inspection, { start, end }: Span): InlayHint[] {
  const { source, root } = inspection;
  const hints: InlayHint[] = [];
  const add = (offset: number, hint: Omit<InlayHint, "position">): void => {
    if (start <= offset && offset <= end)
      hints.push({ position: positionOf(source, offset), ...hint });
  };
  const typesOf = (pattern: Pattern): void => {
    for (const name of pattern.kind === "TypedPattern" ? [] : namesIn(pattern)) {
      const type = inspection.typeOf(name);
      const text = type && name.name ? typeText(type) : "Any";
      const label = text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text;
      if (text !== "Any") add(name.end, { label: `: ${label}`, kind: InlayHintKind.Type });
    }
  };
  const namesOf = (call: Call): void => {
    const fitting = signaturesAt(inspection, call).filter((each) => takes(each, call.args.length));
    for (const [i, arg] of call.args.entries()) {
      if (arg.kind === "Spread") return;
      const [name, rival] = new Set(
        fitting.map(({ params }) => !params[i]?.rest && params[i]?.name),
      );
      if (name && name !== "_" && rival === undefined && isLiteral(arg))
        add(arg.start, { label: `${name}:`, kind: InlayHintKind.Parameter, paddingRight: true });
    }
  };
  const visit = (node: SyntaxNode): void => {
    if (node.kind !== "Operation" && (node.end < start || node.start > end)) return;
    if (node.kind === "For") typesOf(node.pattern);
    else if (node.kind === "Call") namesOf(node);
    else if (
      node.kind === "Let" &&
      !node.annotation &&
      node.value &&
      node.value.kind !== "Function"
    )
      typesOf(node.pattern);
    forEachChild(node, visit);
  };
  visit(root.parsed.tree);
  return hints;
}

const isLiteral = (node: Expression): boolean =>
  node.kind === "Literal" || (node.kind === "Unary" && isLiteral(node.operand));
