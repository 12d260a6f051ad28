import { runInNewContext } from "node:vm";
import { Decimal } from "decimal.js";
import { describe, expect, test } from "vitest";
import { defineFunction, defineType, Hasher, t } from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";

describe.each(tiers)("%s", (_, runtimeFor) => {
  test("a module that is used as a value is a read-only record of its exports", () => {
    const runtime = runtimeFor({
      resolve: (name) => ({
        name,
        text: "export const a = 1; export fn f() { 2 }; const hidden = 3",
      }),
    });
    const text =
      'import * as m from "m"; const held = m; [Record.keys(held), held.f(), try { held.a = 5 } catch e { e.code }]';
    expect(runtime.eval(text)).toEqual([["a", "f"], 2, "ReadOnly"]);
    expect(() => runtime.eval('import * as m from "m"; m.a = 2')).toThrowAt({
      code: "ReadOnly",
      text: "m.a",
    });
    expect(() => runtime.eval('import * as m from "m"; m.hidden')).toThrowAt({
      code: "UnknownField",
      text: "hidden",
    });
  });

  test("imports that never end are refused", () => {
    const runtime = runtimeFor({
      resolve: (name) => ({ name, text: `import {} from "${name}x"` }),
    });
    expect(() => runtime.compile('import {} from "m"')).toThrowAt({ code: "TooLarge" });
  });

  test("a plain copy of a decimal is a record, however warm the cache", () => {
    const use = [defineType("Decimal", Decimal).op("add", t.number, Decimal, (a, b) => a.plus(b))];
    const script = runtimeFor({ use }).compile("x + 1", { inputs: ["x"] });
    for (let i = 0; i < 100; i++) expect(script.run({ x: new Decimal(i) }).toNumber()).toBe(i + 1);
    expect(() => script.run({ x: { ...new Decimal(1) } })).toThrowAt({ code: "UndefinedOperator" });
  });

  test.each([
    "x is Decimal",
    "try { let d: Decimal = x; true } catch { false }",
    "try { size(x); true } catch { false }",
    "try { pass(x); true } catch { false }",
  ])("nor does a copy of a decimal pass for one in %s", (text) => {
    const use = [
      defineType("Decimal", Decimal),
      defineFunction("size", [Decimal], t.number, (d) => d.d.length),
      defineFunction("pass", [t.any], Decimal, (d) => d),
    ];
    const script = runtimeFor({ use }).compile(text, { inputs: ["x"] });
    for (let i = 0; i < 100; i++) expect(script.run({ x: new Decimal(i) })).toBe(true);
    expect(script.run({ x: { ...new Decimal(1) } })).toBe(false);
  });

  test("a subclass of decimal is itself, though its instances name Decimal as their constructor", () => {
    class Money extends Decimal {}
    const use = [Decimal, Money].map((type) =>
      defineType(type.name, type).op("add", t.number, t.string, () => type.name),
    );
    const script = runtimeFor({ use }).compile("[x + 1, typeOf(x).name]", { inputs: ["x"] });
    for (const type of [Decimal, Money, Decimal])
      for (let i = 0; i < 50; i++)
        expect(script.run({ x: new type(i) })).toEqual([type.name, type.name]);
  });

  test("assigning through a property goes by the type of what it holds now", () => {
    class Point {}
    class Anchor extends Point {}
    class Sprite {
      position = new Point();
    }
    const seen = [];
    const use = [
      defineType("Point", Point).op("assign", t.number, (_, x) => seen.push(`point ${x}`)),
      defineType("Anchor", Anchor).op("assign", t.number, (_, x) => seen.push(`anchor ${x}`)),
      defineType("Sprite", Sprite).fields({ position: Point }),
    ];
    const script = runtimeFor({ use }).compile("s.position = x", { inputs: ["s", "x"] });
    const s = new Sprite();
    for (let x = 0; x < 50; x++) script.run({ s, x });
    script.run({ s: Object.assign(s, { position: new Anchor() }), x: 50 });
    expect(seen.slice(48)).toEqual(["point 48", "point 49", "anchor 50"]);
    expect(() => script.run({ s, x: "far" })).toThrowAt({ code: "TypeMismatch", text: "x" });
    s.position = 3;
    expect(() => script.run({ s, x: 1 })).toThrowAt({ code: "Host" });
  });

  test.each([
    ["2 * area", "Area has mul only on the left; on the right, it needs a reflected mul"],
    ["area.sum()", "to use an Array's members on its items, write [...x].sum"],
    ["total(area)", "[...x] makes an Array of its items"],
  ])("%s says what would work with the host's type", (text, help) => {
    class Area {}
    const use = [
      defineType("Area", Area)
        .op("mul", t.number, Area, (area) => area)
        .op("iterate", t.number, () => [1, 2]),
      defineFunction("total", [t.array(t.number)], t.number, (items) => items.length),
    ];
    expect(failureOf(() => runtimeFor({ use }).eval(text, { area: new Area() })).help).toBe(help);
  });

  describe("a rule that has run often is as a fresh one", () => {
    const warm = (text, inputs, options) => {
      const script = runtimeFor(options).compile(text, { inputs: Object.keys(inputs) });
      for (let i = 0; i < 50; i++) script.run(inputs);
      return script;
    };

    test("its error has the host's stack, and no span from an earlier run", () => {
      const { stack, origin } = failureOf(() => warm("a == 1 ? 2 : 3", { a: 1 }).run({}));
      expect(stack).toContain("corners.test.js");
      expect(origin.text).toBe("a");
      const broken = {
        get a() {
          throw new Error("no");
        },
      };
      expect(() => warm("a == 1 ? 2 : 3", { a: 1 }).run(broken)).toThrowAt({
        text: "a == 1 ? 2 : 3",
      });
    });

    test("a function that it gives has an instance of its own", () => {
      const script = warm("a ? Math.random : 0", { a: false }, { seed: 1 });
      const [first, second] = [script.run({ a: true }), script.run({ a: true })];
      expect(first()).toBe(second());
    });

    test.each([
      ["o.a", "a", (a) => ({ a })],
      ["o.at(0)", "o.at(0)", (a) => [a]],
    ])("a Promise that %s finds is placed there", (read, text, holding) => {
      const script = warm(`Math.random; let x = ${read}; 1`, { o: holding(1) });
      const o = holding(new Promise(() => {}));
      expect(() => script.run({ o })).toThrowAt({ code: "Suspended", text });
    });
  });

  test("the engine's stack holds the default depth, with room to spare for the host", () => {
    const runtime = runtimeFor({ limits: { depth: 1400 } });
    expect(runtime.eval("fn f(n) { n == 0 ? 0 : 1 + f(n - 1) }; f(1300)")).toBe(1300);
  });

  test("data from another JavaScript realm is still arrays and records", () => {
    const data = runInNewContext("({ items: [{ n: 1 }, { n: 2 }] })");
    expect(runtimeFor().eval("data.items.map(x => x.n).sum()", { data })).toBe(3);
  });

  test("a record hint takes a class's instance, and any number of fields", () => {
    class User {
      get name() {
        return "Ada";
      }
    }
    const runtime = runtimeFor();
    const named = runtime.compile("user.name", { inputs: { user: t.record({ name: t.string }) } });
    expect(named.run({ user: new User() })).toBe("Ada");
    for (const user of [[], 5])
      expect(() => named.run({ user })).toThrowAt({ code: "TypeMismatch" });
    const fields = (value) =>
      Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`f${i}`, value]));
    expect(
      runtime.compile("row", { inputs: { row: t.record(fields(t.int)) } }).run({ row: fields(1) }),
    ).toEqual(fields(1));
  });

  test.each([
    "(big(),)",
    'big() + "y"',
    "Bytes(100_000)",
    "lazy(hold(big()))",
    "[big()].at",
    "Holder(big())",
    "Map([(1, big())])",
  ])("what is kept in %s counts as retained", (value) => {
    const text = `struct Holder { x }; fn big() { "x".repeat(50_000) }; fn hold(x) { () => x }
      const kept = []; export fn keep() { kept.push(${value}) }`;
    const instance = runtimeFor({ limits: { retained: 2 ** 20 } })
      .compile(text)
      .start();
    expect(() => Array.from({ length: 30 }, () => instance.call("keep"))).toThrowAt({
      code: "OutOfMemory",
    });
  });

  test("a top level that waits for itself is Suspended", () => {
    const script = runtimeFor().compile(
      "let task = null; async fn f() { await null; await task }; task = f(); await task",
    );
    expect(() => script.start()).toThrowAt({ code: "Suspended" });
  });

  test("a Hasher takes Cells and arrays outside a run", () => {
    const hashOf = (value) => new Hasher().write(value).finish();
    expect(hashOf(runtimeFor().cell(1n))).toBe(hashOf(1));
    expect(hashOf([1, 2])).not.toBe(hashOf([2, 1]));
    expect(() => hashOf({})).toThrow(/runtime.cell/);
  });
});
