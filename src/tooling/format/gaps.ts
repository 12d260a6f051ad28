import type { Token } from "../../syntax/lexer.js";
import type { Parsed } from "../../syntax/parser.js";
import type { Span } from "../../syntax/tree.js";

/**
 * What stands between two tokens. Commas and semicolons count as part of a gap, since the formatter
 * writes its own. A comment never leaves its gap, so it forces a line break only where the text
 * had one, and that cannot change what the text means.
 */
export interface Gap {
  /** Comments that stay with the token before, ahead of any comma. */
  readonly clinging: readonly string[];
  /** Comments that end the line of the token before. */
  readonly trailing: readonly string[];
  /** Lines that hold only comments. */
  readonly lines: readonly { readonly afterBlank: boolean; readonly text: string }[];
  /** Whether an empty line comes before the next token's line. */
  readonly afterBlank: boolean;
  /** Comments that start the line of the next token, or stand right before it. */
  readonly leading: readonly string[];
  readonly hasBreak: boolean;
  readonly hasComment: boolean;
  readonly hasSeparator: boolean;
}

/** A token, and the gap before it. */
export interface Stop {
  readonly gap: Gap;
  readonly token: Token;
}

export const NO_GAP: Gap = {
  clinging: [],
  trailing: [],
  lines: [],
  afterBlank: false,
  leading: [],
  hasBreak: false,
  hasComment: false,
  hasSeparator: false,
};

export const CLOSERS: ReadonlySet<string> = new Set([")", "]", "}", "templateRest", "end"]);
/** How a line of carets starts, in an annotated script. */
export const CARETS = /^\/\/\s*\^/;

/** The comments on one line of a gap. */
interface Row {
  readonly afterBlank: boolean;
  readonly comments: string[];
}

export function stopsOf({ source: { text }, tokens, comments }: Parsed): Stop[] {
  const stops: Stop[] = [];
  let from = 0;
  let next = 0;
  let separator = -1;
  for (const token of tokens) {
    if (token.kind === "," || token.kind === ";") {
      separator = token.start;
      continue;
    }
    const first = next;
    while ((comments[next]?.start ?? text.length) < token.start) next++;
    const plain = first === next && separator < 0 && !token.onNewLine;
    const gap = plain ? NO_GAP : readGap(text, from, comments.slice(first, next), separator, token);
    stops.push({ gap, token });
    from = token.end;
    separator = -1;
  }
  return stops;
}

function readGap(text: string, from: number, spans: Span[], separator: number, token: Token): Gap {
  const rows = rowsOf(text, from, spans, token);
  const hasBreak = rows.length > 1;
  const closes = CLOSERS.has(token.kind);
  const first = from === 0 ? [] : (rows[0] as Row).comments;
  const last = closes || (from > 0 && !hasBreak) ? undefined : rows.pop();
  const own = rows.slice(from === 0 ? 0 : 1).filter((row) => row.comments.length > 0);
  // Only a comment with more text after it on its line may stand before a comma.
  const inline = first.filter((_, i) => (spans[i] as Span).end <= separator).length;
  const cling = !hasBreak && closes ? first.length : inline;
  const clinging = first.slice(0, cling - (isLineComment(first[cling - 1]) ? 1 : 0));
  const rest = first.slice(clinging.length);
  const breaks = hasBreak || closes;
  return {
    clinging,
    trailing: breaks ? rest : [],
    lines: own.map(({ afterBlank, comments }) => ({ afterBlank, text: comments.join(" ") })),
    afterBlank: last?.afterBlank ?? false,
    leading: last?.comments ?? (breaks ? [] : rest),
    hasBreak,
    hasComment: spans.length > 0,
    hasSeparator: separator >= 0,
  };
}

function rowsOf(text: string, start: number, spans: Span[], token: Token): Row[] {
  const rows: Row[] = [{ afterBlank: false, comments: [] }];
  let from = start;
  for (const span of [...spans, token]) {
    const lines = text.slice(from, span.start).split("\n");
    const afterBlank = lines.slice(1, -1).some((line) => line.trim() === "");
    if (lines.length > 1) rows.push({ afterBlank, comments: [] });
    if (span === token) break;
    const comment = text.slice(span.start, span.end).trimEnd();
    // Carets mean something only in their own columns.
    const margin = lines.length > 1 && CARETS.test(comment) ? (lines.at(-1) as string) : "";
    rows.at(-1)?.comments.push(margin.trim() === "" ? margin + comment : comment);
    from = span.end;
  }
  return rows;
}

export function isLineComment(comment: string | undefined): boolean {
  return comment !== undefined && !comment.startsWith("/*");
}

/** Whether a comment in the gap makes the next token start a line. */
export function endsLine({ trailing, lines }: Gap): boolean {
  return trailing.length > 0 || lines.length > 0;
}
