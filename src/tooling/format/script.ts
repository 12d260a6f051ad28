import type { Parsed } from "../../syntax/parser.js";
import type { Span, Statement } from "../../syntax/tree.js";
import { Cursor } from "./cursor.js";
import { type Doc, hardLine } from "./doc.js";
import { CARETS } from "./gaps.js";
import { layOut } from "./layout.js";
import { continues, statement } from "./lists.js";
import { rule } from "./rules.js";

/** Writes out a script that has no errors, and whose lines end in LF. */
export function printScript(parsed: Parsed): string {
  const c = new Cursor(parsed, rule);
  const docs: Doc[] = [];
  for (const [i, part] of partsOf(parsed).entries()) {
    docs.push(c.startItem(i === 0));
    docs.push("kind" in part ? statement(c, part) : [c.comments(), c.takeVerbatim(part)]);
    docs.push(c.endItem(continues(c) ? ";" : ""), hardLine);
  }
  return layOut([docs, c.startItem(docs.length === 0)]);
}

/**
 * The top-level statements. Those that a line of carets points at become plain spans, to be kept as
 * they are: moving their text would falsify an annotated script.
 */
function partsOf({ source, tree, comments }: Parsed): (Statement | Span)[] {
  const { text } = source;
  const marked = comments
    .filter(({ start, end }) => CARETS.test(text.slice(start, end)))
    .map(({ start }) => source.rowAt(start) - 1);
  if (marked.length === 0) return [...tree.body];
  const runs: { first: number; last: number; statements: Statement[] }[] = [];
  for (const node of tree.body) {
    const [first, last] = [source.rowAt(node.start), source.rowAt(node.end)];
    const run = runs.at(-1);
    if (run?.last !== first) runs.push({ first, last, statements: [node] });
    else {
      run.last = last;
      run.statements.push(node);
    }
  }
  let next = 0;
  return runs.flatMap<Statement | Span>(({ first, last, statements }) => {
    while ((marked[next] ?? first) < first) next++;
    if ((marked[next] ?? last + 1) > last) return statements;
    const { start } = statements[0] as Statement;
    const margin = source.lineStarts[first] as number;
    const { end } = statements.at(-1) as Statement;
    return { start: text.slice(margin, start).trim() === "" ? margin : start, end };
  });
}
