import { describe, expect, test } from "vitest";
import { defineFunction, t } from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { box, Vec2, vec2 } from "./host-types.js";
import { rounds } from "./rounds.js";

const bytes = Uint8Array.of(1, 2);
const point = t.record({ x: t.number, y: t.optional(t.number) });

/** A hint; a value of it, in a script and in the host; and one that is not, in each. */
const HINTS = [
  ["null", t.null, "null", null, "0", 0],
  ["bool", t.bool, "true", true, "1", 1],
  ["number", t.number, "1.5", 1.5, "1n", 1n],
  ["int", t.int, "3", 3, "1.5", 1.5],
  ["int, too large", t.int, "-3", -3, "2 ** 53", 2 ** 53],
  ["bigint", t.bigint, "3n", 3n, '"3"', "3"],
  ["string", t.string, '"a"', "a", "null", undefined],
  [
    "a joined string",
    t.string,
    '"ab".repeat(500) + "c".repeat(999)',
    "ab".repeat(500) + "c".repeat(999),
    "1",
    1,
  ],
  ["bytes", t.bytes, "Bytes([1, 2])", bytes, "[1, 2]", [1, 2]],
  ["date", t.date, "Date(5)", new Date(5), "5", 5],
  ["a class", Vec2, "Vec2(1, 2)", new Vec2(1, 2), "({ x: 1, y: 2 })", { x: 1, y: 2 }],
  ["array", t.array(t.int), "[1, 2]", [1, 2], '[1, "2"]', [1, "2"]],
  ["tuple", t.tuple(t.int, t.string), '(1, "a")', [1, "a"], '(1, "a", 2)', [1, "a", 2]],
  ["record", point, "({ x: 1, y: 2 })", { x: 1, y: 2 }, "({ y: 2 })", { y: 2 }],
  [
    "map",
    t.map(t.string, t.int),
    'Map([("a", 1)])',
    new Map([["a", 1]]),
    "Map([(1, 1)])",
    new Map([[1, 1]]),
  ],
  ["set", t.set(t.int), "Set([1])", new Set([1]), "[1]", [1]],
  ["optional", t.optional(t.int), "1", 1, '"1"', "1"],
  ["union", t.union(t.int, t.array(t.string)), '["a"]', ["a"], "[1]", [1]],
  ["literal", t.literal("on", 0, null), '"on"', "on", '"off"', "off"],
  [
    "nested",
    t.array(t.map(Vec2, t.set(t.date))),
    "[Map([(Vec2(1, 2), Set([Date(5)]))])]",
    [new Map([[new Vec2(1, 2), new Set([new Date(5)])]])],
    "[Map([(1, 1)])]",
    [new Map([[1, 1]])],
  ],
];

describe.each(tiers)("hints, %s", (_, newRuntime) => {
  const using = (...use) => rounds(newRuntime({ use: [vec2, ...use] }));

  describe.each(HINTS)("%s", (_name, hint, text, value, badText, badValue) => {
    test("from the script", () => {
      const seen = [];
      const { gives, fails } = using(defineFunction("f", [hint], t.void, (x) => seen.push(x)));
      gives(`f(${text})`, null);
      expect(seen).toEqual(Array(10).fill(value));
      fails(`for x in [${text}, ${text}, ${badText}] { f(«x») }`, "TypeMismatch");
      gives(text, value, {}, { returns: hint });
      fails(`let x = ${badText}; «x»`, "TypeMismatch", {}, { returns: hint });
    });

    test("from the host", () => {
      const { gives, fails } = using(
        defineFunction("f", [t.bool], hint, (good) => (good ? value : badValue)),
      );
      gives(`f(true) == (${text})`, true);
      fails("for good in [true, true, false] { «f(good)» }", "Host");
      gives(`x == (${text})`, true, { x: value }, { inputs: { x: hint } });
      const inCell = { x: newRuntime({ use: [vec2] }).cell(value) };
      gives(`x == (${text})`, true, inCell, { inputs: { x: hint } });
      fails("«x»", "TypeMismatch", { x: badValue }, { inputs: { x: hint } });
    });
  });

  test("void gives null, whatever the callback returns", () => {
    using(defineFunction("f", [], t.void, () => 5)).gives("f()", null);
  });

  test("type is a Prototype", () => {
    const { gives, fails } = using(defineFunction("same", [t.type], t.type, (type) => type));
    gives("struct P { x }; [same(Vec2) == Vec2, same(P)(1).x]", [true, 1]);
    fails('same(«"Vec2"»)', "TypeMismatch");
  });

  test("optional may be left out, and rest takes what is left", () => {
    const { gives, fails } = using(
      defineFunction("f", [t.int, t.optional(t.int), t.rest(t.string)], t.string, (a, b, ...rest) =>
        [a, String(b), rest.length].join(),
      ),
    );
    gives('[f(1), f(1, null), f(1, 2, "a", "b"), f(...[1, 2, "a"])]', [
      ...["1,undefined,0", "1,undefined,0", "1,2,2", "1,2,1"],
    ]);
    fails('f(1, 2, "a", «3»)', "TypeMismatch");
    fails("f«()»", "ArityMismatch");
  });

  test("a script's function is checked both ways", () => {
    const apply = defineFunction("apply", [t.fn([t.int], t.string), t.any], t.string, (f, x) =>
      f(x),
    );
    const { gives, fails } = using(apply);
    gives('[apply(n => `${n}!`, 1), apply(() => "none", 1), apply(String, 2)]', [
      "1!",
      "none",
      "2",
    ]);
    fails("apply(«1», 1)", "TypeMismatch");
    fails("apply(«n => n», 1)", "TypeMismatch");
    fails('apply(n => n + «"x"», 1)', "TypeMismatch");
    fails('apply(n => { «throw "no"» }, 1)', "Thrown");
  });

  test("a host's function is checked both ways", () => {
    const options = { inputs: { f: t.fn([t.int], t.int) } };
    const { gives, fails } = using();
    gives("[f(4), [2].map(f)]", [2, [1]], { f: (n) => n / 2 }, options);
    fails('f(«"4"»)', "TypeMismatch", { f: (n) => n / 2 }, options);
    fails("«f(3)»", "Host", { f: (n) => n / 2 }, options);
  });

  test("a function in a record keeps its object as this, and goes back as itself", () => {
    const cart = {
      n: 3,
      count() {
        return this.n;
      },
    };
    for (const count of [t.any, t.fn([], t.int), t.optional(t.fn([], t.int))])
      using().gives("cart.count()", 3, { cart }, { inputs: { cart: t.record({ count }) } });
    using().gives(
      "cart.count",
      cart.count,
      { cart },
      { inputs: { cart: t.record({ count: t.any }) } },
    );
  });

  test("task is a Promise", async () => {
    const runtime = newRuntime({
      use: [
        defineFunction("next", [t.task(t.int)], t.task(t.int), async (n) => (await n) + 1),
        defineFunction("wrong", [], t.task(t.int), async () => "x"),
      ],
    });
    expect(await runtime.evalAsync("async fn one() { 1 }; await next(next(one()))")).toBe(3);
    await expect(runtime.evalAsync("next(1)")).rejects.toThrowAt({
      code: "TypeMismatch",
      text: "1",
    });
    await expect(runtime.evalAsync("await wrong()")).rejects.toThrowAt({
      code: "Host",
      text: "wrong()",
    });
  });

  test("an async callback behind a hint that is no task says what to write", () => {
    const { fails } = using(defineFunction("f", [], t.int, async () => 1));
    expect(fails("«f()»", "Host").help).toContain("t.task");
  });

  test("custom converts in with upcast", () => {
    const csv = t.custom(
      "Csv",
      (match) => match.cell.take(t.string).split(","),
      (xs) => xs.join(),
    );
    const { gives, fails } = using(defineFunction("flip", [csv], csv, (xs) => xs.reverse()));
    gives('flip("a,b")', "b,a");
    fails("flip(«1»)", "TypeMismatch");
  });

  test("a container hint copies just what it lists: read-only for an input, owned for a result", () => {
    const order = { id: 1, secret: 2, items: [{ x: 1, z: 3 }] };
    const hint = t.record({ id: t.int, items: t.array(point) });
    const { gives, fails } = using(defineFunction("load", [], hint, () => order));
    const typed = [{ order }, { inputs: { order: hint } }];
    gives("order", { id: 1, items: [{ x: 1, y: null }] }, ...typed);
    fails("order.«secret»", "UnknownField", ...typed);
    fails("«order.id» = 2", "ReadOnly", ...typed);
    fails("«order.items[0].x» += 2", "ReadOnly", ...typed);
    fails("«order.items».push(1)", "ReadOnly", ...typed);
    gives("let o = load(); o.items[0].x = 5; o.items.push(1); o.items.length", 2);
    expect(order.items).toEqual([{ x: 1, z: 3 }]);
  });

  test("the copy of what a member holds is read-only, so that no change is silently lost", () => {
    const list = t.array(t.int);
    const { gives, fails } = using(
      box("Box", (type) =>
        type
          .property("items", list, () => [2, 1])
          .op("field", list, () => [2, 1])
          .op("index", t.int, list, () => [2, 1])
          .method("copy", [], list, () => [2, 1]),
      ),
    );
    for (const place of ["Box().items", "Box().other", "Box()[0]"]) {
      fails(`«${place}».push(1)`, "ReadOnly");
      gives(`clone(${place}).sort()`, [1, 2]);
    }
    gives("Box().copy().sort()", [1, 2]);
  });

  test("a record hint takes a range or a variant, in the form in which those go out", () => {
    const range = { returns: t.record({ start: t.int, end: t.int }) };
    const variant = { returns: t.record({ variant: t.literal("Ok"), values: t.tuple(t.int) }) };
    const result = "enum Result { Ok(n), Failed(why) }";
    const { gives, fails } = using();
    gives("1..=3", { start: 1, end: 4 }, {}, range);
    gives(`${result}; Result.Ok(1)`, { variant: "Ok", values: [1] }, {}, variant);
    fails(`${result}; «Result.Failed(1)»`, "TypeMismatch", {}, variant);
    fails("«1..3»", "TypeMismatch", {}, { returns: t.record({ x: t.optional(t.int) }) });
  });

  test("a bad input names its path, even if the script never reads it", () => {
    const script = newRuntime().compile("1", {
      inputs: {
        order: t.record({ items: t.array(t.record({ price: t.number })) }),
        note: t.optional(t.string),
      },
    });
    const items = [{ price: 1 }, { price: 2 }, { price: "3" }];
    const error = failureOf(() => script.run({ order: { items } }));
    expect(error).toMatchObject({ code: "TypeMismatch", expected: ["Number"] });
    expect(error.reason).toContain("order.items[2].price");
    expect(failureOf(() => script.run({}))).toMatchObject({
      code: "TypeMismatch",
      reason: /order/,
    });
    expect(script.run({ order: { items: [] } })).toBe(1);
  });

  test("an optional hint that is not met lists Null too", () => {
    const { fails } = using(defineFunction("f", [t.optional(t.int)], t.void, () => {}));
    expect(fails('f(«"1"»)', "TypeMismatch").expected).toEqual(["Int", "Null"]);
  });

  test("a Date that is not valid is refused", () => {
    const { fails } = using();
    fails("«d»", "TypeMismatch", { d: new Date(Number.NaN) }, { inputs: { d: t.date } });
  });
});
