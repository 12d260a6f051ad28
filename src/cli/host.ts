import { accessSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Runtime, type RuntimeOptions } from "../runtime/runtime.js";
import { CallError, causeOf } from "./call-error.js";
import { fileResolver } from "./files.js";
import type { Flags } from "./flags.js";
import { stdout } from "./output.js";

/** The Runtime that the flags describe. Imports that the host does not resolve are files. */
export async function loadRuntime(flags: Flags): Promise<Runtime> {
  const { host, tier } = flags;
  const options = host === undefined ? {} : await importOptions(host);
  const limits = { ...options.limits };
  for (const name of ["fuel", "allocation", "timeout"] as const) {
    if (flags[name] !== undefined) limits[name] = flags[name];
  }
  const findFile = fileResolver();
  try {
    // The options are first checked as the host wrote them, since those below would hide a fault.
    if (host !== undefined) new Runtime(options);
    return new Runtime({
      ...options,
      limits,
      tier: tier ?? options.tier,
      print: options.print ?? ((line) => stdout.print(line)),
      resolve: (...request) => options.resolve?.(...request) ?? findFile(...request),
    });
  } catch (thrown) {
    const cause = causeOf(thrown);
    const help = cause.includes("not a declaration")
      ? "if it is one, the host imports another copy of protocell; run its own, with npx protocell"
      : undefined;
    throw new CallError(`the host ${host} exports wrong options: ${cause}`, help);
  }
}

async function importOptions(path: string): Promise<RuntimeOptions> {
  const url = pathToFileURL(resolve(path)).href;
  let exported: unknown;
  try {
    accessSync(path);
    if (statSync(path).isDirectory()) throw new Error("it is a folder");
  } catch (thrown) {
    throw new CallError(`cannot load the host ${path}: ${causeOf(thrown)}`);
  }
  try {
    exported = await (await import(url)).default;
  } catch (thrown) {
    throw loadFailure(path, url, thrown);
  }
  const plain = typeof exported === "object" && exported !== null && !Array.isArray(exported);
  if (plain && !(exported instanceof Runtime)) return exported as RuntimeOptions;
  throw new CallError(
    `the default export of the host ${path} must be the options for a Runtime`,
    "write export default { use: [/* types and functions */] }",
  );
}

function loadFailure(path: string, url: string, thrown: unknown): CallError {
  const { code, name, message, stack } = Object(thrown) as Partial<NodeJS.ErrnoException>;
  if (code === "ERR_UNKNOWN_FILE_EXTENSION") {
    return new CallError(
      `cannot load the host ${path}: this Node does not run files of that kind`,
      "name a .js or .mjs file; for TypeScript, compile it first, or set NODE_OPTIONS=--import=tsx",
    );
  }
  const line = /^:\d+/.exec(String(stack).split(url)[1] ?? "")?.[0] ?? "";
  const cause = thrown instanceof Error ? `${name}: ${message}` : String(thrown);
  return new CallError(`cannot load the host ${path}${line}: ${cause}`);
}
