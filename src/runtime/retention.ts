import type { Limits } from "../values/limits.js";
import { walk } from "./heap.js";

/** What an instance that keeps too much may still allocate, so that it can be told to let go. */
const GRACE = 2 ** 16;

/** Keeps track of how much an instance holds between entries, and measures it only when it must. */
export class Retention {
  private measured = 0;
  /** An upper bound on the growth since the last measure. */
  private allocated = 0;
  private ceiling = Number.POSITIVE_INFINITY;

  /** The limits for the next entry. An instance that is over its limit may not grow further. */
  limitsFor(limits: Limits): Limits {
    if (this.ceiling === Number.POSITIVE_INFINITY) return limits;
    return {
      ...limits,
      allocation: Math.min(limits.allocation, Math.max(0, this.ceiling - this.measured)),
    };
  }

  /** Notes an entry's allocation, and says whether the instance is still within `limit`. */
  allows(bytes: number, limit: number, roots: () => readonly unknown[]): boolean {
    this.allocated += bytes;
    const bound = this.measured + this.allocated;
    // Waiting for a sixteenth more keeps an instance that is nearly full from being walked each time.
    if (bound <= limit || (this.measured <= limit && this.allocated < limit / 16)) return true;
    this.measured = Math.min(bound, walk(roots(), undefined, bound));
    this.allocated = 0;
    const within = this.measured <= limit;
    this.ceiling = within
      ? Number.POSITIVE_INFINITY
      : Math.min(this.ceiling, this.measured + GRACE);
    return within;
  }
}
