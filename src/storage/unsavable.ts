import type { Prototype } from "../protocol/prototype.js";
import { ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";

/** Why something cannot be saved. */
export interface Objection {
  /** The value, such as `a Socket`. */
  readonly what: string;
  readonly why: string;
  readonly help: string;
  readonly origin?: Origin | undefined;
  readonly cause?: unknown;
}

/** Is thrown by whatever writes an object, and becomes a ScriptError once the path is known. */
export class Unsavable {
  constructor(readonly objection: Objection) {}
}

export function refusal({ what, why, ...options }: Objection, path?: string): ScriptError {
  return new ScriptError(
    "BadImage",
    `cannot save ${what}${path ? ` at ${path}` : ""}: ${why}`,
    options,
  );
}

export function pendingPromise(origin: Origin | undefined): Objection {
  return {
    what: "a Task",
    why: "it waits for a Promise of the host's",
    help: "save once that has settled, or declare the call with defineEffect",
    origin,
  };
}

export function openResource({ identifier }: Prototype, origin: Origin | undefined): Objection {
  return {
    what: `a value of type ${identifier}`,
    why: "it is a resource, and still open",
    help: "close it before the script waits",
    origin,
  };
}
