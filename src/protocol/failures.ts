import { Part } from "../source/blame.js";
import { isStackOverflow } from "../source/call-stack.js";
import { fault } from "../source/fault.js";
import { ScriptError } from "../source/script-error.js";
import { allocate, exceeded, meter, overflow } from "../values/meter.js";
import { Size, type Value } from "../values/value.js";
import { ErrorValue } from "../values/wrappers.js";
import { running, type Session } from "./session.js";

/** How whatever is thrown becomes a ScriptError, and how that becomes a value in `catch`. */

const ENGINE_FULL =
  /^(Invalid (string|array|typed array) length|Array buffer allocation failed|(Map|Set) maximum size exceeded)/;
const LONGEST_MESSAGE = 1000;

/** Anything that is not a ScriptError came from the host's code, or from the engine's own limits. */
export function toScriptError(thrown: unknown): ScriptError {
  // Whatever the host made of a limit error on its way up, the limit is what ended the run.
  const { budget } = meter;
  if (budget?.fatal) return budget.fatal;
  if (thrown instanceof ScriptError) return thrown;
  if (isStackOverflow(thrown)) return overflow("calls went deeper than the engine's own stack");
  if (
    thrown instanceof RangeError &&
    ENGINE_FULL.test(thrown.message) &&
    budget?.limits.allocation === Infinity
  ) {
    return budget.end(
      exceeded("OutOfMemory", "made a value too large for the engine", "allocation"),
    );
  }
  return fault("Host", Part.Action, messageOf(thrown).slice(0, LONGEST_MESSAGE), { cause: thrown });
}

function messageOf(thrown: unknown): string {
  try {
    const text = Object(thrown) === thrown ? (thrown as Error).message : String(thrown);
    if (typeof text === "string" && text) return text;
  } catch {
    // It has a getter that throws too. `cause` still holds it.
  }
  return "the host's code failed";
}

const payloads = new WeakMap<ScriptError, { value: Value; session: Session }>();

/** The error for `throw value`. Its reason and `value` are filled in if it reaches the host. */
export function throwing(value: Value): ScriptError {
  return withPayload(fault("Thrown", Part.Action, "a value was thrown"), value);
}

export function withPayload(
  error: ScriptError,
  value: Value,
  session = running.session,
): ScriptError {
  payloads.set(error, { value, session });
  return error;
}

/** What a script of this instance threw, if the error is from a `throw`. */
export function payloadOf(error: ScriptError, session = running.session): Value | undefined {
  const payload = payloads.get(error);
  return payload?.session === session ? payload.value : undefined;
}

/** What `catch` gets. */
export function caught(error: ScriptError): Value {
  const value = payloadOf(error);
  if (value !== undefined) return value;
  const { code, reason, origin, trace } = error;
  allocate(64 * Size.object + Size.character * reason.length + 4 * Size.object * trace.length);
  return new ErrorValue(code, reason, origin?.line ?? null, origin?.column ?? null, error);
}
