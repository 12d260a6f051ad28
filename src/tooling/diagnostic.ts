import { type ErrorCode, type Label, type ScriptError, stackless } from "../source/script-error.js";
import type { Origin } from "../source/source.js";

/** What the checker warns of, though the script may run. */
export type WarningCode = "UnusedName" | "Unreachable" | "MissingVariant";

/** A mistake that `check` found. */
export class Diagnostic {
  /** For an error, the code that the run would give. */
  readonly code: ErrorCode | WarningCode;
  /** An error must fail if it is reached. A script with only warnings may run to its end. */
  readonly severity: "error" | "warning";
  /** What is wrong, without the position. */
  readonly reason: string;
  /** The characters at fault. */
  readonly origin: Origin;
  /** What to do about it. */
  readonly help: string | undefined;
  /** Other places that bear on it, such as the operands of an operator. */
  readonly labels: readonly Label[];
  readonly #error: ScriptError;

  /** @internal */
  constructor(severity: Diagnostic["severity"], error: ScriptError) {
    this.code = error.code;
    this.severity = severity;
    this.reason = error.reason;
    this.origin = error.origin as Origin;
    this.help = error.help;
    this.labels = error.labels;
    this.#error = error;
  }

  /** As a compiler would print it: the source line, carets, labels and help. */
  render({ color = false }: { readonly color?: boolean } = {}): string {
    const text = this.#error.render({ color });
    if (this.severity === "error") return text;
    return text.replace("error[", "warning[").replaceAll("\x1b[1;31m", "\x1b[1;33m");
  }

  /** The fields as plain data, as `protocell check --json` prints them. */
  toJSON(): Record<string, unknown> {
    const { code, severity, reason, help } = this;
    const labels = this.labels.map(({ origin, message }) => ({ origin: origin.toJSON(), message }));
    return { code, severity, reason, help, origin: this.origin.toJSON(), labels };
  }
}

/** @internal */
export function warning(
  code: WarningCode,
  origin: Origin,
  reason: string,
  help?: string,
): Diagnostic {
  // It borrows an error's layout, and is never thrown.
  return new Diagnostic("warning", stackless(code as ErrorCode, reason, { origin, help }));
}
