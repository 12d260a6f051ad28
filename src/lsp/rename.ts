import {
  LSPErrorCodes,
  type Range,
  ResponseError,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { KEYWORDS } from "../source/names.js";
import type { Source } from "../source/source.js";
import { quote } from "../source/wording.js";
import type { Name, Span } from "../syntax/tree.js";
import type { Inspection } from "../tooling/inspection.js";
import { isName } from "../tooling/types/type-text.js";
import { forEachName, nameAt, nodesAt } from "./cursor.js";
import { type Occurrence, occurrencesIn, scriptsFor } from "./navigation.js";
import { rangeOf } from "./positions.js";
import { identityOf, type Meaning, meaningsOf } from "./symbols.js";
import type { Workspace } from "./workspace.js";

const refusal = (message: string) => new ResponseError(LSPErrorCodes.RequestFailed, message);

function targetAt(inspection: Inspection, offset: number): { name: Name; meaning: Meaning } {
  const name = nameAt(inspection.root.parsed, offset);
  const [meaning] = name ? meaningsOf(inspection, name) : [];
  if (!name || !meaning || !identityOf(meaning)) throw refusal("there is nothing to rename here");
  if (!meaning.declaration && name.name === meaning.name)
    throw refusal(
      `${quote(name.name)} is ${meaning.builtin ? "built in" : "declared by the host"}`,
    );
  return { name, meaning };
}

export function prepareRename(inspection: Inspection, offset: number): Range {
  return rangeOf(inspection.source, targetAt(inspection, offset).name);
}

/** Renames everywhere, or refuses if that could change what any script does. */
export function rename(
  workspace: Workspace,
  from: Inspection,
  offset: number,
  newName: string,
): WorkspaceEdit {
  const { name: old, meaning } = targetAt(from, offset);
  if (!isName(newName) || newName === "_" || KEYWORDS.has(newName))
    throw refusal(`${quote(newName)} is ${KEYWORDS.has(newName) ? "a keyword" : "not a name"}`);
  if (newName === old.name) return { changes: {} };
  // The name that an import gave something is this script's own.
  const scripts = old.name === meaning.name ? scriptsFor(workspace, from, meaning) : [from];
  if (meaning.owner) checkMember(scripts, meaning, newName);
  const changes: NonNullable<WorkspaceEdit["changes"]> = {};
  for (const inspection of scripts) {
    const found = occurrencesIn(inspection, meaning).filter(({ name }) => name.name === old.name);
    if (found.length === 0) continue;
    checkScopes(inspection, found, newName);
    changes[workspace.uriOf(inspection.source)] = found.map((occurrence) => ({
      range: rangeOf(inspection.source, occurrence.name),
      newText: replacement(occurrence, meaning, newName),
    }));
  }
  return { changes };
}

/** In `{ x }`, one name is both a field and a variable, and only one of them changes. */
function replacement({ name, parent }: Occurrence, { owner }: Meaning, newName: string): string {
  if (parent.kind === "Field" && parent.key === parent.value) return `${name.name}: ${newName}`;
  if (parent.kind !== "FieldPattern" || parent.key !== parent.pattern) return newName;
  return owner ? `${newName}: ${name.name}` : `${name.name}: ${newName}`;
}

const placeOf = (source: Source, { start, end }: Span): string => String(source.span(start, end));

/** The new name must not hide another variable, nor be hidden by one. */
function checkScopes(inspection: Inspection, found: readonly Occurrence[], newName: string): void {
  const { parsed, analysis } = inspection.root;
  const binding = found.map(({ name }) => analysis.references.get(name)).find(Boolean);
  const oldName = found[0]?.name.name as string;
  const home = [...analysis.scopes.values()].find(({ names }) => names.get(oldName) === binding);
  if (!binding || !home) return;
  const clash = (at: Span): ResponseError =>
    refusal(`${quote(newName)} already means something else at ${placeOf(inspection.source, at)}`);
  /** Whether a scope around the name, up to and including the variable's own, declares the new one. */
  const hidden = ({ start }: Name): boolean =>
    nodesAt(parsed, start).some((node) => {
      const scope = analysis.scopes.get(node);
      return scope?.names.has(newName) && scope.start >= home.start && scope.end <= home.end;
    });
  for (const { name, parent } of found)
    if (parent.kind !== "Member" && analysis.references.has(name) && hidden(name))
      throw clash(name);
  forEachName(parsed, (name, parent) => {
    const isVariable = parent.kind !== "Member" && analysis.references.has(name);
    const inside = home.start <= name.start && name.end <= home.end;
    if (name.name === newName && isVariable && inside && !hidden(name)) throw clash(name);
  });
}

/** A member is found by the type of its owner, so a use whose owner is not known may be of it. */
function checkMember(scripts: readonly Inspection[], meaning: Meaning, newName: string): void {
  const { owner, name: oldName, role } = meaning;
  if ((role === "variant" ? owner?.statics : owner?.members)?.has(newName))
    throw refusal(`${owner?.name} already has ${quote(newName)}`);
  const identity = identityOf(meaning);
  for (const inspection of scripts) {
    forEachName(inspection.root.parsed, (name) => {
      const type = name.name === oldName ? inspection.facts.owners.get(name) : undefined;
      if (!type) return;
      const others = meaningsOf(inspection, name).filter((each) => each.role !== "variable");
      const mine = others.filter((each) => identityOf(each) === identity);
      const shared = mine.length > 0 && others.some((each) => each.owner && !mine.includes(each));
      if (!shared && (type.options.length > 0 || !type.open)) return;
      const place = placeOf(inspection.source, name);
      throw refusal(
        `the ${quote(oldName)} at ${place} may or may not be ${owner?.name}'s; annotate its owner's type, and try again`,
      );
    });
  }
}
