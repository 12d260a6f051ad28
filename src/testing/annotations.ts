import type { Source } from "../source/source.js";
import { Lexer } from "../syntax/lexer.js";

/** `//=> text` */
export interface ExpectedOutput {
  readonly line: number;
  readonly text: string;
}

/** `// ^^^ Code: part of the reason`, under the characters at fault. */
export interface ExpectedError {
  readonly line: number;
  readonly column: number;
  readonly width: number;
  readonly code: string;
  readonly reason: string;
}

export interface Annotations {
  readonly outputs: readonly ExpectedOutput[];
  readonly errors: readonly ExpectedError[];
  /** The comments that look like annotations but cannot be read as one, by their line. */
  readonly malformed: readonly number[];
}

/** Reads what a script's comments say it will do. Text in strings is never mistaken for them. */
export function readAnnotations(source: Source): Annotations {
  const outputs: ExpectedOutput[] = [];
  const errors: ExpectedError[] = [];
  const malformed: number[] = [];
  let lastCaretLine = 0;
  for (const { start, end } of new Lexer(source.text, () => {}).comments) {
    const { text, line, column } = source.span(start, end);
    if (text.startsWith("//=>"))
      outputs.push({ line, text: text.replace(/^\/\/=> ?/, "").trimEnd() });
    if (!/^\/\/\s*\^/.test(text)) continue;
    const [, lead = "", carets = "", code, reason = ""] =
      /^(\/\/\s*)(\^+) +(\w+)(?::(.*))?\s*$/.exec(text) ?? [];
    // Several lines of carets in a row are all about the line above the first.
    const about = lastCaretLine === line - 1 ? errors.at(-1)?.line : line - 1;
    if (!code || !about) malformed.push(line);
    else
      errors.push({
        line: about,
        column: column + lead.length,
        width: carets.length,
        code,
        reason: reason.trim(),
      });
    lastCaretLine = line;
  }
  return { outputs, errors, malformed };
}
