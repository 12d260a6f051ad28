// Builds dist/: one ES module for each entry point, over shared chunks, and the type declarations.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { withConstantBindings } from "./constant-bindings.js";
import { writeDeclarations } from "./declarations.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

const entryPoints = { index: "src/index.ts", cli: "src/cli/main.ts" };
for (const path of Object.keys(manifest.exports)) {
  if (/^\.\/\w+$/.test(path)) entryPoints[path.slice(2)] = `src/${path.slice(2)}/index.ts`;
}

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
  packages: "external",
  define: { PACKAGE_VERSION: JSON.stringify(manifest.version) },
  plugins: [sources],
  write: false,
  logLevel: "warning",
});

rmSync("dist", { recursive: true, force: true });
for (const { path, text } of outputFiles) {
  mkdirSync(dirname(path), { recursive: true });
  // Reading the text is half of a cold start. Names stay, for stacks and for `console.log`.
  const { code } = await transform(withConstantBindings(text, mutable), {
    minifyWhitespace: true,
    minifySyntax: true,
    format: "esm",
    lineLimit: 200,
  });
  writeFileSync(path, code);
}
chmodSync("dist/cli.js", 0o755);

writeDeclarations(Object.values(manifest.exports).flatMap(({ types }) => types ?? []));
