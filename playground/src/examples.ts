import error from "../examples/error.cell";
import pricing from "../examples/pricing.cell";
import runaway from "../examples/runaway.cell";
import vectors from "../examples/vectors.cell";
import workflow from "../examples/workflow.cell";

/** Scripts by their titles. */
export const EXAMPLES: ReadonlyMap<string, string> = new Map([
  ["Pricing", pricing],
  ["Vectors", vectors],
  ["An error", error],
  ["A runaway loop", runaway],
  ["A paused workflow", workflow],
]);

export const FIRST_EXAMPLE = pricing;
