import type { Blame } from "./blame.js";
import { withStackLimit } from "./call-stack.js";
import { render } from "./render.js";
import type { Origin } from "./source.js";

/** What kind of thing went wrong. */
export type ErrorCode =
  | "Syntax"
  | "TooLarge"
  | "UnknownName"
  | "Uninitialized"
  | "UnknownField"
  | "AccessDenied"
  | "Closed"
  | "UnknownModule"
  | "UndefinedOperator"
  | "Arithmetic"
  | "TypeMismatch"
  | "ArityMismatch"
  | "OutOfBounds"
  | "ReadOnly"
  | "NoMatch"
  | "Thrown"
  | "Host"
  | "Suspended"
  | "OutOfFuel"
  | "OutOfMemory"
  | "StackOverflow"
  | "Interrupted"
  | "BadBlueprint"
  | "BadImage";

/** A remark on a span. */
export interface Label {
  readonly origin: Origin;
  readonly message: string;
}

/** A script function that was running, and where it had got to. */
export interface TraceEntry {
  readonly name: string;
  readonly origin: Origin;
}

/** The optional parts of a `ScriptError`. */
export interface ScriptErrorOptions {
  readonly origin?: Origin | undefined;
  readonly help?: string | undefined;
  readonly labels?: readonly Label[] | undefined;
  readonly cause?: unknown;
  readonly operator?: string | undefined;
  readonly expected?: readonly string[] | undefined;
}

/** Everything that a script can cause. */
export class ScriptError extends Error {
  readonly code: ErrorCode;
  /** What happened, without the position. */
  reason: string;
  /** The characters at fault. */
  origin: Origin | undefined;
  labels: Label[];
  /** What to do about it. */
  help: string | undefined;
  /** Innermost first. */
  trace: TraceEntry[] = [];
  /** What a `throw` threw. */
  value: unknown;
  /** The operator that was missing, or that did not fit. */
  operator: string | undefined;
  /** The names of the types that would have fitted. */
  expected: readonly string[] | undefined;
  /** @internal Places in the host's code that bear on the error. */
  declare declarations?: readonly { readonly name: string; readonly origin: Origin }[];
  /** @internal */
  declare faults?: readonly ScriptError[];
  #blame: Blame | undefined;

  constructor(code: ErrorCode, reason: string, options: ScriptErrorOptions = {}) {
    super(messageOf(reason, options.origin), "cause" in options ? { cause: options.cause } : {});
    this.code = code;
    this.reason = reason;
    this.origin = options.origin;
    this.labels = options.labels ? [...options.labels] : [];
    this.help = options.help;
    this.operator = options.operator;
    this.expected = options.expected;
  }

  /** Every fault of a failed compile, in order. Any other error lists itself alone. */
  get diagnostics(): readonly ScriptError[] {
    return this.faults ?? [this];
  }

  /** @internal Which part of the running operation is at fault, until that has a span. */
  get blame(): Blame | undefined {
    return this.#blame;
  }

  /** @internal */
  set blame(blame: Blame | undefined) {
    this.#blame = blame;
  }

  /** @internal Settles the position, and with it the message. */
  place(origin: Origin | undefined): this {
    this.origin = origin;
    this.message = messageOf(this.reason, origin);
    return this;
  }

  /** The error as a compiler would print it: the source line, carets, labels and help. */
  render({ color = false }: { readonly color?: boolean } = {}): string {
    return render(this, color);
  }

  toJSON(): Record<string, unknown> {
    const { name, code, reason, message, help, operator, expected } = this;
    return {
      ...{ name, code, reason, message, help, operator, expected },
      origin: this.origin?.toJSON(),
      labels: this.labels.map(({ origin, message }) => ({ origin: origin.toJSON(), message })),
      trace: this.trace.map(({ name, origin }) => ({ name, origin: origin.toJSON() })),
      diagnostics: this.faults?.map((fault) => fault.toJSON()),
    };
  }
}

ScriptError.prototype.name = "ScriptError";

function messageOf(reason: string, origin: Origin | undefined): string {
  return origin ? `${origin}: ${reason}` : reason;
}

/** An error without the engine's stack, which is dear to record and tells nothing of the script. */
export function stackless(
  code: ErrorCode,
  reason: string,
  options?: ScriptErrorOptions,
): ScriptError {
  return withStackLimit(0, () => new ScriptError(code, reason, options));
}

/** The error for a failed compile: the first of `faults`, which lists them all. */
export function compileError(faults: readonly ScriptError[]): ScriptError {
  const { code, reason, origin, help, labels, cause } = faults[0] as ScriptError;
  const error = new ScriptError(code, reason, { origin, help, labels });
  if (cause !== undefined) error.cause = cause;
  error.faults = faults;
  return error;
}

/** Whether it ends the run, with no `catch` or `defer` on the way. */
export function isLimit({ code }: ScriptError): boolean {
  return (
    code === "OutOfFuel" ||
    code === "OutOfMemory" ||
    code === "StackOverflow" ||
    code === "Interrupted"
  );
}
