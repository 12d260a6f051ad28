import { Runtime } from "../runtime/runtime.js";

/** A host's slips, which are TypeErrors, so that none is taken for damaged bytes. */

export function checkRuntime(runtime: unknown): Runtime {
  if (runtime instanceof Runtime) return runtime;
  throw new TypeError("the first argument must be a Runtime, such as new Runtime()");
}

export function checkBytes(bytes: unknown, where: string): void {
  // Not `instanceof`: under some test runners a Buffer comes from another JavaScript realm.
  if (ArrayBuffer.isView(bytes) && Reflect.get(bytes, Symbol.toStringTag) === "Uint8Array") return;
  throw new TypeError(`${where} takes the bytes as a Uint8Array or a Buffer`);
}

/** For `checkOptions`, of an option that `runtime.contract` checks. */
export const HINTS = ["", () => true] as const;
