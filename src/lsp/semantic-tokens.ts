import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import { KEYWORDS } from "../source/names.js";
import type { Token } from "../syntax/lexer.js";
import type { Name, Span, SyntaxNode } from "../syntax/tree.js";
import type { Inspection } from "../tooling/inspection.js";
import { forEachName } from "./cursor.js";
import { offsetOf, positionOf } from "./positions.js";
import { meaningsOf, type Role } from "./symbols.js";

export const LEGEND = {
  tokenTypes: [
    ...["variable", "parameter", "function", "namespace", "struct", "enum", "class", "property"],
    ...["method", "enumMember", "keyword", "string", "number", "comment"],
  ],
  tokenModifiers: ["declaration", "readonly", "defaultLibrary"],
};

const TYPES: Readonly<Partial<Record<Role, string>>> = {
  constant: "variable",
  input: "variable",
  variant: "enumMember",
};

/** Names that are keywords only where they stand, and so are no name in the tree. */
const SOFT_KEYWORDS = new Set<unknown>(["op", "reflected", "from", "as"]);

type Colour = readonly [type: string, modifiers?: number];

/** Everything gets a colour, and not just names, so that an editor needs no grammar. */
export function semanticTokens(inspection: Inspection, range?: Span): SemanticTokens {
  const { parsed } = inspection.root;
  const { source } = parsed;
  const wanted = ({ start, end }: Span): boolean =>
    !range || (end > range.start && start < range.end);
  const names = new Map<number, Colour | undefined>();
  forEachName(parsed, (name, parent) => {
    if (wanted(name)) names.set(name.start, colourOfName(inspection, name, parent));
  });
  const spans: [Span, Colour | undefined][] = [];
  for (const comment of parsed.comments.filter(wanted)) spans.push([comment, ["comment"]]);
  for (const token of parsed.tokens.filter(wanted))
    spans.push([token, names.has(token.start) ? names.get(token.start) : colourOfToken(token)]);

  const builder = new SemanticTokensBuilder();
  for (const [{ start, end }, colour] of spans.sort(([a], [b]) => a.start - b.start)) {
    if (!colour) continue;
    const type = LEGEND.tokenTypes.indexOf(colour[0]);
    const [from, to] = [positionOf(source, start), positionOf(source, end)];
    // Few editors take a token of several lines.
    for (let { line, character } = from; line <= to.line; line++, character = 0) {
      const stop = line === to.line ? end : offsetOf(source, { line, character: end });
      const length = stop - offsetOf(source, { line, character });
      if (length > 0) builder.push(line, character, length, type, colour[1] ?? 0);
    }
  }
  return { data: builder.build().data };
}

function colourOfName(inspection: Inspection, name: Name, parent: SyntaxNode): Colour | undefined {
  const [meaning] = meaningsOf(inspection, name);
  if (!meaning) {
    if (parent.kind === "Function") return ["method"];
    const isKey =
      (parent.kind === "Field" || parent.kind === "FieldPattern") && parent.key === name;
    return isKey || parent.kind === "Member" ? ["property"] : undefined;
  }
  const { role, declaration, builtin } = meaning;
  const flags = [declaration?.name === name, role === "constant" || role === "input", builtin];
  return [TYPES[role] ?? role, flags.reduce((bits, on, i) => bits | (on ? 1 << i : 0), 0)];
}

function colourOfToken({ kind, value }: Token): Colour | undefined {
  if (KEYWORDS.has(kind) || (kind === "name" && SOFT_KEYWORDS.has(value))) return ["keyword"];
  if (kind === "template" || kind === "templateRest") return ["string"];
  if (kind === "literal") return [typeof value === "string" ? "string" : "number"];
  return undefined;
}
