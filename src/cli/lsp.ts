import { Console } from "node:console";
import { readFileSync } from "node:fs";
import { type Command, Option } from "commander";
import type { Source } from "../source/source.js";
import { findScripts, sourceFrom } from "./files.js";
import { examples, type Flags, hostFlag } from "./flags.js";
import { loadRuntime } from "./host.js";
import { declaredInputs } from "./script-inputs.js";

export function register(program: Command): void {
  program
    .command("lsp")
    .description("serve an editor, over standard input and output")
    .addOption(hostFlag())
    .option("--stdio", "accepted, since editors pass it; there is no other transport")
    .addOption(new Option("--clientProcessId <id>", "end when this process does").hideHelp())
    .addHelpText("after", examples("protocell lsp --host host.js"))
    .action(serve);
}

async function serve(flags: Flags): Promise<void> {
  const output = reserveStandardOutput();
  const runtime = await loadRuntime(flags);
  const inputs = await declaredInputs(flags, runtime);
  const { createConnection, StreamMessageReader, StreamMessageWriter } = await import(
    "vscode-languageserver/node"
  );
  const { startLanguageServer } = await import("../lsp/index.js");
  const reader = new StreamMessageReader(process.stdin);
  const connection = createConnection(reader, new StreamMessageWriter(output));
  // The host may hold timers or connections, which must not outlive the editor.
  reader.onClose(() => process.exit());
  startLanguageServer(runtime, connection, { inputs, scripts });
}

/** Whatever the host prints would corrupt the protocol, so it goes to standard error instead. */
function reserveStandardOutput(): NodeJS.WritableStream {
  const { stdout, stderr } = process;
  globalThis.console = new Console(stderr);
  Object.defineProperty(process, "stdout", { value: stderr, configurable: true });
  return stdout;
}

/** A folder with no scripts, or a script that cannot be read, names nothing. */
function* scripts(folders: readonly string[]): Iterable<Source> {
  const orNone = <T>(find: () => T[]): T[] => {
    try {
      return find();
    } catch {
      return [];
    }
  };
  for (const path of folders.flatMap((folder) => orNone(() => findScripts([folder]))))
    yield* orNone(() => [sourceFrom(readFileSync(path), path)]);
}
