import assert from "node:assert";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defineConstant, defineFunction, defineType, t } from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { Vec2, vec2 } from "./host-types.js";
import { rounds } from "./rounds.js";

const key = fc.oneof(
  fc.string(),
  fc.constantFrom("__proto__", "constructor", "then", "length", "0"),
);
const leaf = fc.oneof(
  fc.constant(null),
  fc.boolean(),
  fc.double(),
  fc.bigInt(),
  fc.string({ unit: "binary" }),
  fc.date({ noInvalidDate: true }),
  fc.uint8Array(),
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.array(tie("data"), { maxLength: 4 }),
    fc.array(fc.tuple(key, tie("data")), { maxLength: 4 }).map(Object.fromEntries),
    fc.array(fc.tuple(key, tie("data")), { maxLength: 4 }).map((pairs) => new Map(pairs)),
    fc.array(fc.oneof(key, fc.integer())).map((items) => new Set(items)),
  ),
}));

describe.each(tiers)("values at the boundary, %s", (_, newRuntime) => {
  const printed = [];
  const runtime = newRuntime({
    use: [vec2, defineFunction("echo", [t.any], t.any, (x) => x)],
    print: (line) => printed.push(line),
  });
  const { gives, fails } = rounds(runtime);

  test("data goes in and out unchanged", () => {
    const scripts = ["x", "clone(x)", "echo(clone(x))", "clone(echo([clone(x)]))[0]"].map((text) =>
      runtime.compile(text, { inputs: ["x"] }),
    );
    fc.assert(
      fc.property(data, (x) => {
        for (const script of scripts) assert.deepStrictEqual(script.run({ x }), x);
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  test("undefined and holes come in as null", () => {
    gives("[row.a == null, row.b ?? 5]", [true, 5], { row: { a: null, b: undefined } });
    gives("[xs[1], [...xs], xs.map(x => x), x]", [null, [null, null], [null, null], null], {
      xs: Array(2),
      x: undefined,
    });
    gives('[m["k"], [...s]]', [null, [null]], {
      m: new Map([["k", undefined]]),
      s: new Set([undefined]),
    });
  });

  test("the host's containers are read-only, and come back as themselves", () => {
    const host = {
      r: { n: 1 },
      a: [2, 1],
      m: new Map(),
      s: new Set(),
      b: new Uint8Array(1),
      v: new Vec2(1, 2),
    };
    for (const [name, value] of Object.entries(host)) {
      expect(runtime.eval(name, host)).toBe(value);
      expect(runtime.eval(`[echo(${name})]`, host)[0]).toBe(value);
    }
    for (const change of [
      "«r.n» = 2",
      "«r.more» = 2",
      "«a[0]» = 2",
      "«a».push(1)",
      "«a».sort()",
      "«m[1]» = 2",
      "«m».set(1, 2)",
      "«s».add(1)",
      "«b[0]» = 1",
    ])
      fails(change, "ReadOnly", host);
    gives(
      "let own = clone([r, a]); own[0].n = 5; own[1].push(3); own",
      [{ n: 5 }, [2, 1, 3]],
      host,
    );
    expect([host.r, host.a]).toEqual([{ n: 1 }, [2, 1]]);
  });

  test("passing one costs the same at any size", () => {
    const script = runtime.compile("xs.length; xs", { inputs: ["xs"] });
    expect(script.start({ xs: Array(100_000).fill(1) }).usage).toEqual(
      script.start({ xs: [] }).usage,
    );
  });

  test("only own properties show, and their getters run", () => {
    const o = {
      n: 2,
      get twice() {
        return 2 * this.n;
      },
    };
    gives(
      '[o.twice, "toString" in o, o?.valueOf, Record.keys(o)]',
      [4, false, null, ["n", "twice"]],
      { o },
    );
    gives("o.n", 1, { o: Object.assign(Object.create(null), { n: 1 }) });
    for (const name of ["constructor", "__proto__", "hasOwnProperty"]) {
      fails(`o.«${name}»`, "UnknownField", { o });
      fails(`xs.«${name}»`, "UnknownField", { xs: [] });
    }
    const broken = {
      get n() {
        throw new Error("no");
      },
    };
    expect(fails("o.«n»", "Host", { o: broken }).cause.message).toBe("no");
  });

  test("a function among them is called with its object, and has no members", () => {
    const cart = {
      n: 3,
      count() {
        return this.n;
      },
    };
    gives("let f = cart.count; [cart.count(), f(), cart['count']()]", [3, 3, 3], { cart });
    for (const name of ["call", "constructor", "name", "prototype"])
      fails(`cart.count.«${name}»`, "UnknownField", { cart });
    expect(runtime.eval("cart.count", { cart })).toBe(cart.count);
  });

  test("script containers go out as copies", () => {
    gives(
      "struct P { x }; enum E { A(n), B }; [(1, 2), P(1), Map([(1, [2])]), Set([1]), Bytes([7]), 1..=3, E.A(1), E.B, Date(5)]",
      [
        [1, 2],
        { x: 1 },
        new Map([[1, [2]]]),
        new Set([1]),
        Uint8Array.of(7),
        { start: 1, end: 4 },
        { variant: "A", values: [1] },
        { variant: "B", values: [] },
        new Date(5),
      ],
    );
    const instance = runtime.compile("export let xs = [1]").start();
    instance.get("xs").push(2);
    expect(instance.get("xs")).toEqual([1]);
  });

  test("sharing and cycles are kept", () => {
    const r = runtime.eval("let xs = []; let r = { a: xs, b: xs }; xs.push(r); r");
    expect(r.a).toBe(r.b);
    expect(r.a[0]).toBe(r);
    const a = { n: 1 };
    a.next = a;
    expect(runtime.eval("print(a); a.next.next.n", { a })).toBe(1);
    expect(printed.pop()).toBe("{ n: 1, next: <cycle> }");
  });

  test("__proto__ goes out as an own property", () => {
    const r = runtime.eval('({ "__proto__": { polluted: true } })');
    expect([Object.keys(r), Object.getPrototypeOf(r), r.polluted]).toEqual([
      ["__proto__"],
      Object.prototype,
      undefined,
    ]);
  });

  test("a BigInt stays exact, and a Date keeps its time", () => {
    expect(runtime.eval("let r = { n: 2n ** 64n }; print(r); r")).toEqual({ n: 2n ** 64n });
    expect(printed.pop()).toBe("{ n: 18446744073709551616n }");
    const instance = runtime
      .compile("days[0]", { inputs: ["days"] })
      .start({ days: [new Date(5)] });
    instance.dispose();
    expect(instance.result).toEqual(new Date(5));
  });

  test("a function goes out metered, drops extra arguments, and comes back as itself", () => {
    const [count, spin] = runtime.eval(
      "let n = 0; [by => { n += by; n }, () => { loop {} }]",
      {},
      { limits: { fuel: 5000 } },
    );
    for (let i = 1; i <= 2000; i++) expect(count(1, "extra")).toBe(i);
    expect(spin).toThrowAt({ code: "OutOfFuel" });
    expect(count(1)).toBe(2001);
    expect(() => count()).toThrowAt({ code: "ArityMismatch" });
    gives("let f = () => 1; echo(f) == f", true);
  });

  test("a task goes out as a Promise", async () => {
    const [task] = runtime.eval("async fn f() { await 0; [1] }; [f()]");
    expect(await task).toEqual([1]);
  });

  test("a value with a callable then cannot settle a Promise", async () => {
    const text = "({ then: (resolve) => resolve(1) })";
    await expect(runtime.evalAsync(text)).rejects.toThrowAt({ code: "TypeMismatch" });
    await expect(runtime.eval(`async () => ${text}`)()).rejects.toThrowAt({ code: "TypeMismatch" });
    expect((await runtime.evalAsync("({ then: 1 })")).then).toBe(1);
  });

  test("an instance of an unregistered class can only be passed on", () => {
    class User {
      age = 30;
    }
    const u = new User();
    expect(runtime.eval("[echo(u)]", { u })[0]).toBe(u);
    for (const use of [
      "u.age",
      "u.age = 1",
      "u.greet()",
      "u + 1",
      "1 + u",
      "u[0]",
      "u()",
      "for x in u {}",
      "u < u",
    ]) {
      const error = failureOf(() => runtime.eval(use, { u }));
      expect(error.message, use).toMatch(/register User/);
    }
    rounds(newRuntime({ use: [defineType("User", User).fields({ age: t.int })] })).gives(
      "u.age",
      30,
      { u },
    );
  });

  test("a constant may be any of the host's values", () => {
    class Day extends Date {}
    const values = {
      next: (n) => n + 1,
      when: new Date(5),
      day: new Day(5),
      fault: new Error("x"),
      none: undefined,
    };
    const constants = Object.entries(values).map(([name, value]) => defineConstant(name, value));
    const own = rounds(newRuntime({ use: [...constants, defineType("Day", Day)] }));
    own.gives("[next(1), when == Date(5), day is Day, fault, none]", [
      2,
      true,
      true,
      values.fault,
      null,
    ]);
  });

  test("a constant is read-only, and belongs to its Runtime alone", () => {
    const config = { rates: [2] };
    const own = rounds(
      newRuntime({ use: [defineConstant("rate", 2), defineConstant("config", config)] }),
    );
    own.gives("rate * config.rates[0]", 4);
    own.fails("«config.rates[0]» = 3", "ReadOnly");
    fails("«rate»", "UnknownName");
  });
});
