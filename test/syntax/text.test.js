import { describe, expect, test } from "vitest";
import { Runtime } from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";

// The rules about text that an annotated script cannot state: odd bytes, first columns and advice.

describe.each(tiers)("%s", (_, runtimeFor) => {
  const run = (text) => runtimeFor().eval(text);

  test.each([
    ["-3 ** 2", -9],
    ["(-3) ** 2", 9],
    ["let r = { match: 1, if: 2 }; r.match + r.if", 3],
    ["let größe = 2; größe * 3", 6],
    ["1; 2;", 2],
    ["return 1; 2", 1],
    ["{}", {}],
    ["", null],
    ["// nothing", null],
  ])("%j gives %j", (text, value) => expect(run(text)).toEqual(value));

  test.each(["\ufeff", "#!/usr/bin/env protocell\n", "\ufeff#!protocell\r"])(
    "%j at the start is skipped",
    (start) => expect(run(`${start}1 + 2`)).toBe(3),
  );

  describe.each(["\n", "\r\n", "\r"])("%j", (end) => {
    test("ends a statement and a comment", () => {
      expect(run(["let a = 1 // one", "let b = 2", "[a, b]"].join(end))).toEqual([1, 2]);
    });
    test("reads as \\n in a template", () => {
      expect(run(`\`a${end}${end}b\${1}${end}\``)).toBe("a\n\nb1\n");
    });
    test("counts as one line", () => {
      expect(() => run(`1${end}${end}  zz`)).toThrowAt({ code: "UnknownName", line: 3, column: 3 });
    });
  });

  test.each([..."\t\v\f\x85\xa0\u1680\u2000\u200a\u2028\u2029\u202f\u205f\u3000\ufeff"])(
    "%j is white space",
    (space) => expect(run(`let${space}a${space}=${space}3\na\n-${space}1`)).toBe(2),
  );

  test("a long flat chain is not nesting", () => {
    expect(run(`0${" + 1".repeat(3000)}`)).toBe(3000);
    expect(run(`"a"${".trim()".repeat(1000)}`)).toBe("a");
    expect(run(`let n = 1; ${"if n == 0 { 0 } else ".repeat(1000)}{ 7 }`)).toBe(7);
  });
});

const compile = (text) => new Runtime().compile(text);

test.each([
  ["function f() {}", "function", "fn"],
  ["let f = function(a) { a }", "function", "fn"],
  ["async function f() {}", "function", "fn"],
  ["let f = async function() {}", "function", "fn"],
  ["var x = 1", "var", "let"],
  ["1 === 1", "===", "=="],
  ["new Map()", "new", "leave out new"],
  ["let x = 1; x++", "++", "x += 1"],
  ["for (;;) {}", "for", "for i in 0..n"],
  ["for (x of [1]) {}", "for", "for x in xs"],
  ["for (const x of [1]) {}", "for", "for x in xs"],
  ["for k, v in {} {}", ",", "for (key, value) in"],
  ["true and true", "and", "&&"],
  ["true or true", "or", "||"],
  ["~1", "~", "x ^ -1"],
  ["1 >>> 1", ">>>", ">>"],
  ["Map<String, Number>()", "<", "Map()"],
  ["let s = “hi”", "“", "straight quote"],
  ["let s = ‘hi’", "‘", "straight quote"],
  ["1 < 5 < 3", "<", "a < b && b < c"],
  ["1 not in [2]", "not", "!(x in xs)"],
  ["if true:\n  print(1)\n  print(2) 3", ":", "braces"],
  ["let a; let b; (a, b) = (b, a)", "(a, b)", "to swap"],
  ["struct P { x }; let p = P { x: 1 }", "{", "P(1, 2)"],
  ["let n = loop { break }", "loop", "no value"],
  ["[1][1..]", "]", "both ends"],
  ["let r = /a/", "/", "replaceAll"],
  ["let { a = 1 } = {}", "=", "??"],
  ["let f = fn g() {}", "g", "leave the name out"],
  ["fn f(): Number? { 1 }", ":", "-> Number"],
  ["enum E { A = 1 }", "=", "method"],
  ["if true { [1] } else { [] }.length", ".", "(if … { … })"],
])("%s gets one error, which says what to write", (text, at, advice) => {
  expect(() => compile(text)).toThrowAt({ code: "Syntax", text: at });
  const { diagnostics, help } = failureOf(() => compile(text));
  expect(diagnostics).toHaveLength(1);
  expect(help).toContain(advice);
});

test.each([
  ["[\n  1,\n  2 + @,\n]", 3, 7],
  ["1 /* open", 1, 3],
  ["\n`open", 2, 1],
  ["fn f() {\n  1", 2, 4],
])("%j is Syntax at %i:%i", (text, line, column) => {
  expect(() => compile(text)).toThrowAt({ code: "Syntax", line, column });
});

test.each([
  ["(", ")"],
  ["[", "]"],
  ["{ a: ", "}"],
  ["`${", "}`"],
  ["- ", ""],
  ["2 ** ", ""],
  ["x => ", ""],
  ["if true { ", "}"],
  ["match 1 { _ => ", "}"],
  ["true ? ", " : 1"],
  ["print(", ")"],
])("%s nested too deeply is one TooLarge", (open, close) => {
  for (const depth of [300, 20_000]) {
    const { diagnostics } = failureOf(() =>
      compile(`${open.repeat(depth)}7${close.repeat(depth)}`),
    );
    expect(diagnostics.map(({ code }) => code)).toEqual(["TooLarge"]);
  }
});
