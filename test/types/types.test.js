import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "../..");
let project;

/** A user's project, with the built package installed and none of Node's types in reach. */
beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "protocell-types-"));
  const installed = join(project, "node_modules/protocell");
  mkdirSync(installed, { recursive: true });
  for (const part of ["package.json", "dist/types"])
    cpSync(join(root, part), join(installed, part), { recursive: true });
  symlinkSync(
    join(root, "node_modules/decimal.js"),
    join(project, "node_modules/decimal.js"),
    "junction",
  );
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

/** What the compiler says of one file, under the strictest settings. */
function check(text) {
  const config = { extends: join(here, "tsconfig.json"), files: ["main.ts"] };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify(config));
  writeFileSync(join(project, "main.ts"), text);
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, "--pretty", "false"], {
    cwd: project,
    encoding: "utf8",
  });
  return { status, output: stdout + stderr };
}

const fixture = (name) => readFileSync(join(here, name), "utf8");

test("callbacks, inputs and results are inferred from the hints", () => {
  expect(check(fixture("inference.ts"))).toEqual({ status: 0, output: "" });
});

test("each mistake is a type error that is short, and to the point", () => {
  const text = fixture("mistakes.ts");
  const expected = text.split("\n").flatMap((line, i) => {
    const words = /^\/\/ @ts-expect-error (.*)/.exec(line)?.[1];
    return words ? [[i + 2, expect.stringContaining(words)]] : [];
  });
  const messages = check(text.replaceAll("@ts-expect-error", "")).output.split(/^(?=\S)/m);
  expect(messages.map((each) => [Number(/^main\.ts\((\d+)/.exec(each)?.[1]), each])).toEqual(
    expected,
  );
  expect(messages.filter((each) => each.length > 320)).toEqual([]);
});

test("the declarations of the entry points stand without their internal members", () => {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  // The language server's declarations rest on those of its own library, which need Node's.
  const built = (path) => exports[path].types && existsSync(join(root, exports[path].types));
  const entries = Object.keys(exports).filter((path) => built(path) && path !== "./lsp");
  expect(entries).toContain(".");
  const lines = entries.map((path, i) => `export * as entry${i} from "protocell${path.slice(1)}";`);
  expect(check(lines.join("\n"))).toEqual({ status: 0, output: "" });
});
