import type { Prototype, Traits } from "../../protocol/prototype.js";
import type { Signature } from "./signature.js";

/**
 * What is known of a value before the run: the concrete types that it may have. An open type may
 * be anything else as well. Its options are then guesses, which do for completion but never for
 * an error.
 */
export interface Type {
  readonly options: readonly Option[];
  readonly open: boolean;
}

/** One concrete type, and whatever more is known of the value. */
export interface Option {
  readonly traits: Traits;
  /** A primitive's very value. */
  readonly value?: boolean | number | bigint | string | undefined;
  /** The items of a container, the values of a map, or the result of a task. */
  readonly item?: Type | undefined;
  readonly key?: Type | undefined;
  /** Each item of a tuple. */
  readonly items?: readonly Type[] | undefined;
  /** The fields that a record or a struct was made with. */
  readonly fields?: ReadonlyMap<string, Type> | undefined;
  /** Whether a record may have other fields too. */
  readonly partial?: boolean | undefined;
  readonly frozen?: boolean | undefined;
  readonly variant?: string | undefined;
  /** For a value of type `Type`, which one it is. */
  readonly denotes?: Prototype | undefined;
  /** For a function, the ways to call it. */
  readonly signatures?: readonly Signature[] | undefined;
}

export const UNKNOWN: Type = { options: [], open: true };
/** What an operation that cannot succeed gives. Nothing more is reported of it. */
export const FAILED: Type = { options: [], open: true };
/** The type of what gives no value, such as `return`. */
export const NEVER: Type = { options: [], open: false };

/** Past these, a type is given up rather than let it grow with the script. */
const MOST_OPTIONS = 64;
const DEEPEST_MERGE = 3;

export const only = (option: Option): Type => ({ options: [option], open: false });

export const isNever = ({ options, open }: Type): boolean => !open && options.length === 0;

export const guess = (type: Type): Type =>
  type.open ? type : { options: type.options, open: true };

/** The one option of a type that can be nothing else. */
export const sole = ({ options, open }: Type): Option | undefined =>
  !open && options.length === 1 ? options[0] : undefined;

export function keeping(type: Type, test: (option: Option) => boolean): Type {
  return type.options.every(test) ? type : { options: type.options.filter(test), open: type.open };
}

/** What `change` gives for any of the options. */
export function across(type: Type, change: (option: Option) => Type): Type {
  let result = type.open ? UNKNOWN : NEVER;
  for (const option of type.options) result = union(result, change(option));
  return result;
}

export function unionOf(types: readonly Type[]): Type {
  return types.reduce((all, type) => union(all, type), NEVER);
}

export function union(a: Type, b: Type, depth = 0): Type {
  if (a === b || isNever(b)) return a;
  if (isNever(a)) return b;
  if (depth > DEEPEST_MERGE) return UNKNOWN;
  const options = [...a.options];
  for (const option of b.options) {
    const at = options.findIndex((other) => alike(other, option));
    if (at < 0) options.push(option);
    else options[at] = merge(options[at] as Option, option, depth + 1);
  }
  return options.length > MOST_OPTIONS ? UNKNOWN : { options, open: a.open || b.open };
}

function alike(a: Option, b: Option): boolean {
  return a.traits === b.traits && a.denotes === b.denotes && a.signatures === b.signatures;
}

function merge(a: Option, b: Option, depth: number): Option {
  if (a === b) return a;
  const both = (x: Type | undefined, y: Type | undefined): Type | undefined =>
    (x ?? y) && union(x ?? UNKNOWN, y ?? UNKNOWN, depth);
  const names = a.fields && b.fields && new Set([...a.fields.keys(), ...b.fields.keys()]);
  const field = (name: string): [string, Type] => [
    name,
    both(a.fields?.get(name), b.fields?.get(name)) as Type,
  ];
  return {
    traits: a.traits,
    denotes: a.denotes,
    signatures: a.signatures,
    value: Object.is(a.value, b.value) ? a.value : undefined,
    variant: a.variant === b.variant ? a.variant : undefined,
    item: both(a.item, b.item),
    key: both(a.key, b.key),
    items:
      a.items?.length === b.items?.length
        ? a.items?.map((item, i) => both(item, b.items?.[i]) as Type)
        : undefined,
    fields: names && new Map([...names].map(field)),
    partial: a.partial || b.partial,
    frozen: a.frozen && b.frozen,
  };
}

/** The same types, with no promise about what is inside their values. */
export function blurred(type: Type): Type {
  const hasInside = ({ item, items, fields }: Option): unknown => item ?? items ?? fields;
  if (!type.options.some(hasInside)) return type;
  const blur = (option: Option): Option => ({
    ...option,
    item: option.item && guess(option.item),
    key: option.key && guess(option.key),
    items: option.items?.map(guess),
    fields: option.fields && new Map([...option.fields].map(([name, of]) => [name, guess(of)])),
    partial: true,
  });
  return { options: type.options.map(blur), open: type.open };
}

/** A type that holds every other value of the same concrete types. */
export function general(type: Type): Type {
  return across(blurred(type), ({ traits, item, key, fields }) =>
    only({ traits, item, key, fields, partial: true }),
  );
}
