import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { compileError } from "../source/script-error.js";
import { Source } from "../source/source.js";
import { CallError, causeOf } from "./call-error.js";
import { decode, encode } from "./encoding.js";
import { findScripts, nameOf, readBytes, STDIN } from "./files.js";
import { examples } from "./flags.js";
import { Exit, report, stdout } from "./output.js";

export function register(program: Command): void {
  program
    .command("fmt")
    .description("format scripts in place, and list those that changed")
    .argument("<paths...>", "scripts or folders, or - to go from standard input to standard output")
    .option(
      "--check",
      "change nothing: list the scripts that would change, and exit 1 if any would",
    )
    .addHelpText("after", examples("protocell fmt pricing.cell", "protocell fmt --check ."))
    .action(async (paths: string[], { check = false }: { readonly check?: boolean }) => {
      // One bad file is no reason to leave the others undone.
      for (const path of findScripts(paths)) await formatFile(path, check).catch(report);
    });
}

async function formatFile(path: string, check: boolean): Promise<void> {
  const { formatSource } = await import("../tooling/format/index.js");
  const name = nameOf(path);
  const file = decode(await readBytes(path), name);
  const { text, errors } = formatSource(new Source(file.text, { name }));
  // An editor that pipes its buffer through gets it back even if it has errors.
  if (path === STDIN && !check) stdout.write(encode({ ...file, text }));
  else if (text !== file.text) {
    if (check) process.exitCode ||= Exit.Fault;
    else replace(path, encode({ ...file, text }));
    stdout.print(name);
  }
  if (errors.length > 0) throw compileError(errors);
}

/** Writes beside the file and then renames, so that a full disk cannot cut a script short. */
function replace(path: string, bytes: Uint8Array): void {
  let draft: string | undefined;
  try {
    const real = realpathSync(path);
    accessSync(real, constants.W_OK);
    draft = join(dirname(real), `.${randomUUID()}.tmp`);
    writeFileSync(draft, bytes, { flag: "wx", mode: 0o600 });
    const { mode, uid, gid } = statSync(real);
    if (process.getuid?.() === 0) chownSync(draft, uid, gid);
    chmodSync(draft, mode);
    renameSync(draft, real);
  } catch (thrown) {
    if (draft) rmSync(draft, { force: true });
    throw new CallError(`cannot write ${path}: ${causeOf(thrown)}`);
  }
}
