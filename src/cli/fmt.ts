import type { Command } from "commander";
import { compileError } from "../source/script-error.js";
import { Source } from "../source/source.js";
import { decode, encode } from "./encoding.js";
import { findScripts, nameOf, readBytes, replaceFile, STDIN } from "./files.js";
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
    else replaceFile(path, encode({ ...file, text }));
    stdout.print(name);
  }
  if (errors.length > 0) throw compileError(errors);
}
