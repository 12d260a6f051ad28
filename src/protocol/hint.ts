import type { ScriptError } from "../source/script-error.js";
import type { Value } from "../values/value.js";
import { Holder } from "../values/wrappers.js";
import { acquire, checkOpen } from "./resources.js";
import { running } from "./session.js";

/** @internal Whose a value is, once it has come in from the host. */
export const Crossing = {
  /** Copies are read-only, and resources stay the host's. */
  Input: 0,
  /** Copies are the script's own, and resources stay the host's. */
  Borrowed: 1,
  Owned: 2,
} as const;
/** @internal */
export type Crossing = (typeof Crossing)[keyof typeof Crossing];

/** @internal Why a value does not fit a hint. It is no error yet: another overload may fit. */
export class Misfit {
  /** The way from the whole value to the part at fault, such as `.items[2].price`. */
  path = "";
  /** Which argument it was. */
  position = 0;

  constructor(
    private readonly wanted: Hint | readonly string[],
    /** A script's value on the way out, and the host's on the way in. */
    readonly value: unknown,
    /** What the host's own downcast had to say about it. */
    readonly error: ScriptError | undefined = undefined,
  ) {}

  get expected(): readonly string[] {
    return this.wanted instanceof Hint ? this.wanted.expected() : this.wanted;
  }

  within(step: string): this {
    this.path = step + this.path;
    return this;
  }
}

/** @internal */
export interface HintRules {
  /** The member of `t` that made it, or `class`, or for built-ins `value` and `builtin`. */
  readonly kind: string;
  /** The hints inside it: an item, a key and a value, fields, options, or parameters and result. */
  readonly parts?: readonly Hint[];
  /** The class, the record's keys, the literals, or the name of a custom or built-in type. */
  readonly detail?: unknown;
  /** The names of the types that fit. */
  expected(): readonly string[];
  /** From the script to the host. Gives a `Misfit` rather than throw one. */
  take(this: Hint, value: Value): unknown;
  /** From the host to the script. */
  give(this: Hint, host: unknown, crossing: Crossing): Value;
}

/**
 * Says what may cross between host and script, and converts it. `Taken` is what the host receives,
 * and `Given` is what it may hand over.
 */
export class Hint<Taken = unknown, Given = Taken> {
  /** Only carries the types; it is never set. */
  declare readonly types: { readonly taken: Taken; readonly given: Given };
  /** @internal */
  readonly kind: string;
  /** @internal */
  readonly parts: readonly Hint[];
  /** @internal */
  readonly detail: unknown;
  /** @internal */
  readonly expected: HintRules["expected"];
  /** @internal */
  readonly take: HintRules["take"];
  /** @internal */
  readonly give: HintRules["give"];

  /** @internal */
  constructor({ kind, parts = [], detail, expected, take, give }: HintRules) {
    this.kind = kind;
    this.parts = parts;
    this.detail = detail;
    this.expected = expected;
    this.take = take;
    this.give = give;
  }
}

/** A class, even one whose constructor is private. */
export interface Class<Instance = unknown> {
  readonly prototype: Instance;
  readonly name: string;
}

/** One of `t`, or a registered class. */
export type HintLike = Hint | Class;

/** What the host receives for a hint. */
export type Taken<H> = H extends Hint ? H["types"]["taken"] : H extends Class<infer T> ? T : never;
/** What the host may hand over for a hint. */
export type Given<H> = H extends Hint ? H["types"]["given"] : H extends Class<infer T> ? T : never;

/** The last of a list of parameters, which takes all further arguments. */
export type RestHint<T, G> = Hint<T, G> & { readonly rest: true };

export type TakenAll<P extends readonly unknown[]> = P extends readonly [
  ...infer Fixed,
  RestHint<infer T, unknown>,
]
  ? [...TakenAll<Fixed>, ...T[]]
  : { -readonly [K in keyof P]: Taken<P[K]> };
export type GivenAll<P extends readonly unknown[]> = P extends readonly [
  ...infer Fixed,
  RestHint<unknown, infer G>,
]
  ? [...GivenAll<Fixed>, ...G[]]
  : P extends readonly [...infer Fixed, infer Last extends { readonly optional: true }]
    ? GivenAll<Fixed> | [...{ [K in keyof Fixed]: Given<Fixed[K]> }, Given<Last>]
    : { -readonly [K in keyof P]: Given<P[K]> };

/** @internal The classes that have a script type already, and the hint to write for each. */
export const TAKEN_CLASSES: ReadonlyMap<unknown, string> = new Map<unknown, string>([
  [Object, "record({…})"],
  [Array, "array(…)"],
  [Map, "map(…)"],
  [Set, "set(…)"],
  [Date, "date"],
  [Promise, "task(…)"],
  [Function, "fn(…)"],
  [String, "string"],
  [Number, "number"],
  [Boolean, "bool"],
  [BigInt, "bigint"],
  [Uint8Array, "bytes"],
]);

/** @internal */
export function isClass(candidate: unknown): candidate is Class<object> {
  return typeof candidate === "function" && Object(candidate.prototype) === candidate.prototype;
}

const classHints = new WeakMap<object, Hint>();

/** @internal `where` names the place, for a host that passed something else. */
export function toHint(like: unknown, where: string): Hint {
  if (like instanceof Hint) return like;
  const instead = TAKEN_CLASSES.get(like);
  if (instead)
    throw new TypeError(`${where}: write t.${instead} instead of ${(like as Class).name}`);
  if (!isClass(like)) {
    const found =
      typeof like === "function" ? "a function" : Array.isArray(like) ? "a list" : String(like);
    throw new TypeError(`${where} must be a hint, such as t.number or a class, but is ${found}`);
  }
  const hint = classHints.get(like) ?? classHint(like);
  classHints.set(like, hint);
  return hint;
}

function classHint(type: Class<object>): Hint {
  const isInstance = (value: unknown): value is object =>
    Object.prototype.isPrototypeOf.call(type.prototype, value as object);
  const traits = () => running.session.realm.typeOfClass(type)?.traits;

  function downcast(hint: Hint, value: Value): unknown {
    let misfit = new Misfit(hint, value);
    for (const other of traits()?.downcasts ?? []) {
      const taken = other.take(value);
      if (isInstance(taken)) return taken;
      // Giving nothing is as good a refusal as throwing the mismatch.
      if (taken === undefined) continue;
      if (!(taken instanceof Misfit))
        throw new TypeError(`the downcast of ${hint.expected()} gave something that is not one`);
      misfit = new Misfit(
        [...new Set([...misfit.expected, ...taken.expected])],
        value,
        taken.error,
      );
    }
    return misfit;
  }

  return new Hint({
    kind: "class",
    detail: type,
    expected: () => [traits()?.name ?? type.name],
    take(value) {
      if (!isInstance(value)) return downcast(this, value);
      checkOpen(value, running.part);
      return value;
    },
    give(host, crossing) {
      const value = host instanceof Holder ? host.held : host;
      if (!isInstance(value)) {
        const convertible = traits()?.downcasts.length;
        return convertible
          ? (downcast(this, running.session.realm.adopt(host)) as Value)
          : new Misfit(this, host);
      }
      if (crossing === Crossing.Owned) acquire(value);
      return value;
    },
  });
}

/** @internal A script's value as it is: what `t.cell` gives a host, without the Cell. */
export const anyValue: Hint<Value> = new Hint({
  kind: "value",
  expected: () => ["Any"],
  take: (value) => value,
  give: (host) => (host ?? null) as Value,
});

/** @internal The values of a built-in type, as they are. */
export function builtinHint<T extends Value>(
  name: string,
  test: (value: Value) => boolean,
): Hint<T> {
  return new Hint({
    kind: "builtin",
    detail: name,
    expected: () => [name],
    take(value) {
      return test(value) ? value : new Misfit(this, value);
    },
    give: (host) => host as Value,
  });
}
