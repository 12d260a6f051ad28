// Builds dist/: one ES module for each entry point, over shared chunks, and the type declarations.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { withConstantBindings } from "./constant-bindings.js";
import { withCoreAsEntry } from "./core-entry.js";
import { writeDeclarations } from "./declarations.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

const entryPoints = { index: "src/index.ts", cli: "src/cli/main.ts" };
for (const path of Object.keys(manifest.exports)) {
  if (/^\.\/\w+$/.test(path)) entryPoints[path.slice(2)] = `src/${path.slice(2)}/index.ts`;
}

const INLINED = "lru-cache";
const NOTICE = `/*! Includes ${INLINED}, under https://blueoakcouncil.org/license/1.0.0 */\n`;
const mutable = new Set();
const roots = new Set(Object.values(entryPoints).map((path) => resolve(path)));
// What the command imports on demand is an entry point to the bundler too.
for (const name of readdirSync("src/cli", { recursive: true })) {
  const file = resolve("src/cli", name);
  const text = file.endsWith(".ts") ? readFileSync(file, "utf8") : "";
  for (const [, path] of text.matchAll(/\bimport\("(\..*?)\.js"\)/g))
    roots.add(resolve(dirname(file), `${path}.ts`));
}
const core = resolve(entryPoints.index);

/** Notes each top-level `let`, and has every entry point reach the whole core, which keeps that in one chunk. */
const sources = {
  name: "sources",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const text = readFileSync(path, "utf8");
      for (const [, name] of text.matchAll(/^(?:export )?let (\w+)/gm)) mutable.add(name);
      const tail = roots.has(path) && path !== core ? `\nimport ${JSON.stringify(core)};` : "";
      return { contents: text + tail, loader: "ts" };
    });
  },
};

const { outputFiles } = await build({
  entryPoints,
  outdir: "dist",
  chunkNames: "chunks/[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2023",
  // Finding and loading one more package would be a tenth of a cold start.
  external: ["node:*", ...Object.keys(manifest.dependencies).filter((name) => name !== INLINED)],
  conditions: ["browser"],
  define: { PACKAGE_VERSION: JSON.stringify(manifest.version) },
  plugins: [sources],
  write: false,
  logLevel: "warning",
});

rmSync("dist", { recursive: true, force: true });
const bundled = new Map(outputFiles.map(({ path, text }) => [path, text]));
for (const [path, text] of withCoreAsEntry(bundled, resolve("dist/index.js"))) {
  mkdirSync(dirname(path), { recursive: true });
  // Reading the text is half of a cold start.
  const { code } = await transform(withConstantBindings(text, mutable), {
    minify: true,
    format: "esm",
    lineLimit: 200,
  });
  // One character past ASCII would have an engine hold all the text in two bytes each.
  const ascii = code.replace(
    /[^\0-\x7f]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(path, (text.includes(`node_modules/${INLINED}/`) ? NOTICE : "") + ascii);
}
chmodSync("dist/cli.js", 0o755);

writeDeclarations(Object.values(manifest.exports).flatMap(({ types }) => types ?? []));
