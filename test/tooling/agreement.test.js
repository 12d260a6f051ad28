import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as protocell from "../../src/index.js";
import { readAnnotations } from "../../src/testing/annotations.js";
import { check } from "../../src/tooling/index.js";
import { generateProgram } from "../fuzz/generate.js";
import { fuzzDeclarations } from "../fuzz/host.js";
import { mutatedSource } from "../fuzz/mutate.js";
import { annotatedScripts } from "../support/script-files.js";
import { scriptHost } from "../support/script-host.js";

const { Runtime, Source } = protocell;
const PROGRAMS = Number(process.env.CHECK_PROGRAMS ?? 80);

const errorsIn = (runtime, text, name) =>
  check(runtime, text, { name }).filter(({ severity }) => severity === "error");
const placed = ({ code, origin }) => `${code} at ${origin} on ${origin?.text}`;

async function failureOfRun(runtime, text, name) {
  try {
    await runtime.compile(text, { name }).runAsync();
  } catch (error) {
    return error;
  }
}

const quiet = () => new Runtime({ ...scriptHost(protocell), print: () => {} });
const scripts = annotatedScripts().map((script) => ({
  ...script,
  fails: readAnnotations(new Source(script.text)).errors.length > 0,
}));

test("no passing script has an error", () => {
  const runtime = quiet();
  const passing = scripts.filter(({ fails }) => !fails);
  expect(passing.length).toBeGreaterThan(100);
  expect(passing.flatMap(({ text, file }) => errorsIn(runtime, text, file).map(placed))).toEqual(
    [],
  );
});

test("an error in a failing script has the code and span of the run", async () => {
  const runtime = quiet();
  const disagreements = [];
  let foreseen = 0;
  for (const { text, file } of scripts.filter(({ fails }) => fails)) {
    const errors = errorsIn(runtime, text, file).map(placed);
    if (errors.length === 0) continue;
    const failure = await failureOfRun(runtime, text, file);
    const faults = failure.diagnostics.map(placed);
    if (errors.join() !== faults.join()) disagreements.push({ errors, faults });
    if (failure.trace.length > 0) foreseen++;
  }
  expect(disagreements).toEqual([]);
  expect(foreseen).toBeGreaterThan(75);
});

test("no benchmark program has an error but for the host's names", () => {
  const folder = new URL("../../bench/programs/", import.meta.url);
  const runtime = new Runtime();
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".cell"))) {
    const errors = errorsIn(runtime, readFileSync(new URL(file, folder), "utf8"), file);
    expect(errors.filter(({ code }) => code !== "UnknownName").map(placed)).toEqual([]);
  }
});

function fuzzRuntime(print = () => {}) {
  const limits = { fuel: 200_000 };
  return new Runtime({ use: fuzzDeclarations(protocell), print, limits, seed: 1, onLeak() {} });
}

test("a generated program that runs cleanly has no error", async () => {
  let clean = 0;
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const runtime = fuzzRuntime();
    const text = generateProgram(seed, { host: seed % 2 === 0, faults: 0 });
    if (await failureOfRun(runtime, text)) continue;
    clean++;
    expect(errorsIn(runtime, text).map(placed), `seed ${seed}:\n${text}`).toEqual([]);
  }
  expect(clean).toBeGreaterThan(PROGRAMS / 3);
});

test("a run never gets past a line of a generated program that has an error", async () => {
  let foreseen = 0;
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const text = generateProgram(seed, { host: seed % 2 === 0, faults: 0.15 });
    const errors = errorsIn(fuzzRuntime(), text);
    if (errors.length === 0) continue;
    const failure = await failureOfRun(fuzzRuntime(), text);
    if (failure && errors.map(placed).includes(placed(failure))) foreseen++;
    const lines = text.split("\n");
    for (const { origin } of errors) {
      if (/^print\([^?{]*\)$/.test(lines[origin.line - 1].trim()))
        lines[origin.line - 1] += '; print("got past")';
    }
    const printed = [];
    await failureOfRun(
      fuzzRuntime((line) => printed.push(line)),
      lines.join("\n"),
    );
    expect(printed, `seed ${seed}:\n${lines.join("\n")}`).not.toContain("got past");
  }
  expect(foreseen).toBeGreaterThan(PROGRAMS / 10);
});

test("any text can be checked, and has all the faults of its compile", () => {
  const runtime = new Runtime();
  for (let seed = 0; seed < 3 * PROGRAMS; seed++) {
    const text = mutatedSource(seed);
    let faults = [];
    try {
      runtime.compile(text);
    } catch (error) {
      faults = error.diagnostics.map(placed);
    }
    expect(errorsIn(runtime, text).map(placed), text).toEqual(expect.arrayContaining(faults));
  }
});
