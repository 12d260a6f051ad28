import { expect, test } from "vitest";
import { reparse } from "../../src/lsp/reparse.js";
import { Source } from "../../src/source/source.js";
import { parse } from "../../src/syntax/parser.js";
import { DEFAULT_LIMITS } from "../../src/values/limits.js";
import { Dice } from "../fuzz/dice.js";
import { annotatedScripts } from "../support/script-files.js";

const TYPED = [
  ..."(){}[]`\"'.,;:=+-?\n\n  x1#",
  "/*",
  "*/",
  "//",
  "${",
  "=>",
  "else",
  "let ",
  "fn ",
  "",
];

const asText = ({ tree, tokens, comments, errors, damaged }) =>
  JSON.stringify([tree, tokens, comments, errors, damaged], (_, value) =>
    typeof value === "bigint" ? `${value}n` : value,
  );

test("after any edits, the result is that of a whole parse", () => {
  const scripts = annotatedScripts().filter(({ text }) => text.trim().split("\n").length > 8);
  const rounds = Number(process.env.CHECK_PROGRAMS ?? 300);
  let reused = 0;
  for (let seed = 0; seed < rounds; seed++) {
    const dice = new Dice(seed);
    let text = dice.pick(scripts).text.trimStart();
    let parsed = parse(new Source(text), DEFAULT_LIMITS);
    let at = dice.below(text.length + 1);
    for (let key = 0; key < 5; key++) {
      if (dice.below(4) === 0) at = dice.below(text.length + 1);
      const typed = dice.pick(TYPED);
      text = text.slice(0, at) + typed + text.slice(at + dice.pick([0, 0, 1, 9]));
      at += typed.length;
      const statements = new Set(parsed.tree.body);
      parsed = reparse(parsed, new Source(text), DEFAULT_LIMITS);
      if (parsed.tree.body.some((node) => statements.has(node))) reused++;
      const whole = parse(new Source(text), DEFAULT_LIMITS);
      expect(asText(parsed) === asText(whole), `seed ${seed}:\n${text}`).toBe(true);
    }
  }
  expect(reused).toBeGreaterThan(rounds);
});
