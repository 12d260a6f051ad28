import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Hint } from "../protocol/hint.js";
import { t } from "../protocol/t.js";
import type { InputSpec, Runtime } from "../runtime/runtime.js";
import { CallError, causeOf } from "./call-error.js";
import type { Flags } from "./flags.js";
import { readInputs } from "./inputs.js";

/** The inputs of the script at a path. */
type InputsFor = (path: string) => InputSpec | undefined;

/** What the host's `inputs` export says that its scripts get. The host must have been loaded. */
export async function declaredInputs({ host }: Flags, runtime: Runtime): Promise<InputsFor> {
  if (host === undefined) return () => undefined;
  const { inputs } = await import(pathToFileURL(resolve(host)).href);
  const inputsFor: InputsFor = (path) => {
    try {
      const declared = typeof inputs === "function" ? inputs(resolve(path)) : inputs;
      runtime.contract({ inputs: declared });
      return declared;
    } catch (thrown) {
      throw new CallError(`the host ${host} exports wrong inputs: ${causeOf(thrown)}`);
    }
  };
  if (typeof inputs !== "function") inputsFor("");
  return inputsFor;
}

/** For a command that runs nothing: the declared inputs, and with no type, the others in `--input`. */
export async function expectedInputs(
  flags: Flags,
  runtime: Runtime,
  scripts: readonly string[],
): Promise<(path: string) => Record<string, Hint>> {
  const declared = await declaredInputs(flags, runtime);
  const given = Object.keys(await readInputs(flags, scripts)).map((name) => [name, t.any] as const);
  return (path) =>
    Object.fromEntries([...given, ...runtime.contract({ inputs: declared(path) }).inputs]);
}
