import type { Binding } from "../compiler/bindings.js";
import type { Module } from "../compiler/modules.js";
import { listOf, quote } from "../source/wording.js";
import type { Block, Match, Name, Pattern, Span, SyntaxNode } from "../syntax/tree.js";
import { declarationOf, forEachChild, isFunctionDeclaration, namesIn } from "../syntax/walk.js";
import { type Diagnostic, type WarningCode, warning } from "./diagnostic.js";
import { isHoisted } from "./infer/declarations.js";
import type { Facts } from "./infer/facts.js";
import type { DeclaredType } from "./types/script-types.js";
import { sole } from "./types/type.js";

/** What is legal, but is seldom meant. */
export function warningsFor(module: Module, facts: Facts): Diagnostic[] {
  const { source, errors } = module.parsed;
  const found: Diagnostic[] = [];
  const warn: Warn = (code, { start, end }, reason, help) => {
    found.push(warning(code, source.span(start, end), reason, help));
  };
  const declared: Name[] = [];
  for (const node of facts.survey.landmarks) {
    if (node.kind === "Block") {
      unreachable(node, warn);
      for (const statement of node.body) namesDeclaredBy(statement, declared);
    } else missingVariants(node, facts, warn);
  }
  // Text that could not be read may hold the very use that seems to be missing.
  if (errors.length === 0) unused(declared, module, facts, warn);
  return found;
}

type Warn = (code: WarningCode, at: Span, reason: string, help?: string) => void;

/** An export is for others to use, so it is left out. */
function namesDeclaredBy(node: Block["body"][number], names: Name[]): void {
  if (node.kind === "Let") namesIn(node.pattern, names);
  else if (node.kind === "Import") for (const { alias } of node.names) names.push(alias);
  else if (node.kind === "Struct" || node.kind === "Enum" || isFunctionDeclaration(node))
    names.push(node.name as Name);
}

function unused(declared: readonly Name[], { parsed, analysis }: Module, facts: Facts, warn: Warn) {
  const declarations = new Set<SyntaxNode>(declared);
  for (const node of parsed.tree.body)
    if (node.kind === "Import") for (const { name } of node.names) if (name) declarations.add(name);
  const read = new Set<Binding>();
  for (const [node, binding] of analysis.references) {
    if (node === binding.declaration || read.has(binding)) continue;
    const own =
      binding.node && analysis.references.has(binding.declaration as Name) && binding.node;
    const insideItself = own && own.start <= node.start && node.end <= own.end;
    if (!declarations.has(node) && !facts.survey.targets.has(node) && !insideItself)
      read.add(binding);
  }
  for (const name of declared) {
    const binding = analysis.references.get(name);
    if (!binding || read.has(binding) || name.name.startsWith("_")) continue;
    const reason = `${quote(name.name)} is never ${binding.assigned ? "read" : "used"}`;
    warn("UnusedName", name, reason, `remove it, or call it _${name.name}`);
  }
}

function unreachable({ body }: Block, warn: Warn): void {
  const last = body.findIndex(alwaysLeaves);
  if (last < 0) return;
  const after = body.slice(last + 1).filter((statement) => !isHoisted(declarationOf(statement)));
  const [start, end] = [after[0]?.start, after.at(-1)?.end];
  if (start !== undefined && end !== undefined)
    warn("Unreachable", { start, end }, "this code can never run");
}

/** Whether the statement after this one is never reached from it. */
function alwaysLeaves(node: SyntaxNode | undefined): boolean {
  switch (node?.kind) {
    case "Return":
    case "Throw":
    case "Break":
    case "Continue":
      return true;
    case "Block":
      return node.body.some(alwaysLeaves);
    case "If":
      return alwaysLeaves(node.otherwise) && node.branches.every(({ body }) => alwaysLeaves(body));
    case "Match":
      return node.arms.length > 0 && node.arms.every(({ body }) => alwaysLeaves(body));
    case "Try":
      return alwaysLeaves(node.body) && alwaysLeaves(node.handler);
    case "Loop":
      return !breaks(node.body);
  }
  return false;
}

function breaks(node: SyntaxNode): boolean {
  if (node.kind === "Loop" || node.kind === "Function") return false;
  if (node.kind === "While") return breaks(node.condition);
  if (node.kind === "For") return breaks(node.iterable);
  let found = node.kind === "Break";
  forEachChild(node, (child) => {
    found ||= breaks(child);
  });
  return found;
}

const alternativesOf = (pattern: Pattern): readonly Pattern[] =>
  pattern.kind === "OrPattern" ? pattern.options.flatMap(alternativesOf) : [pattern];

function missingVariants(node: Match, facts: Facts, warn: Warn): void {
  /** For each enum that the arms name, the variants that an arm with no guard takes. */
  const covered = new Map<DeclaredType, Set<string>>();
  for (const { pattern, guard } of node.arms) {
    for (const option of alternativesOf(pattern)) {
      if (option.kind === "Literal" || option.kind === "RangePattern") continue;
      const last = option.kind === "CasePattern" ? option.path.at(-1) : undefined;
      // Any other pattern may take the variants that are left.
      if (!last && !guard) return;
      const owner = last && facts.owners.get(last);
      const traits = owner && sole(owner)?.denotes?.traits;
      const type = traits?.kind === "enum" && facts.universe.declared.get(traits);
      if (!type || !last) continue;
      const names = covered.get(type) ?? new Set();
      covered.set(type, guard ? names : names.add(last.name));
    }
  }
  for (const [{ prototype }, taken] of covered) {
    const missing = [...prototype.layout.cases.keys()].filter((variant) => !taken.has(variant));
    if (missing.length === 0) continue;
    const names = missing.map((variant) => `${prototype.name}.${variant}`);
    const help = "add an arm with no guard for each, or a last arm: _ => …";
    warn("MissingVariant", node.subject, `this match misses ${listOf(names, "and")}`, help);
  }
}
