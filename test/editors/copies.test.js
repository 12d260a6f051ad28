import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KEYWORDS } from "../../src/source/names.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const coloured = [...KEYWORDS, "Infinity", "NaN"].sort();

test("VS Code's grammar has the lexer's keywords", () => {
  const { repository } = JSON.parse(read("editors/vscode/syntaxes/protocell.tmLanguage.json"));
  const lists = repository.keywords.patterns.map(({ match }) => /\(\?:([\w|]+)\)/.exec(match)[1]);
  expect(lists.join("|").split("|").sort()).toEqual(coloured);
});

test("the playground has the lexer's keywords", () => {
  const lists = read("playground/src/language.ts").matchAll(/words\("\w+", "(.*)"\)/g);
  expect([...lists].flatMap(([, list]) => list.split(" ")).sort()).toEqual(coloured);
});

test("the manual shows the lines for Neovim that are tested", () => {
  expect(read("docs/editors.md")).toContain(read("editors/neovim/protocell.lua"));
});
