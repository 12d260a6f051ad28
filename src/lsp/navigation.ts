import type { Location } from "vscode-languageserver";
import type { Name, SyntaxNode } from "../syntax/tree.js";
import type { Inspection } from "../tooling/inspection.js";
import { forEachName, nameAt, nodesAt } from "./cursor.js";
import { identityOf, type Meaning, meaningsOf } from "./symbols.js";
import type { Workspace } from "./workspace.js";

/** A name, in a script, that stands for the thing that was looked for. */
export interface Occurrence {
  readonly inspection: Inspection;
  readonly name: Name;
  readonly parent: SyntaxNode;
  readonly declares: boolean;
}

export function meaningsAt(inspection: Inspection, offset: number): Meaning[] {
  const name = nameAt(inspection.root.parsed, offset);
  return name ? meaningsOf(inspection, name) : [];
}

export function definitions(
  workspace: Workspace,
  inspection: Inspection,
  offset: number,
): Location[] {
  const [parent, node] = nodesAt(inspection.root.parsed, offset).slice(-2);
  const module = parent?.kind === "Import" && node && inspection.moduleOf(node);
  if (module) return [workspace.locationOf(module.parsed.source, { start: 0, end: 0 })];
  const found = new Map<string | undefined, Location>();
  for (const meaning of meaningsAt(inspection, offset)) {
    const { declaration, origin } = meaning;
    const location = declaration
      ? workspace.locationOf(declaration.source, declaration.name)
      : origin && workspace.locationOfOrigin(origin());
    if (location) found.set(identityOf(meaning), location);
  }
  return [...found.values()];
}

export function occurrencesIn(inspection: Inspection, meaning: Meaning): Occurrence[] {
  const { parsed, analysis } = inspection.root;
  const identity = identityOf(meaning);
  const found: Occurrence[] = [];
  forEachName(parsed, (name, parent) => {
    // An import may have given it another name.
    if (name.name !== meaning.name && analysis.references.get(name)?.name !== meaning.name) return;
    const same = meaningsOf(inspection, name).find((each) => identityOf(each) === identity);
    if (same && identity)
      found.push({ inspection, name, parent, declares: same.declaration?.name === name });
  });
  return found;
}

/** The scripts that could name it. What a script keeps to itself needs no search of the others. */
export function scriptsFor(workspace: Workspace, from: Inspection, meaning: Meaning): Inspection[] {
  const { declaration, owner, name } = meaning;
  const exported = from.root.analysis.exports.get(name)?.declaration === declaration?.name;
  const local = declaration?.source === from.source && !owner && !exported;
  return local ? [from] : [...workspace.mentioning(name)];
}

export function references(
  workspace: Workspace,
  from: Inspection,
  offset: number,
  withDeclaration: boolean,
): Location[] {
  const [meaning] = meaningsAt(from, offset);
  return (meaning ? scriptsFor(workspace, from, meaning) : [])
    .flatMap((inspection) => occurrencesIn(inspection, meaning as Meaning))
    .filter(({ declares }) => withDeclaration || !declares)
    .map(({ inspection, name }) => workspace.locationOf(inspection.source, name));
}
