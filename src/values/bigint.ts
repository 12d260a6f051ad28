import { spend } from "./meter.js";

export const MOST_BITS = 2 ** 20;

/** Each is a power of two, and its negation. The largest are made only if a script gets there. */
const bounds: [bigint, bigint][] = [];

/** A power of two that is at least the number of 64-bit words in `value`. It allocates nothing. */
export function wordsIn(value: bigint): number {
  for (let step = 0; ; step++) {
    const words = 1 << step;
    if (words * 64 > MOST_BITS) return words;
    bounds[step] ??= [1n << BigInt(words * 64), -(1n << BigInt(words * 64))];
    const [above, below] = bounds[step] as [bigint, bigint];
    if (value < above && value > below) return words;
  }
}

/** Pays for one pass over a BigInt. */
export function payForDigits(value: bigint): void {
  spend(wordsIn(value));
}

/** Pays for work that takes each word of one BigInt against each of another. */
export function payForProduct(a: number, b: number): void {
  // Engines do better than the square for long numbers, by about this much.
  const shorter = Math.min(a, b);
  spend(2 + Math.max(a, b) * (shorter >= 1 && shorter <= 3 ? 1 : Math.ceil(shorter ** 0.6 / 2)));
}
