import { describe, expect, test } from "vitest";
import { failureOf, tiers } from "../support/tiers.js";
import { mistakes } from "./mistakes.js";

describe.each(Object.entries(mistakes))("a newcomer from %s", (origin, scripts) => {
  const page = (runtime) =>
    Object.entries(scripts)
      .map(([title, text]) => {
        const { diagnostics } = failureOf(() => runtime.eval(text));
        return `# ${title}\n\n${diagnostics.map((fault) => fault.render()).join("\n\n")}\n`;
      })
      .join("\n");

  test("reads these messages, in every tier", async () => {
    const [first, ...others] = tiers.map(([, runtimeFor]) => page(runtimeFor({ print() {} })));
    await expect(first).toMatchFileSnapshot(`mistakes/${origin}.txt`);
    for (const other of others) expect(other).toBe(first);
  });
});
