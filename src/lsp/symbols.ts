import type { Binding } from "../compiler/bindings.js";
import { ConstantDeclaration } from "../protocol/declarations.js";
import { Native } from "../protocol/overload.js";
import type { Member, Traits } from "../protocol/prototype.js";
import type { Global } from "../protocol/realm.js";
import type { Origin, Source } from "../source/source.js";
import type { Name, TypeDeclaration } from "../syntax/tree.js";
import type { Inspection } from "../tooling/inspection.js";
import { isBuiltin } from "../tooling/types/catalogue.js";
import type { Option } from "../tooling/types/type.js";
import { keyOf } from "./uris.js";

export type Role =
  | ("variable" | "constant" | "parameter" | "input" | "function" | "namespace")
  | ("struct" | "enum" | "class" | "property" | "method" | "variant");

/** Something that a name can stand for. */
export interface Meaning {
  readonly name: string;
  readonly role: Role;
  /** Its name in the script that declares it. */
  readonly declaration?: { readonly source: Source; readonly name: Name } | undefined;
  /** What the host or the library calls it, if it is theirs. */
  readonly identifier?: string | undefined;
  /** Where the host declared it, or the type that has it. */
  readonly origin?: (() => Origin) | undefined;
  readonly builtin?: boolean | undefined;
  readonly doc?: string | undefined;
  /** The type that it is a member of. */
  readonly owner?: Traits | undefined;
}

/** The same for one thing, whichever script names it. A record's field has none. */
export function identityOf({ declaration, identifier }: Meaning): string | undefined {
  return declaration ? `${keyOf(declaration.source.name)}#${declaration.name.start}` : identifier;
}

/** A member has a meaning for each type that its owner may have. */
export function meaningsOf(inspection: Inspection, name: Name): Meaning[] {
  const binding = inspection.root.analysis.references.get(name);
  const own = binding ? [meaningOfBinding(inspection, binding)] : [];
  const owners = inspection.facts.owners.get(name)?.options ?? [];
  const members = owners.flatMap((owner) => meaningsOfMember(inspection, owner, name.name));
  // In the pattern `{ x }`, one name is both a new variable and a field.
  if (binding)
    return binding.declaration === name ? [...declared(inspection, name, own), ...members] : own;
  return members.length > 0 ? members : declared(inspection, name, []);
}

const memberNames = new WeakMap<Inspection, Map<Name, Meaning>>();

/** The meaning of a member's name where its struct or enum declares it. */
function declared(inspection: Inspection, name: Name, otherwise: Meaning[]): Meaning[] {
  let names = memberNames.get(inspection);
  if (!names) {
    names = new Map();
    for (const [owner, { node, source }] of inspection.facts.universe.declared)
      for (const each of membersOf(node))
        names.set(each.name, {
          ...each,
          name: each.name.name,
          owner,
          declaration: { source, name: each.name },
        });
    memberNames.set(inspection, names);
  }
  const meaning = names.get(name);
  return meaning ? [meaning] : otherwise;
}

function membersOf({ members }: TypeDeclaration): { name: Name; role: Role; variant?: string }[] {
  return members.flatMap((member): ReturnType<typeof membersOf> => {
    if (member.kind === "Parameter") return [{ name: member.pattern as Name, role: "property" }];
    if (member.kind === "Function")
      return member.form === "method" ? [{ name: member.name as Name, role: "method" }] : [];
    const variant = member.name.name;
    const fields = (member.fields ?? []).map(({ pattern }) => pattern as Name);
    return [
      { name: member.name, role: "variant" },
      ...fields.map((name) => ({ name, role: "property" as const, variant })),
    ];
  });
}

export function meaningsOfMember(inspection: Inspection, owner: Option, name: string): Meaning[] {
  const { denotes, traits, variant } = owner;
  if (isBuiltin(traits, "Record"))
    return owner.fields?.has(name) ? [{ name, role: "property" }] : [];
  const isStatic = denotes?.traits.statics.has(name) === true;
  const holder = isStatic && denotes ? denotes.traits : traits;
  const script = inspection.facts.universe.declared.get(holder);
  if (script) {
    return membersOf(script.node)
      .filter((each) => each.name.name === name && (each.role === "variant") === isStatic)
      .filter((each) => !variant || !each.variant || each.variant === variant)
      .flatMap((each) => declared(inspection, each.name, []));
  }
  const table = (of: Traits): ReadonlyMap<string, Member> => (isStatic ? of.statics : of.members);
  const member = table(holder).get(name);
  if (!member) return [];
  let first = holder;
  while (first.parent && table(first.parent).get(name) === member) first = first.parent;
  const isMethod = member instanceof Native;
  return [
    {
      ...{ name, owner: first, origin: first.origin, builtin: first.builtin },
      role: isMethod ? "method" : "property",
      identifier: `${first.identifier}.${name}`,
      doc: (isMethod ? member.overloads.find(({ meta }) => meta.doc) : member.get)?.meta.doc,
    },
  ];
}

const ROLES: Readonly<Partial<Record<Binding["kind"], Role>>> = {
  const: "constant",
  parameter: "parameter",
  function: "function",
  namespace: "namespace",
};

export function meaningOfBinding(inspection: Inspection, binding: Binding): Meaning {
  const { name, kind, node, declaration, external } = binding;
  if (kind === "input") return { name, role: "input", identifier: `input ${name}` };
  if (external) return meaningOfGlobal(inspection, external.module, name);
  const module = inspection.modules.findLast(
    ({ analysis }) => declaration && analysis.references.has(declaration),
  );
  const role = node?.kind === "Struct" ? "struct" : node?.kind === "Enum" ? "enum" : ROLES[kind];
  return {
    name,
    role: role ?? "variable",
    declaration: module && declaration && { source: module.parsed.source, name: declaration },
  };
}

export function meaningOfGlobal(
  { facts }: Inspection,
  module: string | undefined,
  name: string,
): Meaning {
  const { catalogue } = facts.universe;
  const { realm } = catalogue;
  const global = catalogue.find(module, name) as Global;
  const { declaration } = global;
  const { denotes, signatures } = catalogue.global(global).options[0] ?? {};
  const builtin = module === undefined && !realm.globals.has(name);
  const constant = declaration instanceof ConstantDeclaration;
  return {
    ...{ name, builtin, identifier: `${module ?? ""}:${name}` },
    role: constant ? "constant" : denotes ? "class" : "function",
    origin: builtin ? undefined : declaration?.declaredAt,
    doc: constant ? declaration.doc : (denotes?.doc ?? signatures?.[0]?.doc),
  };
}

const DECLARES = /^\s*(export\s+)?(async\s+)?((let|const|fn|struct|enum)\s+)?$/;

/** What the host said of it, or the `///` lines above its declaration. */
export function docOf({ doc, declaration }: Meaning): string | undefined {
  if (!declaration) return doc;
  const { source, name } = declaration;
  const { text, lineStarts } = source;
  let row = source.rowAt(name.start);
  if (!DECLARES.test(text.slice(lineStarts[row], name.start))) return undefined;
  const lines: string[] = [];
  for (; row > 0; row--) {
    const line = text.slice(lineStarts[row - 1], lineStarts[row]).trim();
    if (!line.startsWith("///")) break;
    lines.unshift(line.replace(/^\/\/\/ ?/, ""));
  }
  return lines.join("\n") || undefined;
}
