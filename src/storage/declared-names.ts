import type { External } from "../bytecode/chunk.js";
import type { Global, Realm } from "../protocol/realm.js";

/** What the Runtime declares is saved as its name, and found again by that. */

const names = new WeakMap<Realm, ReadonlyMap<unknown, External>>();

/** The name of a declaration, or of the function or constant that it made. */
export function nameOf(realm: Realm, declared: object): External | undefined {
  if (!names.has(realm)) names.set(realm, namesIn(realm));
  return names.get(realm)?.get(declared);
}

function namesIn({ library, globals, modules }: Realm): Map<unknown, External> {
  const found = new Map<unknown, External>();
  const spaces = [[undefined, library?.globals], [undefined, globals], ...modules] as const;
  for (const [module, members = new Map<string, Global>()] of spaces) {
    for (const [name, { value, declaration }] of members)
      for (const key of [value, declaration]) if (!found.has(key)) found.set(key, { module, name });
  }
  return found;
}

export function lookUp(realm: Realm, { module, name }: External): Global | undefined {
  return module === undefined ? realm.global(name) : realm.modules.get(module)?.get(name);
}

export function titleOf({ module, name }: External): string {
  return module === undefined ? name : `${module}.${name}`;
}
