import { ScriptError } from "../../source/script-error.js";
import { type Type, UNKNOWN } from "./type.js";

/** An operation that cannot succeed. Wording an error is dear, so it waits until it is reported. */
export class Failure {
  constructor(
    readonly error: () => ScriptError,
    /** Whether a host's guard is asked first, and may give another error instead. */
    readonly guarded = false,
  ) {}
}

/** What an operation gives, for operands of one concrete type each. */
export type Outcome = Type | Failure;

export const orUnknown = (outcome: Outcome): Type =>
  outcome instanceof Failure ? UNKNOWN : outcome;

/** The failure of a protocol function that is known to throw before it runs any overload. */
export function refusal(work: () => unknown): Failure {
  return new Failure(() => {
    try {
      work();
    } catch (thrown) {
      if (thrown instanceof ScriptError) return thrown;
      throw thrown;
    }
    throw new Error("the checker expected the protocol to refuse an operation");
  });
}
