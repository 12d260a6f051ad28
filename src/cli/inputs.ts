import type { Origin } from "../source/source.js";
import { CallError } from "./call-error.js";
import { readSource, STDIN } from "./files.js";
import type { Flags } from "./flags.js";
import { parseJson } from "./json.js";
import { warn } from "./output.js";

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
  const rounded: Origin[] = [];
  const value = parseJson(source, (integer) => rounded.push(integer));
  warnOfRounding(rounded);
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Inputs;
  const kind = value === null ? "null" : Array.isArray(value) ? "an array" : `a ${typeof value}`;
  throw new CallError(
    `${source.name} must hold a JSON object of inputs, but holds ${kind}`,
    'give each input a name, as in: { "orders": [1, 2] }',
  );
}

/** A 64-bit id would silently become another. The script may never read it, so this is no error. */
function warnOfRounding([first, ...others]: readonly Origin[]): void {
  if (!first) return;
  const more = others.length > 0 ? `, and ${others.length} more may be rounded too` : "";
  warn(
    `${first}: the integer ${first.text} is read as ${Number(first.text)}${more}`,
    "to keep every digit, write it as a string, and convert it with BigInt(text)",
  );
}
