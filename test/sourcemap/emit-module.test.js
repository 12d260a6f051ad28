import { SourceMapConsumer } from "source-map";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as protocell from "../../dist/index.js";
import { emitModule } from "../../dist/sourcemap.js";
import { DIST, hostModule, printed, sandboxes } from "../cli/sandbox.js";
import { annotatedScripts } from "../support/script-files.js";
import { scriptHost } from "../support/script-host.js";

const { defineFunction, Runtime, Source, t } = protocell;
const sandbox = sandboxes();

/** The module's default export, without the cost of a file and an import for each. */
const loaderOf = ({ code }) =>
  new Function(`"use strict";${code.replace("export default", "return")}`)();
const reload = (script, runtime, options) => loaderOf(emitModule(script))(runtime, options);

afterEach(() => vi.restoreAllMocks());

test("each annotated script does the same from its module, on generated code", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  let compared = 0;
  for (const { file, title, text } of annotatedScripts()) {
    const output = [];
    const runtime = () =>
      new Runtime({ ...scriptHost(protocell), onLeak() {}, print: (line) => output.push(line) });
    const outcome = async (script) => {
      await script.runAsync().catch((error) => output.push(error.code, error.message));
      return output.splice(0);
    };
    let script;
    try {
      script = runtime().compile(text);
    } catch {
      continue; // It is about a fault at compile time.
    }
    const expected = await outcome(script);
    // Where a limit strikes is checked below; running into the default ones is slow.
    if (/^(OutOf(Fuel|Memory)|StackOverflow)$/.test(expected.at(-2))) continue;
    expect(await outcome(reload(script, runtime())), `${file} ${title}`).toEqual(expected);
    compared++;
  }
  expect(compared).toBeGreaterThan(50);
  expect(warn.mock.calls.filter(([message]) => message.includes("build it again"))).toEqual([]);
});

test("the loading Runtime's limits hold, and fuel is counted alike", () => {
  const script = new Runtime().compile("for i in 0..n {}", { inputs: ["n"] });
  const loaded = reload(script, new Runtime({ limits: { fuel: 1000 } }));
  expect(() => loaded.run({ n: 5000 })).toThrowAt({ code: "OutOfFuel", line: 1 });
  expect(loaded.start({ n: 10 }).usage).toEqual(script.start({ n: 10 }).usage);
  const deep = reload(new Runtime().compile("fn f() { 1 + f() }; f()"), new Runtime());
  expect(() => deep.run()).toThrowAt({ code: "StackOverflow" });
});

test("hints are given at load", () => {
  const script = new Runtime().compile("n", { inputs: { n: t.number } });
  expect(reload(script, new Runtime()).run({ n: "any" })).toBe("any");
  const typed = reload(script, new Runtime(), { inputs: { n: t.number }, returns: t.int });
  expect(() => typed.run({ n: "a" })).toThrowAt({ code: "TypeMismatch", text: "n" });
  expect(() => typed.run({ n: 0.5 })).toThrowAt({ code: "TypeMismatch" });
});

test("constants come back exactly", () => {
  const script = new Runtime().compile(
    '[-0, 0 / 0, -1 / 0, 1e-7, -12n, "\\ud800", { __proto__: 1 }]',
  );
  expect(reload(script, new Runtime()).run()).toEqual(script.run());
});

test("the module is the same whatever the script has been through", () => {
  const compile = () =>
    new Runtime().compile("let n = 0; for x in xs { n += x.a }; n", { inputs: ["xs"] });
  const hot = compile();
  hot.run({ xs: Array(5000).fill({ a: 1 }) });
  expect(emitModule(hot)).toEqual(emitModule(compile()));
});

test("a script's text stays text", () => {
  const nasty = "</script><!-- */ \u2028 ${x} ` \\ //# sourceMappingURL=x";
  const text = `let r = { ${JSON.stringify(nasty)}: 1 } // ${nasty}\nRecord.keys(r)[0]`;
  const script = new Runtime().compile(text, { name: `${nasty}\n` });
  expect(emitModule(script).code).not.toMatch(/<\/|<!--|[^\n -~]|\/\/[#@]/);
  expect(reload(script, new Runtime()).run()).toBe(nasty);
});

describe("on other declarations", () => {
  const runtimeWith = (hint) =>
    new Runtime({ use: [defineFunction("f", [hint], t.any, (x) => x)] });
  const load = loaderOf(emitModule(runtimeWith(t.number).compile("f(1)", { name: "a.cell" })));

  test("it warns, and keeps to those", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    expect(() => load(runtimeWith(t.string)).run()).toThrowAt({ code: "TypeMismatch", text: "1" });
    expect(warn).toHaveBeenCalledExactlyOnceWith(
      expect.stringContaining("build it again"),
      '"a.cell"',
    );
  });

  test("it names what is missing", () => {
    expect(() => load(new Runtime())).toThrow("does not declare f");
    expect(() => load({})).toThrow("takes a Protocell Runtime");
  });

  test("it reads only the inputs that the host lists", () => {
    const sum = loaderOf(emitModule(new Runtime().compile("a + b", { inputs: ["a", "b"] })));
    expect(() => sum(new Runtime(), { inputs: ["a"] })).toThrow('takes "b"');
  });

  test("a misspelt option is refused, since its hint would go unchecked", () => {
    expect(() => load(new Runtime(), { return: t.int })).toThrow('there is no option "return"');
  });
});

test("the map leads to each script, and to a script's place in a larger file", async () => {
  const resolve = () => ({ name: "lib#1.cell", text: "export fn f(x) {\n  x.y\n}" });
  const source = new Source('import { f } from "lib"\nf({})', {
    name: "page.html",
    line: 40,
    column: 9,
  });
  const { map } = emitModule(new Runtime({ resolve }).compile(source));
  const places = new Set();
  await SourceMapConsumer.with(map, null, (consumer) =>
    consumer.eachMapping(({ source, originalLine }) => places.add(`${source}:${originalLine}`)),
  );
  expect([...places]).toEqual(expect.arrayContaining(["page.html:41", "lib%231.cell:2"]));
  expect(Object.fromEntries(map.sources.map((url, i) => [url, map.sourcesContent[i]]))).toEqual({
    "page.html": null,
    "lib%231.cell": resolve().text,
  });
});

test("a built module runs with eval forbidden, and a host's stack shows the script's lines", async () => {
  const box = sandbox({
    "host.mjs": hostModule(
      '{ use: [defineFunction("charge", [t.any], t.void, () => { throw new Error("declined") })] }',
    ),
    "my rules/main.cell": 'import { pay } from "lib"\nfor i in 0..5000 {}\n\npay(total)',
    "my rules/lib.cell": "export fn pay(n) {\n  let due = n * 2\n  charge([due])\n}",
    "in.json": '{ "total": 0 }',
    "app.mjs": `
      globalThis.Function = globalThis.eval = function () { console.log("tried eval") };
      const { Runtime } = await import("${DIST}index.js");
      const load = (await import("./out/rules.mjs")).default;
      try { load(new Runtime((await import("./host.mjs")).default)).run({ total: 2 }) }
      catch (error) { console.log(error.message); console.log(error.cause.stack) }`,
  });
  const build = [
    "build",
    "--module",
    "my rules/main.cell",
    "--host",
    "host.mjs",
    "--input",
    "in.json",
    "-o",
    "out/rules.mjs",
  ];
  expect(await box.protocell(build)).toEqual(
    printed("wrote out/rules.mjs and out/rules.mjs.map\n"),
  );
  const { stdout, stderr } = await box.node([
    "--enable-source-maps",
    "--disallow-code-generation-from-strings",
    "app.mjs",
  ]);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^my rules\/lib.cell:3:3: declined\n/);
  expect(stdout).toMatch(
    /at pay \(.*case-\w+\/my rules\/lib\.cell:3:3\)\n.*my rules\/main\.cell:4:1/,
  );
});
