import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tiers } from "../support/tiers.js";

/** Ways to write values. Those in one row are the same key, and no two rows are. */
const LEAVES = [
  ["0", "-0", "0n"],
  ["1", "1.0", "1n"],
  ["-1", "-1n"],
  ["2 ** 60", "2n ** 60n"],
  ["2n ** 60n + 1n"],
  ["1.5"],
  ["NaN", "0 / 0"],
  ['"1"', "String(1)"],
  ['"ab".repeat(400)', '(0..400).reduce((text, _) => text + "ab", "")'],
  ["null"],
  ["true"],
  ["0..2", "0..=1"],
  ["Date(0)", 'Date("1970-01-01")'],
  ["Bytes(1)", "Bytes([0])"],
  ["Number", "typeOf(1)"],
  ["E.None"],
];

/** Ways to hold two values, in rows likewise. */
const HOLDERS = [
  [(a, b) => `[${a}, ${b}]`],
  [(a, b) => `(${a}, ${b})`],
  [(a, b) => `P(${a}, ${b})`],
  [(a, b) => `E.Both(${a}, ${b})`],
  [(a, b) => `{ x: ${a}, y: ${b} }`, (a, b) => `{ y: ${b}, x: ${a} }`],
  [(a, b) => `Map({ x: ${a}, y: ${b} })`, (a, b) => `Map({ y: ${b}, x: ${a} })`],
  [
    (a, b) => `Set(freeze([(1, ${a}), (2, ${b})]))`,
    (a, b) => `Set(freeze([(2, ${b}), (1, ${a})]))`,
  ],
];

/** A key, as the number of a leaf's row, or of a holder's row with two keys. */
const { key } = fc.letrec((tie) => ({
  key: fc.oneof(
    { maxDepth: 3 },
    fc.nat(LEAVES.length - 1),
    fc.tuple(fc.nat(HOLDERS.length - 1), tie("key"), tie("key")),
  ),
}));

function write(key, choices) {
  const pick = (row) => row[choices.next().value % row.length];
  if (typeof key === "number") return pick(LEAVES[key]);
  return pick(HOLDERS[key[0]])(write(key[1], choices), write(key[2], choices));
}

describe.each(tiers)("%s", (_, runtimeFor) => {
  test("equal keys hash alike and are one key, and no others are", () => {
    const runtime = runtimeFor();
    fc.assert(
      fc.property(key, key, fc.infiniteStream(fc.nat(5)), (one, other, choices) => {
        const keys = [one, one, other].map((each) => write(each, choices));
        const result = runtime.eval(`
          struct P { x, y }
          enum E { None, Both(x, y) }
          let [a, b, c] = freeze([${keys}])
          [hash(a) == hash(b), Map([(a, "found")])[b], Set([a, b, c]).size]`);
        const distinct = JSON.stringify(one) === JSON.stringify(other) ? 1 : 2;
        expect(result).toEqual([true, "found", distinct]);
      }),
      { seed: 7, numRuns: 120 },
    );
  });
});
