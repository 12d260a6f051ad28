import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { printed, sandboxes } from "../../cli/sandbox.js";

const sandbox = sandboxes();
const UNTIDY = "let  a=1";
const TIDY = "let a = 1\n";

describe.concurrent("fmt", () => {
  test("--check lists what would change and exits 1, and fmt then changes that", async ({
    expect,
  }) => {
    const box = sandbox({ "a.cell": TIDY, "in/b.cell": UNTIDY, "in/c.txt": UNTIDY });
    const listed = `${join("in", "b.cell")}\n`;
    expect(await box.protocell(["fmt", "--check", "."])).toEqual({ ...printed(listed), status: 1 });
    expect(box.read("in/b.cell")).toBe(UNTIDY);
    expect(await box.protocell(["fmt", "."])).toEqual(printed(listed));
    expect([box.read("in/b.cell"), box.read("in/c.txt")]).toEqual([TIDY, UNTIDY]);
    expect(await box.protocell(["fmt", "--check", "."])).toEqual(printed(""));
  });

  test("shows a syntax error, leaves that file, and goes on", async ({ expect }) => {
    const box = sandbox({ "a.cell": "let  = 1", "b.cell": UNTIDY });
    const { status, stderr } = await box.protocell(["fmt", "a.cell", "b.cell"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/error\[Syntax\].*a\.cell:1:6/s);
    expect([box.read("a.cell"), box.read("b.cell")]).toEqual(["let  = 1", TIDY]);
  });

  test("filters standard input, and gives a faulty script back", async ({ expect }) => {
    const box = sandbox();
    expect(await box.protocell(["fmt", "-"], { input: UNTIDY })).toEqual(printed(TIDY));
    expect(await box.protocell(["fmt", "-"], { input: "f( 1" })).toMatchObject({
      status: 1,
      stdout: "f( 1",
    });
  });

  test("keeps a file's encoding, and does not touch one that it cannot read", async ({
    expect,
  }) => {
    const latin = Buffer.from('let  a="é"', "latin1");
    const box = sandbox({ "a.cell": latin, "b.cell": Buffer.from(`\ufeff${UNTIDY}`, "utf16le") });
    const { status, stderr } = await box.protocell(["fmt", "."]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("not valid UTF-8")]);
    expect(box.read("a.cell", null)).toEqual(latin);
    expect(box.read("b.cell", "utf16le")).toBe(`\ufeff${TIDY}`);
  });

  test.skipIf(process.platform === "win32")(
    "keeps a file's mode, and a link to it",
    async ({ expect }) => {
      const box = sandbox({ "real.cell": UNTIDY });
      const [real, link] = [join(box.folder, "real.cell"), join(box.folder, "link.cell")];
      chmodSync(real, 0o750);
      symlinkSync(real, link);
      expect(await box.protocell(["fmt", "link.cell"])).toEqual(printed("link.cell\n"));
      expect([box.read("real.cell"), statSync(real).mode & 0o777]).toEqual([TIDY, 0o750]);
      expect(lstatSync(link).isSymbolicLink()).toBe(true);
      expect(readdirSync(box.folder)).toHaveLength(2);
    },
  );
});
