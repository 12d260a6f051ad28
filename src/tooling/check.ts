import { type InputSpec, Runtime } from "../runtime/runtime.js";
import { Source } from "../source/source.js";
import { quote } from "../source/wording.js";
import type { Diagnostic } from "./diagnostic.js";
import { Inspection } from "./inspection.js";

/** As for `runtime.compile`. */
export interface CheckOptions {
  /** What diagnostics call the script, and what its imports are resolved from. */
  readonly name?: string | undefined;
  /** A list of names, or a record of hints. */
  readonly inputs?: InputSpec | undefined;
}

/**
 * Finds a script's mistakes without running it, or any of the host's callbacks. An error is what
 * must fail if it is reached, and has the code and span that the run would give.
 */
export function check(
  runtime: Runtime,
  text: string | Source,
  options: CheckOptions = {},
): Diagnostic[] {
  if (!(runtime instanceof Runtime))
    throw new TypeError("check takes a Runtime, and then the text");
  const { name, inputs, ...others } = options;
  // One object of options may serve both this and `compile`.
  const [stray] = Object.keys(others).filter((key) => key !== "returns" && key !== "optimize");
  if (stray) throw new TypeError(`there is no option ${quote(stray)}; use name, inputs`);
  let source = text instanceof Source ? text : new Source(text, { name });
  if (name !== undefined && name !== source.name)
    source = new Source(source.text, { ...source, name });
  return new Inspection(runtime, source, runtime.contract({ inputs }).inputs).diagnostics();
}
