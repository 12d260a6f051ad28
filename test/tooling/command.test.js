import { expect, test } from "vitest";
import { hostModule, printed, sandboxes } from "../cli/sandbox.js";

const sandbox = sandboxes();
const host = `${hostModule("{}")}\nexport const inputs = { order: t.record({ total: t.number }) };`;

test("check renders what it finds, and exits 1 for an error", async () => {
  const folder = sandbox({ "host.mjs": host, "a.cell": "order.totl", "b.cell": "print(order)" });
  const [bad, good] = await Promise.all(
    [".", "b.cell"].map((path) => folder.protocell(["check", path, "--host", "host.mjs"])),
  );
  expect(good).toEqual(printed(""));
  expect(bad).toMatchObject({ status: 1, stdout: "" });
  expect(bad.stderr).toMatch(
    /^error\[UnknownField\].*\n --> a.cell:1:7\n.*1 error, 0 warnings\n$/s,
  );
});

test("--json lists an import's error once, and --input names inputs", async () => {
  const folder = sandbox({
    "lib.cell": 'export fn f() { 1 + "a" }',
    "main.cell": 'import { f } from "./lib"\nf(n)',
    "in.json": '{ "n": 1 }',
  });
  const { status, stdout } = await folder.protocell(["check", ".", "--json", "--input", "in.json"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { code: "TypeMismatch", severity: "error", origin: { source: "lib.cell", column: 21 } },
    { code: "ArityMismatch", severity: "error", origin: { source: "main.cell", line: 2 } },
  ]);
});

test("a warning fails only under --strict", async () => {
  const runs = [[], ["--strict"]].map((flags) =>
    sandbox().protocell(["check", "-", ...flags], { input: "let a = 1" }),
  );
  expect((await Promise.all(runs)).map(({ status }) => status)).toEqual([0, 1]);
});

test("a missing file, or inputs that are no hints, is a wrong call", async () => {
  const folder = sandbox({ "host.mjs": "export default {}; export const inputs = { a: 1 }" });
  const [missing, wrong] = await Promise.all([
    folder.protocell(["check", "nope.cell"]),
    folder.protocell(["lsp", "--host", "host.mjs"]),
  ]);
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining("nope.cell") });
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining("wrong inputs") });
});
