import { CallError } from "./call-error.js";
import { readSource, STDIN } from "./files.js";
import type { Flags } from "./flags.js";
import { parseJson } from "./json.js";

export type Inputs = Readonly<Record<string, unknown>>;

/** What `--input` holds. `scripts` are the command's other paths, since only one can be `-`. */
export async function readInputs(
  { input }: Flags,
  scripts: readonly string[] = [],
): Promise<Inputs> {
  if (input === undefined) return {};
  if (input === STDIN && scripts.includes(STDIN)) {
    throw new CallError("the script and --input cannot both come from standard input");
  }
  const source = await readSource(input);
  const value = parseJson(source);
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Inputs;
  const kind = value === null ? "null" : Array.isArray(value) ? "an array" : `a ${typeof value}`;
  throw new CallError(
    `${source.name} must hold a JSON object of inputs, but holds ${kind}`,
    'give each input a name, as in: { "orders": [1, 2] }',
  );
}
