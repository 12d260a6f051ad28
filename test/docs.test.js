import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { runAnnotated } from "../src/testing/index.js";
import { tiers } from "./support/tiers.js";

const root = new URL("../", import.meta.url);
const pages = [
  "README.md",
  "ARCHITECTURE.md",
  ...readdirSync(new URL("docs", root)).map((file) => `docs/${file}`),
]
  .filter((page) => page.endsWith(".md"))
  .map((page) => ({ page, text: readFileSync(new URL(page, root), "utf8") }));

/** The examples. One that is tagged `ts fragment`, say, cannot stand alone and is left out. */
const examples = pages.flatMap(({ page, text }) =>
  [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map(({ 1: language, 2: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    return { name: `${page}:${line}`, language, code, file: `${page.replace(/\W/g, "-")}-${line}` };
  }),
);

describe.each(tiers)("scripts in the docs, %s", (_, runtimeFor) => {
  test.each(examples.filter(({ language }) => language === "cell"))("$name", async ({ code }) => {
    expect((await runAnnotated(runtimeFor({ seed: 1 }), code)).failures.join("\n")).toBe("");
  });
});

describe("host code in the docs", () => {
  // Inside the package, so that "protocell" means the build, by the package's own name.
  const folder = new URL(".cache/docs/", root);
  const programs = examples.filter(({ language }) => language === "ts" || language === "js");
  const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: folder });
  let typeErrors;

  beforeAll(async () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(new URL("out", folder), { recursive: true });
    for (const { file, language, code } of programs) {
      writeFileSync(new URL(language === "ts" ? `${file}.ts` : `out/${file}.js`, folder), code);
    }
    const compilerOptions = {
      strict: true,
      target: "es2023",
      module: "nodenext",
      types: ["node"],
      skipLibCheck: true,
      rootDir: ".",
      outDir: "out",
    };
    writeFileSync(
      new URL("tsconfig.json", folder),
      JSON.stringify({ compilerOptions, include: ["*.ts"] }),
    );
    const tsc = fileURLToPath(new URL("node_modules/typescript/bin/tsc", root));
    typeErrors = await node(tsc).then(
      () => "",
      ({ stdout }) => stdout,
    );
  }, 60_000);

  test("type-checks", () => {
    expect(typeErrors).toBe("");
  });

  test.concurrent.for(programs)("$name", async ({ file, code }, { expect }) => {
    const { stdout } = await node(`out/${file}.js`);
    const lines = (text) => text.split("\n").map((line) => line.trimEnd());
    const expected = lines(code).flatMap((line) => /(?:^|;)\s*\/\/=> ?(.*)$/.exec(line)?.[1] ?? []);
    expect(stdout === "" ? [] : lines(stdout.replace(/\n$/, ""))).toEqual(expected);
  });
});

test("the docs link only to what exists", () => {
  const broken = pages.flatMap(({ page, text }) =>
    [...text.replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, "").matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, path]) => !existsSync(new URL(path, new URL(page, root))))
      .map(([, path]) => `${page}: ${path}`),
  );
  expect(broken).toEqual([]);
});
