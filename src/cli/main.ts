#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import * as disasm from "./disasm.js";
import * as evaluate from "./eval.js";
import { examples } from "./flags.js";
import { Exit, report, stderr, stdout } from "./output.js";
import * as run from "./run.js";

declare const PACKAGE_VERSION: string;

const program = new Command("protocell")
  .description("Run, test and build Protocell scripts.")
  .version(PACKAGE_VERSION)
  .exitOverride()
  .configureOutput({
    writeOut: (text) => stdout.write(text),
    writeErr: (text) => stderr.write(text),
  })
  .showHelpAfterError("(add --help for the usage)")
  .addHelpText(
    "after",
    examples(
      "protocell eval '1 + 2'",
      "protocell run pricing.cell --host host.js --input order.json",
      "protocell help run",
    ),
  );

// Each command imports its heavy parts only when it is called, so that the others start quickly.
for (const { register } of [run, evaluate, disasm]) register(program);

program.parseAsync().catch((thrown: unknown) => {
  if (!(thrown instanceof CommanderError)) report(thrown);
  else if (thrown.exitCode !== 0) process.exitCode = Exit.WrongCall;
});
