import { isBuiltin } from "./catalogue.js";
import { across, guess, type Option, type Type, UNKNOWN, union } from "./type.js";
import type { Universe } from "./universe.js";

/**
 * Hints cannot say that `filter` gives the items that it was given, so that is said here. A method
 * that is not listed has just the type that it declares.
 */

/** The library's methods that put items into a container. */
export const GROWING: ReadonlySet<string> = new Set([
  "push",
  "unshift",
  "splice",
  "fill",
  "set",
  "add",
]);

interface Use {
  readonly item: Type;
  readonly key: Type;
  /** What the function among the arguments gives. */
  readonly mapped: Type;
  array(item: Type): Type;
  make(name: string, details: Omit<Option, "traits">): Type;
  orNull(type: Type): Type;
}

const table = <T>(entries: Record<string, T>): ReadonlyMap<string, T> =>
  new Map(Object.entries(entries).flatMap(([names, v]) => names.split(" ").map((n) => [n, v])));

const RESULTS = table<(use: Use) => Type>({
  "filter slice sort toSorted sortBy reverse toReversed values": (use) => use.array(use.item),
  "find findLast at pop shift min max get": (use) => use.orNull(use.item),
  "concat with toSpliced": (use) => use.array(guess(use.item)),
  map: (use) => use.array(use.mapped),
  sum: (use) => guess(use.item),
  "reduce reduceRight": (use) => guess(use.mapped),
  keys: (use) => use.array(use.key),
  entries: (use) => use.array(use.make("Tuple", { items: [use.key, use.item] })),
  groupBy: (use) => use.make("Map", { key: use.mapped, item: use.array(use.item) }),
});

const CALLBACKS = table<(item: Type, key: Type) => Type[]>({
  "map filter flatMap forEach some every sortBy groupBy": (item, key) => [item, key],
  "find findIndex findLast findLastIndex": (item, key) => [item, key],
  "reduce reduceRight": (item, key) => [UNKNOWN, item, key],
  "sort toSorted": (item) => [item, item],
});

const CONTAINERS = ["Array", "Tuple", "Range", "Set", "Map"];

function contentsOf(u: Universe, owner: Option): [item: Type, key: Type] | undefined {
  const { traits } = owner;
  if (!traits.builtin || !CONTAINERS.includes(traits.name)) return undefined;
  const item = u.contents(owner);
  if (traits.name === "Map") return [item, u.contents(owner, "key")];
  return [item, traits.name === "Set" ? item : u.catalogue.number];
}

/** What a container's method passes to the function that is its first argument. */
export function callbackArguments(u: Universe, owner: Option, name: string): Type[] | undefined {
  const contents = contentsOf(u, owner);
  return contents && CALLBACKS.get(name)?.(...contents);
}

/** What a built-in method gives, where that is more than it declares. */
export function methodResult(
  u: Universe,
  owner: Option,
  name: string,
  [callback = UNKNOWN]: readonly Type[],
): Type | undefined {
  const result = RESULTS.get(name);
  if (!result && name !== "split") return undefined;
  const { catalogue } = u;
  const make: Use["make"] = (type, details) => catalogue.builtin(type, details);
  if (isBuiltin(owner.traits, "String") && name === "split")
    return make("Array", { item: catalogue.string });
  const [item, key] = contentsOf(u, owner) ?? [];
  if (!item || !key || !result) return undefined;
  return result({
    item,
    key,
    make,
    mapped: across(callback, ({ signatures }) =>
      signatures?.length === 1 ? (signatures[0]?.result([]) as Type) : UNKNOWN,
    ),
    array: (of) => make("Array", { item: of }),
    orNull: (type) => union(type, catalogue.null),
  });
}

/** What a built-in function gives, where that is more than it declares. */
export function functionResult(name: string, [first]: readonly Type[]): Type | undefined {
  if (name === "freeze") return first;
  if (name !== "clone" || !first) return undefined;
  // A type's own `clone` may give anything, and a copy is no longer read-only.
  return guess(first);
}
