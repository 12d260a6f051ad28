import fc from "fast-check";
import { expect, test } from "vitest";
import { Runtime } from "../../src/index.js";
import { failureOf } from "../support/tiers.js";

/** Statements that are right wherever they stand. `#` becomes a number, to keep names apart. */
const SOUND = [
  "let a# = [1, 2].map(x => x + 1)",
  "const b# = { x: 1, y: `${2}` }",
  "fn f#(n) { if n > 0 { n } else { -n } }",
  "struct S# { x, fn get() { self.x } }",
  "enum E# { A, B(n) }",
  "let (c#, d#) = (1, 2)",
];

/** Statements with one fault each, which may only come to light at the next token. */
const FAULTY = [
  "let e# = 1 + * 2",
  "let g# = (1 + 2",
  "let h# = [1, 2",
  "let r# = { x: 1",
  "let i# = 1 2",
  "let j# =",
  'let k# = "open',
  "let l# = 3 @ 4",
  "let m# = { x 1 }",
  "let n# = 1 < 2 < 3",
  "let o# = `${1 +}`",
  "let = 5",
  "var p# = 1",
  "print(1))",
  "print(1,, 2)",
  "print(unknown#)",
  "if true print(1)",
  "for (;;) { print(1) }",
  "fn q#(a b) { 1 }",
  "struct T# { x y }",
  "match 1 { 1 2 }",
];

test("one compile reports each fault once, and nothing else", () => {
  const pair = fc.tuple(fc.constantFrom(...FAULTY), fc.constantFrom(...SOUND));
  fc.assert(
    fc.property(fc.array(pair, { minLength: 1, maxLength: 6 }), fc.boolean(), (pairs, inside) => {
      const lines = pairs.flat().map((line, i) => line.replaceAll("#", i));
      const text = inside ? `fn all() { ${lines.join("\n")}\n}` : lines.join("\n");
      const { diagnostics } = failureOf(() => new Runtime().compile(text));
      const pairsAtFault = diagnostics.map(({ origin }) => (origin.line - 1) >> 1);
      expect(pairsAtFault).toEqual(pairs.map((_, i) => i));
    }),
    { seed: 1, numRuns: 600 },
  );
});
