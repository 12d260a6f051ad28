import { LRUCache } from "lru-cache";
import type { Script } from "./script.js";

/** One question that was put to `resolve`, and its answer. */
export interface Resolution {
  readonly specifier: string;
  readonly importer: string;
  readonly name: string;
  readonly text: string;
}

export interface Cached {
  readonly script: Script;
  readonly resolutions: readonly Resolution[];
}

/** The characters of source that the cache holds in all. Compiled, each takes some tens of bytes. */
const MOST_TEXT = 2 ** 21;

/** The scripts that `eval` has compiled, least recently used out first. */
export function scriptCache(count: number): LRUCache<string, Cached> {
  return new LRUCache<string, Cached>({
    // With a count, the cache reserves its room at once; without, it is bounded by size alone.
    ...(count <= 2 ** 16 ? { max: count } : {}),
    maxSize: MOST_TEXT,
    sizeCalculation: ({ resolutions }, key) =>
      resolutions.reduce((size, { text }) => size + text.length, key.length + 16),
  });
}
