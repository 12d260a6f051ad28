import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("the simulation draws its pond, and proves its replay", () => {
  const main = fileURLToPath(new URL("../../examples/simulation/main.js", import.meta.url));
  const output = execFileSync(process.execPath, [main], { encoding: "utf8" });
  expect(output).toMatch(/^\|.*[<>z].*\|$/m);
  expect(output).toMatch(/^block 160, meals .*[1-9]/m);
  expect(output).toMatch(/^live +([0-9a-f]{64})\nreplayed +\1\nresumed +\1$/m);
});
