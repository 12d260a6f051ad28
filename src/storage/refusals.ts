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

/** Refuses a host's slip, such as text or an ArrayBuffer, before it is taken for damage. */
export function checkBytes(bytes: unknown, where: string): void {
  // Not `instanceof`: under some test runners a Buffer comes from another JavaScript realm.
  if (ArrayBuffer.isView(bytes) && (bytes as Uint8Array).BYTES_PER_ELEMENT === 1) return;
  throw new TypeError(`${where} takes the bytes as a Uint8Array or a Buffer`);
}

export function checkOptionNames(options: object, known: readonly string[], where: string): void {
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined)
    throw new TypeError(`${where} has no option "${stray}"; use ${known.join(", ")}`);
}

/** The error for an image that needs what the Runtime lacks. */
export function undeclared(names: readonly string[]): ScriptError {
  const reason = `this Runtime does not declare ${listOf(names, "and")}`;
  return new ScriptError("BadImage", reason, { help: 'add what is missing to "use"' });
}
