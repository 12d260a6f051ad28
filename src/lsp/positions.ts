import type { Position, Range } from "vscode-languageserver";
import type { Source } from "../source/source.js";
import type { Span } from "../syntax/tree.js";

/** To an editor that sends a byte-order mark, it is the first character of the first line. */
const lineStart = (source: Source, line: number): number =>
  line === 0 ? 0 : (source.lineStarts[line] ?? source.text.length);

export function positionOf(source: Source, offset: number): Position {
  const line = source.rowAt(offset);
  return { line, character: offset - lineStart(source, line) };
}

export function rangeOf(source: Source, { start, end }: Span): Range {
  return { start: positionOf(source, start), end: positionOf(source, end) };
}

/** A position past the end of its line, or of the text, stands for that end. */
export function offsetOf(source: Source, { line, character }: Position): number {
  const start = lineStart(source, Math.max(0, line));
  let end = lineStart(source, Math.max(0, line) + 1);
  while (end > start && "\r\n".includes(source.text[end - 1] as string)) end--;
  return Math.min(start + Math.max(0, character), end);
}

export function spanOf(source: Source, { start, end }: Range): Span {
  const offsets = [offsetOf(source, start), offsetOf(source, end)];
  return { start: Math.min(...offsets), end: Math.max(...offsets) };
}
