import type { Command } from "commander";
import { Source } from "../source/source.js";
import { printable } from "../source/terminal-text.js";
import { execute, shown } from "./execute.js";
import { readSource, STDIN } from "./files.js";
import { examples, type Flags, hostFlag, inputFlag, withRunFlags } from "./flags.js";
import { loadRuntime } from "./host.js";
import { readInputs } from "./inputs.js";

export function register(program: Command): void {
  const command = program
    .command("eval")
    .description("run the given text, and print its result")
    .argument("<text>", "a script, or - for standard input")
    // A script may start with a minus sign, so what is an option is settled below.
    .allowUnknownOption()
    .allowExcessArguments()
    .addOption(hostFlag())
    .addOption(inputFlag())
    .addHelpText(
      "after",
      examples(
        "protocell eval '[3, 1, 2].sort()'",
        "protocell eval 'orders.map(o => o.total).sum()' --input orders.json",
      ),
    );
  withRunFlags(command).action(async (text: string, flags: Flags) => {
    const unknown = command.args.find((arg) => /^--[a-z]/.test(arg));
    if (unknown) command.error(`error: unknown option '${printable(unknown)}'`);
    if (command.args.length > 1) command.error("error: put the whole script in one pair of quotes");
    const runtime = await loadRuntime(flags);
    const inputs = await readInputs(flags, [text]);
    const source = text === STDIN ? await readSource(text) : new Source(text, { name: "<eval>" });
    await execute(runtime.compile(source, { inputs: Object.keys(inputs), returns: shown }), inputs);
  });
}
