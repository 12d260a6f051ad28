import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tiers } from "../support/tiers.js";

const LARGEST = BigInt(Number.MAX_SAFE_INTEGER);

/** Integers of every size, and above all those beside a power of two. */
const safe = fc.oneof(
  fc.integer(),
  fc.maxSafeInteger(),
  fc
    .tuple(fc.constantFrom(0, 30, 31, 32, 52, 53), fc.integer({ min: -2, max: 1 }), fc.boolean())
    .map(([bits, off, negative]) => (negative ? 0 - (2 ** bits + off) : 2 ** bits + off))
    .filter(Number.isSafeInteger),
);
const count = fc.nat(70);

describe.each(tiers)("%s", (_, runtimeFor) => {
  const runtime = runtimeFor();
  const check = (...property) => fc.assert(fc.property(...property), { seed: 6, numRuns: 300 });
  const scriptFor = (sign) =>
    runtime.compile(`try { a ${sign} b } catch e { e.code }`, { inputs: ["a", "b"] });
  const exactly = (sign) => new Function("a", "b", `return BigInt(a) ${sign} BigInt(b)`);

  test.each(["&", "|", "^", "<<", ">>"])("%s on Numbers is exact, or is Arithmetic", (sign) => {
    const [script, reference] = [scriptFor(sign), exactly(sign)];
    check(safe, sign.length > 1 ? count : safe, (a, b) => {
      const exact = reference(a, b);
      const fits = exact >= -LARGEST && exact <= LARGEST;
      expect(script.run({ a, b })).toBe(fits ? Number(exact) : "Arithmetic");
    });
  });

  test.each("+ - * / % ** & | ^ << >>".split(" "))("%s beside a BigInt is exact", (sign) => {
    const [script, reference] = [scriptFor(sign), exactly(sign)];
    const right = ["**", "<<", ">>"].includes(sign) ? count : safe;
    const operands = fc.oneof(
      fc.tuple(fc.bigInt(), fc.oneof(right, right.map(BigInt))),
      fc.tuple(safe, right.map(BigInt)),
    );
    check(operands, ([a, b]) => {
      const byZero = "/%".includes(sign) && BigInt(b) === 0n;
      expect(script.run({ a, b })).toBe(byZero ? "Arithmetic" : reference(a, b));
    });
  });

  test("a Number and a BigInt compare exactly", () => {
    const script = runtime.compile("[a < b, a == b, b <= a]", { inputs: ["a", "b"] });
    check(fc.double(), fc.bigInt({ min: -1n, max: 1n }), (a, off) => {
      const b = (Number.isFinite(a) ? BigInt(Math.trunc(a)) : 0n) + off;
      expect(script.run({ a, b })).toEqual([a < b, a <= b && a >= b, b <= a]);
    });
  });

  test.each([
    ["1.5 | 0", "Math.trunc"],
    ["(0x7fffffff * 0x7fffffff) & 0xffffffff", "Math.imul"],
  ])("the help for %s names %s", (text, name) => {
    expect(() => runtime.eval(text)).toThrow(
      expect.objectContaining({ code: "Arithmetic", help: expect.stringContaining(name) }),
    );
  });
});
