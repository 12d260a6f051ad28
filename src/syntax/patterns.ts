import { KEYWORDS } from "../source/names.js";
import type { TokenStream } from "./token-stream.js";
import type {
  Annotation,
  FieldPattern,
  Literal,
  Name,
  Pattern,
  RestPattern,
  TypeName,
} from "./tree.js";

/** Patterns and annotations. Neither holds an expression. */

const WORDS = new Map<string, Literal["value"]>([
  ["null", null],
  ["true", true],
  ["false", false],
]);

/** The literal that comes next, if one does. */
export function literal(s: TokenStream): Literal | undefined {
  const { kind, start, end } = s.token;
  const value = kind === "literal" ? s.token.value : WORDS.get(kind);
  if (value === undefined) return undefined;
  s.take();
  return { kind: "Literal", value, start, end };
}

export function annotation(s: TokenStream, goesOn = () => true): Annotation {
  const { start } = s.token;
  const options = [typeName(s)];
  while (goesOn() && s.accept("|")) options.push(typeName(s));
  return { kind: "Annotation", options, start, end: Math.max(start, s.end) };
}

function typeName(s: TokenStream): TypeName {
  const { start, end } = s.token;
  const path: Name[] = s.accept("null") ? [{ kind: "Name", name: "Null", start, end }] : dotted(s);
  if ((s.at("<") || s.at("[")) && !s.token.onNewLine) {
    s.fail(s.token, "a type takes no arguments", "write the type's name alone, such as Array");
  }
  const nullable = !s.token.onNewLine && s.accept("?");
  return { kind: "TypeName", path, nullable, start, end: Math.max(start, s.end) };
}

function dotted(s: TokenStream): Name[] {
  const path = [s.name()];
  while (s.accept(".")) path.push(s.name(true));
  return path;
}

/** A pattern with alternatives and a type, as in an arm of `match`. */
export function pattern(s: TokenStream): Pattern {
  const first = typedPattern(s);
  if (!s.at("|")) return first;
  const options = [first];
  while (s.accept("|")) options.push(typedPattern(s));
  return { kind: "OrPattern", options, start: first.start, end: s.end };
}

function typedPattern(s: TokenStream): Pattern {
  const inner = simplePattern(s);
  if ((inner.kind !== "Name" && inner.kind !== "Wildcard") || !s.accept(":")) return inner;
  const type = annotation(s, () => typeFollows(s));
  return { kind: "TypedPattern", pattern: inner, annotation: type, start: inner.start, end: s.end };
}

/** After a pattern's type and a `|`: whether another type comes, and not another pattern. */
function typeFollows(s: TokenStream): boolean {
  const { kind, value } = s.peek();
  let after = 2;
  while (s.peek(after).kind === ".") after += 2;
  if (kind !== "name") return kind === "null";
  return value !== "_" && s.peek(after).kind !== ":" && s.peek(after).kind !== "(";
}

/** A pattern that stops before a `:` or `|`, as in `let` and in parameters. */
export function simplePattern(s: TokenStream): Pattern {
  const { start, kind } = s.token;
  switch (kind) {
    case "name": {
      const path = dotted(s);
      const name = path[0] as Name;
      const items = s.at("(") && s.adjoins ? s.list(")", () => pattern(s)) : undefined;
      if (items || path.length > 1) return { kind: "CasePattern", path, items, start, end: s.end };
      return name.name === "_" ? { kind: "Wildcard", start, end: s.end } : name;
    }
    case "(": {
      let comma = false;
      const items = s.list(")", () => {
        const item = pattern(s);
        comma ||= s.at(",");
        return item;
      });
      return !comma && items[0] ? items[0] : { kind: "TuplePattern", items, start, end: s.end };
    }
    case "[": {
      const items = s.list("]", () => (s.at("...") ? restPattern(s) : pattern(s)));
      const second = items.filter((item) => item.kind === "RestPattern")[1];
      if (second) s.report(second, "a pattern can have only one ...rest");
      return { kind: "ArrayPattern", items, start, end: s.end };
    }
    case "{": {
      const fields = s.fields(() => fieldPattern(s));
      return { kind: "RecordPattern", fields, start, end: s.end };
    }
  }
  const low = signedLiteral(s);
  if (!low) return KEYWORDS.has(kind) ? s.name() : s.expected("a name or a pattern");
  if (!s.at("..") && !s.at("..=")) return low;
  const inclusive = s.take().kind === "..=";
  const high = signedLiteral(s);
  if (!high)
    return s.expected("the end of the range", "for a computed end, use a guard: n if n < end");
  return { kind: "RangePattern", low, high, inclusive, start, end: s.end };
}

function signedLiteral(s: TokenStream): Literal | undefined {
  const { value, end } = s.peek();
  if (!s.at("-") || typeof value === "string") return literal(s);
  const { start } = s.take();
  s.take();
  return { kind: "Literal", value: -value, start, end };
}

function restPattern(s: TokenStream): RestPattern {
  const { start } = s.take();
  const name = s.at("name") ? s.name() : undefined;
  return { kind: "RestPattern", name: name?.name === "_" ? undefined : name, start, end: s.end };
}

function fieldPattern(s: TokenStream): FieldPattern {
  const { start, kind } = s.token;
  if (kind === "...") s.expected("a field", "a pattern ignores the fields that it does not name");
  const key = kind === "literal" ? (literal(s) as Literal) : s.name(true);
  if (s.at("=")) s.fail(s.token, "a pattern has no defaults", "write let x = record?.x ?? value");
  const inner = kind === "name" && !s.at(":") ? key : s.expect(":") ? pattern(s) : s.expected("");
  return { kind: "FieldPattern", key, pattern: inner, start, end: Math.max(start, s.end) };
}
