import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const DIST = new URL("../../dist/", import.meta.url);
export const CLI = fileURLToPath(new URL("cli.js", DIST));

/** Gives a function that makes a folder of files, in which the built command can be run. */
export function sandboxes() {
  const root = mkdtempSync(join(tmpdir(), "protocell-"));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return (files = {}) => new Sandbox(mkdtempSync(join(root, "case-")), files);
}

class Sandbox {
  constructor(folder, files) {
    this.folder = folder;
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  write(name, content) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), content);
  }

  read(name, encoding = "utf8") {
    return readFileSync(join(this.folder, name), encoding);
  }

  protocell(args, options) {
    return this.node([CLI, ...args], options);
  }

  /** `started` is given the child process. */
  node(args, { input = "", env, started } = {}) {
    const child = spawn(process.execPath, args, {
      cwd: this.folder,
      env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env },
    });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    child.stdin.on("error", () => {}).end(input);
    started?.(child);
    return new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  }
}

/** A `--host` module, with the package's exports in scope. */
export function hostModule(options) {
  return `import { defineEffect, defineFunction, defineType, Runtime, t } from "${DIST}index.js";
export default ${options};`;
}

export const printed = (stdout) => ({ status: 0, stdout, stderr: "" });
export const refused = (stderr) => ({ status: 2, stdout: "", stderr });
