import { Decimal } from "decimal.js";
import { describe, expect, test } from "vitest";
import { defineEffect, defineFunction, ScriptError, Source, t } from "../../src/index.js";
import { box, hostTypes } from "../protocol/host-types.js";
import { rounds } from "../protocol/rounds.js";
import { failureOf, tiers } from "../support/tiers.js";

const declined = { status: 402 };
const elsewhere = new Source("a = 1", { name: "config" }).span(4, 5);
const throwing = (name, make) =>
  defineFunction(name, [t.rest(t.any)], t.void, () => {
    throw make();
  });
const use = [
  ...hostTypes,
  box("Locked", (type) => type.guard(() => false)),
  box("File", (type) => type.resource(() => {})),
  defineEffect("ask", [], t.int),
  throwing("charge", () => declined),
  throwing("refuse", () => new ScriptError("OutOfBounds", "too far", { help: "come back" })),
  throwing("blame", () => new ScriptError("TypeMismatch", "not here", { origin: elsewhere })),
];

describe.each(tiers)("errors, %s", (_, newRuntime) => {
  const runtime = newRuntime({ use, limits: { fuel: 20_000, allocation: 2 ** 20, depth: 50 } });
  const { gives, fails } = rounds(runtime);

  test.each([
    ["Syntax", "1 + «)»"],
    ["Syntax", "1 < 5 «<» 3"],
    ["UnknownName", "1 + «zz»"],
    ["Uninitialized", "fn f() { «x» }; f(); let x = 1"],
    ["UnknownField", "({ total: 1 }).«totl»"],
    ["AccessDenied", "Locked().«value»"],
    ["Closed", "let f = File(); f.close(); f.«value»"],
    ["UnknownModule", 'import { a } from «"nowhere"»'],
    ["UndefinedOperator", "null «*» 2"],
    ["UndefinedOperator", "let n = 1; «n»(2)"],
    ["Arithmetic", "1n «/» 0n"],
    ["Arithmetic", "1.5 «&» 1"],
    ["TypeMismatch", '1 + «"a"»'],
    ["TypeMismatch", 'Vec2(1, «"a"»)'],
    ["TypeMismatch", "if «1 + 1» { 2 }"],
    ["TypeMismatch", 'let n: Number = 1; n = «"a"»'],
    ["ArityMismatch", "Vec2«(1)»"],
    ["ArityMismatch", "fn f(a) { a }; f«(1, 2)»"],
    ["OutOfBounds", "[1, 2][«1 + 1»]"],
    ["ReadOnly", "const n = 1; «n» = 2"],
    ["ReadOnly", "let p = (1, 2); «p[0]» = 2"],
    ["NoMatch", "match «1 + 1» { 1 => 0 }"],
    ["Thrown", "«throw { n: 1 }»"],
    ["Host", "1 + «charge(1, 2)»"],
    ["Host", '«Decimal("one")»'],
    ["Suspended", "1 + («await ask()»)"],
    ["OutOfFuel", "let n = 0; «loop { n += 1 }»"],
    ["OutOfMemory", "«Bytes(2_000_000)»"],
    ["StackOverflow", "fn f() { 1 + «f()» }; f()"],
  ])("%s: %s", (code, marked) => {
    const roomy = code === "OutOfMemory" && newRuntime({ limits: { allocation: 2 ** 20 } });
    (roomy ? rounds(roomy).fails : fails)(marked, code);
    gives("1 + 1", 2);
  });

  test("TooLarge covers the token that goes too deep", () => {
    rounds(newRuntime({ limits: { nesting: 3 } })).fails("[[[«[»1]]]]", "TooLarge");
  });

  test("Arithmetic labels its operands", () => {
    const { labels } = fails("1n «/» 0n", "Arithmetic");
    expect(labels.map(({ origin }) => origin.text)).toEqual(["1n", "0n"]);
  });

  test("a mismatch renders with both operands, and where the type was declared", () => {
    const script = runtime.compile('// the rule\nlet total = order.total + "4.90"', {
      name: "pricing.cell",
      inputs: ["order"],
    });
    const error = failureOf(() => script.run({ order: { total: new Decimal(1) } }));
    expect(error.message).toBe("pricing.cell:2:27: cannot add String to Decimal");
    expect(error.render().split("\n")).toEqual([
      "error[TypeMismatch]: cannot add String to Decimal",
      " --> pricing.cell:2:27",
      "  |",
      '2 | let total = order.total + "4.90"',
      "  |             -----------   ^^^^^^ String, expected Decimal or Number",
      "  |             |",
      "  |             Decimal",
      `  = Decimal is declared at test/protocol/host-types.js:${runtime.type("Decimal").origin.line}`,
    ]);
    expect(error.render({ color: true })).toContain("\x1b[");
    expect(JSON.parse(JSON.stringify(error))).toMatchObject({
      code: "TypeMismatch",
      operator: "add",
      expected: ["Decimal", "Number"],
      origin: { line: 2, column: 27 },
    });
  });

  test("a compile error is its first fault, and lists them all", () => {
    const error = failureOf(() => runtime.compile("let a = zz\nlet b = )\nyy"));
    expect(error).toThrowAt({ code: "UnknownName", text: "zz" });
    expect(error.diagnostics.map(({ origin }) => origin.text)).toEqual(["zz", ")", "yy"]);
    const stray = failureOf(() => runtime.compile("[\n  1,\n  2 + @,\n]"));
    expect(stray).toThrowAt({ code: "Syntax", line: 3, column: 7 });
    expect(stray.render()).toContain("2 + @,");
  });

  test("carets line up after a tab and a wide character, and a long line is cut", () => {
    const error = failureOf(() => runtime.compile('\t"😀" + zz'));
    expect(error).toThrowAt({ code: "UnknownName", column: 9 });
    const [line, carets] = error.render().split("\n").slice(3);
    // The emoji is two UTF-16 units long and two columns wide, so indexes are columns here.
    expect([line.includes("\t"), carets.indexOf("^^")]).toEqual([false, line.indexOf("zz")]);
    const long = failureOf(() => runtime.compile(`${"1 + ".repeat(500)}zz${" + 1".repeat(500)}`));
    const [cut, under] = long.render().split("\n").slice(3);
    expect(cut.length).toBeLessThan(200);
    expect(under.indexOf("^^")).toBe(cut.indexOf("zz"));
  });

  test("a Source places a script inside a larger file", () => {
    const at = (text) => {
      const source = new Source(text, { name: "rules.yaml", line: 10, column: 7 });
      return failureOf(() => runtime.compile(source).run()).origin;
    };
    expect([String(at('1 + "a"')), String(at('1 +\n "a"'))]).toEqual([
      "rules.yaml:10:11",
      "rules.yaml:11:2",
    ]);
    expect(at('1 + "a"')).toMatchObject({ start: 4, end: 7, text: '"a"' });
  });

  test("the trace goes on past a built-in, innermost first", () => {
    const { trace } = fails(
      'fn bad(x) { x + «"a"» }; fn go() { [1].map(bad) }; go()',
      "TypeMismatch",
    );
    expect(trace.slice(0, 2).map(({ name, origin }) => [name, origin.text])).toEqual([
      ["bad", '"a"'],
      ["go", "[1].map(bad)"],
    ]);
  });

  test("a script that another's call runs is blamed for its own result", () => {
    const inner = runtime.compile('1; "two"', { name: "inner", returns: t.int });
    const { origin } = failureOf(() => runtime.eval("f()", { f: () => inner.run() }));
    expect([origin.source.name, origin.text]).toEqual(["inner", '"two"']);
  });

  test("cause is what the host threw, and value what the script did", () => {
    expect(fails("«charge()»", "Host").cause).toBe(declined);
    expect(fails("«throw { n: [1] }»", "Thrown").value).toEqual({ n: [1] });
    expect(fails("«throw null»", "Thrown").value).toBe(null);
    gives("try { charge() } catch e { [e.code, e.line, e.column] }", ["Host", 1, 7]);
  });

  test("a host's ScriptError passes through, and takes the call's origin if it has none", () => {
    expect(fails("1 + «refuse(1)»", "OutOfBounds")).toMatchObject({
      message: "script:1:5: too far",
      help: "come back",
    });
    expect(failureOf(() => runtime.eval("blame()")).origin).toBe(elsewhere);
  });
});
