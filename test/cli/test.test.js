import { describe, test } from "vitest";
import { printed, refused, sandboxes } from "./sandbox.js";

const sandbox = sandboxes();
const PASSING = "print(1 + 2) //=> 3\n";

describe.concurrent("test", () => {
  test("takes files and folders, and leaves out hidden and installed scripts", async ({
    expect,
  }) => {
    const box = sandbox({
      "one.cell": PASSING,
      "t/b.cell": 'import { x } from "a/deep"\nprint(x) //=> 1',
      "t/a/deep.cell": "export let x = 1",
      "t/.hidden/c.cell": "zz",
      "t/node_modules/d.cell": "zz",
    });
    expect(await box.protocell(["test", "t", "one.cell", "./one.cell"])).toEqual(
      printed("ok   t/a/deep.cell\nok   t/b.cell\nok   one.cell\n\n3 passed, 0 failed\n"),
    );
  });

  test("shows each failure, goes on, and exits 1", async ({ expect }) => {
    const box = sandbox({ "a.cell": "print(1) //=> 2", "b.cell": PASSING });
    expect(await box.protocell(["test"])).toEqual({
      status: 1,
      stdout:
        'FAIL a.cell\n     a.cell:1: expected the output "2", but it printed "1"\nok   b.cell\n\n1 passed, 1 failed\n',
      stderr: "",
    });
  });

  test("a file that cannot be read fails, and the others run", async ({ expect }) => {
    const result = await sandbox({ "a.cell": Buffer.from([0xe9]), "b.cell": PASSING }).protocell([
      "test",
    ]);
    expect(result).toEqual({
      status: 2,
      stdout: "FAIL a.cell\nok   b.cell\n\n1 passed, 1 failed\n",
      stderr: expect.stringContaining("0xE9"),
    });
  });

  test("finding nothing to run is no pass", async ({ expect }) => {
    expect(await sandbox().protocell(["test"])).toEqual(
      refused("error: there is no .cell file in the folder .\n"),
    );
  });

  test("--split runs each part alone, at its own lines", async ({ expect }) => {
    const input =
      "let a = [][0]\n//         ^ OutOfBounds\n// --- next\nlet a = 1\nprint(a) //=> 2";
    const { stdout } = await sandbox().protocell(["test", "--split", "-"], { input });
    expect(stdout).toBe(
      'FAIL <stdin>\n     <stdin>:5: expected the output "2", but it printed "1"\n\n0 passed, 1 failed\n',
    );
  });
});
