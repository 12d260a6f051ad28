import { didYouMean, quote } from "../source/wording.js";

/** Bounds on a script. Any may be `Infinity`. */
export interface Limits {
  /** Units of work for each entry from the host. */
  readonly fuel: number;
  /** Bytes allocated, printed or exported in each entry, garbage included. */
  readonly allocation: number;
  /** Bytes that an instance keeps between entries. */
  readonly retained: number;
  /** Nested script calls; and how deep `==`, `hash`, `debug` and JSON go into data. */
  readonly depth: number;
  /** Milliseconds, waits included. */
  readonly timeout: number;
  /** Characters in one script. */
  readonly source: number;
  /** Brackets and expressions inside one another. */
  readonly nesting: number;
}

const MIB = 2 ** 20;

export const DEFAULT_LIMITS: Limits = {
  fuel: 100_000_000,
  allocation: 256 * MIB,
  retained: 64 * MIB,
  depth: 1000,
  timeout: Number.POSITIVE_INFINITY,
  source: 4 * MIB,
  nesting: 256,
};

/** `base` with the host's changes. A misspelt limit is refused, since it would leave one unset. */
export function withLimits(base: Limits, changes: Partial<Limits> | undefined): Limits {
  if (changes === undefined) return base;
  const limits = { ...base };
  for (const [name, value] of Object.entries(changes)) {
    if (!Object.hasOwn(base, name)) {
      const help = didYouMean(name, Object.keys(base)) ?? `use ${Object.keys(base).join(", ")}`;
      throw new TypeError(`there is no limit called ${quote(name)}; ${help}`);
    }
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value >= 0)) {
      throw new RangeError(`limits.${name} must be a number, 0 or more, but is ${String(value)}`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}
