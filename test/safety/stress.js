// npm run stress -- [part of a name]
// Runs each runaway script under the default limits, in its own process with a 1 GiB heap.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { runaways } from "./runaways.js";

const MOST_SECONDS = 5;
const LIMITS = ["OutOfFuel", "OutOfMemory", "StackOverflow"];

function inChild(flags, file, ...args) {
  const path = fileURLToPath(new URL(file, import.meta.url));
  const child = spawnSync(process.execPath, [...flags, path, ...args], {
    encoding: "utf8",
    timeout: 120_000,
  });
  return child.status === 0
    ? JSON.parse(child.stdout)
    : { ending: `exit ${child.status ?? child.signal}` };
}

const only = new RegExp(process.argv[2] ?? "");
let failures = 0;
function report(name, passed, detail) {
  if (!passed) failures++;
  console.log(`${passed ? "ok  " : "FAIL"} ${name.padEnd(40)} ${detail}`);
}

for (const name of Object.keys(runaways).filter((each) => only.test(each))) {
  const runs = ["interpreted", "compiled"].map((tier) =>
    inChild(["--max-old-space-size=1024"], "run-away.js", name, tier),
  );
  const passed = runs.every(
    ({ ending, seconds, after }) =>
      LIMITS.includes(ending) && seconds < MOST_SECONDS && after === 2,
  );
  report(
    name,
    passed,
    runs.map(({ ending, seconds }) => `${ending} in ${seconds?.toFixed(1)} s`).join(", "),
  );
}
for (const name of ["a million runs", "many compiles"].filter((each) => only.test(each))) {
  const { early, late } = inChild(["--expose-gc"], "heap-growth.js", name);
  report(
    name,
    late - early < 2,
    `heap ${early?.toFixed(1)} MiB a fifth of the way, ${late?.toFixed(1)} MiB at the end`,
  );
}
process.exitCode = failures > 0 ? 1 : 0;
