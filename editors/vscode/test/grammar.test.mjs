import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";

const require = createRequire(import.meta.url);
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

await oniguruma.loadWASM(
  readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer,
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => require("../syntaxes/protocell.tmLanguage.json"),
}).loadGrammar("source.protocell");

/** The innermost scope of the last piece of `text` that reads `piece`, by VS Code's own tokenizer. */
function scopeOf(piece, text) {
  let state = textmate.INITIAL;
  const tokens = text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((token) => [
      line.slice(token.startIndex, token.endIndex),
      token.scopes.at(-1),
    ]);
  });
  return tokens.findLast(([written]) => written === piece)?.[1].replace(".protocell", "");
}

for (const [piece, text, scope] of [
  ["match", "match x {}", "keyword.control"],
  ["match", "o.match", "variable.other.property"],
  ["if", "{ if: 1 }", "variable.other.property"],
  ["iffy", "iffy", "variable.other"],
  ["größe2", "let größe2", "variable.other"],
  ["self", "0..self.n", "variable.language"],
  ["2", "1..2", "constant.numeric"],
  ["0xffn", "0xffn", "constant.numeric"],
  ["1_000.5e-3", "1_000.5e-3", "constant.numeric"],
  ["op reflected", "op reflected mul(k) {}", "storage.type.function"],
  ["op", "let op = 1", "variable.other"],
  ["from", 'import { a } from "m"', "keyword.control.import"],
  ["from", "let from = 1", "variable.other"],
  ["Vec2", "Vec2(1, 2)", "entity.name.type"],
  ["\\u{1f600}", '"\\u{1f600}"', "constant.character.escape"],
  ["\\q", '"\\q"', "invalid.illegal.escape"],
  ["// b", '"// b"', "string.quoted.double"],
  ["let", '"open\nlet', "storage.type"],
  ["b", "`${f({ a: 1 }, b)} c`", "variable.other"],
  [" c", "`${f({ a: `x` })} c`", "string.template"],
  ["let", "`a\nlet\n`", "string.template"],
  ["let", "/* a\nlet\n*/", "comment.block"],
  ["/// a", "/// a", "comment.line.documentation"],
]) {
  test(`${piece} in ${JSON.stringify(text)}`, () => assert.equal(scopeOf(piece, text), scope));
}
