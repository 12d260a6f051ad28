import { Runtime } from "../../src/index.js";

/** Generates code at the first chance, so that even a small script changes tier part way. */
const IMPATIENT = { calls: 0.05, misses: 0.02, passes: 2 };

/** Each way of running a script, as a name and a function from options to a Runtime. */
export const tiers = [
  ["interpreted", (options) => new Runtime({ ...options, tier: "interpreted" })],
  ["compiled", (options) => new Runtime({ ...options, tier: "compiled" })],
  ["changing tier", (options) => new Runtime({ ...options, tier: "auto" }, IMPATIENT)],
];

/** The error that `work` throws. */
export function failureOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("expected an error, but nothing was thrown");
}
