// Runs every engine on every workload, side by side, and prints the results as Markdown.
//
//   node race.js [--engines protocell,wasmoon] [--workloads fib,rule] [--chart FILE.svg]
//
// Each pair gets its own process, and each result is checked against plain JavaScript.
//
// An engine is a file in engines/, whose default export has:
//   ext      runs programs/<workload>.<ext>; left out by an engine that only evaluates rules
//   awaits   whether `main` may be async
//   rule     the rule in the engine's own syntax, over the variable `order`
//   open()   imports the library, which the cold start times, and gives
//              compile(expression) -> (order) => value
//              load(source, host)  -> { main(n), close() }, in a new context
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { chart } from "./lib/chart.js";
import { printTable, round } from "./lib/table.js";
import { targets } from "./lib/targets.js";
import { programFile, workloads } from "./lib/workloads.js";

const UNITS = { boundary: "ns", rule: "ns", cold: "ms", context: "µs" };
const COLD_RUNS = 9;
const QUICK_MS = 1500;
const MOST_SECONDS = 90;
/** They are a hundred times slower or more on whole programs, so they run those only when named. */
const SLOW = ["fengari", "sval"];

const text = { type: "string" };
const { values: flags } = parseArgs({ options: { engines: text, workloads: text, chart: text } });

function pick(list, all, what) {
  const unknown = list?.split(",").find((name) => !all.includes(name));
  if (unknown === undefined) return list?.split(",") ?? all;
  console.error(`unknown ${what} "${unknown}"; choose from ${all.join(", ")}`);
  process.exit(2);
}

const files = readdirSync(new URL("engines", import.meta.url)).map((file) => file.slice(0, -3));
const engines = [...new Set(["js", ...pick(flags.engines, files, "engine")])];
const names = pick(flags.workloads, Object.keys(workloads), "workload");

async function canRun(engine, name) {
  const { default: adapter } = await import(`./engines/${engine}.js`);
  const { kind, awaits } = workloads[name];
  if (kind === "rule" || kind === "cold") return true;
  if (
    (awaits && !adapter.awaits) ||
    (kind === "program" && !flags.engines && SLOW.includes(engine))
  )
    return false;
  return adapter.ext !== undefined && existsSync(programFile(name, adapter.ext));
}

function inChild(engine, name) {
  const file = fileURLToPath(new URL("lib/measure.js", import.meta.url));
  const child = spawnSync(process.execPath, [file, engine, name], {
    encoding: "utf8",
    timeout: MOST_SECONDS * 1000,
  });
  const { time, error } =
    child.status === 0 ? JSON.parse(child.stdout) : { error: child.error?.message ?? child.stderr };
  if (error === undefined) return time;
  console.error(`${name} on ${engine} failed: ${error}`);
  process.exitCode = 1;
}

/** times[workload][engine] */
const times = {};
for (const name of names) {
  times[name] = {};
  for (const engine of engines) {
    if (!(await canRun(engine, name))) continue;
    const started = performance.now();
    const runs = [inChild(engine, name)];
    // A shared machine is slow for seconds at a time, so whatever is quick to measure is repeated.
    const count = name === "cold" ? COLD_RUNS : performance.now() - started < QUICK_MS ? 3 : 1;
    while (runs.length < count) runs.push(inChild(engine, name));
    times[name][engine] = runs.sort((a, b) => a - b)[runs.length >> 1];
  }
  console.error(`measured ${name}`);
}

const programs = names.filter((name) => workloads[name].kind === "program");
const others = names.filter((name) => !programs.includes(name));
const ratio = (name, engine) => times[name][engine] / times[name].js;
// Over the programs that every engine can run, so that the means compare.
const common = programs.filter((name) => !workloads[name].awaits);
const mean = (engine) =>
  Math.exp(common.reduce((sum, name) => sum + Math.log(ratio(name, engine)), 0) / common.length);
const racers = engines
  .filter((engine) => engine !== "js" && mean(engine) > 0)
  .sort((a, b) => mean(a) - mean(b));

if (programs.length > 0) {
  printTable([
    ["Program", "JavaScript, ms", ...racers],
    ...programs.map((name) => [
      name,
      round(times[name].js),
      ...racers.map((engine) => round(ratio(name, engine), "×")),
    ]),
    ["geometric mean", "", ...racers.map((engine) => round(mean(engine), "×"))],
  ]);
}
if (others.length > 0) {
  printTable([
    ["Engine", ...others.map((name) => `${name}, ${UNITS[workloads[name].kind]}`)],
    ...engines.map((engine) => [engine, ...others.map((name) => round(times[name][engine]))]),
  ]);
}
if (!flags.engines && !flags.workloads) printTable(targets(times, programs, mean));
console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
if (flags.chart)
  writeFileSync(flags.chart, chart([["js", 1], ...racers.map((engine) => [engine, mean(engine)])]));
