import { describe, test } from "vitest";
import { hostModule, printed, refused, sandboxes } from "./sandbox.js";

const sandbox = sandboxes();

describe.concurrent("build", () => {
  test("a blueprint runs and disassembles without its sources", async ({ expect }) => {
    const inputs = { "in.json": '{ "n": 21 }' };
    const home = sandbox({
      ...inputs,
      "a.cell": 'import { twice } from "lib"\ntwice(n)',
      "lib.cell": "export fn twice(x) { x * 2 }",
    });
    const withInputs = ["--input", "in.json"];
    expect(await home.protocell(["build", "a.cell", ...withInputs])).toEqual(
      printed("wrote a.blueprint\n"),
    );
    const bytes = home.read("a.blueprint", null);
    const away = sandbox({ ...inputs, shipped: bytes, cut: bytes.subarray(0, -1) });
    expect(await away.protocell(["run", "shipped", ...withInputs])).toEqual(printed("42\n"));
    expect(await away.protocell(["disasm", "-"], { input: bytes })).toEqual(
      await home.protocell(["disasm", "a.cell", ...withInputs]),
    );
    const failed = (message) => ({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect(await away.protocell(["run", "shipped"])).toEqual(failed('the input "n" is missing'));
    expect(await away.protocell(["run", "cut"])).toEqual(failed("error[BadBlueprint]"));
  });

  test("the inputs that the host declares need no --input file", async ({ expect }) => {
    const box = sandbox({
      "host.mjs": `${hostModule("{}")}\nexport const inputs = { n: t.number };`,
      "a.cell": "n * k",
      "k.json": '{ "k": 0 }',
      "in.json": '{ "n": 21, "k": 2 }',
    });
    const flags = ["a.cell", "--host", "host.mjs", "--input", "k.json"];
    expect(await box.protocell(["disasm", ...flags])).toMatchObject({ status: 0, stderr: "" });
    expect(await box.protocell(["build", ...flags])).toEqual(printed("wrote a.blueprint\n"));
    expect(await box.protocell(["run", "a.blueprint", "--input", "in.json"])).toEqual(
      printed("42\n"),
    );
  });

  test("a module on standard output carries its map", async ({ expect }) => {
    const { stdout } = await sandbox().protocell(["build", "--module", "-"], { input: "1 + 2" });
    const map = JSON.parse(atob(/\n\/\/# sourceMappingURL=data:.*base64,(.*)\n$/.exec(stdout)[1]));
    expect(map).toMatchObject({ version: 3, sources: ["<stdin>"], sourcesContent: ["1 + 2"] });
  });

  test("a script with a fault leaves the last build in place", async ({ expect }) => {
    const box = sandbox({ "a.cell": "zz", "a.mjs": "old" });
    expect((await box.protocell(["build", "--module", "a.cell"])).status).toBe(1);
    expect(box.read("a.mjs")).toBe("old");
  });

  test("it replaces its own module, and not somebody's code of that name", async ({ expect }) => {
    const box = sandbox({ "a.cell": "1", "a.mjs": "export const mine = 1" });
    const build = ["build", "--module", "a.cell"];
    expect(await box.protocell(build)).toEqual(
      refused(expect.stringContaining("no build wrote it")),
    );
    expect((await box.protocell([...build, "-o", "a.mjs"])).status).toBe(0);
    expect(await box.protocell(build)).toEqual(printed("wrote a.mjs and a.mjs.map\n"));
  });

  test("it does not overwrite a file that it reads", async ({ expect }) => {
    const box = sandbox({ "app.cell": "1", "app.mjs": "export default {}" });
    expect(await box.protocell(["build", "--module", "app.cell", "--host", "app.mjs"])).toEqual(
      refused(expect.stringContaining("would overwrite app.mjs")),
    );
  });
});
