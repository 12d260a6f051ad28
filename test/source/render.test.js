import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defineFunction, defineType, Runtime, ScriptError, Source, t } from "../../src/index.js";
import { widthOf } from "../../src/source/terminal-text.js";
import { nearest, quote } from "../../src/source/wording.js";
import { failureOf } from "../support/tiers.js";

const failure = (text, options) => failureOf(() => new Runtime(options).eval(text));
const linesOf = (text, options) => failure(text, options).render().split("\n");
const spanOf = (source, text) =>
  source.span(source.text.indexOf(text), source.text.indexOf(text) + text.length);

describe("layout", () => {
  test("labels share a line, and a host's type says where it is declared", () => {
    class Money {}
    const money = defineType("Money", Money)
      .init([], () => new Money())
      .op("add", Money, Money, (a) => a);
    expect(linesOf('\nlet total = Money() + "4.90"', { use: [money] })).toEqual([
      "error[TypeMismatch]: cannot add String to Money",
      " --> script:2:23",
      "  |",
      '2 | let total = Money() + "4.90"',
      "  |             -------   ^^^^^^ String, expected Money",
      "  |             |",
      "  |             Money",
      expect.stringMatching(/^ {2}= Money is declared at .*render\.test\.js:\d+$/),
    ]);
  });

  test("spans cover several lines, and labels stand in other files", () => {
    const a = new Source("let xs = [\n  1,\n]\n\n\nxs", { name: "a.cell", line: 8 });
    const b = new Source("export let y", { name: "b.cell" });
    const error = new ScriptError("Host", "bad", {
      origin: a.span(9, 17),
      labels: [
        { origin: a.span(9, 17), message: "this list" },
        { origin: a.span(20, 22), message: "used here" },
        { origin: spanOf(b, "y"), message: "and here" },
      ],
      help: "mend it",
    });
    expect(error.render().split("\n")).toEqual([
      "error[Host]: bad",
      "  --> a.cell:8:10",
      "   |",
      " 8 | let xs = [",
      "   |          ^",
      " 9 |   1,",
      "   |   ^^",
      "10 | ]",
      "   | ^ this list",
      "...",
      "13 | xs",
      "   | -- used here",
      "  ::: b.cell:1:12",
      "   |",
      " 1 | export let y",
      "   |            - and here",
      "   = help: mend it",
    ]);
  });

  test.each([
    ['\t"😀" + zz', 11],
    ['"日本語" + zz', 11],
    ['"e\u0301" + zz', 6],
    ['"👩‍👩‍👧🇯🇵👍🏽❤️" + zz', 13],
    ['"\x1b" + zz', 11],
    ["\ufeffzz", 0],
  ])("carets line up in %j", (text, column) => {
    expect(failure(text).diagnostics.at(-1).render().split("\n")[4]).toBe(
      `  | ${" ".repeat(column)}^^`,
    );
  });

  test("a long line is cut around the span, and again for a label that is far off", () => {
    const lines = linesOf(`let far = 1; ${"0; ".repeat(5000)}let far = 2; ${"0; ".repeat(5000)}`);
    expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(120);
    expect(lines[3]).toMatch(/^1 \| \.\.\..*\.\.\.$/);
    expect(lines[4].indexOf("^^^")).toBe(lines[3].indexOf("far = 2"));
    expect(lines[6].indexOf("--- first declared here")).toBe(lines[5].indexOf("far = 1"));
  });

  test("a deep trace is folded", () => {
    expect(linesOf("fn f() { 1 + f() }; f()").at(-2)).toMatch(
      /in f, at script:1:14 \(\d+ times\)$/,
    );
    const lines = linesOf("fn a() { 1 + b() }; fn b() { 1 + a() }; a()");
    expect(lines.length).toBeLessThan(20);
    expect(lines).toContainEqual(expect.stringMatching(/\.\.\. 99\d more calls \.\.\./));
  });

  test("help lists the overloads", () => {
    class Size {}
    const size = defineType("Size", Size)
      .init([t.number], () => new Size())
      .init([t.string, t.bool], () => new Size());
    expect(failure("Size()", { use: [size] }).help).toMatch(
      /Size\(.*Number\)\nor as Size\(.*String, .*Bool\)/,
    );
  });

  test("colour adds nothing but escapes", () => {
    const error = failure('fn f(x) { x + "a" }\nf(1)');
    const colored = error.render({ color: true });
    expect(colored).toContain("\x1b[1;31m^^^\x1b[0m");
    expect(colored.replace(new RegExp(`${"\x1b"}\\[[\\d;]*m`, "g"), "")).toBe(error.render());
  });
});

describe("control characters", () => {
  const RAW = /[^\P{Cc}\n]|[\p{Cs}\p{Bidi_C}]/u;

  test("never come raw from a script, a thrown value or a host's message", () => {
    const use = [
      defineFunction("fail", [t.string], t.void, (text) => {
        throw new Error(text);
      }),
    ];
    for (const text of [
      'throw "\\u001b]0;x\\u0007\\r"',
      'fail("\\u009b2J")',
      '({})["\\u202e"]',
      "/* \x1b[2J */ zz",
    ]) {
      expect(failure(text, { use }).render()).not.toMatch(RAW);
    }
    expect(quote("\x9b\u202e")).toBe('"\\u009b\\u202e"');
  });

  test("never come raw from any part of any error", () => {
    const text = fc
      .array(fc.constantFrom(..."a \t\n\r\x1b\x9b\u202e日😀\u0301", "x".repeat(60)))
      .map((parts) => parts.join(""));
    const check = (body, words, offsets) => {
      const source = new Source(body, { name: words });
      const [origin, ...others] = offsets.map((pair) =>
        source.span(...pair.map((n) => n % (body.length + 1)).sort((a, b) => a - b)),
      );
      const labels = others.map((at, i) => ({ origin: at, message: `<${i}>${words}` }));
      const shown = new ScriptError("Host", words, { origin, labels, help: words }).render();
      expect(shown).not.toMatch(RAW);
      for (const i of labels.keys()) expect(shown).toContain(`<${i}>`);
    };
    const spans = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 4 });
    fc.assert(fc.property(text, text, spans, check), { seed: 1, numRuns: 1000 });
  });
});

test.each([
  ["totl", "total"],
  ["ttoal", "total"],
  ["TOTAL", "total"],
  ["x", undefined],
  ["weight", undefined],
])("the name nearest to %s is %s", (name, expected) => {
  expect(nearest(name, ["y", "total", "tax"])).toBe(expected);
});
