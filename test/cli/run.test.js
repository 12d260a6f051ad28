import { readFileSync } from "node:fs";
import { describe, test } from "vitest";
import { hostModule, printed, refused, sandboxes } from "./sandbox.js";

const sandbox = sandboxes();

describe.concurrent("run and eval", () => {
  test.for([
    ["1 + 2", "3\n"],
    ['print("a"); null', "a\n"],
    ["false", "false\n"],
    ['"text"', "text\n"],
    ['struct P { x }; [P(1n), "a", Map([(1, 2)])]', '[P(x: 1n), "a", Map { 1: 2 }]\n'],
    ["-3 ** 2", "-9\n"],
  ])("%s", async ([text, output], { expect }) => {
    expect(await sandbox().protocell(["eval", text])).toEqual(printed(output));
  });

  test("a script uses the host's types, its Promises and the inputs", async ({ expect }) => {
    const box = sandbox({
      "host.mjs": hostModule(`(() => {
        class Coin { constructor(n) { this.n = n } }
        setInterval(() => {}, 1000);
        return { use: [
          defineType("Coin", Coin).init([t.number], (n) => new Coin(n)).op("display", (c) => c.n + "c"),
          defineFunction("twice", [t.number], t.task(t.number), async (n) => 2 * n),
        ] };
      })()`),
      "in.json": '{ "order": { "total": 21 } }',
      "a.cell": "Coin(await twice(order.total))",
    });
    const args = ["run", "a.cell", "--host", "host.mjs", "--input", "in.json"];
    expect(await box.protocell(args)).toEqual(printed("42c\n"));
  });

  test("imports are files beside the importer, and each runs once", async ({ expect }) => {
    const box = sandbox({
      "app/main.cell": 'import { a } from "./lib/a"\nimport { b } from "../app/b.cell"\na + b',
      "app/lib/a.cell": 'import { b } from "../b"\nexport let a = b * 2',
      "app/b.cell": 'print("b runs")\nexport let b = 1',
    });
    expect(await box.protocell(["run", "app/main.cell"])).toEqual(printed("b runs\n3\n"));
  });

  test("only scripts can be imported", async ({ expect }) => {
    const box = sandbox({ "notes.txt": "private words" });
    const { status, stderr } = await box.protocell(["eval", 'import { a } from "./notes.txt"']);
    expect([status, stderr.split("\n")[0]]).toEqual([
      1,
      'error[UnknownModule]: there is no module "./notes.txt"',
    ]);
  });

  test("- is standard input, for the script or for the inputs", async ({ expect }) => {
    const box = sandbox();
    expect(await box.protocell(["run", "-"], { input: "6 * 7" })).toEqual(printed("42\n"));
    expect(await box.protocell(["eval", "n", "--input", "-"], { input: '{"n":1}' })).toEqual(
      printed("1\n"),
    );
    expect(await box.protocell(["run", "-", "--input", "-"])).toEqual(
      refused("error: the script and --input cannot both come from standard input\n"),
    );
  });

  test("every fault of a compile is rendered, and the exit code is 1", async ({ expect }) => {
    const { status, stdout, stderr } = await sandbox({ "a.cell": "one\ntwo" }).protocell([
      "run",
      "a.cell",
    ]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr.match(/--> .*/g)).toEqual(["--> a.cell:1:1", "--> a.cell:2:1"]);
  });

  test.for([
    [["--fuel", "1_000"], "for i in 0..5000 {}", /OutOfFuel.*1000 fuel.*--fuel/s],
    [["--allocation", "1e4"], '"x".repeat(99999)', /OutOfMemory.*--allocation/s],
    [["--timeout", "20", "--fuel", "Infinity"], "loop {}", /Interrupted.*20 ms.*--timeout/s],
    [["--fuel", "1000"], "struct S { op display() { loop {} } }; S()", /OutOfFuel/],
  ])("%j ends %s", async ([flags, text, message], { expect }) => {
    const result = await sandbox().protocell(["eval", text, ...flags]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test("flags win over the host's options", async ({ expect }) => {
    const box = sandbox({ "host.mjs": 'export default { tier: "compiled", limits: { fuel: 1 } }' });
    const env = { NODE_OPTIONS: "--disallow-code-generation-from-strings" };
    const args = ["eval", "1 + 2", "--host", "host.mjs", "--fuel", "100"];
    expect((await box.protocell(args, { env })).stderr).toMatch(
      /this platform forbids code generation/,
    );
    expect(await box.protocell([...args, "--tier", "interpreted"], { env })).toEqual(
      printed("3\n"),
    );
  });

  test("colour is on when forced, and NO_COLOR wins", async ({ expect }) => {
    const run = async (env) => (await sandbox().protocell(["eval", "zz"], { env })).stderr;
    expect(await run({ FORCE_COLOR: "1" })).toContain("\x1b[1;31merror[UnknownName]");
    expect(await run({ FORCE_COLOR: "1", NO_COLOR: "1" })).not.toContain("\x1b");
  });

  test("a closed pipe ends the run quietly", async ({ expect }) => {
    const started = (child) => child.stdout.once("data", () => child.stdout.destroy());
    const args = ["eval", 'loop { print("y") }', "--fuel", "Infinity", "--allocation", "Infinity"];
    expect(await sandbox().protocell(args, { started })).toMatchObject({ status: 0, stderr: "" });
  });

  test("long output arrives whole", async ({ expect }) => {
    const { stdout } = await sandbox().protocell(["eval", '"é".repeat(1_000_000)']);
    expect(stdout === `${"é".repeat(1_000_000)}\n`).toBe(true);
  });
});

describe.concurrent("disasm", () => {
  test("--raw skips the optimiser", async ({ expect }) => {
    const box = sandbox({ "a.cell": "2 * 21" });
    expect((await box.protocell(["disasm", "a.cell"])).stdout).toMatch(/Return +42/);
    expect((await box.protocell(["disasm", "--raw", "a.cell"])).stdout).toMatch(/Mul/);
  });
});

describe.concurrent("a wrong call exits 2, with one message", () => {
  test.for([
    [[], /^Usage: protocell/],
    [["rnu"], /unknown command 'rnu'.*Did you mean run/s],
    [["run"], /missing required argument 'file'/],
    [["eval", "1", "--fule", "1"], /unknown option '--fule'/],
    [["eval", "1", "--fuel", "lots"], /Write a number/],
    [["eval", "1", "--tier", "fast"], /auto, compiled, interpreted/],
    [["run", "gone.cell"], /^error: cannot read gone.cell: there is no such file\n$/],
    [["eval", "1", "+", "2"], /one pair of quotes/],
    [["run", "."], /^error: cannot read .: it is a folder\n$/],
    [
      ["eval", "1", "--host", "gone.js"],
      /^error: cannot load the host gone.js: there is no such file\n$/,
    ],
  ])("%j", async ([args, message], { expect }) => {
    expect(await sandbox().protocell(args)).toEqual(refused(expect.stringMatching(message)));
  });

  test.for([
    [
      '\nthrow new Error("no database")',
      /^error: cannot load the host h.mjs:2: Error: no database\n$/,
    ],
    [
      "export const use = []",
      /must be the options for a Runtime\n {2}= help: write export default/,
    ],
    [hostModule("new Runtime()"), /must be the options for a Runtime/],
    ["export default { limts: {} }", /^error: .*no option "limts"; did you mean "limits"\?\n$/],
    ["await new Promise(() => {})", /^error: the host has a Promise that will never settle\n$/],
    [
      'setTimeout(() => { throw new Error("late") }); await new Promise(() => {})',
      /^error: .*: late\n$/,
    ],
  ])("the host %j", async ([text, message], { expect }) => {
    const result = await sandbox({ "h.mjs": text }).protocell(["eval", "1", "--host", "h.mjs"]);
    expect(result).toEqual(refused(expect.stringMatching(message)));
  });
});

describe.concurrent("help", () => {
  test("--version", async ({ expect }) => {
    const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
    expect(await sandbox().protocell(["--version"])).toEqual(printed(`${version}\n`));
  });

  test.for(["run", "eval", "repl", "check", "fmt", "test", "disasm", "build", "lsp"])(
    "%s has examples",
    async (name, { expect }) => {
      const examples = expect.stringMatching(new RegExp(`Examples:\\n.*protocell ${name}`));
      expect(await sandbox().protocell([name, "--help"])).toEqual(printed(examples));
    },
  );
});
