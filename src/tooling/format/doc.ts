import { widthOf } from "../../source/terminal-text.js";

/**
 * Text with the places where it may break, after Wadler's "A prettier printer". Each piece is
 * measured when it is made, so that laying it out never has to look ahead.
 */
export type Doc = string | Piece | readonly Doc[];

export const COLUMNS = 100;
export const INDENT = 2;

export interface Size {
  /** Its columns on one line, or `Infinity` if it cannot be on one. */
  readonly width: number;
  /** Its columns up to the first place where it may break. */
  readonly lead: number;
  /** Whether it has such a place. */
  readonly breaks: boolean;
}

export type Piece = Size &
  (
    | { readonly kind: "text"; readonly text: string }
    | { readonly kind: "line"; readonly flat: string }
    | { readonly kind: "blank" }
    | { readonly kind: "either"; readonly broken: string; readonly flat: string }
    | {
        readonly kind: "remark";
        readonly text: string;
        readonly alone: boolean;
        readonly hang: number;
      }
    | { readonly kind: "sequence" | "indent" | "group" | "flat"; readonly parts: readonly Piece[] }
    | { readonly kind: "choice"; readonly preferred: Piece; readonly fallback: Piece }
  );

const NEVER_FITS = Number.POSITIVE_INFINITY;

export function columnsOf(text: string): number {
  return /[^ -~]/.test(text) ? widthOf(text) : text.length;
}

/** A space, or a line break if its group does not fit. */
export const line: Piece = { kind: "line", flat: " ", width: 1, lead: 0, breaks: true };
/** Nothing, or a line break if its group does not fit. */
export const softLine: Piece = { kind: "line", flat: "", width: 0, lead: 0, breaks: true };
/** A line break, which breaks every group around it. */
export const hardLine: Piece = { kind: "line", flat: "", width: NEVER_FITS, lead: 0, breaks: true };
/** Makes the line break before it, if there is one, into an empty line. */
export const blank: Piece = { kind: "blank", width: 0, lead: 0, breaks: false };

/** One text if its group is broken, and another if not. */
export function either(broken: string, flat: string): Piece {
  return { kind: "either", broken, flat, width: flat.length, lead: broken.length, breaks: false };
}

/**
 * Comments that end a line: after code, or `alone` on it. Where the layout has no break of its own,
 * the next line hangs by `hang` columns. `lead` is how much of them counts against the line.
 */
export function remark(text: string, alone: boolean, hang: number, lead = 0): Piece {
  return { kind: "remark", text, alone, hang, width: NEVER_FITS, lead, breaks: true };
}

export const sequence = (doc: Doc): Piece => wrap("sequence", doc);
export const indent = (doc: Doc): Piece => wrap("indent", doc);
/** All on one line if it fits, and otherwise broken at each of its own lines. */
export const group = (doc: Doc): Piece => wrap("group", doc);

/** All on one line, however long. If it cannot be, it never fits. */
export function flat(doc: Doc): Piece {
  const piece = wrap("flat", doc);
  return { ...piece, lead: piece.width, breaks: false };
}

/** `preferred` if its first line fits. Both must read the same when they are on one line. */
export function choice(preferred: Doc, fallback: Doc): Piece {
  const other = sequence(fallback);
  const { width, lead, breaks } = other;
  return { kind: "choice", preferred: sequence(preferred), fallback: other, width, lead, breaks };
}

export function mustBreak({ width }: Size): boolean {
  return width === NEVER_FITS;
}

function wrap(kind: "sequence" | "indent" | "group" | "flat", doc: Doc): Piece {
  const parts = gather(doc, []);
  let width = 0;
  let lead = 0;
  let breaks = false;
  for (const part of parts) {
    width += part.width;
    if (!breaks) lead += part.lead;
    breaks ||= part.breaks;
  }
  return { kind, parts, width, lead, breaks };
}

function gather(doc: Doc, parts: Piece[]): Piece[] {
  if (typeof doc === "string") {
    if (doc) parts.push(textPiece(doc));
  } else if ("kind" in doc) parts.push(doc);
  else for (const part of doc) gather(part, parts);
  return parts;
}

function textPiece(text: string): Piece {
  const end = text.indexOf("\n");
  const breaks = end >= 0;
  const lead = columnsOf(breaks ? text.slice(0, end) : text);
  return { kind: "text", text, width: breaks ? NEVER_FITS : lead, lead, breaks };
}
