import { expect, test } from "vitest";
import { Runtime } from "../../dist/index.js";
import { matchers } from "../../dist/testing.js";

const runtime = new Runtime();
const failing = () => runtime.eval('\n1 + "a"');
const right = { code: "TypeMismatch", text: '"a"', line: 2, column: 5 };

test("passes on the right code and span, from a call or a Promise", async () => {
  expect(failing).toThrowAt(right);
  expect(failing).toThrowAt({ text: '"a"' });
  await expect(runtime.evalAsync("zz")).rejects.toThrowAt({ code: "UnknownName" });
});

test.each([{ code: "Syntax" }, { text: "1" }, { line: 1 }, { column: 4 }])(
  "fails on %j",
  (wrong) => {
    expect(() => expect(failing).toThrowAt({ ...right, ...wrong })).toThrow("is not as expected");
    expect(failing).not.toThrowAt({ ...right, ...wrong });
  },
);

test("shows only what differs, and then the error", () => {
  expect(matchers.toThrowAt(failing, { ...right, text: "1" }).message()).toMatch(
    /\n\n- text: "1"\n\+ text: "\\"a\\""\n\nerror\[TypeMismatch\].*\^\^\^/s,
  );
});

test.each([
  [() => 1, "nothing was thrown"],
  [() => runtime.evalAsync("zz"), "rejects.toThrowAt"],
  [new Promise(() => {}), "rejects.toThrowAt"],
  [() => JSON.parse("{"), "but got SyntaxError"],
  [Object.create(null), "but got an object"],
])("says what happened instead: %#", (work, message) => {
  const verdict = matchers.toThrowAt(work, {});
  expect([verdict.pass, verdict.message()]).toEqual([false, expect.stringContaining(message)]);
});

test("refuses an expectation that would check nothing", () => {
  expect(() => matchers.toThrowAt(failing, { lien: 2 })).toThrow("but not lien");
  expect(() => matchers.toThrowAt(failing, "Syntax")).toThrow("takes an object");
});
