import { describe, expect, test, vi } from "vitest";
import { defineConstant, defineEffect, defineFunction, defineType, t } from "../../src/index.js";
import { rounds, turn } from "../protocol/rounds.js";
import { failureOf, tiers } from "../support/tiers.js";

class File {
  constructor(name) {
    this.name = name;
  }
}

describe.each(tiers)("resources, %s", (_, newRuntime) => {
  function host(options) {
    const [disposed, leaks] = [[], []];
    const shared = new File("shared");
    const file = defineType("File", File)
      .init([t.string], (name) => new File(name))
      .static("temporary", [], File, () => new File("temporary"))
      .fields({ name: t.string })
      .property("parent", File, () => shared)
      .method("sibling", [], File, () => new File("sibling"))
      .method("rewind", [], File, (self) => self)
      .op("invoke", [], File, () => new File("invoked"))
      .op("add", t.string, t.string, (self, text) => self.name + text)
      .resource(({ name }) => {
        disposed.push(name);
        if (name === "stuck") throw new Error("stuck");
      });
    const runtime = newRuntime({
      use: [
        file,
        defineConstant("SHARED", shared),
        defineFunction("lend", [], File, () => shared, { borrowed: true }),
        defineFunction("pair", [], t.array(File), () => [new File("1"), new File("2")]),
        defineFunction("open", [t.string], t.task(File), async (name) => new File(name)),
        defineFunction("nameOf", [File], t.string, ({ name }) => name),
        defineFunction("never", [], t.task(t.void), () => new Promise(() => {})),
        defineFunction("keep", [t.any], t.void, () => {}),
        defineEffect("pick", [], File),
      ],
      onLeak: ({ type, origin }) => leaks.push(`${type.name} from ${origin.text}`),
      limits: { fuel: 20_000, depth: 50 },
      ...options,
    });
    return { runtime, disposed, leaks, shared };
  }

  test("close disposes once, and is safe to repeat", () => {
    const { runtime, disposed, leaks } = host();
    runtime.eval('for i in 0..20 { let f = File("a"); defer f.close(); f.close() }');
    expect([disposed, leaks]).toEqual([Array(20).fill("a"), []]);
    rounds(runtime).gives("[SHARED is Resource, File.kind]", [true, "resource"]);
  });

  test.each([
    "f.«name»",
    "f.«rewind»()",
    "nameOf(«f»)",
    "keep(«f»)",
    'f «+» "x"',
    "let { «name» } = f",
    "f.«rewind»",
  ])("after close, %s is Closed, and points at the close too", (use) => {
    const { fails } = rounds(host({ onLeak() {} }).runtime);
    const { labels } = fails(
      `let f = File("a"); for i in 0..9 { if i == 8 { f.close() }; ${use} }`,
      "Closed",
    );
    expect(labels.map(({ origin }) => origin.text)).toContain("f.close()");
  });

  test("a resource cannot be cloned", () => {
    const { runtime, shared } = host();
    expect(rounds(runtime).fails("«clone»([SHARED])", "UndefinedOperator").operator).toBe("clone");
    expect(() => runtime.cell(shared).clone()).toThrowAt({ code: "UndefinedOperator" });
  });

  test("what an init, function or method returned is the script's, and is reported with that call", () => {
    const { runtime, disposed, leaks } = host();
    const script = runtime.compile(
      'File("a").rewind(); File.temporary(); SHARED.sibling(); pair(); SHARED(); 0',
    );
    for (let round = 0; round < 10; round++) {
      script.run();
      expect(disposed.splice(0).sort()).toEqual(["1", "2", "a", "invoked", "sibling", "temporary"]);
      expect(leaks.splice(0).sort()).toEqual(
        ['File("a")', "File.temporary()", "SHARED()", "SHARED.sibling()", "pair()", "pair()"].map(
          (call) => `File from ${call}`,
        ),
      );
    }
  });

  test.each([
    ["Thrown", "throw 1"],
    ["TypeMismatch", '1 + "x"'],
    ["OutOfFuel", "defer f.close(); loop {}"],
    ["StackOverflow", "fn g() { g() }; g()"],
    ["Suspended", "await pick()"],
  ])("it is disposed of after %s", async (code, text) => {
    const { runtime, disposed, leaks } = host();
    const script = runtime.compile(`let f = File("a"); ${text}`);
    expect(() => script.run()).toThrowAt({ code });
    expect(disposed).toEqual(["a"]);
    await expect(script.runAsync()).rejects.toThrowAt({ code });
    expect(disposed).toEqual(["a", "a"]);
    if (code === "Suspended") script.start().dispose();
    else expect(() => script.start()).toThrowAt({ code });
    expect([disposed, leaks]).toEqual([Array(3).fill("a"), Array(3).fill('File from File("a")')]);
  });

  test("it is disposed of after an abort, and if it arrives too late", async () => {
    const { runtime, disposed } = host();
    const controller = new AbortController();
    const run = runtime
      .compile('File("a"); await never()')
      .runAsync({}, { signal: controller.signal });
    controller.abort();
    await expect(run).rejects.toThrowAt({ code: "Interrupted" });
    expect(() => runtime.eval('await open("b")')).toThrowAt({ code: "Suspended" });
    await expect(runtime.evalAsync('open("c"); loop {}')).rejects.toThrowAt({ code: "OutOfFuel" });
    runtime.compile('await open("d")').start().dispose();
    await turn();
    expect(disposed).toEqual(["a", "b", "c", "d"]);
  });

  test("an instance keeps it until dispose", () => {
    const { runtime, disposed, leaks } = host();
    const instance = runtime
      .compile("let f = await pick(); export fn name() { f.name }; 0")
      .start();
    instance.answer(1, new File("picked"));
    expect([instance.call("name"), disposed]).toEqual(["picked", []]);
    instance.dispose();
    expect([disposed, leaks]).toEqual([["picked"], ["File from pick()"]]);
  });

  test("one that the result reaches passes to the host", async () => {
    const { runtime, disposed, leaks } = host();
    expect(runtime.eval('({ files: Map([(1, [File("a")])]) })').files.get(1)).toEqual([
      new File("a"),
    ]);
    expect(await runtime.evalAsync('await open("b")')).toEqual(new File("b"));
    expect(runtime.eval('fn make() { let f = File("c"); () => f.name }; make()')()).toBe("c");
    expect(runtime.eval('let f = File("d"); () => f.name')()).toBe("d");
    const instance = runtime.compile('export fn make() { File("e") }').start();
    instance.call("make");
    instance.dispose();
    expect([disposed, leaks]).toEqual([[], []]);
  });

  test("one that the result's hint leaves out, or refuses, does not", () => {
    const { runtime, disposed } = host();
    const returns = t.array(t.record({ kept: File }));
    runtime.compile('[{ kept: File("a"), dropped: File("b") }]', { returns }).run();
    runtime.compile('File("c")', { returns: t.void }).run();
    expect(() => runtime.compile('File("d")', { returns }).run()).toThrowAt({
      code: "TypeMismatch",
    });
    runtime.eval('let f = File("e"); () => 1');
    expect(disposed).toEqual(["b", "c", "d", "e"]);
  });

  test("a kept async function holds it across its waits", async () => {
    const { runtime, disposed, leaks } = host();
    const f = runtime.eval('async () => { let a = File("a"); (await open("b")).close(); a.name }');
    expect(await f()).toBe("a");
    expect([disposed, leaks]).toEqual([["b", "a"], ['File from File("a")']]);
  });

  test.each(["input", "SHARED", "lend()", "input.parent", "input.rewind()"])(
    "%s is borrowed: close ends only this instance's use",
    (source) => {
      const { runtime, disposed, leaks, shared } = host();
      const { gives, fails } = rounds(runtime);
      gives(`${source}.name`, "shared", { input: shared });
      gives(`let f = ${source}; let name = f.name; f.close(); name`, "shared", { input: shared });
      fails(`let f = ${source}; f.close(); f.«name»`, "Closed", { input: shared });
      expect([disposed, leaks]).toEqual([[], []]);
    },
  );

  test("a dispose that throws is a Host error at close, and stops no other at the end", () => {
    const { runtime, disposed, leaks } = host();
    expect(failureOf(() => runtime.eval('File("stuck").close()'))).toMatchObject({
      code: "Host",
      reason: "stuck",
    });
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const result = runtime.eval('File("a"); File("stuck"); File("b"); 1');
    const warnings = warn.mock.calls.length;
    warn.mockRestore();
    expect([result, warnings, leaks.length, disposed]).toEqual([
      1,
      1,
      3,
      ["stuck", "b", "stuck", "a"],
    ]);
  });

  test("an async dispose that rejects is a warning, and not an unhandled rejection", async () => {
    const file = defineType("File", File)
      .init([], () => new File(""))
      .resource(() => Promise.reject(new Error("stuck")));
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    newRuntime({ use: [file], onLeak() {} }).eval("File().close(); File(); 0");
    await turn();
    const warnings = warn.mock.calls.length;
    warn.mockRestore();
    expect(warnings).toBe(2);
  });

  test("by default a leak is a warning", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    host({ onLeak: undefined }).runtime.eval('File("a"); 0');
    const { calls } = warn.mock;
    warn.mockRestore();
    expect(calls).toEqual([[expect.stringMatching(/File from script:1:1/)]]);
  });
});
