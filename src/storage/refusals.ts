import { ScriptError } from "../source/script-error.js";
import { listOf } from "../source/wording.js";

/** The errors for bytes that cannot be opened. */

export const NEWER = "it may come from a newer release of Protocell; upgrade to open it";

export function badBlueprint(offset: number, reason: string, help?: string): ScriptError {
  return new ScriptError("BadBlueprint", `${reason}, at byte ${offset} of the blueprint`, { help });
}

export function badImage(offset: number, reason: string, help?: string): ScriptError {
  return new ScriptError("BadImage", `${reason}, at byte ${offset} of the image`, { help });
}

/** The error for an image that needs what the Runtime lacks. */
export function undeclared(names: readonly string[]): ScriptError {
  const reason = `this Runtime does not declare ${listOf(names, "and")}`;
  return new ScriptError("BadImage", reason, { help: 'add what is missing to "use"' });
}
