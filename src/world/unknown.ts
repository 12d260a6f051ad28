import { type ErrorCode, ScriptError } from "../source/script-error.js";
import { listOf, nearest, quote } from "../source/wording.js";

const MOST_LISTED = 8;

/** The error for a name that a world lacks. It has no span to render, so its reason tells all. */
export function unknown(
  noun: string,
  name: string,
  names: Iterable<string>,
  code: ErrorCode = "UnknownName",
): ScriptError {
  const known = [...new Set(names)];
  // The commonest slip is to leave out the module.
  const near = known.find((each) => each.endsWith(`.${name}`)) ?? nearest(name, known);
  const reason = `there is no ${noun} ${quote(name)}`;
  if (near !== undefined) {
    return new ScriptError(code, `${reason}; the nearest is ${quote(near)}`, {
      help: `did you mean ${quote(near)}?`,
    });
  }
  const listed = known.slice(0, MOST_LISTED).map(quote);
  if (known.length > MOST_LISTED) listed.push(`${known.length - MOST_LISTED} more`);
  return new ScriptError(code, reason, {
    help: known.length > 0 ? `there is ${listOf(listed, "and")}` : `there is no ${noun} yet`,
  });
}
