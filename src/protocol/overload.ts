import { argument, Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import type { ScriptError } from "../source/script-error.js";
import { listOf, plural } from "../source/wording.js";
import { meter, refill, spend } from "../values/meter.js";
import { Rope, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { Crossing, type Hint, Misfit } from "./hint.js";
import { glimpse, mismatch } from "./mismatch.js";
import { checkOpen } from "./resources.js";
import { running } from "./session.js";
import { typeName } from "./type-of.js";

/** What else can be said of a function, a member or an operator. */
export interface Meta<Args extends readonly unknown[] = never> {
  /** Help text, for editors. */
  readonly doc?: string | undefined;
  /** The parameters' names. */
  readonly names?: readonly string[] | undefined;
  /** Extra fuel, charged before the call. A function gets what the call itself will get. */
  readonly fuel?: number | ((...args: Args) => number) | undefined;
  /** A resource that it returns stays the host's. */
  readonly borrowed?: boolean | undefined;
}

/** @internal One way to call a function, a method or an operator. */
export interface Overload {
  readonly params: readonly Hint[];
  readonly returns: Hint;
  readonly meta: Meta;
  /** How many arguments it takes, at least and at most. */
  readonly fewest: number;
  readonly most: number;
  /** Runs it, or gives a `Misfit` if an argument is not of its type. The count is right. */
  attempt(self: Value | undefined, args: readonly Value[]): Value;
}

/** @internal A function or a method that was declared, and is not a closure. */
export class Native {
  constructor(
    /** As an error or an image names it: `print`, `Array.push`, `geometry.distance`. */
    readonly name: string,
    readonly overloads: readonly Overload[],
  ) {}
}

/** @internal */
export interface NativeTerms {
  /** How an error names it. */
  readonly title: string;
  readonly crossing: Crossing;
  /** Whether the callback takes the receiver first. */
  readonly takesSelf: boolean;
  /** Whether it is one of the few things that a closed resource still does. */
  readonly evenIfClosed?: boolean;
  /** For a property that is just the object's field, its name. */
  readonly field?: string;
}

/** @internal An overload that runs JavaScript. */
export class NativeOverload implements Overload {
  readonly fewest: number;
  readonly most: number;
  /** Set for the library, whose results need no check. */
  trusted = false;

  constructor(
    readonly params: readonly Hint[],
    readonly returns: Hint,
    readonly run: (...args: unknown[]) => unknown,
    readonly meta: Meta,
    readonly terms: NativeTerms,
  ) {
    this.most = params.at(-1)?.kind === "rest" ? Number.POSITIVE_INFINITY : params.length;
    this.fewest = params.findLastIndex(({ kind }) => kind !== "optional" && kind !== "rest") + 1;
  }

  attempt(self: Value | undefined, args: readonly Value[]): Value {
    const { params, terms, run } = this;
    const taken: unknown[] = [];
    if (terms.takesSelf) {
      if (!terms.evenIfClosed) checkOpen(self as Value, Part.Name);
      taken.push(self instanceof Rope ? read(self) : self);
    }
    for (let i = 0; i < args.length; i++) {
      running.part = argument(i);
      const converted = (params[Math.min(i, params.length - 1)] as Hint).take(args[i] as Value);
      if (converted instanceof Misfit) {
        converted.position = i;
        return converted;
      }
      // However loose its hint, the host's code is never handed a resource that is closed.
      if (!this.trusted && converted === args[i]) checkOpen(converted as Value, argument(i));
      taken.push(converted);
    }
    const { fuel } = this.meta;
    if (fuel !== undefined) {
      const cost = typeof fuel === "number" ? fuel : fuel(...(taken as never));
      // A cost that is negative, or not a number, must not put fuel back.
      if (cost > 0) spend(Math.ceil(cost));
    }
    const result = run(...taken);
    if (this.trusted) return result as Value;
    // A method that returns its receiver, or an argument, has not handed over anything new.
    const lent = terms.crossing === Crossing.Owned && taken.includes(result);
    return this.admit(result, lent ? Crossing.Borrowed : terms.crossing);
  }

  /** Lets the callback's result in. */
  admit(result: unknown, crossing: Crossing = this.terms.crossing): Value {
    const value = this.returns.give(result, crossing);
    // The callback may have run a script into a limit, and swallowed the error.
    if (meter.fuel < 0) refill();
    if (value instanceof Misfit) throw brokenPromise(this.terms.title, value);
    return value;
  }
}

/** @internal The error for a host's result that breaks the host's own hint. */
export function brokenPromise(title: string, misfit: Misfit): ScriptError {
  const { path, expected } = misfit;
  const where = path ? ` at ${path.replace(/^\./, "")}` : "";
  const reason = `${title} gave ${found(misfit)}${where}, but is declared to give ${listOf(expected)}`;
  let help = "this is a fault in the host's code";
  if (misfit.value instanceof Promise) {
    misfit.value.catch(() => {});
    help = "the host must declare an async result as t.task(…)";
  }
  return fault("Host", Part.Action, reason, { expected, help });
}

/** @internal What a misfit was, by type, or by value where the type alone would puzzle. */
function found({ value, expected }: Misfit): string {
  if (value === undefined) return "nothing";
  if (value instanceof Promise) return "a Promise";
  const actual = running.session.realm.adopt(value);
  const byValue = typeof actual === "number" ? /^(Int|-?\d)/ : /^"/;
  return expected.some((name) => byValue.test(name)) ? glimpse(actual) : typeName(actual);
}

/**
 * @internal Runs the first overload that fits, or gives `undefined`. Why the others did not fit
 * is added to `misfits`.
 */
export function firstFit(
  overloads: readonly Overload[] | undefined,
  self: Value | undefined,
  args: readonly Value[],
  misfits?: Misfit[],
): Value | undefined {
  if (!overloads) return undefined;
  for (const overload of overloads) {
    if (args.length < overload.fewest || args.length > overload.most) continue;
    const result = overload.attempt(self, args);
    if (!(result instanceof Misfit)) return result;
    misfits?.push(result);
  }
  return undefined;
}

/** @internal The error for the misfits of the overloads that got furthest. */
export function misfitError(
  misfits: readonly Misfit[],
  options: Parameters<typeof mismatch>[3] & { part?: number; subject?: string } = {},
): ScriptError {
  const position = Math.max(...misfits.map((misfit) => misfit.position));
  const furthest = misfits.filter((misfit) => misfit.position === position);
  const { part = argument(position), subject = "", ...rest } = options;
  const telling = furthest.find(({ path, error }) => path || error) ?? (furthest[0] as Misfit);
  if (telling.error) {
    telling.error.blame ??= { part };
    return telling.error;
  }
  const alike = furthest.filter(({ path }) => path === telling.path);
  const expected = [...new Set(alike.flatMap((misfit) => misfit.expected))];
  const path = (subject + telling.path).replace(/^\./, "");
  const plain = `expected ${listOf(expected)}${path && ` at ${path}`}, found ${found(telling)}`;
  const value = running.session.realm.adopt(telling.value);
  return mismatch(part, value, expected, { ...rest, reason: (!path && rest.reason) || plain });
}

/** @internal Runs the first overload that fits, or says why none did. */
export function callNative(
  { name, overloads }: Native,
  self: Value | undefined,
  args: readonly Value[],
): Value {
  const misfits: Misfit[] = [];
  const result = firstFit(overloads, self, args, misfits);
  if (result !== undefined) return result;
  const forms = [...new Set(overloads.map((overload) => signatureOf(name, overload)))];
  const help = `it is called as ${forms.join("\nor as ")}`;
  if (misfits.length > 0) throw misfitError(misfits, forms.length > 1 ? { help } : {});
  throw arityError(name, overloads, args.length, help);
}

/** @internal */
export function arityError(
  name: string,
  forms: readonly Pick<Overload, "fewest" | "most">[],
  count: number,
  help?: string,
): ScriptError {
  const counts = forms.map(({ fewest, most }) => {
    if (most === Number.POSITIVE_INFINITY) return `at least ${fewest}`;
    return fewest === most ? `${most}` : `${fewest} to ${most}`;
  });
  const wanted = listOf([...new Set(counts)].sort());
  const noun = /^(at least )?1$/.test(wanted) ? "argument" : "arguments";
  const reason = `${name} takes ${wanted} ${noun}, but got ${count}`;
  const labels = [[Part.Arguments, plural(count, "argument")]] as const;
  return fault("ArityMismatch", Part.Arguments, reason, { help, labels });
}

/** @internal `round(places: Int)` */
export function signatureOf(name: string, { params, meta }: Overload): string {
  const list = params.map((hint, i) => {
    const type = (hint.kind === "optional" ? (hint.parts[0] as Hint) : hint).expected().join(" | ");
    const label = meta.names?.[i];
    const mark = hint.kind === "optional" ? "?" : "";
    return (hint.kind === "rest" ? "..." : "") + (label ? `${label}${mark}: ${type}` : type + mark);
  });
  return `${name}(${list.join(", ")})`;
}

const pureCallbacks = new WeakSet<object>();

/** @internal Says of a built-in that it changes nothing, charges nothing and cannot fail. */
export function pure<F extends object>(run: F): F {
  pureCallbacks.add(run);
  return run;
}

/** @internal */
export function isPure(overload: Overload): boolean {
  return overload instanceof NativeOverload && overload.trusted && pureCallbacks.has(overload.run);
}
