import { compileError, stackless } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import type { Span } from "../syntax/tree.js";
import { DEFAULT_LIMITS } from "../values/limits.js";

/** What each part of a program costs to compile and link, in units of about 100 bytes. */
export const Cost = { use: 1, instruction: 4, variable: 4, scope: 4, function: 24 } as const;

/**
 * Bounds the memory that one compile takes. Text can be far denser than any that people write: four
 * million characters of `x=>1;` would take gigabytes. The bound grows with the limit on source.
 */
export class SizeLimit {
  private left: number;

  constructor(sourceLimit: number) {
    this.left = Math.max(sourceLimit, DEFAULT_LIMITS.source);
  }

  take(cost: number, source: Source, at: Span): void {
    this.left -= cost;
    if (this.left >= 0) return;
    const options = {
      origin: source.span(at.start, at.end),
      help: "split it into several scripts, or raise limits.source",
    };
    throw compileError([
      stackless("TooLarge", "the script has too many parts to compile", options),
    ]);
  }
}
