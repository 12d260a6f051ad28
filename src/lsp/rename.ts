import {
  LSPErrorCodes,
  type Range,
  ResponseError,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { isWord, KEYWORDS } from "../source/names.js";
import type { Source } from "../source/source.js";
import { quote } from "../source/wording.js";
import type { Name, Span } from "../syntax/tree.js";
import type { Inspection } from "../tooling/inspection.js";
import { isBuiltin } from "../tooling/types/catalogue.js";
import { declaredFields } from "../tooling/types/members.js";
import { forEachName, nameAt, nodesAt } from "./cursor.js";
import { type Occurrence, occurrencesIn, scriptsFor } from "./navigation.js";
import { rangeOf } from "./positions.js";
import {
  identityOf,
  type Meaning,
  meaningOfBinding,
  meaningsOf,
  meaningsOfMember,
} from "./symbols.js";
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

/** Renames everywhere, or refuses if it could miss a use, or make one mean something else. */
export function rename(
  workspace: Workspace,
  from: Inspection,
  offset: number,
  newName: string,
): WorkspaceEdit {
  const { name: old, meaning } = targetAt(from, offset);
  if (!isWord(newName) || newName === "_" || KEYWORDS.has(newName))
    throw refusal(`${quote(newName)} is ${KEYWORDS.has(newName) ? "a keyword" : "not a name"}`);
  if (newName === old.name) return { changes: {} };
  // The name that an import gave something is this script's own.
  const scripts = old.name === meaning.name ? scriptsFor(workspace, from, meaning) : [from];
  checkSiblings(from, meaning, newName);
  if (meaning.owner) checkOwners(scripts, meaning);
  else if (old.name === meaning.name) for (const each of scripts) checkNamespaces(each, meaning);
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

/** A member is found by the type of its owner, so a use whose owner is not sure may be of it. */
function checkOwners(scripts: readonly Inspection[], meaning: Meaning): void {
  const identity = identityOf(meaning);
  const isMine = (each: Meaning): boolean => identityOf(each) === identity;
  for (const inspection of scripts) {
    forEachName(inspection.root.parsed, (name) => {
      const type = name.name === meaning.name ? inspection.facts.owners.get(name) : undefined;
      if (!type) return;
      const members = type.options.flatMap((owner) =>
        meaningsOfMember(inspection, owner, name.name),
      );
      // A record may have any field, whatever is known of it.
      const others =
        !members.every(isMine) || type.options.some(({ traits }) => isBuiltin(traits, "Record"));
      if (!type.open && !(others && members.some(isMine))) return;
      const place = placeOf(inspection.source, name);
      throw refusal(
        `the ${quote(name.name)} at ${place} may or may not be ${meaning.owner?.name}'s; annotate its owner's type, and try again`,
      );
    });
  }
}

/** A method would hide, or be hidden by, a field of any variant. */
function checkSiblings({ facts }: Inspection, { owner, role }: Meaning, newName: string): void {
  if (!owner) return;
  const fields = role === "method" ? declaredFields(facts.universe, { traits: owner }) : [];
  const table = role === "variant" ? owner.statics : owner.members;
  if (table.has(newName) || fields.some(({ name }) => name === newName))
    throw refusal(`${owner.name} already has ${quote(newName)}`);
}

/** After `import * as m`, only `m.name` is known to be an export. Passed on, `m` is just a record. */
function checkNamespaces(inspection: Inspection, meaning: Meaning): void {
  const { parsed, analysis } = inspection.root;
  forEachName(parsed, (name, parent) => {
    const exported = analysis.references.get(name)?.members?.get(meaning.name);
    if (!exported || parent.kind === "Imported") return;
    const dotted =
      parent.kind === "Chain" && parent.head === name && parent.links[0]?.kind === "Member";
    if (dotted || parent.kind === "TypeName" || parent.kind === "CasePattern") return;
    if (identityOf(meaningOfBinding(inspection, exported)) !== identityOf(meaning)) return;
    throw refusal(
      `the module at ${placeOf(inspection.source, name)} is used as a value, so its uses of ${quote(meaning.name)} cannot be found`,
    );
  });
}
