import type { TextEdit } from "vscode-languageserver";
import type { Source } from "../source/source.js";
import { format } from "../tooling/format/index.js";
import { rangeOf } from "./positions.js";

/** One edit, of just the lines from the first that changes to the last. */
export function formatting(source: Source): TextEdit[] {
  const { text, lineStarts } = source;
  const formatted = format(text);
  if (formatted === text) return [];
  let same = 0;
  while (text[same] === formatted[same]) same++;
  const start = Math.min(same, lineStarts[source.rowAt(same)] as number);
  const most = Math.min(text.length, formatted.length) - start;
  let kept = 0;
  while (kept < most && text.at(-1 - kept) === formatted.at(-1 - kept)) kept++;
  const end = lineStarts[source.rowAt(text.length - kept) + 1] ?? text.length;
  const newText = formatted.slice(start, formatted.length - (text.length - end));
  return [{ range: rangeOf(source, { start, end }), newText }];
}
