import { inspect } from "node:util";
import { expect, test } from "vitest";
import { Runtime } from "../../dist/index.js";
import { failureOf } from "../support/tiers.js";

test("the built package's objects show in a console by name, and without their insides", () => {
  const runtime = new Runtime();
  const script = runtime.compile("1", { name: "one.cell" });
  const error = failureOf(() => runtime.eval("zz"));
  const shown = [runtime.cell(1), runtime.type("Map"), script, script.start(), error.origin];
  expect(shown.map((each) => inspect(each))).toEqual([
    "[Cell Number]",
    "[Prototype Map]",
    "[Script one.cell]",
    "[Instance one.cell, done]",
    "[Origin script:1:1]",
  ]);
  expect(inspect(error)).toMatch(/^ScriptError: script:1:1: /);
});
