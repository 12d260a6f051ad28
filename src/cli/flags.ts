import { type Command, InvalidArgumentError, Option } from "commander";
import type { Tier } from "../runtime/tiers.js";

/** The flags that several commands share. */
export interface Flags {
  readonly host?: string | undefined;
  readonly input?: string | undefined;
  readonly tier?: Tier | undefined;
  readonly fuel?: number | undefined;
  readonly allocation?: number | undefined;
  readonly timeout?: number | undefined;
}

export function hostFlag(): Option {
  return new Option("--host <file>", "a module whose default export is the Runtime's options");
}

export function inputFlag(): Option {
  return new Option("--input <file>", "a JSON object of inputs, or - for standard input");
}

/** For a command that runs nothing, and so has no use for the values. */
export function inputNamesFlag(): Option {
  return new Option(
    "--input <file>",
    "a JSON object whose keys name inputs, or - for standard input",
  );
}

/** Adds `--tier` and the limits, for a command that runs scripts. */
export function withRunFlags(command: Command): Command {
  const tiers: Tier[] = ["auto", "compiled", "interpreted"];
  return command
    .addOption(
      new Option("--tier <tier>", "whether to generate JavaScript or to interpret").choices(tiers),
    )
    .option("--fuel <units>", "the most work that a run may do", limit)
    .option("--allocation <bytes>", "the most memory that a run may allocate", limit)
    .option("--timeout <ms>", "the most time that a run may take", limit);
}

function limit(text: string): number {
  const plain = text.replace(/(?<=\d)_(?=\d)/g, "");
  if (/^(\d+(\.\d+)?(e\+?\d+)?|Infinity)$/.test(plain)) return Number(plain);
  throw new InvalidArgumentError("Write a number, 0 or more, with no unit; or Infinity.");
}

/** The end of a command's `--help`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}
