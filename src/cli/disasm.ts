import type { Command } from "commander";
import { examples, type Flags, hostFlag, inputNamesFlag } from "./flags.js";
import { loadRuntime } from "./host.js";
import { loadScript } from "./load-script.js";
import { stdout } from "./output.js";
import { expectedInputs } from "./script-inputs.js";

export function register(program: Command): void {
  program
    .command("disasm")
    .description("print a script's bytecode")
    .argument("<file>", "a script or a blueprint, or - for standard input")
    .addOption(hostFlag())
    .addOption(inputNamesFlag())
    .option("--raw", "skip the optimiser")
    .addHelpText("after", examples("protocell disasm fib.cell", "protocell disasm --raw fib.cell"))
    .action(async (file: string, flags: Flags & { readonly raw?: boolean }) => {
      const runtime = await loadRuntime(flags);
      const inputsFor = await expectedInputs(flags, runtime, [file]);
      const inputs = Object.keys(inputsFor(file));
      const script = await loadScript(runtime, file, { inputs, optimize: !flags.raw });
      stdout.print(script.program.disassemble().replace(/\n$/, ""));
    });
}
