// npm run platforms: runs the annotated scripts against the build, on each platform.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { annotatedScripts } from "../support/script-files.js";
import { inChromium } from "./chromium.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = here("../../.cache/platforms/");
const ALL = ["interpreted", "compiled", "auto"];
const WITHOUT_EVAL = ["interpreted", "auto"];

const scripts = annotatedScripts();
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}scripts.js`, `export default ${JSON.stringify(scripts)};`);

/** Writes a module in which `run(tiers)` gives the failures, and with `bundle`, makes it stand alone. */
function entry(name, body, bundle = false) {
  const file = `${folder}${name}.js`;
  const contents = `import { runSuite } from "../../test/release/suite.js";
import scripts from "./scripts.js";
const run = (tiers) => runSuite(scripts, tiers);
${body}`;
  if (bundle)
    buildSync({
      stdin: { contents, resolveDir: folder },
      outfile: file,
      bundle,
      minify: true,
      format: "esm",
    });
  else writeFileSync(file, contents);
  return file;
}

const printing = (tiers) =>
  `console.log("report:", JSON.stringify(await run(${JSON.stringify(tiers)})));`;

function inChild(command, ...args) {
  const { stdout, stderr, error } = spawnSync(command, args, {
    cwd: folder,
    encoding: "utf8",
    timeout: 300_000,
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
  });
  const report = /report: (\[.*\])/.exec(`${stdout}${stderr}`);
  return report ? JSON.parse(report[1]) : [error?.message ?? stderr];
}

function inWorkerd() {
  entry("worker", `export default { async test() { ${printing(WITHOUT_EVAL)} } };`, true);
  const worker =
    '(modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2025-01-01")';
  const config = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [(name = "main", worker = ${worker})]);`;
  writeFileSync(`${folder}worker.capnp`, config);
  return inChild(here("node_modules/.bin/workerd"), "test", "worker.capnp");
}

async function inPage(strict) {
  const body = `let reports = 0;
addEventListener("securitypolicyviolation", () => reports++);
const reportsSoFar = () => new Promise((resolve) => setTimeout(() => resolve(reports), 200));
const failures = await run(["interpreted"]);
const whenInterpreted = await reportsSoFar();
failures.push(...(await run(${JSON.stringify(strict ? ["auto"] : ["compiled", "auto"])})));
console.log(JSON.stringify({ failures, whenInterpreted, inAll: await reportsSoFar() }));`;
  const { failures, whenInterpreted, inAll } = await inChromium(entry("page", body, true), {
    strict,
  });
  if (whenInterpreted > 0) failures.push("the interpreted tier tried to generate code");
  if (strict && inAll === 0) failures.push("the policy was not in force");
  return failures;
}

const platforms = {
  Node: () => inChild(process.execPath, entry("all", printing(ALL))),
  "Node, with eval forbidden": () =>
    inChild(
      process.execPath,
      "--disallow-code-generation-from-strings",
      entry("strict", printing(WITHOUT_EVAL)),
    ),
  Bun: () => inChild(here("node_modules/.bin/bun"), "--no-install", entry("all", printing(ALL))),
  Deno: () =>
    inChild(
      here("node_modules/.bin/deno"),
      "run",
      "--no-lock",
      "--cached-only",
      "--allow-read",
      entry("all", printing(ALL)),
    ),
  workerd: inWorkerd,
  Chromium: () => inPage(false),
  "Chromium, with a strict policy": () => inPage(true),
};

for (const [name, run] of Object.entries(platforms)) {
  const failures = await run();
  console.log(
    `${failures.length === 0 ? "ok  " : "FAIL"} ${name}: ${scripts.length} scripts, ${failures.length} failures`,
  );
  for (const failure of failures.slice(0, 10)) console.log(failure);
  if (failures.length > 0) process.exitCode = 1;
}
