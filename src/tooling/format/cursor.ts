import type { Token } from "../../syntax/lexer.js";
import type { Parsed } from "../../syntax/parser.js";
import type { Span, SyntaxNode } from "../../syntax/tree.js";
import { blank, type Doc, hardLine, INDENT, remark, sequence } from "./doc.js";
import { CLOSERS, type Gap, isLineComment, NO_GAP, type Stop, stopsOf } from "./gaps.js";

/** Tokens that line up with the start of their statement when a comment pushes them down. */
const FLUSH = new Set(["else", "catch", "{", ")", "]"]);

/**
 * Walks the tokens in step with the tree. The rules get each token's text from here, together with
 * the comments before it, so they cannot lose either.
 */
export class Cursor {
  readonly text: string;
  /** What is left of the gap before `token`. */
  gap: Gap;
  /** Set after a bare `return`, which would take whatever came to stand on its line. */
  owesBreak = false;
  /** The latest token that stands where `{` may open either a block or a record. */
  ambiguous: Token | undefined;
  private readonly stops: readonly Stop[];
  private readonly tokens: readonly Token[];
  private index = 0;

  constructor(
    parsed: Parsed,
    private readonly rule: (cursor: Cursor, node: SyntaxNode) => Doc,
  ) {
    this.text = parsed.source.text;
    this.tokens = parsed.tokens;
    this.stops = stopsOf(parsed);
    this.gap = this.peek(0).gap;
  }

  get token(): Token {
    return this.peek(0).token;
  }

  peek(ahead: number): Stop {
    return this.stops[Math.min(this.index + ahead, this.stops.length - 1)] as Stop;
  }

  at(kind: string): boolean {
    return this.token.kind === kind;
  }

  /** Whether the token is a parenthesis around `node` that the tree does not show. */
  atParenthesisAround(node: Span): boolean {
    const { kind, start, partner } = this.token;
    return kind === "(" && start < node.start && (this.tokens[partner] as Token).start >= node.end;
  }

  /** The comments before a node stay outside its group, so that they do not break it up. */
  print(node: SyntaxNode): Doc {
    return [this.comments(), this.rule(this, node)];
  }

  take(): Doc {
    const comments = this.comments();
    const { kind, start, end } = this.token;
    const written = this.text.slice(start, end);
    this.advance();
    const plain = kind === "literal" && /^'[^"\\]*'$/.test(written);
    return [comments, plain ? `"${written.slice(1, -1)}"` : written];
  }

  /** The tokens up to the end of `node`, with nothing between them. */
  takeAll(node: Span): Doc {
    const docs: Doc[] = [];
    while (this.token.start < node.end) docs.push(this.take());
    return docs;
  }

  /** The text of `span` as it was written. */
  takeVerbatim({ start, end }: Span): Doc {
    while (this.token.start < end) this.advance();
    return this.text.slice(start, end);
  }

  /** Ends an item, or follows an opening bracket: `separator`, and the comments on that line. */
  endItem(separator: Doc = ""): Doc {
    this.owesBreak = false;
    return this.gap.hasComment ? this.lineEnd(separator, 0) : separator;
  }

  /** Starts a line of a list: the lines of comments above it, and the empty lines between them. */
  startItem(first: boolean): Doc {
    const { lines, afterBlank } = this.gap;
    if (lines.length === 0) return afterBlank && !first ? blank : "";
    this.gap = { ...this.gap, lines: [] };
    const above = lines.map(({ afterBlank, text }, i) => [
      afterBlank && (i > 0 || !first) ? blank : "",
      remark(text, true, 0),
    ]);
    return [above, afterBlank ? blank : ""];
  }

  /** Whatever comments before the token have not been claimed. */
  comments(): Doc {
    const { kind } = this.token;
    const hang = FLUSH.has(kind) ? 0 : INDENT;
    const owed = this.owesBreak && !CLOSERS.has(kind) ? hardLine : "";
    this.owesBreak = false;
    if (!this.gap.hasComment) return owed;
    const { lines, leading } = this.gap;
    const end = this.lineEnd("", hang);
    this.gap = NO_GAP;
    const above = lines.map(({ text }) => remark(text, true, hang));
    const spaced = this.index > 0 && !opens(this.peek(-1).token);
    const before = spaced && leading.length > 0 ? " " : "";
    return [end, owed, above, before, leading.map((comment) => [comment, " "])];
  }

  private lineEnd(separator: Doc, hang: number): Doc {
    const { clinging, trailing } = this.gap;
    this.gap = { ...this.gap, clinging: [], trailing: [] };
    const spaced = (comments: readonly string[]): Doc => comments.map((text) => [" ", text]);
    if (trailing.length === 0) return [spaced(clinging), separator];
    // A block comment takes the same room whether it ended its line before or only does now.
    const { lead } = sequence(spaced(trailing.filter((text) => !isLineComment(text))));
    return [spaced(clinging), separator, remark(trailing.join(" "), false, hang, lead)];
  }

  private advance(): void {
    this.index++;
    this.gap = this.peek(0).gap;
  }
}

function opens({ kind, opensValue }: Token): boolean {
  return kind === "(" || kind === "[" || opensValue;
}
