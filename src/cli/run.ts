import type { Command } from "commander";
import { execute, shown } from "./execute.js";
import { examples, type Flags, hostFlag, inputFlag, withRunFlags } from "./flags.js";
import { loadRuntime } from "./host.js";
import { readInputs } from "./inputs.js";
import { loadScript } from "./load-script.js";

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("run a script, and print its result")
    .argument("<file>", "a script or a blueprint, or - for standard input")
    .addOption(hostFlag())
    .addOption(inputFlag())
    .addHelpText(
      "after",
      examples(
        "protocell run pricing.cell --host host.js --input order.json",
        "protocell run search.cell --fuel Infinity --timeout 5000",
        "echo 'print(6 * 7)' | protocell run -",
      ),
    );
  withRunFlags(command).action(async (file: string, flags: Flags) => {
    const runtime = await loadRuntime(flags);
    const inputs = await readInputs(flags, [file]);
    const options = { inputs: Object.keys(inputs), returns: shown };
    await execute(await loadScript(runtime, file, options), inputs);
  });
}
