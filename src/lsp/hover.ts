import type { Hover } from "vscode-languageserver";
import type { Inspection } from "../tooling/inspection.js";
import { signaturesOf } from "../tooling/types/members.js";
import { type Type, UNKNOWN } from "../tooling/types/type.js";
import {
  braces,
  hintText,
  paramText,
  signatureText,
  typeText,
} from "../tooling/types/type-text.js";
import { nameAt, nodesAt } from "./cursor.js";
import { rangeOf } from "./positions.js";
import { docOf, type Meaning, meaningsOf } from "./symbols.js";

const KEYWORDS: Readonly<Partial<Record<Meaning["role"], string>>> = {
  variable: "let ",
  constant: "const ",
  input: "input ",
};

/** How it would be declared: one line, or for overloads and variants, one for each. */
export function headlines(inspection: Inspection, meaning: Meaning, type: Type): string[] {
  const { universe } = inspection.facts;
  const { realm } = universe.catalogue;
  const { name, role, owner } = meaning;
  const title = owner ? `${owner.name}.${name}` : name;
  const [option] = type.options;
  if (role === "namespace") return [`module ${name}`];
  const script = option?.denotes && universe.declared.get(option.denotes.traits);
  if (script && (role === "struct" || role === "enum")) {
    const parts = script.constructors.map(({ variant, signature }) => {
      const fields = signature.params.map((param) => paramText(param, realm)).join(", ");
      return variant && fields ? `${variant}(${fields})` : variant || fields;
    });
    return [`${role} ${name} ${braces(parts.filter(Boolean))}`];
  }
  const callable = option && (option.signatures || role === "class");
  const signatures = (callable && signaturesOf(universe, option)) || [];
  const prefix = role === "class" || owner ? "" : (KEYWORDS[role] ?? "fn ");
  const lines = new Set(signatures.map((each) => prefix + signatureText(each, realm, title)));
  if (role === "class") return [`type ${name}`, ...lines];
  if (lines.size > 0) return [...lines];
  const hint = role === "input" ? inspection.inputs.get(name) : undefined;
  return [`${KEYWORDS[role] ?? ""}${title}: ${hint ? hintText(hint, realm) : typeText(type)}`];
}

export function hover(inspection: Inspection, offset: number): Hover | null {
  const { root, source } = inspection;
  const name = nameAt(root.parsed, offset);
  const node = name ?? nodesAt(root.parsed, offset).findLast(({ kind }) => kind === "Self");
  if (!node) return null;
  const [meaning] = name ? meaningsOf(inspection, name) : [];
  const type = inspection.typeOf(node) ?? UNKNOWN;
  const known = type.options.length > 0;
  if (!meaning && !known) return null;
  const lines = meaning
    ? headlines(inspection, meaning, type)
    : [`${name?.name ?? "self"}: ${typeText(type)}`];
  const doc = meaning && docOf(meaning);
  const value = [`\`\`\`cell\n${lines.join("\n")}\n\`\`\``, doc].filter(Boolean).join("\n\n");
  return { contents: { kind: "markdown", value }, range: rangeOf(source, node) };
}
