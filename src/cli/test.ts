import type { Command } from "commander";
import type { Runtime } from "../runtime/runtime.js";
import { printable } from "../source/terminal-text.js";
import { CallError } from "./call-error.js";
import { findScripts, nameOf, readSource } from "./files.js";
import { examples, type Flags, hostFlag, withRunFlags } from "./flags.js";
import { loadRuntime } from "./host.js";
import { Exit, report, stdout } from "./output.js";

interface TestFlags extends Flags {
  readonly split?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("test")
    .description("run annotated scripts, and check what they print and where they fail")
    .argument("[paths...]", "scripts or folders, or - for standard input", ["."])
    .addOption(hostFlag())
    .option("--split", "start a new script at each line that begins with // ---")
    .addHelpText(
      "after",
      examples(
        "protocell test tests/ --host host.js",
        "protocell test rules.cell --tier interpreted",
        "echo 'print(1 + 2) //=> 3' | protocell test -",
      ),
    );
  withRunFlags(command).action(testFiles);
}

async function testFiles(paths: string[], flags: TestFlags): Promise<void> {
  const runtime = await loadRuntime(flags);
  const files = findScripts(paths);
  let passes = 0;
  for (const file of files) {
    const failures = await failuresOf(runtime, file, flags.split === true);
    const passed = failures?.length === 0;
    if (passed) passes++;
    else process.exitCode ||= Exit.Fault;
    const verdict = passed ? stdout.paint("32", "ok  ") : stdout.paint("1;31", "FAIL");
    stdout.write(`${verdict} ${printable(nameOf(file))}\n`);
    for (const failure of failures ?? []) stdout.write(`${failure.replace(/^/gm, "     ")}\n`);
  }
  stdout.write(`\n${passes} passed, ${files.length - passes} failed\n`);
}

/** A file that cannot be read is reported, gives `undefined`, and does not stop the others. */
async function failuresOf(
  runtime: Runtime,
  file: string,
  split: boolean,
): Promise<string[] | undefined> {
  const { runAnnotated } = await import("../testing/index.js");
  try {
    const { text, name } = await readSource(file);
    const failures: string[] = [];
    for (const part of split ? partsOf(text) : [text]) {
      failures.push(...(await runAnnotated(runtime, part, { name })).failures);
    }
    return failures;
  } catch (thrown) {
    if (!(thrown instanceof CallError)) throw thrown;
    report(thrown);
    return undefined;
  }
}

/** Blank lines keep each part at its place in the file. */
function partsOf(text: string): string[] {
  let linesBefore = 0;
  return text.split(/^(?=\/\/ ---)/m).map((part) => {
    const placed = "\n".repeat(linesBefore) + part;
    linesBefore += part.match(/\r\n?|\n/g)?.length ?? 0;
    return placed;
  });
}
