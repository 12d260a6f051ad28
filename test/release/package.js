// npm run package: installs the package as its users will, and checks it.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("../..", import.meta.url));
const tool = (name) => join(root, "test/release/node_modules/.bin", name);
const scratch = mkdtempSync(join(tmpdir(), "protocell-"));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entries = Object.keys(exports)
  .filter((path) => path !== "./package.json")
  .map((path) => `protocell${path.slice(1)}`);

function check(name, work) {
  try {
    console.log(`ok   ${name}${work() ?? ""}`);
  } catch (error) {
    console.log(`FAIL ${name}\n${error.stdout ?? ""}${error.stderr ?? error.message}`);
    process.exitCode = 1;
  }
}

function expectThree(output) {
  if (output !== "3") throw new Error(`expected 3, but got ${output}`);
}

const THROUGH_A_BLUEPRINT = `const runtime = new Runtime();
console.log(fromBlueprint(runtime, toBlueprint(runtime.compile("1 + 2"))).run());`;
const FILES = {
  "package.json": '{ "private": true }',
  "import.mts": `${entries.map((entry, i) => `export * as entry${i} from "${entry}";`).join("\n")}
import { Runtime } from "protocell";
import { fromBlueprint, toBlueprint } from "protocell/storage";
${THROUGH_A_BLUEPRINT}`,
  "require.cjs": `${entries.map((entry) => `require("${entry}");`).join("\n")}
const { Runtime } = require("protocell");
const { fromBlueprint, toBlueprint } = require("protocell/storage");
${THROUGH_A_BLUEPRINT}`,
  "core.mjs":
    'export * from "protocell";\nimport { Runtime } from "protocell";\nconsole.log(new Runtime().eval("1 + 2"));',
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, module: "nodenext", target: "es2023", types: [] },
    files: ["import.mts"],
  }),
};

function tryInstalled(name, specifier, ...flags) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  check(
    `${name}: installs`,
    () => void run(folder, "npm", "install", "--no-audit", "--no-fund", ...flags, specifier),
  );
  check(
    `${name}: types`,
    () => void run(folder, process.execPath, join(root, "node_modules/typescript/bin/tsc")),
  );
  check(`${name}: import`, () => expectThree(run(folder, process.execPath, "import.mjs")));
  check(`${name}: require`, () => expectThree(run(folder, process.execPath, "require.cjs")));
  check(`${name}: the command`, () =>
    expectThree(run(folder, "npx", "--no", "protocell", "eval", "1 + 2")),
  );
  return folder;
}

const tarball = join(
  scratch,
  run(root, "npm", "pack", "--silent", "--pack-destination", scratch).split("\n").at(-1),
);
const folder = tryInstalled("tarball", tarball);
tryInstalled("git", `git+${pathToFileURL(root)}#${run(root, "git", "rev-parse", "HEAD")}`);

check("bundled for a browser", () => {
  const outfile = join(folder, "bundle.mjs");
  const { metafile } = buildSync({
    entryPoints: [join(folder, "core.mjs")],
    outfile,
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
  });
  expectThree(run(folder, process.execPath, outfile));
  const strays = Object.keys(metafile.inputs).filter((path) =>
    /node_modules\/(?!lru-cache|protocell\/dist\/(index|chunks))/.test(path),
  );
  if (strays.length > 0) throw new Error(`the core pulls in ${strays}`);
  return `: ${(gzipSync(readFileSync(outfile), { level: 9 }).length / 1000).toFixed(1)} KB gzipped`;
});
check("publint", () => void run(root, tool("publint"), "--strict", tarball));
// The package is ES modules alone, which Node can `require` from 20.19 on.
check(
  "arethetypeswrong",
  () => void run(root, tool("attw"), tarball, "--profile", "esm-only", "--no-definitely-typed"),
);
check("knip", () => void run(root, tool("knip")));
rmSync(scratch, { recursive: true });
