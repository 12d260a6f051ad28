import type { Origin, Source } from "./source.js";
import { printable, widthOf } from "./terminal-text.js";
import { cut } from "./wording.js";

export interface Mark {
  readonly origin: Origin;
  readonly message: string;
  readonly primary: boolean;
}

export type Paint = (style: "error" | "margin" | "strong", text: string) => string;

/** A mark's share of one line, first in offsets and then in columns. */
interface Piece {
  from: number;
  to: number;
  readonly message: string;
  readonly primary: boolean;
}

const LONGEST_LINE = 110;
const LONGEST_LABEL = 200;
const LEAD_IN = 40;
const MOST_ROWS = 4;

/** The lines of one source that the marks touch, each as its number and text, then underlines. */
export function snippet(source: Source, marks: readonly Mark[], paint: Paint): [string, string][] {
  const rows = new Map<number, Piece[]>();
  for (const { origin, message, primary } of marks) {
    const first = source.rowAt(origin.start);
    const last = source.rowAt(Math.max(origin.start, origin.end - 1));
    const shown = last - first < MOST_ROWS ? [first, first + 1, first + 2, last] : [first, last];
    for (const row of new Set(shown.filter((row) => row <= last))) {
      const { start, text } = lineOf(source, row);
      const from = row === first ? Math.max(0, origin.start - start) : text.search(/\S|$/);
      const to = Math.max(from, Math.min(origin.end - start, text.length));
      const pieces = rows.get(row) ?? [];
      if (to > from || row === first || row === last) {
        pieces.push({
          from,
          to,
          message: row === last ? cut(message, LONGEST_LABEL) : "",
          primary,
        });
      }
      rows.set(row, pieces);
    }
    // A caret on a blank line, as at the end of a script, needs the line that it follows.
    let before = first;
    while (before > 0 && !lineOf(source, before).text.trim()) before--;
    if (!rows.has(before)) rows.set(before, []);
  }

  const lines: [string, string][] = [];
  const show = (row: number, pieces: readonly Piece[]): void => {
    const { text, visible, cutOff } = fit(lineOf(source, row).text, pieces);
    lines.push([String(source.line + row), text]);
    for (const line of underline(visible, paint)) lines.push(["", line]);
    if (cutOff.length > 0) show(row, cutOff);
  };
  let previous: number | undefined;
  for (const [row, pieces] of [...rows].sort(([a], [b]) => a - b)) {
    if (previous === row - 2) show(row - 1, []);
    else if (previous !== undefined && previous < row - 1) lines.push(["...", ""]);
    previous = row;
    show(row, pieces);
  }
  return lines;
}

function lineOf(source: Source, row: number): { start: number; text: string } {
  const start = source.lineStarts[row] as number;
  const text = source.text.slice(start, source.lineStarts[row + 1]);
  return { start, text: text.slice(0, text.search(/[\r\n]|$/)) };
}

/**
 * Cuts a long line around its main piece, and turns the pieces' offsets into columns. The labelled
 * pieces that fall outside need another cut of the line.
 */
function fit(
  line: string,
  pieces: readonly Piece[],
): { text: string; visible: Piece[]; cutOff: Piece[] } {
  const main = pieces.find((piece) => piece.primary) ?? pieces[0];
  const whole = (offset: number): number =>
    (line.codePointAt(offset - 1) ?? 0) > 0xffff ? offset + 1 : offset;
  const start = whole(
    Math.max(0, Math.min((main?.from ?? 0) - LEAD_IN, line.length - LONGEST_LINE)),
  );
  const end = whole(Math.min(line.length, start + LONGEST_LINE));
  const lead = start > 0 ? "..." : "";
  const column = (offset: number): number =>
    lead.length + widthOf(printable(line.slice(start, Math.min(Math.max(offset, start), end))));
  const inside = (piece: Piece): boolean =>
    piece === main || (piece.to > start && piece.from < end);
  return {
    text: lead + printable(line.slice(start, end)) + (end < line.length ? "..." : ""),
    visible: pieces
      .filter(inside)
      .map((piece) => {
        const from = column(piece.from);
        return { ...piece, from, to: Math.max(from + 1, column(piece.to)) };
      })
      .sort((a, b) => a.from - b.from),
    cutOff: pieces.filter((piece) => piece.message && !inside(piece)),
  };
}

/** The carets under one line. The last message follows them, and the others hang below. */
function underline(pieces: readonly Piece[], paint: Paint): string[] {
  if (pieces.length === 0) return [];
  const tint = (piece: Piece, text: string): string =>
    paint(piece.primary ? "error" : "margin", text);
  const owners: (Piece | undefined)[] = [];
  for (const piece of pieces) {
    for (let at = piece.from; at < piece.to; at++) if (!owners[at]?.primary) owners[at] = piece;
  }
  let carets = "";
  for (let at = 0, from = 0; at < owners.length; from = at) {
    const owner = owners[at];
    while (at < owners.length && owners[at] === owner) at++;
    carets += owner
      ? tint(owner, (owner.primary ? "^" : "-").repeat(at - from))
      : " ".repeat(at - from);
  }

  const hanging = pieces.filter((piece) => piece.message);
  const last = hanging.at(-1);
  if (last?.to === owners.length) {
    carets += ` ${tint(last, printable(last.message))}`;
    hanging.pop();
  }
  const stems = (ending: Piece, text: string): string => {
    let line = "";
    let width = 0;
    for (const piece of hanging) {
      if (piece.from >= ending.from || piece.from < width) continue;
      line += " ".repeat(piece.from - width) + tint(piece, "|");
      width = piece.from + 1;
    }
    return line + " ".repeat(ending.from - width) + tint(ending, text);
  };
  const lines = [carets];
  for (const piece of hanging.toReversed()) {
    if (lines.length === 1) lines.push(stems(piece, "|"));
    lines.push(stems(piece, printable(piece.message)));
  }
  return lines;
}
