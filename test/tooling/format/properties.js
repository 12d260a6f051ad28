import { Source } from "../../../src/source/source.js";
import { parse } from "../../../src/syntax/parser.js";
import { printScript } from "../../../src/tooling/format/script.js";
import { DEFAULT_LIMITS } from "../../../src/values/limits.js";

export const read = (text) => parse(new Source(text), DEFAULT_LIMITS);
export const parses = (text) => read(text).errors.length === 0;

const shape = ({ tree }) =>
  JSON.stringify(tree, (key, value) => {
    if (key === "start" || key === "end" || key === "sign") return undefined;
    return typeof value === "bigint" ? `${value}n` : value;
  });

const commentsOf = ({ source, comments }) =>
  JSON.stringify(comments.map(({ start, end }) => source.text.slice(start, end).trimEnd()));

/**
 * Which promise the printer breaks on this text, if any. It calls the printer directly, since
 * `format` would hide a fault by giving the text back unchanged.
 */
export function brokenPromise(text) {
  const before = read(text.replace(/\r\n?/g, "\n"));
  const once = printScript(before);
  const after = read(once);
  const fault = (what) => `${what}\n--- text\n${text}\n--- formatted\n${once}`;
  if (after.errors.length > 0) return fault(`it no longer parses: ${after.errors[0].message}`);
  if (shape(after) !== shape(before)) return fault("the tree changed");
  if (commentsOf(after) !== commentsOf(before)) return fault("the comments changed");
  const twice = printScript(after);
  return twice === once ? undefined : fault(`a second pass gives\n${twice}`);
}

const FILLERS = [
  (n) => ` /* ${n} */ `,
  (n) => ` /* ${n} */ /* and a longer one beside it, to bring the line near its end */ `,
  (n) => ` // ${n}\n`,
  (n) => ` /* ${n} */\n`,
  (n) => ` /* ${n} */ // too\n`,
  (n) => `\n/* ${n} */ `,
  (n) => `\n/// ${n}\n`,
  (n) => `\n\n// ${n}\n\n\n// more\n\n`,
  (n) => ` /* ${n}\n * on */ `,
  () => "\n",
  () => "\n\n",
];
export const FILLER_COUNT = FILLERS.length;

/** The text with comments or breaks put in, each given as [which token it precedes, which filler]. */
export function injected(text, places) {
  const { tokens } = read(text);
  return places
    .map(([token, filler]) => [tokens[token % tokens.length].start, filler])
    .sort(([a], [b]) => b - a)
    .reduce((result, [at, filler], n) => {
      const next = result.slice(0, at) + FILLERS[filler](n) + result.slice(at);
      return parses(next) ? next : result;
    }, text);
}
