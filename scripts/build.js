// Builds dist/: one ES module for each entry point, over shared chunks, and the type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

const entryPoints = { index: "src/index.ts", cli: "src/cli/main.ts" };
for (const path of Object.keys(manifest.exports)) {
  if (/^\.\/\w+$/.test(path)) entryPoints[path.slice(2)] = `src/${path.slice(2)}/index.ts`;
}

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints,
  outdir: "dist",
  chunkNames: "chunks/[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2023",
  packages: "external",
  define: { PACKAGE_VERSION: JSON.stringify(manifest.version) },
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);

const typescript = createRequire(import.meta.url).resolve("typescript/package.json");
execFileSync(process.execPath, [join(dirname(typescript), "bin/tsc")], { stdio: "inherit" });
