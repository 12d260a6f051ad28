import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

const root = new URL("../../", import.meta.url);
const playground = new URL("../", import.meta.url);

/** Installs whatever is missing, and builds the package. It needs nothing but Node and npm. */
export function prepare() {
  // Installing at the root builds as well.
  run(existsSync(new URL("node_modules", root)) ? "npm run --silent build" : INSTALL, root);
  const changed = (path) =>
    statSync(new URL(path, playground), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") < changed("package-lock.json"))
    run(INSTALL, playground);
}

const INSTALL = "npm ci --include=dev --no-audit --no-fund";

function run(command, cwd) {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
