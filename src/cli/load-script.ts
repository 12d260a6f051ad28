import type { CompileOptions, Runtime } from "../runtime/runtime.js";
import type { Script } from "../runtime/script.js";
import { nameOf, readBytes, sourceFrom } from "./files.js";

export type LoadOptions = Omit<CompileOptions<string[]>, "name">;

/** Compiles the script in a file. */
export async function loadScript(
  runtime: Runtime,
  path: string,
  options: LoadOptions,
): Promise<Script> {
  return runtime.compile(sourceFrom(await readBytes(path), nameOf(path)), options);
}
