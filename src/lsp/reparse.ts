import { Source } from "../source/source.js";
import type { Token } from "../syntax/lexer.js";
import { type Parsed, type ParseLimits, parse } from "../syntax/parser.js";
import type { Span, Statement, SyntaxNode } from "../syntax/tree.js";
import { forEachChild } from "../syntax/walk.js";
import { tokenBefore } from "./cursor.js";

/**
 * What `parse` would give for `source`, made by reading again only the top-level statements around
 * an edit. The others are taken from `old` and moved, so that must not be used afterwards.
 */
export function reparse(old: Parsed, source: Source, limits: ParseLimits): Parsed {
  if (old.source === source) return old;
  const patch = source.text.length <= limits.source && patchFor(old, source, limits);
  return patch ? spliced(old, patch, source) : parse(source, limits);
}

/** A stretch of the old text, and the parse of what stands there now. */
interface Patch extends Span {
  readonly parsed: Parsed;
  /** Whether it goes on to the end of the text. */
  readonly last: boolean;
}

/**
 * The stretch takes in an untouched statement on each side of the edit. If those two are read as
 * they were, and no bracket reaches past them, then nothing beyond them has changed either.
 */
function patchFor(old: Parsed, { text }: Source, limits: ParseLimits): Patch | undefined {
  const before = old.source.text;
  const most = Math.min(before.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && before.charCodeAt(head) === text.charCodeAt(head)) head++;
  while (
    tail < most - head &&
    before.charCodeAt(before.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail)
  )
    tail++;
  const { body } = old.tree;
  // The statement that is nearest to the edit may run on into it, so each guard is the next but one.
  const opening = body[body.findLastIndex(({ end }) => end < head) - 1];
  const closing =
    body[body.findIndex(({ start }) => start > before.length - tail) + 1 || body.length];
  const [start, end] = [opening?.start ?? 0, closing?.end ?? before.length];
  if (!opening && !closing) return undefined;
  const growth = text.length - before.length;
  const parsed = parse(new Source(text.slice(start, end + growth)), limits);

  const faultsLieIn = ({ errors, damaged }: Parsed, from: number, to: number): boolean =>
    [...errors.map(({ origin }) => origin as Span), ...damaged].every(
      (fault) => (!opening || fault.start > from) && (!closing || fault.end < to),
    );
  const [from, to] = [opening?.end ?? 0, closing?.start ?? 0];
  const readAsBefore = (guard: Statement | undefined, now: Span | undefined, by: number): boolean =>
    !guard || (now?.start === guard.start + by && now.end === guard.end + by);
  const sound =
    faultsLieIn(old, from, to) &&
    faultsLieIn(parsed, from - start, to + growth - start) &&
    readAsBefore(opening, parsed.tree.body[0], -start) &&
    readAsBefore(closing, parsed.tree.body.at(-1), growth - start) &&
    ![old, parsed].some(({ errors }) => errors.some(({ code }) => code === "TooLarge")) &&
    (!closing || (closesAll(old.tokens, start, end) && closesAll(parsed.tokens, 0, Infinity)));
  return sound ? { start, end, parsed, last: !closing } : undefined;
}

/** Whether each bracket and template that opens between two offsets also closes there. */
function closesAll(tokens: readonly Token[], start: number, end: number): boolean {
  const [first, last] = [tokenBefore(tokens, start) + 1, tokenBefore(tokens, end)];
  let templates = 0;
  for (const { kind, partner, opensValue } of tokens.slice(first, last + 1)) {
    const opens = kind === "(" || kind === "[" || kind === "{";
    if (opens && (partner < 0 || partner > last)) return false;
    templates += Number(opensValue) - Number(kind === "templateRest");
  }
  return templates === 0;
}

function spliced(old: Parsed, { start, end, parsed, last }: Patch, source: Source): Parsed {
  const growth = source.text.length - old.source.text.length;
  const around = <T extends Span>(items: readonly T[]): [before: T[], after: T[]] => {
    const at = (offset: number): number => tokenBefore(items, offset) + 1;
    return [items.slice(0, at(start)), last ? [] : items.slice(at(end))];
  };
  const join = <T extends Span>(
    [before, after]: [T[], T[]],
    fresh: readonly T[],
    move: (item: T, by: number) => void,
  ): T[] => {
    for (const item of fresh) move(item, start);
    if (growth !== 0) for (const item of after) move(item, growth);
    return before.concat(fresh, after);
  };

  const [before, after] = around(old.tokens);
  const fresh = last ? parsed.tokens : parsed.tokens.slice(0, -1);
  const added = before.length + fresh.length + after.length - old.tokens.length;
  moveTokens(fresh, start, before.length);
  moveTokens(after, growth, added);
  if (start > 0)
    Object.assign(fresh[0] as Token, { onNewLine: old.tokens[before.length]?.onNewLine });

  const moved = (span: Span) => source.span(span.start + start, span.end + start);
  for (const error of parsed.errors) {
    error.labels = error.labels.map(({ origin, message }) => ({ origin: moved(origin), message }));
    error.place(moved(error.origin as Span));
  }
  const body = join(around(old.tree.body), parsed.tree.body, moveTree);
  return {
    source,
    tree: { kind: "Block", body, start: 0, end: source.text.length },
    tokens: before.concat(fresh, after),
    comments: join(around(old.comments), parsed.comments, moveSpan),
    errors: parsed.errors,
    damaged: join([[], []], parsed.damaged, moveSpan),
  };
}

function moveSpan(span: { start: number; end: number }, by: number): void {
  span.start += by;
  span.end += by;
}

function moveTokens(
  tokens: readonly { start: number; end: number; partner: number }[],
  by: number,
  places: number,
): void {
  for (const token of tokens) {
    token.start += by;
    token.end += by;
    if (token.partner >= 0) token.partner += places;
  }
}

/** An assignment's `sign` is one of the tokens, and moves with those. */
function moveTree(root: SyntaxNode, by: number): void {
  const move = (node: SyntaxNode): void => {
    moveSpan(node, by);
    if (node.kind !== "Name" && node.kind !== "Literal") forEachChild(node, move);
  };
  move(root);
}
