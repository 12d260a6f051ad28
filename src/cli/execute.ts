import { display } from "../protocol/display.js";
import { t } from "../protocol/t.js";
import type { Script } from "../runtime/script.js";
import type { Inputs } from "./inputs.js";
import { stdout } from "./output.js";

/** The hint for a result that is to be printed. It shows as `print` would, within the run's limits. */
export const shown = t.custom("Any", ({ cell }) =>
  cell.held === null ? [] : [display(cell.held)],
);

/** Runs a script whose result has the hint `shown`, and prints that. */
export async function execute(script: Script, inputs: Inputs): Promise<void> {
  for (const text of (await script.runAsync(inputs)) as string[]) stdout.print(text);
}
