import { expect, test } from "vitest";
import { compareTiers } from "./compare.js";
import { generateProgram } from "./generate.js";
import { mutatedSource, problemWith } from "./mutate.js";

test("the tiers agree on generated programs", () => {
  const endings = new Set();
  for (let seed = 0; seed < 300; seed++) {
    const text = generateProgram(seed, { host: seed % 2 === 0, effects: seed % 4 === 0 });
    const { outcome, problem } = compareTiers(text);
    expect(problem, `seed ${seed}:\n${text}`).toBeUndefined();
    endings.add(/\n=> ([A-Z]\w+|\{)/.exec(outcome)?.[1]);
  }
  // The programs must get far enough, and fail in enough ways, for their agreement to mean something.
  expect([...endings]).toEqual(expect.arrayContaining(["{", "TypeMismatch", "OutOfBounds"]));
});

test("a mutated script gives a tree, and a value or a ScriptError", () => {
  for (let seed = 0; seed < 1000; seed++) {
    const text = mutatedSource(seed);
    expect(problemWith(text), `seed ${seed}:\n${text}`).toBeUndefined();
  }
});
