import { DEFAULT_LIMITS } from "../values/limits.js";
import { Budget, meter } from "../values/meter.js";

export const UNLIMITED = {
  ...DEFAULT_LIMITS,
  fuel: Number.POSITIVE_INFINITY,
  allocation: Number.POSITIVE_INFINITY,
};

/** The meter holds small integers, so a larger debt is cut to this. */
const DEEPEST_DEBT = -(2 ** 30);

/**
 * Does a world's work under its own limits alone. If a script's call led here, that script pays
 * afterwards: were its limits to stop the world part way, no replay would stop in the same place.
 */
export function onOwnBudget<T>(work: () => T): T {
  if (!meter.budget) return work();
  const outer = { ...meter };
  const bill = new Budget({ ...UNLIMITED, depth: Number.POSITIVE_INFINITY });
  Object.assign(meter, { budget: undefined, dataDepth: 0 });
  bill.open();
  try {
    return work();
  } finally {
    bill.close();
    // Overdrawn and not thrown, so that the host's function still hears how the work went.
    Object.assign(meter, outer, {
      fuel: Math.max(outer.fuel - bill.fuel, DEEPEST_DEBT) | 0,
      bytes: Math.max(outer.bytes - bill.bytes, DEEPEST_DEBT) | 0,
    });
  }
}
