import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import type { Command } from "commander";
import type { Script } from "../runtime/script.js";
import { CallError } from "./call-error.js";
import { readBytes, STDIN, writeFile } from "./files.js";
import { examples, type Flags, hostFlag, inputNamesFlag } from "./flags.js";
import { loadRuntime } from "./host.js";
import { loadScript } from "./load-script.js";
import { stdout } from "./output.js";
import { expectedInputs } from "./script-inputs.js";

interface BuildFlags extends Flags {
  readonly module?: boolean;
  readonly output?: string;
}

export function register(program: Command): void {
  program
    .command("build")
    .description("compile a script and its imports to a blueprint, or to an ES module")
    .argument("<file>", "a script or a blueprint, or - for standard input")
    .addOption(hostFlag())
    .addOption(inputNamesFlag())
    .option("--module", "write an ES module and its source map")
    .option(
      "-o, --output <file>",
      "where to write, or - for standard output (default: beside the script)",
    )
    .addHelpText(
      "after",
      examples(
        "protocell build pricing.cell --host host.js --input order.json",
        "protocell build --module pricing.cell -o public/pricing.js",
      ),
    )
    .action(build);
}

async function build(file: string, flags: BuildFlags): Promise<void> {
  const runtime = await loadRuntime(flags);
  const inputsFor = await expectedInputs(flags, runtime, [file]);
  const inputs = Object.keys(inputsFor(file));
  const script = await loadScript(runtime, file, { inputs });
  const extension = flags.module ? ".mjs" : ".blueprint";
  const { output = file === STDIN ? STDIN : file.replace(/\.(cell|blueprint)$/, "") + extension } =
    flags;
  const read = [
    file,
    flags.host,
    flags.input,
    ...script.program.data.sources.map(({ name }) => name),
  ];
  if (output !== STDIN && read.some((path) => path !== undefined && isSameFile(path, output))) {
    throw new CallError(
      `the build would overwrite ${output}, which it reads`,
      "name another file with --output",
    );
  }
  if (flags.module) await writeModule(script, output, flags.output !== undefined);
  else await writeBlueprint(script, output);
}

function isSameFile(a: string, b: string): boolean {
  return existsSync(a) && existsSync(b) && realpathSync(a) === realpathSync(b);
}

async function writeBlueprint(script: Script, output: string): Promise<void> {
  const { toBlueprint } = await import("../storage/index.js");
  const bytes = toBlueprint(script);
  if (output !== STDIN) {
    writeFile(output, bytes);
    stdout.print(`wrote ${output}`);
  } else if (stdout.terminal) {
    throw new CallError("a blueprint is not text", "name a file with --output, or use a pipe");
  } else stdout.write(bytes);
}

/** Unless the user has `chosen` the name, only an earlier build is replaced. */
async function writeModule(script: Script, output: string, chosen: boolean): Promise<void> {
  const { emitModule } = await import("../sourcemap/index.js");
  const { nameOf, urlOf } = await import("../sourcemap/source-map.js");
  const { code, map } = emitModule(script);
  const linked = (url: string): string => `${code}//# sourceMappingURL=${url}\n`;
  if (output === STDIN) {
    const data = Buffer.from(JSON.stringify(map)).toString("base64");
    return stdout.write(linked(`data:application/json;base64,${data}`));
  }
  const heading = code.slice(0, code.indexOf("\n"));
  if (!chosen && existsSync(output) && !Buffer.from(await readBytes(output)).includes(heading)) {
    throw new CallError(
      `${output} exists, and no build wrote it`,
      "name the file to write with --output",
    );
  }
  // A reader looks for the sources from where the map is.
  const sources = map.sources.map((url) =>
    urlOf(relative(dirname(output), resolve(nameOf(url))).replaceAll(sep, "/")),
  );
  const file = basename(output);
  writeFile(output, linked(encodeURIComponent(`${file}.map`)));
  writeFile(`${output}.map`, JSON.stringify({ ...map, file, sources }));
  stdout.print(`wrote ${output} and ${output}.map`);
}
