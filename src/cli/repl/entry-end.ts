import { Source } from "../../source/source.js";
import { parse } from "../../syntax/parser.js";
import { DEFAULT_LIMITS } from "../../values/limits.js";

/** Whether more lines could make an entry whole. */
export function isUnfinished(text: string): boolean {
  const { tokens, errors } = parse(new Source(text), DEFAULT_LIMITS);
  const [first] = errors;
  if (first?.code !== "Syntax") return false;
  // A block is read to its end even if it has a fault, or the rest would run as entries of its own.
  if (tokens.some(({ kind, partner }) => kind === "{" && partner < 0)) return true;
  return first.origin?.start === text.length || /^this (template|comment) never/.test(first.reason);
}

/** Whether a line can only go on with the statement before it, as `.map(f)` or `else` does. */
export function continues(line: string): boolean {
  return /^\s*(?:\.[\p{IDS}_$]|[?:+*%&|^<>]|[=!]=|-\s|\/(?![/*])|(?:else|catch)\b)/u.test(line);
}
