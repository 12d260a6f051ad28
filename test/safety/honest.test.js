import { describe, expect, test } from "vitest";
import { tiers } from "../support/tiers.js";

const many = (count, make, separator) =>
  Array.from({ length: count }, (_, i) => make(i)).join(separator);

describe.each(tiers.slice(0, 2))("with the default limits, %s", (_, runtimeFor) => {
  test.each([
    [
      "a million loop passes",
      "let n = 0; for i in 0..1_000_000 { n += [i, 1].length }; n",
      2_000_000,
    ],
    [
      "10 MB built by +=",
      'let s = ""; while s.length < 10_000_000 { s += "0123456789" }; s[9_999_999]',
      "9",
    ],
    [
      "10 MB built by a template",
      'let s = ""; for i in 0..100_000 { s = `${s}${"x".repeat(100)}` }; s.length',
      10_000_000,
    ],
    [
      "a scan of a long string",
      'let s = "ab".repeat(250_000); s += s; let n = 0; for i in 0..s.length { if s[i] == "a" { n += 1 } }; n',
      500_000,
    ],
    [
      "a walk through a long string",
      'const s = "word,".repeat(100_000); let at = 0; let n = 0; while at < s.length { at = s.indexOf(",", at) + 1; n += 1 }; n',
      100_000,
    ],
    [
      "a sort of 100,000 items",
      "const xs = (0..100_000).map(i => i * 7919 % 100_003); xs.sort(); xs.sort((a, b) => b - a)[0]",
      100_002,
    ],
    [
      "a map of a million entries",
      "const m = Map(); for i in 0..1_000_000 { m[i] = i }; m.size",
      1_000_000,
    ],
    [
      "a queue of 30,000 items",
      "const q = [...0..30_000]; let n = 0; while q.length > 0 { n += q.shift() }; n",
      449_985_000,
    ],
    ["recursion 900 deep", "fn f(n) { n == 0 ? 0 : 1 + f(n - 1) }; f(900)", 900],
    [
      "recursion 900 deep, through a built-in",
      "fn f(n) { n == 0 ? 0 : 1 + [n - 1].map(x => x)[0] * 0 + f(n - 1) }; f(900)",
      900,
    ],
    ["a sum of 20,000 terms", `let x = 1; x += 0; ${many(20_000, () => "x", " + ")}`, 20_000],
    ["5,000 conditions", `let x = 1; x += 0; ${many(5000, (i) => `x < ${i + 2}`, " && ")}`, true],
    [
      "5,000 else ifs",
      `fn f(x) { ${many(5000, (i) => `if x == ${i} { ${i * 2} }`, " else ")} }; f(4999)`,
      9998,
    ],
    [
      "5,000 arms",
      `fn f(x) { match x { ${many(5000, (i) => `${i} => ${i * 2}`, ", ")} } }; f(4999)`,
      9998,
    ],
    ["5,000 calls in a chain", `" a "${".trim()".repeat(5000)}`, "a"],
    ["5,000 variables", `${many(5000, (i) => `let v${i} = ${i}`, "\n")}\nv4999`, 4999],
    ["an array of 100,000 literals", `[${many(100_000, (i) => `[${i}]`, ",")}].length`, 100_000],
  ])("%s", (_, text, expected) => {
    expect(runtimeFor().eval(text)).toBe(expected);
  });

  test("a list of 200,000 links can be cloned, frozen and returned", () => {
    let link = runtimeFor().eval(
      "let list = null; for i in 0..200_000 { list = { i, next: list } }; freeze(clone(list))",
    );
    let length = 0;
    for (; link; link = link.next) length++;
    expect(length).toBe(200_000);
  });
});
