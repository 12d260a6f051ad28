// What each platform runs, against the build. It needs nothing of any one platform's.
import * as protocell from "../../dist/index.js";
import { fromBlueprint, loadImage, saveImage, toBlueprint } from "../../dist/storage.js";
import { runAnnotated } from "../../dist/testing.js";
import { scriptHost } from "../support/script-host.js";

const { defineEffect, Runtime, t } = protocell;

/** Gives a line for each failure. The hot loop is what makes `"auto"` try to generate code. */
export async function runSuite(scripts, tiers) {
  const failures = [];
  for (const tier of tiers) {
    const expect = (what, actual, expected) => {
      if (actual !== expected) failures.push(`${tier}: ${what} gave ${actual}, not ${expected}`);
    };
    const runtime = new Runtime({ tier, use: [defineEffect("ask", [], t.number)] });
    const codeOf = (text) => runtime.evalAsync(text).catch(({ code }) => code);
    expect(
      "a hot loop",
      runtime.eval("let n = 0; for i in 0..100_000 { n += i }; n"),
      4_999_950_000,
    );
    expect("an endless loop", await codeOf("loop {}"), "OutOfFuel");
    expect("endless recursion", await codeOf("fn f() { 1 + f() }; f()"), "StackOverflow");
    expect("deep recursion", await codeOf("fn f(n) { n == 0 ? 0 : 1 + f(n - 1) }; f(900)"), 900);
    expect("a blueprint", fromBlueprint(runtime, toBlueprint(runtime.compile("1 + 2"))).run(), 3);
    const resumed = loadImage(runtime, saveImage(runtime.compile("(await ask()) + 1").start()));
    resumed.answer(1, 4);
    expect("an image", resumed.result, 5);
    for (const { file, text } of scripts) {
      const result = await runAnnotated(new Runtime({ ...scriptHost(protocell), tier }), text, {
        name: file,
      });
      failures.push(...result.failures.map((failure) => `${tier}: ${failure}`));
    }
  }
  return failures;
}
