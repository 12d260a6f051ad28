#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { printable } from "../source/terminal-text.js";
import * as build from "./build.js";
import { CallError, causeOf } from "./call-error.js";
import * as check from "./check.js";
import * as disasm from "./disasm.js";
import * as evaluate from "./eval.js";
import { examples } from "./flags.js";
import * as fmt from "./fmt.js";
import * as lsp from "./lsp.js";
import { Exit, report, stderr, stdout } from "./output.js";
import * as repl from "./repl.js";
import * as run from "./run.js";
import * as test from "./test.js";

declare const PACKAGE_VERSION: string;

/** How long the host's own work, such as a log that is being written, may go on after the command's. */
const GRACE_MS = 1000;

const program = new Command("protocell")
  .description("Run, check, format, test and build Protocell scripts.")
  .version(PACKAGE_VERSION)
  .exitOverride()
  .configureOutput({
    writeOut: (text) => stdout.write(text),
    writeErr: (text) => stderr.write(text.replace(/[^\n]+/g, printable)),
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
for (const { register } of [run, evaluate, repl, check, fmt, test, disasm, build, lsp])
  register(program);

let finished = false;

// The host's own code can write with `console`, throw from a timer, or leave a Promise unsettled.
process.on("uncaughtException", (thrown) => {
  if ((thrown as NodeJS.ErrnoException | undefined)?.code === "EPIPE") stdout.fail(thrown);
  report(new CallError(`the host failed outside any call from a script: ${causeOf(thrown)}`));
  process.exit();
});
process.once("beforeExit", () => {
  if (!finished) report(new CallError("the host has a Promise that will never settle"));
});

/** Leaves once all is written, whatever timers or connections the host still holds. */
function leave(): void {
  finished = true;
  // A server goes on after its action has returned.
  if (program.args[0] === "lsp" && !process.exitCode) return;
  setTimeout(() => process.stdout.write("", () => process.exit()), GRACE_MS).unref();
}

program
  .parseAsync()
  .catch((thrown: unknown) => {
    if (!(thrown instanceof CommanderError)) report(thrown);
    else if (thrown.exitCode !== 0) process.exitCode = Exit.WrongCall;
  })
  .finally(leave);
