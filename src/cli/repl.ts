import type { Command } from "commander";
import { CallError } from "./call-error.js";
import { STDIN } from "./files.js";
import { examples, type Flags, hostFlag, inputFlag, withRunFlags } from "./flags.js";
import { loadRuntime } from "./host.js";
import { readInputs } from "./inputs.js";

export function register(program: Command): void {
  const command = program
    .command("repl")
    .description("run entries one at a time, keeping their variables")
    .addOption(hostFlag())
    .addOption(inputFlag())
    .addHelpText(
      "after",
      examples("protocell repl", "protocell repl --host host.js --input order.json"),
    );
  withRunFlags(command).action(async (flags: Flags) => {
    if (flags.input === STDIN) {
      throw new CallError("the entries and --input cannot both come from standard input");
    }
    const { converse } = await import("./repl/converse.js");
    await converse(await loadRuntime(flags), await readInputs(flags), program.version() ?? "");
  });
}
