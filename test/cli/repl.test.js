import { describe, expect, test } from "vitest";
import { complete } from "../../src/cli/repl/completion.js";
import { isUnfinished } from "../../src/cli/repl/entry-end.js";
import { Workspace } from "../../src/cli/repl/workspace.js";
import {
  defineEffect,
  defineFunction,
  defineModule,
  defineType,
  Runtime,
  Source,
  t,
} from "../../src/index.js";
import { tiers } from "../support/tiers.js";
import { CLI, printed, sandboxes } from "./sandbox.js";

const sandbox = sandboxes();

describe.each(tiers)("a workspace, %s", (_, runtimeFor) => {
  const use = [
    defineFunction("later", [t.number], t.task(t.number), async (n) => n),
    defineEffect("ask", [], t.number),
    defineModule("host", [defineFunction("one", [], t.number, () => 1)]),
  ];
  const resolve = () => ({ name: "lib", text: "export let n = 1\nexport fn get() { n }" });

  /** What each entry shows, or the code and the text of its error. */
  async function outcomes(...entries) {
    const workspace = new Workspace(runtimeFor({ use, resolve, limits: { fuel: 10_000 } }), {
      given: { n: 5 },
    });
    const shown = [];
    for (const text of entries) {
      shown.push(
        await workspace
          .run(new Source(text))
          .catch((error) => `${error.code} ${error.origin?.text}`),
      );
    }
    return shown.filter((text) => text !== undefined);
  }

  test.each([
    [
      "keeps variables, functions and types after any error",
      [
        "struct P { x }",
        "let p = P(1)",
        "fn f() { p.x }",
        "p.y",
        "let = ",
        "loop {}",
        "[f(), p is P]",
      ],
      ["UnknownField y", "Syntax =", "OutOfFuel loop {}", "[1, true]"],
    ],
    [
      "lets a name be declared again",
      ["const a = 1", 'let a = "two"', "a", "fn a() { 3 }", "a()"],
      ['"two"', "3"],
    ],
    [
      "shares a variable with earlier closures",
      ["let n = 1", "fn next() { n += 1; n }", "n = 10", "next()", "n"],
      ["11", "11"],
    ],
    [
      "keeps what ran before an error, and no let that did not",
      ["let a = 1", "let b = 2; let a = [][0]; let c = 3", "[a, b]", "c"],
      ["OutOfBounds 0", "[1, 2]", "UnknownName c"],
    ],
    [
      "keeps constants constant",
      ["const k = 1", "k = 2", "given = 1", "given.n"],
      ["ReadOnly k", "ReadOnly given", "5"],
    ],
    [
      "keeps annotations",
      [
        "struct P {}",
        "let x: P | Number? = 1",
        'x = "a"',
        "x = null",
        "x = P()",
        "fn set() { x = true }",
        "set()",
        "x",
        "let x = 1",
        'x = "a"',
      ],
      ['TypeMismatch "a"', "TypeMismatch true", "P()"],
    ],
    ["awaits", ["let a = await later(1)", "a + await later(2)"], ["3"]],
    [
      "does not hang on an effect",
      ["await later(1); await ask()", "await later(2)"],
      ["Suspended await ask()", "2"],
    ],
    [
      "keeps imports",
      [
        'import { one } from "host"',
        'import { n, get } from "lib"',
        'import * as m from "lib"',
        "n = 2",
        "one() + get() + m.n",
      ],
      ["ReadOnly n", "3"],
    ],
  ])("%s", async (_, entries, expected) => {
    expect(await outcomes(...entries)).toEqual(expected);
  });
});

test("closing a workspace disposes of its open resources", async () => {
  class File {}
  const events = [];
  const file = defineType("File", File)
    .init([], () => new File())
    .resource(() => events.push("disposed"));
  const workspace = new Workspace(
    new Runtime({ use: [file], onLeak: () => events.push("leak") }),
    {},
  );
  for (const text of ["let f = File()", "f"]) await workspace.run(new Source(text));
  expect(events).toEqual([]);
  workspace.close();
  expect(events).toEqual(["disposed", "leak"]);
});

test.each([
  ["fn f() {", true],
  ["[1,", true],
  ["1 +", true],
  ["`a", true],
  ["`${1", true],
  ["/* a", true],
  ["try { 1 }", true],
  ["if true { var x", true],
  ["1 + 2", false],
  ['"{"', false],
  ["// {", false],
  ['print("a', false],
  ["(1 + ]", false],
  ["}", false],
])("isUnfinished(%j) is %s", (text, expected) => {
  expect(isUnfinished(text)).toBe(expected);
});

test.each([
  ["1 + tot", ["total"]],
  ["whi", ["while"]],
  ["Math.flo", ["floor"]],
  ["p.", ["len", "x"]],
  ["p.x.toF", ["toFixed"]],
  ["order?.buyer.", ["name"]],
  ["0..tot", ["total"]],
  ["Shape.C", ["Circle"]],
  ["p.len().t", []],
  ["nothing.", []],
])("%j completes to %j", async (line, words) => {
  const workspace = new Workspace(new Runtime(), { order: { buyer: { name: "a", "no name": 1 } } });
  await workspace.run(
    new Source(
      "let total = 1; struct P { x, fn len() { 1 } }; let p = P(1); enum Shape { Circle(r) }",
    ),
  );
  expect(complete(workspace, line)[0]).toEqual(words);
});

describe.concurrent("the repl command", () => {
  test("reads entries of several lines from a pipe", async ({ expect }) => {
    const input =
      'fn f(x) {\r\n\r\n  x * 2\r\n}\r\n[1, 2]\n  .map(f)\nif false { 1 }\nelse { "no" }\n.exit\n3';
    expect(await sandbox().protocell(["repl"], { input })).toEqual(printed('[2, 4]\n"no"\n'));
  });

  test("goes on after an error, and reports an entry that is cut short", async ({ expect }) => {
    const { status, stdout, stderr } = await sandbox().protocell(["repl"], {
      input: "let a = 1\nzz\na\n[a,",
    });
    expect([status, stdout]).toEqual([0, "1\n"]);
    expect(stderr.match(/^error\[\w+\]/gm)).toEqual(["error[UnknownName]", "error[Syntax]"]);
  });

  test("in a terminal, keeps history from one run to the next", async ({ expect }) => {
    const box = sandbox({ "terminal.cjs": "process.stdin.isTTY = process.stdout.isTTY = true" });
    const env = { PROTOCELL_HISTORY: "history", TERM: "xterm" };
    const type = (input) => box.node(["--require", "./terminal.cjs", CLI, "repl"], { input, env });
    await type("6 * 7\r");
    expect(box.read("history")).toBe("6 * 7\n");
    expect((await type("\x1b[A\r")).stdout).toContain("42\n");
  });
});
