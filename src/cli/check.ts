import type { Command } from "commander";
import { plural } from "../source/wording.js";
import type { Diagnostic } from "../tooling/diagnostic.js";
import { findScripts, readSource } from "./files.js";
import { examples, type Flags, hostFlag, inputNamesFlag } from "./flags.js";
import { loadRuntime } from "./host.js";
import { Exit, report, stderr, stdout } from "./output.js";
import { expectedInputs } from "./script-inputs.js";

interface CheckFlags extends Flags {
  readonly json?: boolean;
  readonly strict?: boolean;
}

export function register(program: Command): void {
  program
    .command("check")
    .description("find mistakes in scripts, without running them")
    .argument("<paths...>", "scripts or folders, or - for standard input")
    .addOption(hostFlag())
    .addOption(inputNamesFlag())
    .option("--json", "print the diagnostics as a JSON array")
    .option("--strict", "exit 1 for a warning too")
    .addHelpText(
      "after",
      examples("protocell check pricing.cell --host host.js", "protocell check --json ."),
    )
    .action(checkFiles);
}

async function checkFiles(paths: string[], flags: CheckFlags): Promise<void> {
  const { check } = await import("../tooling/check.js");
  const runtime = await loadRuntime(flags);
  const inputsFor = await expectedInputs(flags, runtime, paths);
  // A script that several others import has its errors found once for each of them.
  const found = new Map<string, Diagnostic>();
  for (const path of findScripts(paths)) {
    const source = await readSource(path).catch(report);
    if (!source) continue;
    for (const each of check(runtime, source, { inputs: inputsFor(path) }))
      found.set(`${each.origin} ${each.code} ${each.reason}`, each);
  }
  const diagnostics = [...found.values()];
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if ((flags.strict ? diagnostics.length : errors) > 0) process.exitCode ||= Exit.Fault;
  if (flags.json) return stdout.print(JSON.stringify(diagnostics, undefined, 2));
  if (diagnostics.length === 0) return;
  for (const each of diagnostics) stderr.write(`${each.render({ color: stderr.color })}\n\n`);
  stderr.write(`${plural(errors, "error")}, ${plural(diagnostics.length - errors, "warning")}\n`);
}
