import { walk } from "../runtime/heap.js";
import { Retention } from "../runtime/retention.js";
import type { Limits } from "../values/limits.js";

/** All that the limit on retained memory goes by. It is saved, so that a loaded world fails alike. */
export interface Tally {
  /** The bytes kept at the last measure, and those allocated since. */
  size: number;
  allocated: number;
  /** While the world is over its limit, the size that it cannot pass. Otherwise 0. */
  ceiling: number;
}

/**
 * The limit on what a world keeps, entities included. Its systems share one heap, so unlike an
 * instance, a world that is too full fails only the entries that make it fuller.
 */
export class Holdings extends Retention {
  readonly tally: Tally = { size: 0, allocated: 0, ceiling: 0 };

  constructor(private readonly held: () => unknown) {
    super();
  }

  override limitsFor(limits: Limits): Limits {
    const { size, ceiling } = this.tally;
    if (ceiling === 0) return limits;
    return { ...limits, allocation: Math.min(limits.allocation, Math.max(0, ceiling - size)) };
  }

  override allows(bytes: number, limit: number, roots: () => readonly unknown[]): boolean {
    const { tally } = this;
    const { size: before, ceiling } = tally;
    const margin = limit / 16;
    tally.allocated += bytes;
    // Waiting for a margin's worth keeps a world that is nearly full from being walked each time.
    if (ceiling === 0 && (before + tally.allocated <= limit || tally.allocated < margin))
      return true;
    const size = walk([...roots(), this.held()]);
    tally.size = size;
    tally.allocated = 0;
    tally.ceiling = size <= limit ? 0 : ceiling || Math.ceil(size + Math.max(margin, 2 ** 16));
    if (size <= limit) return true;
    // If it is over by more than this entry took, the next one that grows it will be caught.
    return ceiling === 0 ? size - bytes > limit : size <= before;
  }
}
