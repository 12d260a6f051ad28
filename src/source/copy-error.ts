import { ScriptError } from "./script-error.js";
import type { Origin } from "./source.js";

/**
 * An error that can be changed without touching `error`, with each of its spans put through `move`.
 * It keeps the class and the properties that a host gave it, and shares its `value` and `cause`.
 */
export function copyError<E extends ScriptError>(
  error: E,
  move: (origin: Origin) => Origin = (origin) => origin,
): E {
  const { code, reason, origin, cause } = error;
  const blank = new ScriptError(code, reason, "cause" in error ? { cause } : {});
  const copy: E = Object.setPrototypeOf(Object.assign(blank, error), Object.getPrototypeOf(error));
  copy.place(origin && move(origin));
  copy.labels = error.labels.map(({ origin, message }) => ({ origin: move(origin), message }));
  copy.trace = error.trace.map(({ name, origin }) => ({ name, origin: move(origin) }));
  copy.expected = error.expected?.slice();
  copy.stack = error.stack?.replace(error.message, () => copy.message);
  if (error.faults) copy.faults = error.faults.map((fault) => copyError(fault, move));
  return copy;
}
