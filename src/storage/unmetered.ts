import { running } from "../protocol/session.js";
import type { Machine } from "../runtime/machine.js";
import type { Limits } from "../values/limits.js";
import { Budget, meter } from "../values/meter.js";

/** Works on a machine's values without entering it: nothing is charged, and no task is run. */
export function unmetered<T>(machine: Machine, work: () => T): T {
  const before = { running: { ...running }, meter: { ...meter }, budget: machine.budget };
  Object.assign(running, { session: machine, spans: undefined });
  Object.assign(meter, { budget: undefined, fuel: 0, bytes: 0, dataDepth: 0 });
  try {
    return work();
  } finally {
    Object.assign(running, before.running);
    Object.assign(meter, before.meter);
    machine.budget = before.budget;
  }
}

/** Inside `unmetered`, does work that an image could make endless. */
export function limited<T>(limits: Limits, work: () => T): T {
  const budget = new Budget(limits);
  budget.open();
  try {
    return work();
  } finally {
    budget.close();
  }
}
