import { describe, expect, test } from "vitest";
import { tiers } from "../support/tiers.js";

const many = (count, make, separator = "\n") =>
  Array.from({ length: count }, (_, i) => make(i)).join(separator);

describe.each(tiers)("what is too large to generate whole still runs, %s", (_, runtimeFor) => {
  test.each([
    [
      "more constants than a function has parameters",
      `${many(1500, (i) => `fn f${i}(r) { r.a + ${i} }`)}\nf1499({ a: 1 })`,
      1500,
    ],
    [
      "branches nested 200 deep",
      `fn f(x) { ${"if x > 0 { ".repeat(200)}x${" }; 7".repeat(200)} }; f(1)`,
      7,
    ],
    ["200 defers", `let n = 0; fn f() { ${many(200, () => "defer n += 1")} }; f(); n`, 200],
    [
      "a loop over 100 variables",
      `fn f() { ${many(100, (i) => `let v${i} = 0`)}\nfor i in 0..600 { ${many(100, (i) => `v${i} += i`)} }\nv99 }; f()`,
      179_700,
    ],
    [
      "a loop of 3,000 instructions",
      `let n = 0; for i in 0..600 { ${many(3000, () => "n += i")} }; n`,
      539_100_000,
    ],
  ])("%s", (_, text, expected) => {
    expect(runtimeFor().eval(text)).toBe(expected);
  });

  test("a function with too many variables is refused", () => {
    expect(() => runtimeFor().compile(`fn f() { ${many(17_000, (i) => `let v${i}`)} }`)).toThrowAt({
      code: "TooLarge",
      text: "f",
    });
  });
});
