import { describe, expect, test, vi } from "vitest";
import { defineConstant, defineFunction, defineModule, Runtime, t } from "../../src/index.js";
import { vec2 } from "../protocol/host-types.js";
import { rounds } from "../protocol/rounds.js";
import { failureOf, tiers } from "../support/tiers.js";

const resolving = (files) => (name) =>
  Object.hasOwn(files, name) ? { name, text: files[name] } : undefined;

describe.each(tiers)("a Runtime, %s", (_, newRuntime) => {
  test("print gets one line of text, and is console.log by default", () => {
    const lines = [];
    newRuntime({ print: (...args) => lines.push(args) }).eval('print("a", [1, "b"]); print()');
    expect(lines).toEqual([['a [1, "b"]'], [""]]);
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    newRuntime().eval('print("100%d")');
    const { calls } = log.mock;
    log.mockRestore();
    expect(calls).toEqual([["100%d"]]);
  });

  test("each instance starts from the seed", () => {
    const draw = (seed) => newRuntime({ seed }).compile("[Math.random(), Math.random()]");
    const script = draw(7);
    const first = script.run();
    expect([script.run(), script.run(), script.start().result, draw(7).run()]).toEqual(
      Array(4).fill(first),
    );
    expect(new Set([...first, ...draw(8).run(), ...draw().run(), ...draw().run()]).size).toBe(8);
  });

  test("each run has a fresh instance", () => {
    const { gives } = rounds(newRuntime());
    gives("let xs = []; xs.push(1); xs", [1]);
    const script = newRuntime().compile("let n = start; () => { n += 1; n }", {
      inputs: ["start"],
    });
    const counters = [0, 10, 20].map((start) => script.run({ start }));
    expect([...counters, ...counters].map((next) => next())).toEqual([1, 11, 21, 2, 12, 22]);
  });

  test("a script may be run again from inside its own run", () => {
    const again = defineFunction("again", [t.int], t.int, (n) => script.run({ n }));
    const script = newRuntime({ use: [again] }).compile(
      "let m = n; n == 0 ? 0 : again(n - 1) + m",
      { inputs: ["n"] },
    );
    expect([3, 4, 5].map((n) => script.run({ n }))).toEqual([6, 10, 15]);
  });

  test("reads lists the inputs that are used", () => {
    const script = newRuntime().compile("fn f(b) { b + c }; a", { inputs: ["a", "b", "c", "d"] });
    expect(script.reads).toEqual(["a", "c"]);
  });

  test("an input is needed, may hide a global, and may have any name", () => {
    const runtime = newRuntime();
    const script = runtime.compile("[hash, constructor]", { inputs: ["hash", "constructor"] });
    expect(script.run({ hash: 1, constructor: 2, more: 3 })).toEqual([1, 2]);
    expect(() => script.run({ hash: 1 })).toThrowAt({ code: "TypeMismatch", text: "constructor" });
    expect(runtime.eval("a", { a: 1, "not a name": 2, if: 3 })).toBe(1);
  });

  test("limits for one run leave the next alone", () => {
    const script = newRuntime().compile("let n = 0; for i in 0..1000 { n += i }; n");
    for (let round = 0; round < 3; round++) {
      expect(() => script.run({}, { limits: { fuel: 100 } })).toThrowAt({ code: "OutOfFuel" });
      expect(script.run()).toBe(499_500);
    }
  });

  describe("the cache", () => {
    test("tells scripts apart by their inputs' names", () => {
      const runtime = newRuntime();
      expect(runtime.eval("typeOf(hash).name", { hash: 1 })).toBe("Number");
      expect(runtime.eval("typeOf(hash).name")).toBe("Function");
      expect([
        runtime.eval("a - b", { a: 3, b: 1 }),
        runtime.eval("a - b", { b: 3, a: 1 }),
      ]).toEqual([2, -2]);
    });

    test("keeps the scripts that were used last", () => {
      const runtime = newRuntime({ cache: 2 });
      // A struct belongs to its compiled script, so it shows whether that was compiled again.
      const typeIn = (name) => runtime.eval(`struct ${name} { x }; ${name}`);
      const [a, b] = [typeIn("A"), typeIn("B")];
      expect(typeIn("A").isSubtypeOf(a)).toBe(true);
      typeIn("C");
      expect([typeIn("A").isSubtypeOf(a), typeIn("B").isSubtypeOf(b)]).toEqual([true, false]);
    });

    test.each([0, 1, Number.POSITIVE_INFINITY])("may hold %d", (cache) => {
      const runtime = newRuntime({ cache });
      expect(["1", "2", "1"].map((text) => runtime.eval(text))).toEqual([1, 2, 1]);
    });

    test("never serves a changed import, however deep", async () => {
      const files = { a: 'import { m } from "b"; export const n = m + 1', b: "export const m = 1" };
      const runtime = newRuntime({ resolve: resolving(files) });
      const text = 'import { n } from "a"; n';
      expect([runtime.eval(text), runtime.eval(text)]).toEqual([2, 2]);
      files.b = "export const m = 5";
      expect(await runtime.evalAsync(text)).toBe(6);
      delete files.b;
      expect(() => runtime.eval(text)).toThrowAt({ code: "UnknownModule", text: '"b"' });
      files.b = "export const m = 9";
      expect(runtime.eval(text)).toBe(10);
    });
  });

  describe("modules", () => {
    const geometry = defineModule("geometry", [vec2, defineConstant("unit", 1)]);
    const files = {
      counter: 'print("loaded"); let n = 0; export fn next() { n += 1; n }; let hidden = 1',
      user: 'import { next } from "counter"; export const first = next()',
      ping: 'import { b } from "pong"; export const a = 1',
      pong: 'import { a } from "ping"; export const b = 1',
      broken: 'export fn f() { 1 + "x" }',
    };
    const lines = [];
    const runtime = newRuntime({
      use: [geometry],
      resolve: resolving(files),
      print: (line) => lines.push(line),
    });
    const { gives, fails } = rounds(runtime);

    test("a host's module is imported, and is not global", () => {
      gives('import { Vec2 as V, unit } from "geometry"; V(unit, 2).y', 2);
      gives('import * as g from "geometry"; g.Vec2.polar(g.unit, 0).x', 1);
      fails("«Vec2»(1, 2)", "UnknownName");
      fails('import { «Vec3» } from "geometry"', "UnknownName");
      fails('import { unit } from "geometry"; «unit» = 2', "ReadOnly");
    });

    test("a script's module runs once in each instance", () => {
      gives(
        'import { first } from "user"; import { next } from "counter"; [first, next()]',
        [1, 2],
      );
      expect(lines).toHaveLength(10);
      fails('import { «hidden» } from "counter"', "UnknownName");
    });

    test("a cycle names its members", () => {
      const error = failureOf(() => runtime.eval('import { a } from "ping"'));
      expect(error.code).toBe("UnknownModule");
      expect(error.reason).toMatch(/ping.*pong/);
    });

    test("an error in a module points into it", () => {
      const { origin, trace } = failureOf(() => runtime.eval('import { f } from "broken"; f()'));
      expect([String(origin), trace.at(-1).origin.text]).toEqual(["broken:1:21", "f()"]);
    });

    test("resolve is told who imports, and what it throws is the cause", () => {
      const asked = [];
      const denied = new Error("denied");
      const resolve = (specifier, importer) => {
        asked.push([specifier, importer]);
        if (specifier === "./a")
          return { name: "lib/a.cell", text: 'import { b } from "./b"; export let a' };
        throw denied;
      };
      const error = failureOf(() =>
        newRuntime({ resolve }).compile('import { a } from "./a"', { name: "main.cell" }),
      );
      expect(asked).toEqual([
        ["./a", "main.cell"],
        ["./b", "lib/a.cell"],
      ]);
      expect([error.origin.text, error.cause]).toEqual(['"./b"', denied]);
    });
  });
});

test.each([
  [() => new Runtime({ fuel: 1 }), /limits: \{ fuel \}/],
  [() => new Runtime({ tier: "fast" }), /tier must be/],
  [() => new Runtime({ limits: { feul: 1 } }), /fuel/],
  [() => new Runtime({ limits: { fuel: -1 } }), /fuel/],
  [() => new Runtime({ use: vec2 }), /list of declarations/],
  [() => new Runtime([vec2]), /use: /],
  [() => new Runtime().compile(42), /must be a string/],
  [() => new Runtime().compile("1", { input: [] }), /did you mean "inputs"/],
  [() => new Runtime().compile("1", { inputs: { a: 1 } }), /input a must be a hint/],
  [() => new Runtime().compile("1").run(5), /inputs must be an object/],
  [() => new Runtime().compile("1").run({}, { fuel: 1 }), /limits: \{ fuel \}/],
  [() => new Runtime().compile("1").run({}, { signal: new AbortController().signal }), /runAsync/],
])("a wrong option is refused: %s", (work, reason) => {
  expect(work).toThrow(reason);
});
