import type { CompileOptions, Runtime } from "../runtime/runtime.js";
import type { Script } from "../runtime/script.js";
import { CallError } from "./call-error.js";
import { isStored } from "./encoding.js";
import { nameOf, readBytes, sourceFrom } from "./files.js";

type LoadOptions = Omit<CompileOptions<string[]>, "name">;

/** Compiles the script in a file, or opens the blueprint in it. */
export async function loadScript(
  runtime: Runtime,
  path: string,
  options: LoadOptions,
): Promise<Script> {
  const bytes = await readBytes(path);
  if (!isStored(bytes)) return runtime.compile(sourceFrom(bytes, nameOf(path)), options);
  if (options.optimize === false) {
    throw new CallError(
      `--raw needs a script, and ${nameOf(path)} is a blueprint, which is compiled already`,
    );
  }
  const { fromBlueprint } = await import("../storage/index.js");
  // A blueprint knows its inputs' names. One that is not given is reported when it runs.
  return fromBlueprint(runtime, bytes, { returns: options.returns });
}
