import { ScriptError } from "../source/script-error.js";

/** What `work` gives, or `undefined` if it fails with a ScriptError. Any other error is a bug, and goes on. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof ScriptError) return undefined;
    throw thrown;
  }
}
