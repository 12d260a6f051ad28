import type { Chain, Link } from "../../syntax/tree.js";
import type { Cursor } from "./cursor.js";
import { choice, type Doc, flat, group, indent, softLine } from "./doc.js";
import { type Arguments, callArguments } from "./functions.js";
import { endsLine } from "./gaps.js";
import { enclosed } from "./lists.js";

/** So many members in a row may break as a chain of calls does. */
const MANY_MEMBERS = 6;

/** `a.b(c)[d]`. A chain of method calls that does not fit gets a line for each. */
export function chain(c: Cursor, { head, links }: Chain): Doc {
  const breaks = breakPoints(head.kind === "Name" && /^\p{Lu}/u.test(head.name), links);
  const start: Doc[] = [c.print(head)];
  const rest: Doc[] = [];
  const printed = links.map((link, i) => {
    const startsLine = link.kind === "Member" && (breaks.has(i) || endsLine(c.gap));
    const forms = printLink(c, link);
    if (startsLine) rest.push(softLine);
    (rest.length > 0 ? rest : start).push(forms.doc);
    return forms;
  });
  if (rest.length === 0) return start;
  const tall = group([start, indent(rest)]);
  const hugged = printed.pop()?.hugged;
  if (breaks.size > 2 || !hugged) return tall;
  return choice([flat([start[0] ?? "", printed.map(({ doc }) => doc)]), hugged], tall);
}

/** Which links may start a line. In `Type.make(x).f()`, the first call stays with its type. */
function breakPoints(headIsType: boolean, links: readonly Link[]): Set<number> {
  const members = links.flatMap((link, i) => (link.kind === "Member" ? [i] : []));
  const methods = members.filter((i) => links[i + 1]?.kind === "Call");
  const calls = links.filter((link) => link.kind === "Call").length;
  if (calls < 2) return new Set(members.length >= MANY_MEMBERS ? members : []);
  const points = members.filter(
    (i) => links[i + 1]?.kind === "Call" || links[i - 1]?.kind === "Call",
  );
  return new Set(methods.length > 0 ? points.filter((i) => i > 0 || !headIsType) : []);
}

function printLink(c: Cursor, link: Link): Arguments {
  if (link.kind === "Member") return { doc: c.takeAll(link) };
  const commented = c.gap.hasComment;
  const optional = link.optional ? c.take() : "";
  if (link.kind === "Index") return { doc: [optional, enclosed(c, () => c.print(link.index))] };
  const { doc, hugged } = callArguments(c, link);
  return { doc: [optional, doc], hugged: hugged && !commented ? [optional, hugged] : undefined };
}
