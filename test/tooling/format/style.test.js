import { describe, expect, test } from "vitest";
import { Runtime } from "../../../src/index.js";
import { Source } from "../../../src/source/source.js";
import { runAnnotated } from "../../../src/testing/index.js";
import { format, formatSource } from "../../../src/tooling/format/index.js";

/** The lines, with each `…` stretched to thirty letters, so that a short case can overflow. */
const text = (...lines) => `${lines.join("\n")}\n`.replaceAll("…", "x".repeat(30));
const formats = (written, ...lines) => {
  expect(format(text(written))).toBe(text(...lines));
  expect(format(text(...lines))).toBe(text(...lines));
};

describe("on one line", () => {
  test.each([
    ["let   x:Number|String?=1+2*-3**2;", "let x: Number | String? = 1 + 2 * -3 ** 2"],
    ["f( a,...b, )?. c [ 0 ]?. ( )", "f(a, ...b)?.c[0]?.()"],
    ["let r={x,'y':1,[k]:2,...z,}", 'let r = { x, "y": 1, [k]: 2, ...z }'],
    [`f('say "a"', 'it\\'s', 0xFF, 1_000n)`, `f('say "a"', 'it\\'s', 0xFF, 1_000n)`],
    ["for (k,v) in 0 ..= n{f(k)}", "for (k, v) in 0..=n { f(k) }"],
    ["if a{1}else if b{2}\nelse{3}", "if a { 1 } else if b { 2 } else { 3 }"],
    ["try{f()}catch e{}", "try { f() } catch e {}"],
    ["export async fn f (a=1,...b)->T{await a}", "export async fn f(a = 1, ...b) -> T { await a }"],
    ["match x{1|2=>a;[b,...c]if b=>c}", "match x { 1 | 2 => a, [b, ...c] if b => c }"],
    ["enum E{A(x),B,}", "enum E { A(x), B }"],
    ["import{a,b as c}from'm'", 'import { a, b as c } from "m"'],
    ["`a ${ f( 1 ) }  b`", "`a ${f(1)}  b`"],
    ["xs\n.map(x=>x)\n.sum()", "xs.map(x => x).sum()"],
  ])("%s", (written, formatted) => formats(written, formatted));
});

describe("on several lines", () => {
  test("each statement and member gets its own, with at most one empty line between", () => {
    formats("\n\nloop {\n\na; b\n\n\n\nc\n\n}", "loop {", "  a", "  b", "", "  c", "}");
    formats("struct P { x, y, fn f() {} }", "struct P {", "  x", "  y", "  fn f() {}", "}");
  });

  test("a break after a brace or a square bracket keeps it open", () => {
    formats("if a {\nb } else { c }", "if a {", "  b", "} else {", "  c", "}");
    formats("f({\na: [\nb] })", "f({", "  a: [", "    b,", "  ],", "})");
  });

  test("a line may have 100 columns, and a wide character takes two", () => {
    const call = (name) => `f(${name})`;
    formats(call("a".repeat(97)), call("a".repeat(97)));
    formats(call("a".repeat(98)), "f(", `  ${"a".repeat(98)},`, ")");
    formats(call("名".repeat(49)), "f(", `  ${"名".repeat(49)},`, ")");
  });

  test("operators and methods start their lines", () => {
    formats("let a = … + … * … - …", "let a = …", "  + … * …", "  - …");
    formats("if … && … && … && a { b }", "if …", "    && …", "    && …", "    && a {", "  b", "}");
    formats("let a = … ? … : …", "let a = …", "  ? …", "  : …");
    formats("a ? … : b ? … : c ? … : d", "a ? …", "  : b ? …", "  : c ? …", "  : d");
    formats("a.b.c(…).d(…).e(…)", "a.b", "  .c(…)", "  .d(…)", "  .e(…)");
    formats("a.b(…, …).c(… => ({ d: … }))", "a", "  .b(…, …)", "  .c(… => ({ d: … }))");
    formats("Array.from(…).d(…).e(…)", "Array.from(…)", "  .d(…)", "  .e(…)");
  });

  test("a last argument with braces of its own spreads out alone", () => {
    formats("a.f(1).g(2, x => { b; c })", "a.f(1).g(2, x => {", "  b", "  c", "})");
    formats(
      "f(…, …, …, (first, second) => { a })",
      "f(",
      "  …,",
      "  …,",
      "  …,",
      "  (first, second) => { a },",
      ")",
    );
  });

  test("a value moves below its sign only if it cannot break", () => {
    formats('let … = "……xxx"', "let … =", '  "……xxx"');
    formats("let … = f(…, …)", "let … = f(", "  …,", "  …,", ")");
  });

  test("numbers fill their lines", () => {
    const row = (count) => `  ${"-1000, ".repeat(count).trimEnd()}`;
    formats(`[${"-1000,".repeat(20)}]`, "[", row(14), row(6), "]");
  });
});

describe("comments", () => {
  test("stay where they were", () => {
    const lines = [
      "#!/usr/bin/env protocell",
      "/// Documents f.",
      "fn f(/* none */) { // opens",
      "  let ok = a // first",
      "    && b // second",
      "  let sum = a + // first",
      "    b",
      "",
      "  // closes",
      "}",
      "if a {",
      "  // empty",
      "}",
      "// otherwise",
      "else {",
      "  g(/* size */ 1, 2 /* count */)",
      "}",
      "xs",
      "  // why",
      "  .sum() //=> 3",
    ];
    formats(lines.map((line) => line.trim()).join("  \n"), ...lines);
  });

  test("follow the comma that is put in", () => {
    formats("f(a // one\n, b // two\n)", "f(", "  a, // one", "  b, // two", ")");
  });

  test("do not break up the code before them", () => formats("f(a, b) // …………", "f(a, b) // …………"));

  test("with carets keep their statement as it is, so that an annotated script still passes", async () => {
    const marked = [
      "if true {",
      '    print(1);1+"a"',
      "    //         ^^^ TypeMismatch",
      "} //=> 1",
    ];
    formats(["let a=1", ...marked].join("\n"), "let a = 1", ...marked);
    const { failures } = await runAnnotated(new Runtime(), format(text("let a=1", ...marked)));
    expect(failures).toEqual([]);
    formats('   1+"a"\n  // ^^^ TypeMismatch\nf( )', '   1+"a"', "  // ^^^ TypeMismatch", "f()");
  });
});

describe("what the meaning hangs on is kept", () => {
  test.each([
    ["(1,)", ["(1,)"]],
    ["x => {x,}", ["x => { x, }"]],
    ["{ ; }", ["{;}"]],
    ["a; - -b; -c", ["a;", "- -b", "-c"]],
    ["0 .. .5", ["0 .. .5"]],
    ["struct S {\nx = 1, in, y }", ["struct S {", "  x = 1,", "  in", "  y", "}"]],
    ["f(a ? return\n: b)", ["f(", "  a", "    ? return", "    : b,", ")"]],
  ])("%s", (written, lines) => formats(written, ...lines));

  test("a script that would read differently is left as it is, with a reason", () => {
    // Without the semicolon, the parser would take this for another language's do (…) { … }.
    const written = "do(1); {  }";
    const { text, errors } = formatSource(new Source(written));
    expect(text).toBe(written);
    expect(errors[0].reason).toContain("would read differently");
  });
});

describe("any text", () => {
  test.each([
    "let  x = ",
    "f( 1",
    "a  ===  b\r\n",
    "/* open",
    `${"( ".repeat(300)}7${")".repeat(300)}`,
  ])("with an error is left as it is: %#", (written) => expect(format(written)).toBe(written));

  test("that is empty stays empty", () => {
    expect(["", " \n\n", ";"].map(format)).toEqual(["", "", ""]);
  });

  test("gets LF for its line ends, and loses its byte-order mark", () => {
    expect(format("\ufeff// a\r\n`b\r\nc`\rd")).toBe("// a\n`b\nc`\nd\n");
  });

  test("that is no string is refused", () => {
    expect(() => format(undefined)).toThrow("must be a string");
  });

  test.each([
    ["sum", `1${"+1".repeat(20_000)}`],
    ["chain", `a${".f( )".repeat(20_000)}`],
    ["else if", `${"if a {1} else ".repeat(5000)}{2}`],
    ["array", `[${"1,".repeat(130_000)}]`],
    ["nest of callbacks", `${"f(x=>{".repeat(20)}1${"})".repeat(20)}`],
  ])("is formatted, even a huge %s", (_, written) => {
    const formatted = format(written);
    expect(formatted).not.toBe(written);
    expect(formatted.replace(/[\s,]/g, "")).toBe(written.replace(/[\s,]/g, ""));
    expect(formatted.split("\n").filter((line) => line.length > 100)).toEqual([]);
  });
});
