import { describe, expect, test } from "vitest";
import { defineFunction, defineType, t } from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { runaways } from "./runaways.js";

const MIB = 2 ** 20;
const tick = defineFunction("tick", [], t.task(t.void), () => Promise.resolve());
const never = defineFunction("never", [], t.task(t.void), () => new Promise(() => {}));

describe.each(tiers)("%s", (_, runtimeFor) => {
  const limited = (limits, options) => runtimeFor({ limits, print() {}, ...options });

  describe("fuel", () => {
    test("is on by default, and the error says how to raise it", () => {
      const error = failureOf(() => runtimeFor().eval(`loop { let n = ${"1 + ".repeat(50)}1 }`));
      expect(error).toThrowAt({ code: "OutOfFuel", column: 1 });
      expect(error.help).toContain("limits.fuel");
    });

    test("outside a loop, points at the call", () => {
      const text = "fn f(n) { n == 0 ? 0 : f(n - 1) }; f(500)";
      expect(() => limited({ fuel: 200 }).eval(text)).toThrowAt({
        code: "OutOfFuel",
        text: "f(n - 1)",
      });
    });

    test("is paid by a built-in for its work", () => {
      const run = () =>
        limited({ fuel: 1000 }).eval('text.includes("b")', { text: "a".repeat(1e7) });
      expect(run).toThrowAt({ code: "OutOfFuel", text: 'text.includes("b")' });
    });

    test("by default empties a long queue, but soon ends a loop that shifts a huge one", () => {
      const drain =
        "const q = Array.filled(50000, 1); let n = 0; while q.length > 0 { n += q.shift() }; n";
      expect(runtimeFor().eval(drain)).toBe(50_000);
      const turn = "const q = Array.filled(1e6, 1); for _ in 0..1000 { q.push(q.shift()) }";
      expect(() => runtimeFor().eval(turn)).toThrowAt({ code: "OutOfFuel", text: "q.shift()" });
    });

    test("is enough when it equals the usage, and not with one less", () => {
      const text = "let sum = 0; for i in 0..50 { sum += [i, 2].max() }; sum";
      const script = runtimeFor().compile(text);
      const { fuel, allocation } = script.start().usage;
      expect(script.run({}, { limits: { fuel, allocation } })).toBe(1228);
      expect(() => script.run({}, { limits: { fuel: fuel - 1 } })).toThrowAt({ code: "OutOfFuel" });
      expect(() => script.run({}, { limits: { allocation: allocation - 1 } })).toThrowAt({
        code: "OutOfMemory",
      });
    });

    test("is not paid for a branch that is not taken", () => {
      const usage = (text) => runtimeFor().compile(text).start().usage.fuel;
      expect(usage(`if 1 > 2 { ${"print(1);".repeat(100)} }`)).toBe(usage("if 1 > 2 {}"));
    });

    test("is paid for a host's declared cost, before the call", () => {
      let calls = 0;
      const dear = defineFunction("dear", [t.int], t.int, () => ++calls, { fuel: (n) => n });
      const runtime = limited({ fuel: 1000 }, { use: [dear] });
      expect(() => runtime.eval("dear(-1e9); dear(5000)")).toThrowAt({
        code: "OutOfFuel",
        text: "dear(5000)",
      });
      expect(calls).toBe(1);
    });

    test("is paid for checking a hint, and for an export", () => {
      const rows = Array.from({ length: 5000 }, (_, i) => i);
      const script = limited({ fuel: 1000 }).compile("1", { inputs: { rows: t.array(t.int) } });
      expect(() => script.run({ rows })).toThrowAt({ code: "OutOfFuel" });
      const instance = limited({ fuel: 4000 })
        .compile("export const xs = []; export fn grow() { xs.push(...0..500) }")
        .start();
      for (let i = 0; i < 20; i++) instance.call("grow");
      expect(() => instance.get("xs")).toThrowAt({ code: "OutOfFuel" });
    });

    test("is fresh for each entry, and shared by a nested one", () => {
      const work = "for i in 0..100 { i + i }";
      const repeat = defineFunction("repeat", [t.int, t.fn([], t.void)], t.void, (n, f) => {
        for (let i = 0; i < n; i++) f();
      });
      const runtime = limited({ fuel: 2000 }, { use: [repeat] });
      const kept = runtime.eval(`() => { ${work} }`);
      for (let i = 0; i < 50; i++) kept();
      expect(() => runtime.eval(`repeat(50, () => { ${work} })`)).toThrowAt({ code: "OutOfFuel" });
    });

    test("of a run pays for another script that the host runs inside it", () => {
      const inner = defineFunction("inner", [], t.any, () =>
        runtimeFor().eval("for i in 0..100 { i + i }"),
      );
      expect(() =>
        limited({ fuel: 2000 }, { use: [inner] }).eval("for i in 0..50 { inner() }"),
      ).toThrowAt({ code: "OutOfFuel" });
    });

    test("of an inner script, if lower, ends that script alone", () => {
      const inner = defineFunction(
        "inner",
        [],
        t.string,
        () => failureOf(() => limited({ fuel: 100 }).eval("loop {}")).code,
      );
      expect(runtimeFor({ use: [inner] }).eval("[inner(), inner()]")).toEqual([
        "OutOfFuel",
        "OutOfFuel",
      ]);
    });
  });

  describe("allocation", () => {
    test.each([
      'let xs = []; for i in 0..100 { xs.push("x".repeat(100_000)) }',
      '"ab".repeat(1_000_000)',
      "for i in 0..1e6 { [i] }",
      'const s = "x".repeat(100_000); for i in 0..100 { print(s) }',
      'const s = "x".repeat(100_000); for i in 0..100 { (s + "y")[0] }',
    ])("bounds %s", (text) => {
      expect(() => limited({ allocation: MIB }).eval(text)).toThrowAt({ code: "OutOfMemory" });
    });

    test("is not paid for the host's own objects, nor for joining onto a long string", () => {
      const rows = Array.from({ length: 200_000 }, (_, id) => ({ id }));
      const runtime = limited({ allocation: MIB / 2 });
      expect(runtime.eval("let n = 0; for row in rows { n += row.id }; n", { rows })).toBe(
        19_999_900_000,
      );
      expect(
        runtime.eval('let s = "x".repeat(100_000); for i in 0..1000 { s += "y" }; s.length'),
      ).toBe(101_000);
    });

    test("at Infinity, still turns the engine's own limit into an error", () => {
      const runtime = limited({ allocation: Infinity, fuel: Infinity });
      expect(() => runtime.eval('let s = "x"; loop { s += s }')).toThrowAt({ code: "OutOfMemory" });
    });
  });

  describe("retained", () => {
    const text = `let kept = []
      export fn keep() { kept.push("x".repeat(50_000)); kept.length }
      export fn waste() { "x".repeat(50_000).length }
      export fn fail() { keep(); throw 1 }
      export fn forget() { kept = [] }
      export fn size(xs) { xs.length }`;
    const start = () => limited({ retained: MIB }).compile(text).start();
    const repeat = (instance, name) => () => {
      for (let i = 0; i < 100; i++) instance.call(name);
    };

    test("bounds what is kept, and not garbage", () => {
      const instance = start();
      repeat(instance, "waste")();
      const error = failureOf(repeat(instance, "keep"));
      expect(error.code).toBe("OutOfMemory");
      expect(error.help).toContain("limits.retained");
    });

    test("stops the growth of an instance that is called again, and lets it recover", () => {
      const instance = start();
      const codes = Array.from({ length: 40 }, () => failureOf(() => instance.call("fail")).code);
      expect(codes.at(0)).toBe("Thrown");
      expect(codes.at(-1)).toBe("OutOfMemory");
      instance.call("forget");
      expect(instance.call("keep")).toBe(1);
    });

    test("does not grow with calls that keep nothing", () => {
      const instance = limited({ retained: 2000 }).compile(text).start();
      const rows = Array.from({ length: 1000 }, (_, id) => ({ id }));
      instance.call("size", rows);
      const { usage } = instance;
      for (let i = 0; i < 10_000; i++)
        if (instance.call("size", rows) !== 1000) expect.unreachable();
      expect(instance.usage).toEqual(usage);
    });
  });

  describe("depth", () => {
    const text = "fn f(n) { n == 1 ? 1 : 1 + f(n - 1) }; f(n)";

    test("allows just so many calls", () => {
      expect(limited({ depth: 10 }).eval(text, { n: 10 })).toBe(10);
      expect(() => limited({ depth: 10 }).eval(text, { n: 11 })).toThrowAt({
        code: "StackOverflow",
        text: "f(n - 1)",
      });
    });

    test.each([1000, Infinity])("at %d, an overflow leaves the Runtime working", (depth) => {
      const runtime = limited({ depth });
      expect(() => runtime.eval("fn f() { 1 + f() }; f()")).toThrowAt({
        code: "StackOverflow",
        text: "f()",
      });
      expect(runtime.eval(text, { n: 900 })).toBe(900);
    });

    test.each([
      "a == clone(a)",
      "hash(freeze(a))",
      "debug(a)",
      "JSON.stringify(a)",
      'JSON.parse("[".repeat(5000))',
    ])("bounds %s", (use) => {
      expect(() => runtimeFor().eval(`let a = []; for i in 0..5000 { a = [a] }; ${use}`)).toThrowAt(
        { code: "StackOverflow" },
      );
    });

    test.each([
      "a == clone(a)",
      "hash(freeze(a)) >= 0",
      "debug(a).length > 0",
      "JSON.parse(JSON.stringify(a)) == a",
    ])("allows %s, 900 deep", (use) => {
      expect(runtimeFor().eval(`let a = []; for i in 0..450 { a = [{ a }] }; ${use}`)).toBe(true);
    });
  });

  describe("time", () => {
    const options = { use: [tick, never] };

    test("runs out in a loop", () => {
      expect(() => limited({ timeout: 20, fuel: Infinity }).eval("loop {}")).toThrowAt({
        code: "Interrupted",
        text: "loop {}",
      });
    });

    test.each(["await tick(); loop {}", "await never()", "loop { await tick() }"])(
      "runs out in %s",
      async (text) => {
        const runtime = limited({ timeout: 30, fuel: Infinity, allocation: Infinity }, options);
        await expect(runtime.evalAsync(text)).rejects.toThrowAt({ code: "Interrupted" });
      },
    );

    test.each(["await never()", "loop { await tick() }", "loop { await null }"])(
      "a timer's signal ends %s",
      async (text) => {
        const script = limited({ fuel: Infinity, allocation: Infinity }, options).compile(text);
        const controller = new AbortController();
        setTimeout(() => controller.abort("enough"), 5);
        const error = await script
          .runAsync({}, { signal: controller.signal })
          .catch((thrown) => thrown);
        expect([error.code, error.cause]).toEqual(["Interrupted", "enough"]);
      },
    );

    test("a signal that has been aborted lets nothing run", async () => {
      const lines = [];
      const script = runtimeFor({ print: (line) => lines.push(line) }).compile("print(1)");
      await expect(script.runAsync({}, { signal: AbortSignal.abort() })).rejects.toThrowAt({
        code: "Interrupted",
      });
      expect(lines).toEqual([]);
    });

    test("one budget lasts across waits", async () => {
      await expect(
        limited({ fuel: 5000 }, options).evalAsync("loop { await tick() }"),
      ).rejects.toThrowAt({ code: "OutOfFuel" });
    });
  });

  describe("at compile time", () => {
    test.each([
      ["(", ")"],
      ["[", "]"],
      ["{ a: ", "}"],
      ["{ ", "}"],
      ["-", ""],
      ["!", ""],
      ["x => ", ""],
      ["`${", "}`"],
      ["2 ** ", ""],
      ["if true { ", "}"],
      ["true ? ", ": 1"],
      ["match 1 { _ => ", "}"],
      ["return ", ""],
      ["f(", ")"],
      ["if ", " {}"],
    ])("%s nests only so deep", (open, close) => {
      for (const depth of [300, 100_000]) {
        const text = `${`${open} `.repeat(depth)}7${close.repeat(depth)}`;
        expect(() => runtimeFor().compile(text)).toThrowAt({ code: "TooLarge" });
      }
    });

    test("nesting at Infinity stops at the engine's stack", () => {
      expect(() =>
        limited({ nesting: Infinity }).compile(`${"(".repeat(1e5)}7${")".repeat(1e5)}`),
      ).toThrowAt({ code: "TooLarge" });
    });

    test("text that is dense enough to fill the heap is refused", () => {
      const text = `let x: ${"Number | ".repeat(5000)}Null = 1; ${"x = 1;".repeat(5000)}`;
      expect(() => runtimeFor().compile(text)).toThrowAt({ code: "TooLarge" });
    });

    test("a long source is refused", () => {
      expect(limited({ source: 5 }).eval("1 + 2")).toBe(3);
      expect(() => limited({ source: 5 }).eval("1 + 23")).toThrowAt({ code: "TooLarge" });
    });
  });

  describe("a limit is final", () => {
    class Swallower {}
    const swallow = (f) => {
      try {
        f();
      } catch {}
      return 1;
    };
    const use = [
      defineFunction("swallow", [t.fn([], t.any)], t.number, swallow),
      defineFunction("disguise", [t.fn([], t.any)], t.number, (f) => {
        swallow(f);
        throw new Error("something else");
      }),
      defineType("Swallower", Swallower)
        .init([], () => new Swallower())
        .op("add", t.fn([], t.any), t.number, (_, f) => swallow(f)),
    ];

    test.each([
      "try { RUN } catch { print(1) }",
      "defer print(1); RUN",
      "async fn later() { await null; print(1) }; later(); RUN",
      "async fn f() { RUN }; f(); print(1)",
      "swallow(() => { RUN }); print(1)",
      "Swallower() + (() => { RUN }); print(1)",
      "try { disguise(() => { RUN }) } catch { print(1) }",
    ])("%s", (form) => {
      const cases = {
        OutOfFuel: "loop {}",
        OutOfMemory: '"x".repeat(1e9)',
        StackOverflow: "fn g() { g() }; g()",
      };
      for (const [code, run] of Object.entries(cases)) {
        const lines = [];
        const runtime = limited({ fuel: 100_000 }, { use, print: (line) => lines.push(line) });
        expect(() => runtime.eval(form.replace("RUN", run))).toThrowAt({ code });
        expect(lines).toEqual([]);
        expect(runtime.eval("1 + 1")).toBe(2);
      }
    });

    test("even for a host function that kept the callback, and whose call is cached", () => {
      let kept;
      let calls = 0;
      const keep = defineFunction("keep", [t.fn([], t.any)], t.void, (f) => {
        kept = f;
      });
      const poke = defineFunction("poke", [t.number], t.number, (n) =>
        ++calls === 20 ? swallow(kept) : n,
      );
      const runtime = limited({ fuel: 100_000 }, { use: [keep, poke] });
      expect(() =>
        runtime.eval("keep(() => loop {}); loop { poke(1); poke(2); poke(3) }"),
      ).toThrowAt({ code: "OutOfFuel" });
      expect(calls).toBe(20);
    });
  });

  test("every runaway script ends in a limit error", () => {
    const runtime = limited({ fuel: 300_000, allocation: 4 * MIB });
    for (const [name, text] of Object.entries(runaways)) {
      expect(failureOf(() => runtime.eval(text)).code, name).toMatch(
        /^(OutOfFuel|OutOfMemory|StackOverflow)$/,
      );
    }
    expect(runtime.eval("1 + 1")).toBe(2);
  });
});
