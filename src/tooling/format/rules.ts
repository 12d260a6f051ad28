import type {
  Block,
  Expression,
  If,
  Import,
  RecordNode,
  Spread,
  SyntaxNode,
  Template,
  Try,
} from "../../syntax/tree.js";
import { chain } from "./chains.js";
import type { Cursor } from "./cursor.js";
import { type Doc, flat, group, indent, line, mustBreak, sequence } from "./doc.js";
import { arrowBody, functionParts, parameter } from "./functions.js";
import { block, commaList, enclosed, members, tuple } from "./lists.js";
import { assigned, binary, ternary, unary } from "./operators.js";
import { alternatives, pattern } from "./patterns.js";

/** How each kind of node is written. The cursor stands at the node's first token. */
export function rule(c: Cursor, node: SyntaxNode): Doc {
  if (c.atParenthesisAround(node)) return enclosed(c, () => c.print(node));
  switch (node.kind) {
    case "Let": {
      const target = [c.take(), " ", c.print(node.pattern)];
      const type = node.annotation ? [c.take(), " ", c.print(node.annotation)] : "";
      return [target, type, node.value ? assigned(c, node.value) : ""];
    }
    case "Assign":
      return [c.print(node.target), assigned(c, node.value)];
    case "Import":
      return importDeclaration(c, node);
    case "Imported":
      return c.token.end === node.end ? c.take() : [c.take(), " ", c.take(), " ", c.take()];
    case "Export":
      return [c.take(), " ", c.print(node.declaration)];
    case "Defer": {
      const keyword = c.take();
      c.ambiguous = c.token;
      return [keyword, " ", c.print(node.body)];
    }
    case "Struct":
    case "Enum": {
      const tall = node.members.some((member) => member.kind === "Function");
      return [c.take(), " ", c.take(), " ", c.comments(), group(members(c, node.members, tall))];
    }
    case "Variant":
      return [c.take(), node.fields ? commaList(c, node.fields) : ""];
    case "Function":
      return group(functionParts(c, node));
    case "Parameter":
      return parameter(c, node);
    case "Annotation":
      return indent(alternatives(c, node));

    case "Block":
      return group(block(c, node.body));
    case "If":
      return node.ternary ? ternary(c, node) : conditional(c, node);
    case "Try":
      return attempt(c, node);
    case "Loop":
      return group([c.take(), body(c, node.body)]);
    case "While":
      return group([head(c, node.condition), body(c, node.body)]);
    case "For":
      return group([
        c.take(),
        " ",
        c.print(node.pattern),
        " ",
        head(c, node.iterable),
        body(c, node.body),
      ]);
    case "Match":
      return group([head(c, node.subject), " ", members(c, node.arms, false)]);
    case "Arm":
      return [
        c.print(node.pattern),
        node.guard ? [" ", head(c, node.guard)] : "",
        arrowBody(c, node.body),
      ];
    case "Return":
    case "Throw": {
      const keyword = c.take();
      c.owesBreak = !node.value;
      return node.value ? [keyword, " ", c.print(node.value)] : keyword;
    }

    case "Unary":
      return unary(c, node);
    case "Binary":
      return binary(c, node);
    case "Chain":
      return chain(c, node);
    case "Group":
      return enclosed(c, () => c.print(node.inner));
    case "Template":
      return template(c, node);
    case "Array":
      return commaList(c, node.items, isTable(c, node.items) ? { between: group(line) } : {});
    case "Tuple":
      return tuple(c, node.items);
    case "Record":
      return record(c, node);
    case "Spread":
      return [c.take(), c.print(node.value)];
    case "Field":
    case "FieldPattern": {
      const value = node.kind === "Field" ? node.value : node.pattern;
      return [c.print(node.key), value === node.key ? "" : [c.take(), " ", c.print(value)]];
    }

    case "TypedPattern":
    case "RangePattern":
    case "TuplePattern":
    case "ArrayPattern":
    case "RecordPattern":
    case "CasePattern":
    case "OrPattern":
      return pattern(c, node);
    default:
      return c.takeAll(node);
  }
}

/** A keyword and its expression. Operators that break go deeper than the body below them. */
function head(c: Cursor, value: Expression): Doc {
  return [c.take(), " ", value.kind === "Binary" ? indent(c.print(value)) : c.print(value)];
}

function body(c: Cursor, node: Block): Doc {
  return [" ", block(c, node.body)];
}

function conditional(c: Cursor, { branches, otherwise }: If): Doc {
  const docs = branches.map((branch, i) => [
    i > 0 ? [" ", c.take(), " "] : "",
    head(c, branch.condition),
    body(c, branch.body as Block),
  ]);
  return group([docs, otherwise ? [" ", c.take(), body(c, otherwise as Block)] : ""]);
}

function attempt(c: Cursor, node: Try): Doc {
  const tried = [c.take(), body(c, node.body), " ", c.take()];
  return group([tried, node.error ? [" ", c.print(node.error)] : "", body(c, node.handler)]);
}

function importDeclaration(c: Cursor, { names, specifier }: Import): Doc {
  const keyword = c.take();
  const what = c.at("{") ? commaList(c, names) : names.map((name) => c.print(name));
  return [keyword, " ", what, " ", c.take(), " ", c.print(specifier)];
}

/** A value stays on its line where it can, since a break would read as part of the text. */
function template(c: Cursor, { values }: Template): Doc {
  const start = c.take();
  const rest = values.map((value) => {
    const doc = sequence(c.print(value));
    return [mustBreak(doc) ? doc : flat(doc), c.take()];
  });
  return [start, rest];
}

function record(c: Cursor, { fields }: RecordNode): Doc {
  const [only] = fields.length === 1 ? fields : [];
  // Without its comma, { x, } would be a block here.
  const needsComma = c.token === c.ambiguous && only?.kind === "Field" && only.key === only.value;
  return commaList(c, fields, needsComma ? { separator: () => "," } : {});
}

/** Whether the items are plain numbers without comments, which read best packed into lines. */
function isTable(c: Cursor, items: readonly (Expression | Spread)[]): boolean {
  let ahead = 1;
  for (const item of items) {
    const number = item.kind === "Unary" ? item.operand : item;
    if (number.kind !== "Literal" || !/number|bigint/.test(typeof number.value)) return false;
    for (; c.peek(ahead).token.start < item.end; ahead++) {
      if (ahead > 1 && c.peek(ahead).gap.hasComment) return false;
    }
  }
  return true;
}
