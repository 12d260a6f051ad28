import { inspect } from "node:util";
import { expect, test } from "vitest";
import * as protocell from "../../src/index.js";
import { generateProgram } from "../fuzz/generate.js";
import { fuzzDeclarations } from "../fuzz/host.js";
import { observe } from "./resume.js";

const SEEDS = Number(process.env.STORAGE_SEEDS ?? 40);

test("saving and loading at every wait, changing tier each time, changes nothing", () => {
  const options = {
    use: fuzzDeclarations(protocell),
    limits: { fuel: 60_000, allocation: 2_000_000, depth: 60 },
  };
  let waits = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    // The generator awaits inside expressions, loops and functions. This adds waits between statements.
    const text = generateProgram(seed, { host: true, effects: true }).replace(
      /;\n/g,
      (end, offset) => (offset % 3 === 0 ? "; await ask(0);\n" : end),
    );
    const [straight, resumed] = [false, true].map((images) => {
      const seen = observe(text, options, { images, firstTier: images ? seed % 3 : 0 });
      return { ...seen, result: inspect(seen.result, { depth: 8 }).replace(/^ +at .*\n/gm, "") };
    });
    expect(straight.error ?? "").not.toMatch(/^Syntax/);
    expect({ ...resumed, images: [] }, `seed ${seed}`).toEqual({ ...straight, images: [] });
    const changed = straight.images.findIndex((image, i) => image !== resumed.images[i]);
    expect(changed, `the first image that differs, for seed ${seed}`).toBe(-1);
    waits += straight.requests.length;
  }
  expect(waits).toBeGreaterThan(2 * SEEDS);
});
