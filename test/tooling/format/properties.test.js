import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Runtime } from "../../../src/index.js";
import { format } from "../../../src/tooling/format/index.js";
import { generateProgram } from "../../fuzz/generate.js";
import { annotatedScripts } from "../../support/script-files.js";
import { nonsense } from "./grammar.js";
import { brokenPromise, FILLER_COUNT, injected, parses, read } from "./properties.js";

const programs = new URL("../../../bench/programs/", import.meta.url);
const written = [
  ...annotatedScripts().map(({ text }) => text.trimStart()),
  ...readdirSync(programs)
    .filter((file) => file.endsWith(".cell"))
    .map((file) => readFileSync(new URL(file, programs), "utf8")),
];

const seeds = fc.noBias(fc.nat());
const places = fc.array(fc.noBias(fc.tuple(fc.nat(), fc.nat(FILLER_COUNT - 1))), { maxLength: 10 });

function holds(texts, numRuns) {
  const property = fc.property(texts, places, (text, where) => {
    expect(brokenPromise(text) ?? brokenPromise(injected(text, where))).toBeUndefined();
  });
  fc.assert(property, { seed: 9, numRuns });
}

test("comments, tree and a second pass: every script of the project", () => {
  for (const text of written) {
    if (parses(text)) expect(brokenPromise(text)).toBeUndefined();
    else expect(format(text)).toBe(text);
  }
});

test("comments, tree and a second pass: those scripts, with comments put in", () => {
  holds(fc.constantFrom(...written.filter(parses)), 150);
});

test("comments, tree and a second pass: generated programs", () => {
  holds(
    seeds.map((seed) => generateProgram(seed, { host: true, effects: seed % 2 === 0 })),
    40,
  );
});

test("comments, tree and a second pass: any mix of the grammar", () => {
  holds(seeds.map(nonsense).filter(parses), 500);
});

test("comments, tree and a second pass: each kind of comment between each two tokens", () => {
  const texts = Array.from({ length: 200 }, (_, seed) => nonsense(seed));
  const short = texts.filter((text) => parses(text) && read(text).tokens.length < 30).slice(0, 20);
  expect(short).toHaveLength(20);
  for (const text of short) {
    for (const token of read(text).tokens.keys()) {
      for (let filler = 0; filler < FILLER_COUNT; filler++) {
        expect(brokenPromise(injected(text, [[token, filler]]))).toBeUndefined();
      }
    }
  }
});

test.each(["interpreted", "compiled"])("a formatted program runs as before, %s", (tier) => {
  const outcome = (text) => {
    const printed = [];
    const runtime = new Runtime({ tier, seed: 1, print: (line) => printed.push(line) });
    try {
      runtime.eval(text);
      return { printed };
    } catch (error) {
      return { printed, code: error.code };
    }
  };
  // A caught error knows its line and column, which formatting does move.
  const texts = seeds
    .map((seed) => generateProgram(seed))
    .filter((text) => !/\.(line|column)\b/.test(text));
  const property = fc.property(texts, (text) => {
    expect(outcome(format(text))).toEqual(outcome(text));
  });
  fc.assert(property, { seed: 9, numRuns: 20 });
});
