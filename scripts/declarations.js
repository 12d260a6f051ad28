import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Writes the type declarations that `entries` reach. Those of the internal modules are left out. */
export function writeDeclarations(entries) {
  const typescript = createRequire(import.meta.url).resolve("typescript/package.json");
  execFileSync(process.execPath, [join(dirname(typescript), "bin/tsc")], { stdio: "inherit" });

  const reached = new Map(entries.map((path) => [join(path), ""]));
  for (const path of reached.keys()) {
    const text = readFileSync(path, "utf8");
    reached.set(path, text);
    for (const [, module] of text.matchAll(/(?:from |import ?\(?)"(\.[^"]*)\.js"/g)) {
      const next = join(dirname(path), `${module}.d.ts`);
      if (!reached.has(next)) reached.set(next, "");
    }
  }
  rmSync("dist/types", { recursive: true });
  for (const [path, text] of reached) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
