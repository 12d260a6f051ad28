import { describe, expect, test } from "vitest";
import { library } from "../../prototypes/index.js";
import { generateProgram } from "../../src/codegen/generator.js";
import { defineFunction, defineType, Runtime, ScriptError, t } from "../../src/index.js";
import { Machine } from "../../src/runtime/machine.js";
import { failureOf, tiers } from "../support/tiers.js";

const HIDDEN = [
  ...Object.getOwnPropertyNames(Object.prototype),
  "prototype",
  "$shape",
  "$type",
  "$table",
  "items",
  "traits",
  "routine",
  "call",
];

class Open {}
class Secret {
  key = 1;
}

/** A resolver that is as careless as can be. */
const open = defineType("Open", Open)
  .init([], () => new Open())
  .op("field", t.any, (self, name) => self[name])
  .op("index", t.string, t.any, (self, name) => self[name] ?? assertUnreached(name));

function assertUnreached(name) {
  throw new ScriptError("UnknownField", name);
}

describe.each(tiers)("%s", (_, runtimeFor) => {
  const use = [
    open,
    defineFunction("fail", [], t.any, () => {
      throw new Secret();
    }),
  ];

  test.each([
    "1",
    '"a"',
    "[1]",
    "(1,)",
    "({ a: 1 })",
    "Map()",
    "print",
    "(x => x)",
    "Math",
    "Number",
    "Open()",
    "Open",
    "typeOf(1)",
    "S(1)",
    "S",
    "(try { fail() } catch e { e })",
    "lazy(print)",
    "Task.all([])",
    "Date(0)",
    "data",
    "data.list",
    "data.f",
    "data.secret",
    "data.map",
    "data.bare",
  ])("%s has no member of JavaScript's, or of the engine's", (subject) => {
    const data = {
      list: [1],
      f() {},
      secret: new Secret(),
      map: new Map(),
      bare: Object.create(null),
    };
    const runtime = runtimeFor({ use });
    for (const name of HIDDEN.filter((each) => each !== "toString")) {
      const text = `struct S { x }; const v = ${subject}
        let found = []
        for i in 0..4 {
          try { found.push(v.${name}) } catch {}
          try { found.push(v["${name}"] ?? throw 1) } catch {}
          try { found.push(v?.${name} ?? throw 1) } catch {}
          try { match v { { ${name}: x } => found.push(x) } } catch {}
        }
        found.length`;
      expect(runtime.eval(text, { data }), name).toBe(0);
    }
  });

  test("JavaScript's globals are not there", () => {
    for (const name of [
      "globalThis",
      "process",
      "require",
      "eval",
      "Object",
      "Reflect",
      "constructor",
      "__proto__",
    ]) {
      expect(() => runtimeFor().eval(name, {})).toThrowAt({ code: "UnknownName", text: name });
    }
    expect(() =>
      runtimeFor()
        .compile("constructor", { inputs: ["constructor"] })
        .run({}),
    ).toThrowAt({ code: "TypeMismatch" });
  });

  test.each([
    '{ "__proto__": { bad: 1 }, constructor: 2 }',
    'const r = {}; r.__proto__ = { bad: 1 }; r["constructor"] = 2; r',
    'JSON.parse(\'{ "__proto__": { "bad": 1 }, "constructor": 2 }\')',
    "({ ...data })",
    "clone(data)",
    "struct S { __proto__, constructor }; S({ bad: 1 }, 2)",
  ])("__proto__ is plain data in %s", (text) => {
    const data = JSON.parse('{ "__proto__": { "bad": 1 }, "constructor": 2 }');
    const result = runtimeFor().eval(text, { data });
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(Object.entries(result)).toEqual([
      ["__proto__", { bad: 1 }],
      ["constructor", 2],
    ]);
    expect({}.bad).toBeUndefined();
  });

  test("host data cannot pass for the engine's own values", () => {
    const runtime = runtimeFor();
    const script = runtime.compile(
      "let n = 0; for x in [{ a: 1 }, { a: 1 }, { a: 1 }, data] { n += x.a }; n",
      { inputs: ["data"] },
    );
    const forged = { ".a": 5, $lock: 0, $shape: {}, constructor: { name: "Fields" } };
    for (let i = 0; i < 5; i++)
      expect(() => script.run({ data: forged })).toThrowAt({ code: "UnknownField", text: "a" });
  });

  test("a cached read of a host record does not open a class that looks like one", () => {
    function Legacy() {
      this.a = 1;
    }
    Legacy.prototype = {};
    const script = runtimeFor().compile("data.a", { inputs: ["data"] });
    for (let i = 0; i < 50; i++) expect(script.run({ data: { a: i } })).toBe(i);
    expect(() => script.run({ data: new Legacy() })).toThrowAt({ code: "UnknownField" });
    expect(() => script.run({ data: Object.create({ a: 1 }) })).toThrowAt({ code: "UnknownField" });
  });

  test("no method or operator changes the host's containers", () => {
    const make = () => ({
      Array: [3, [1], 2],
      Map: new Map([[1, 2]]),
      Set: new Set([1]),
      Bytes: Uint8Array.of(2, 1),
      Record: { a: [1] },
    });
    const data = make();
    const runtime = runtimeFor();
    const tries = [
      'Record.remove(data, "Set")',
      "data.Map = 1",
      "data.x = 1",
      "freeze(data)",
      "data.Record.a[0] += 1",
    ];
    for (const type of Object.keys(data)) {
      tries.push(
        `data.${type}[0] = 9`,
        `data.${type}[1] += 9`,
        `data.${type}["a"] = 9`,
        `data.${type}.length = 0`,
      );
      for (const { name } of library.type(type).components) {
        for (const args of ["", "1", "0, 1", "(a, b) => 1", "[9]"])
          tries.push(`data.${type}.${name}(${args})`);
      }
    }
    const codes = new Set(
      tries.map((text) => runtime.eval(`try { ${text}; null } catch e { e.code }`, { data })),
    );
    expect(codes).toContain("ReadOnly");
    expect(codes).not.toContain("Host");
    expect(data).toEqual(make());
    expect(Object.isFrozen(data)).toBe(false);
  });

  test("a Promise that a script makes fail cannot end the process", async () => {
    const promise = runtimeFor().eval(
      "async fn f() { throw 1 }; const t = f(); try { await t } catch {}; [t]",
    )[0];
    await new Promise((resolve) => setTimeout(resolve, 5));
    await expect(promise).rejects.toThrowAt({ code: "Thrown" });
  });

  test("the host's getter that throws is a Host error", () => {
    const cause = new Error("no");
    const data = {
      get bad() {
        throw cause;
      },
    };
    for (const text of ["data.bad", "print(data)", "clone(data)", "({ ...data })"]) {
      expect(failureOf(() => runtimeFor().eval(text, { data }))).toMatchObject({
        code: "Host",
        cause,
      });
    }
  });
});

test("no text of a script's reaches generated code", () => {
  const runtime = new Runtime({ tier: "interpreted" });
  const script = runtime.compile(
    `struct ZqStruct { zqField: Number = 1, fn zqMethod() { self.zqField } }
     enum ZqEnum { ZqVariant(zqValue) }
     async fn zqFunction(zqParameter) { await { "zq\\"key": \`zq\${zqParameter}\`, zqName: 'zq*/' } }
     let zqVariable = match ZqEnum.ZqVariant(zqInput.zqMember) { ZqEnum.ZqVariant("zq") => 987654321n }
     [ZqStruct().zqMethod(), zqFunction(zqVariable)] // zq`,
    { name: "zq.cell", inputs: ["zqInput"] },
  );
  const { lines, codes } = new Machine(runtime.host, runtime.host.limits).enter(() =>
    generateProgram(script.executable),
  );
  expect(codes).toHaveLength(script.program.chunks.length);
  expect(lines.map(({ text }) => text).join("\n")).not.toMatch(/zq|987654321/i);
});

test.each(["interpreted", "auto"])("where code generation is forbidden, %s still runs", (tier) => {
  const original = globalThis.Function;
  let attempts = 0;
  globalThis.Function = new Proxy(original, {
    construct() {
      attempts++;
      throw new EvalError("forbidden");
    },
  });
  try {
    const runtime = new Runtime({ tier });
    for (const end of [5000, 6000])
      expect(runtime.eval(`let n = 0; for i in 0..${end} { n += 1 }; n`)).toBe(end);
    expect(attempts).toBe(tier === "auto" ? 1 : 0);
    expect(() => new Runtime({ tier: "compiled" }).eval("1")).toThrow(/forbids code generation/);
  } finally {
    globalThis.Function = original;
  }
});
