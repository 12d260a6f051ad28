import { isStackOverflow } from "../../source/call-stack.js";
import { ScriptError } from "../../source/script-error.js";
import { Source } from "../../source/source.js";
import { type Parsed, parse } from "../../syntax/parser.js";
import { DEFAULT_LIMITS } from "../../values/limits.js";
import { sameTree } from "./same-tree.js";
import { printScript } from "./script.js";

const LIMITS = { source: Number.POSITIVE_INFINITY, nesting: DEFAULT_LIMITS.nesting };

/**
 * The script in the one style, at 100 columns, with every comment kept. A script with a syntax error
 * is given back as it is.
 */
export function format(text: string): string {
  return formatSource(new Source(text)).text;
}

/** The formatted text; or the text as it was, and the reasons why. */
export function formatSource(source: Source): { text: string; errors: readonly ScriptError[] } {
  const { text, name } = source;
  const original = parse(source, LIMITS);
  if (original.errors.length > 0) return { text, errors: original.errors };
  const refuse = (code: "Syntax" | "TooLarge", reason: string) => ({
    text,
    errors: [new ScriptError(code, reason, { origin: source.span(0, 0) })],
  });
  const read = (text: string): Parsed => parse(new Source(text, { name }), LIMITS);
  try {
    const formatted = printScript(
      text.includes("\r") ? read(text.replace(/\r\n?/g, "\n")) : original,
    );
    if (formatted === text) return { text, errors: [] };
    // Formatters overwrite files, so the result is read back before anyone relies on it.
    const { tree, comments, errors } = read(formatted);
    const intact = errors.length === 0 && comments.length === original.comments.length;
    if (intact && sameTree(tree, original.tree)) return { text: formatted, errors: [] };
    return refuse(
      "Syntax",
      "this script would read differently once formatted, so it is left as it is",
    );
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    return refuse("TooLarge", "this script is nested too deeply to format");
  }
}
