import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

const here = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const root = createRequire(here("../package.json"));

/** The page uses the built package through its exports, as anyone else's would. */
const builtPackage = {
  name: "protocell",
  setup(bundler) {
    bundler.onResolve({ filter: /^protocell(\/|$)/ }, ({ path }) => ({ path: root.resolve(path) }));
  },
};

/** Builds the static site in `dist/`. It gives the bundler, to serve from or to dispose of. */
export async function buildSite() {
  rmSync(here("dist"), { recursive: true, force: true });
  cpSync(here("public"), here("dist"), { recursive: true });
  const bundler = await context({
    entryPoints: ["page.ts", "page.css", "run-worker.ts", "server-worker.ts"].map((file) =>
      here(`src/${file}`),
    ),
    outdir: here("dist"),
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    loader: { ".cell": "text" },
    plugins: [builtPackage],
    logLevel: "warning",
  });
  try {
    await bundler.rebuild();
  } catch (error) {
    await bundler.dispose();
    throw error;
  }
  return bundler;
}

/** Serves the site to this machine alone. With no port, it takes the first free one from 8000. */
export async function serveSite(port) {
  const bundler = await buildSite();
  const served = await bundler.serve({ servedir: here("dist"), host: "127.0.0.1", port });
  return { url: `http://127.0.0.1:${served.port}/`, close: () => bundler.dispose() };
}
