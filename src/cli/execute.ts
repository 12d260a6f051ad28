import { display } from "../protocol/display.js";
import type { Hint } from "../protocol/hint.js";
import { t } from "../protocol/t.js";
import type { Script } from "../runtime/script.js";
import type { Value } from "../values/value.js";
import type { Inputs } from "./inputs.js";
import { stdout } from "./output.js";

/** A hint that turns a result into its text, within the run's limits: a list of one, or for `null`, none. */
export function resultAsText(show: (value: Value) => string): Hint<string[]> {
  return t.custom("Any", ({ cell }) => (cell.held === null ? [] : [show(cell.held)]));
}

/** Shows a result as `print` would. */
export const shown = resultAsText(display);

/** Runs a script whose result has the hint `shown`, and prints that. */
export async function execute(script: Script, inputs: Inputs): Promise<void> {
  for (const text of (await script.runAsync(inputs)) as string[]) stdout.print(text);
}
