import { describe, expect, test } from "vitest";
import * as protocell from "../src/index.js";
import { runAnnotated } from "../src/testing/index.js";
import { annotatedScripts } from "./support/script-files.js";
import { scriptHost } from "./support/script-host.js";
import { tiers } from "./support/tiers.js";

describe.each(tiers)("%s", (_, runtimeFor) => {
  for (const { file, title, text } of annotatedScripts()) {
    test(`${file} ${title}`, async () => {
      const runtime = runtimeFor(scriptHost(protocell));
      const { failures } = await runAnnotated(runtime, text, { name: file });
      expect(failures.join("\n")).toBe("");
    });
  }
});
