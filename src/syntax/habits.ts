import { quote } from "../source/wording.js";

/** What to write instead of the habits that people bring from other languages. */

const advice = (table: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(
    Object.entries(table).flatMap(([words, help]) => words.split(" ").map((word) => [word, help])),
  );

/** Words that start a statement elsewhere. They are plain names here, unless more text follows. */
export const STATEMENT_HABITS = advice({
  "function def func": "write fn, as in: fn add(a, b) { a + b }",
  "var local": "write let, or const for a name that never changes",
  class: "write struct, as in: struct Point { x, y }",
  switch: "write match, as in: match x { 1 => a, _ => b }",
  "elif elseif elsif": "write else if",
  except: "write catch, as in: try { … } catch e { … }",
  finally: "write defer before the work, as in: defer file.close()",
  do: "write loop { …; if done { break } }",
  raise: "write throw",
  from: 'write import { a } from "module"',
  print: "put what to print in parentheses, as in: print(x)",
});

/** Words that start an expression elsewhere. */
export const PREFIX_HABITS = advice({
  new: "leave out new: Point(1, 2) constructs",
  not: "write !",
  typeof: "write typeOf(x), or x is Number",
  delete: "write Record.remove(record, key), or map.delete(key)",
  lambda: "write x => x + 1",
});

/** Operators from elsewhere: what the parser reads each as, and the advice. */
export const OPERATOR_HABITS: ReadonlyMap<string, readonly [string, string]> = new Map([
  ["===", ["==", "write ==, which never converts its operands"]],
  ["!==", ["!=", "write !=, which never converts its operands"]],
  ["<>", ["!=", "write !="]],
  [">>>", [">>", "write >>; for 32 unsigned bits, write (x & 0xffffffff) >> n"]],
  ["and", ["&&", "write &&"]],
  ["AND", ["&&", "write &&"]],
  ["or", ["||", "write ||"]],
  ["OR", ["||", "write ||"]],
  ["instanceof", ["is", "write is, as in: x is Number"]],
  ["mod", ["%", "write %"]],
]);

/** Signs that cannot stand where they were found. */
export const SIGN_HABITS = advice({
  "++": "write x += 1",
  "--": "write x -= 1; to negate twice, put a space between the signs",
  "~": "write -x - 1, or x ^ -1, to flip the bits",
  "??=": "write x = x ?? value",
  "||=": "write x = x || value",
  "&&=": "write x = x && value",
  ">>>=": "write >>=",
  "=": "to compare, write ==; an assignment is a statement of its own",
});

/** Slips that show only in the text around a token. Each pattern is tried where the token starts. */
const SLIPS: readonly (readonly [at: RegExp, reason: string, help: string])[] = [
  [/(?<=\bf)["']/y, "there are no f-strings", "write a template, as in: `n is ${n}`"],
  [/(?<=""|'')["']/y, "there are no triple quotes", "text of several lines goes in backticks"],
  [/not in\b/y, 'there is no "not in" operator', "write !(x in xs)"],
  [/(?<=\bis not )/y, 'there is no "is not" operator', "write x != null, or !(x is Number)"],
  [/(?<=\S )if\b[^{\n]{1,99}\belse\b/y, "if cannot follow a value", "write condition ? a : b"],
  [/\/[^/\n]{1,99}\//y, "there are no regular expressions", "use includes, split or replaceAll"],
  [/(?<=^ *)= ?/my, 'a line cannot start with "="', 'leave it out: a formula needs no "="'],

  [/(?<==)</y, 'there is no "=<" operator', "write <="],
  [/(?<=\d%\s{0,9})/y, '"%" gives a remainder, and needs a value after it', "for 15%, write 0.15"],
  [
    /(?<=[^[\d]\d{1,9}),\d/y,
    "a number has no commas",
    "write a thousand as 1_000, and a half as 0.5",
  ],
  [
    /(?<=\b(let|const) \w+ )[a-z]+ ?=/iy,
    "a name has no spaces",
    "join its words, as in: unitPrice",
  ],
  [
    /(?<=\w(?<!if|while)\((?:.{0,99}, ?)?\w+ ?)=(?![=>])/y,
    "arguments have no names",
    "pass the values in order; to compare, write ==",
  ],
  [
    /(?<=\([^(){}\n]{1,99});[^(\n]{1,99}\)/y,
    "arguments are separated by commas",
    'write "," instead of ";"',
  ],
];

/** The reason and the advice for a token that does not fit, if it is a known habit. */
export function habitAt(
  text: string,
  sign: string,
  start: number,
): readonly [string, string] | undefined {
  for (const [pattern, ...explanation] of SLIPS) {
    pattern.lastIndex = start;
    if (pattern.test(text)) return explanation;
  }
  if (sign === "name" && /\b\d+ $/.test(text.slice(Math.max(0, start - 32), start)))
    return ["a name cannot follow a number", "put an operator between them, as in 5 * km"];
  const help = sign === "=" ? undefined : SIGN_HABITS.get(sign);
  return help === undefined ? undefined : [`there is no "${sign}" operator`, help];
}

/** Names that other languages have, for when a script uses one that it never declared. */
export const NAME_HABITS = advice({
  "undefined None nil NULL": "write null",
  "True TRUE": "write true",
  "False FALSE": "write false",
  this: "write self",
  console: "write print(…)",
  len: "write x.length, or x.size for a Map or Set",
  str: "write String(x)",
  "int float parseInt parseFloat": "write Number(text), and Math.trunc(x) to drop a fraction",
  range: "write a range as 0..n",
  Object: "write Record.keys(r), Record.values(r) or Record.entries(r)",
  Boolean: "the type is Bool; to get one, compare, as in: x != 0",
  Promise: "an async call gives a Task; write Task.all([…]) to wait for several",
  require: 'write import { a } from "module"',
  enumerate: "write for i in 0..xs.length, and read xs[i]",
  pass: "leave it out: a body may be empty",
  IF: "write condition ? a : b",
  "AND OR NOT": "write a && b, a || b or !a",
  AVERAGE: "write xs.sum() / xs.length",
  "CONCAT CONCATENATE": "write a template, as in: `${a} ${b}`",
  ROUND: "write Math.round(x * 100) / 100 for two places, or x.toFixed(2) for text",
  "sum SUM": "write [a, b, c].sum()",
  "min max MIN MAX": "write Math.min(a, b) or Math.max(a, b)",
  "abs round floor ceil sqrt ABS SQRT": "it is a member of Math, as in: Math.round(x)",
  "number string boolean": "a type's name starts with a capital: Number, String, Bool",
});

export function strayCharacter(character: string): [reason: string, help?: string] {
  if ("“”„‘’".includes(character)) {
    return ["a curly quote cannot start or end a string", `write a straight quote: " or '`];
  }
  if ("€£¥₹".includes(character)) return ["a number has no currency sign", "leave it out"];
  if (character === "#") return ["# does not start a comment", "write //"];
  const point = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0");
  const plain = ["*", "/", "-", "-", "-", "<=", ">=", "!="]["×÷−–—≤≥≠".indexOf(character)];
  const code = character > "~" ? ` (U+${point})` : "";
  return [`unexpected character ${quote(character)}${code}`, plain && `write ${plain}`];
}
