import {
  type CompletionItem,
  type CompletionList,
  CompletionItemKind as Kind,
} from "vscode-languageserver";
import type { Binding, LexicalScope } from "../compiler/bindings.js";
import { OPERAND_COUNTS } from "../protocol/operators.js";
import { isWord, KEYWORDS } from "../source/names.js";
import type { Token } from "../syntax/lexer.js";
import type { Import, SyntaxNode } from "../syntax/tree.js";
import type { Inspection } from "../tooling/inspection.js";
import { declaredFields, member } from "../tooling/types/members.js";
import { orUnknown } from "../tooling/types/outcome.js";
import type { Option, Type } from "../tooling/types/type.js";
import { nodesAt, tokenBefore } from "./cursor.js";
import { headlines } from "./hover.js";
import { rangeOf } from "./positions.js";
import {
  docOf,
  type Meaning,
  meaningOfBinding,
  meaningOfGlobal,
  meaningsOfMember,
  type Role,
} from "./symbols.js";

const KINDS: Readonly<Record<Role, Kind>> = {
  variable: Kind.Variable,
  parameter: Kind.Variable,
  input: Kind.Variable,
  constant: Kind.Constant,
  function: Kind.Function,
  namespace: Kind.Module,
  struct: Kind.Struct,
  enum: Kind.Enum,
  class: Kind.Class,
  property: Kind.Property,
  method: Kind.Method,
  variant: Kind.EnumMember,
};

/** What may be written at `offset`. The editor narrows the list to what has been typed. */
export function completions(
  inspection: Inspection,
  offset: number,
): CompletionItem[] | CompletionList {
  const { parsed } = inspection.root;
  const { tokens, comments, source } = parsed;
  const inComment = comments.some(
    ({ start, end }) => start < offset && offset < end + Number(source.text[start + 1] === "/"),
  );
  if (inComment) return [];
  let index = tokenBefore(tokens, offset);
  const touched = tokens[index];
  let typed = "";
  if (touched && offset <= touched.end) {
    if (touched.kind === "name" || KEYWORDS.has(touched.kind)) {
      typed = source.text.slice(touched.start, offset);
      index--;
    } else if (isText(touched, offset))
      return tokens[index - 1]?.value === "from" ? moduleNames(inspection, touched) : [];
  }
  const before = tokens[index];
  const path = before ? nodesAt(parsed, before.start) : [];
  const inner = path.at(-1);
  if (before?.kind === "." || before?.kind === "?.") return members(inspection, inner, before);
  if (inner?.kind === "Import" && (before?.kind === "{" || before?.kind === ","))
    return importable(inspection, inner);
  const inType = inner?.kind === "Function" && inner.form !== "arrow";
  if (inType && (before?.value === "op" || before?.value === "reflected"))
    return [...OPERAND_COUNTS.keys()].map((label) => ({ label, kind: Kind.Operator }));
  if (before && DECLARING.has(before.kind) && !source.text.slice(before.end, offset).includes("\n"))
    return [];
  const all = variablesIn(scopeAt(inspection, before, offset));
  const isIncomplete = all.size > MOST_VARIABLES;
  const names = withGlobals(inspection, isIncomplete ? likeliest(all, typed) : [...all], all);
  const keywords = [...KEYWORDS].map((label) => ({
    label,
    kind: Kind.Keyword,
    sortText: `3${label}`,
  }));
  const items = wantsType(before, inner)
    ? names.filter(({ kind }) => TYPE_KINDS.has(kind))
    : [...names, ...keywords];
  return isIncomplete ? { isIncomplete, items } : items;
}

/** Past this many, the list is cut, and the editor is told to ask again as more is typed. */
const MOST_VARIABLES = 300;

/** After these comes a new name, which nothing can complete. */
const DECLARING = new Set(["let", "const", "fn", "struct", "enum"]);
const TYPE_KINDS = new Set<Kind | undefined>([Kind.Struct, Kind.Enum, Kind.Class, Kind.Module]);

/** Whether the cursor is in a string, a number or the text of a template. */
function isText({ kind, opensValue, end }: Token, offset: number): boolean {
  if (kind === "template" || kind === "templateRest") return offset < end || !opensValue;
  return kind === "literal" || kind === "invalid";
}

function wantsType(before: Token | undefined, node: SyntaxNode | undefined): boolean {
  if (before?.kind === "->" || node?.kind === "Annotation") return true;
  return before?.kind === ":" && ["Let", "Parameter", "TypedPattern"].includes(node?.kind ?? "");
}

function item(
  inspection: Inspection,
  label: string,
  meaning: Meaning,
  type: Type,
  rank: number,
): CompletionItem {
  const doc = docOf(meaning);
  const lines = headlines(inspection, meaning, type);
  return {
    label,
    kind: KINDS[meaning.role],
    detail: lines[meaning.role === "class" ? 1 : 0] ?? (lines[0] as string),
    sortText: `${rank}${label}`,
    ...(doc && { documentation: { kind: "markdown", value: doc } }),
  };
}

function bound(inspection: Inspection, label: string, binding: Binding, rank = 0): CompletionItem {
  const type = inspection.typeOfVariable(binding);
  return item(inspection, label, meaningOfBinding(inspection, binding), type, rank);
}

function members(
  inspection: Inspection,
  node: SyntaxNode | undefined,
  dot: Token,
): CompletionItem[] {
  const { facts, root } = inspection;
  const path = node?.kind === "TypeName" || node?.kind === "CasePattern" ? node.path : [];
  const name = node?.kind === "Member" ? node.name : path.find(({ start }) => start >= dot.end);
  const head = name && nodesAt(root.parsed, dot.start - 1).at(-1);
  const exports = head && root.analysis.references.get(head)?.members;
  if (exports) return [...exports].map(([label, binding]) => bound(inspection, label, binding));
  const items = new Map<string, CompletionItem>();
  for (const owner of (name && facts.owners.get(name)?.options) ?? []) {
    for (const label of memberNames(inspection, owner)) {
      const [meaning] = items.has(label) ? [] : meaningsOfMember(inspection, owner, label);
      if (!meaning || !isWord(label)) continue;
      const type = orUnknown(member(facts.universe, owner, label));
      const ofAnyType = owner.denotes && !owner.denotes.traits.statics.has(label);
      items.set(label, item(inspection, label, meaning, type, ofAnyType ? 1 : 0));
    }
  }
  return [...items.values()];
}

function memberNames({ facts }: Inspection, owner: Option): string[] {
  return [
    ...(owner.fields?.keys() ?? []),
    ...declaredFields(facts.universe, owner).map(({ name = "" }) => name),
    ...(owner.denotes?.traits.statics.keys() ?? []),
    ...owner.traits.members.keys(),
  ];
}

function moduleNames({ facts, source }: Inspection, token: Token): CompletionItem[] {
  const closed = token.kind === "literal";
  const range = rangeOf(source, { start: token.start + 1, end: token.end - Number(closed) });
  return [...facts.universe.catalogue.realm.modules.keys()].map((label) => ({
    label,
    kind: Kind.Module,
    textEdit: { range, newText: label },
  }));
}

function importable(inspection: Inspection, { specifier, names }: Import): CompletionItem[] {
  const taken = new Set(names.map(({ name }) => name?.name));
  return [...(inspection.exportsOf(specifier) ?? [])]
    .filter(([label]) => !taken.has(label))
    .map(([label, binding]) => bound(inspection, label, binding));
}

/** The innermost scope that is still open after the token before the cursor. */
function scopeAt(
  { root }: Inspection,
  before: Token | undefined,
  offset: number,
): LexicalScope | undefined {
  const { parsed, analysis } = root;
  const top = analysis.scopes.get(parsed.tree);
  if (!before) return top;
  const sameLine = !/[\r\n]/.test(parsed.source.text.slice(before.end, offset));
  const unclosed = ({ start }: SyntaxNode): boolean =>
    parsed.tokens[tokenBefore(parsed.tokens, start + 1)]?.partner === -1;
  const node = nodesAt(parsed, before.start).findLast((each) => {
    if (!analysis.scopes.has(each)) return false;
    const body = "body" in each && "kind" in each.body ? each.body : each;
    if (before.end < each.end) return true;
    return body.kind === "Block" ? unclosed(body) : sameLine;
  });
  return (node && analysis.scopes.get(node)) ?? top;
}

type Variable = readonly [label: string, binding: Binding];

/** Innermost first. */
function variablesIn(innermost: LexicalScope | undefined): Map<string, Binding> {
  const variables = new Map<string, Binding>();
  for (let scope = innermost; scope; scope = scope.parent)
    for (const [label, binding] of scope.names)
      if (label && !variables.has(label)) variables.set(label, binding);
  return variables;
}

function likeliest(variables: ReadonlyMap<string, Binding>, typed: string): Variable[] {
  const part = typed.toLowerCase();
  const matching = [...variables].filter(([label]) => label.toLowerCase().includes(part));
  const rank = ([label]: Variable): number => Number(!label.startsWith(typed));
  return matching.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_VARIABLES);
}

/** The variables, and then the inputs and globals that are not `hidden` by one. */
function withGlobals(
  inspection: Inspection,
  variables: readonly Variable[],
  hidden: ReadonlyMap<string, unknown>,
): CompletionItem[] {
  const { inputs, universe } = inspection.facts;
  const { catalogue } = universe;
  const items = variables.map(([label, binding]) =>
    bound(inspection, label, binding, binding.topLevel ? 1 : 0),
  );
  for (const [name, type] of inputs)
    if (!hidden.has(name)) items.push(item(inspection, name, { name, role: "input" }, type, 1));
  for (const name of catalogue.realm.globalNames()) {
    const global = catalogue.realm.global(name);
    if (!global || hidden.has(name) || inputs.has(name)) continue;
    const meaning = meaningOfGlobal(inspection, undefined, name);
    items.push(item(inspection, name, meaning, catalogue.global(global), 2));
  }
  return items;
}
