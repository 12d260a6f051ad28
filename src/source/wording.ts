/** The phrases that errors share. */

const LONGEST_QUOTE = 60;

/** The characters that JSON leaves raw, but that would command a terminal or reorder a line. */
const UNSEEN = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Text in quotes, cut short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(cut(text, LONGEST_QUOTE)).replace(
    UNSEEN,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** At most `length` units of the text, never half a character, and "…" for the rest. */
export function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** `a`, `a or b`, `a, b or c` */
export function listOf(items: readonly string[], word = "or"): string {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

// A script can make errors in a loop, so the search for a near name has a fixed worst case.
const MOST_CANDIDATES = 1000;
const LONGEST_NAME = 40;

/** The candidate that `name` is most likely a slip for. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const typed = name.toLowerCase();
  let best: string | undefined;
  let bound = Math.floor((name.length + 1) / 3) + 1;
  let looked = 0;
  for (const candidate of candidates) {
    if (++looked > MOST_CANDIDATES) break;
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    const edits = distance(typed, candidate.toLowerCase(), bound);
    if (edits < bound) [best, bound] = [candidate, edits];
  }
  return best;
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const near = nearest(name, candidates);
  return near === undefined ? undefined : `did you mean ${quote(near)}?`;
}

/** Edits from `a` to `b`, where swapping neighbours is one edit. It gives up at `bound`. */
function distance(a: string, b: string, bound: number): number {
  let before: number[] = [];
  let above: number[] = [];
  for (let j = 0; j <= b.length; j++) above.push(j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (above[j] as number) + 1,
        (row[j - 1] as number) + 1,
        (above[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (before[j - 2] as number) + 1 : bound,
      );
    }
    if (Math.min(...row) >= bound) return bound;
    [before, above] = [above, row];
  }
  return above[b.length] as number;
}
