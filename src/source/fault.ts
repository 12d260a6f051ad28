import { type Blame, Part } from "./blame.js";
import { type ErrorCode, ScriptError, type ScriptErrorOptions, stackless } from "./script-error.js";
import type { Origin } from "./source.js";

export type FaultOptions = Omit<ScriptErrorOptions, "labels" | "origin"> & Omit<Blame, "part">;

/** An error that points at a part of the running operation. `locate` gives it its spans. */
export function fault(
  code: ErrorCode,
  part: number,
  reason: string,
  { labels, inCaller, ...options }: FaultOptions = {},
): ScriptError {
  const error = stackless(code, reason, options);
  error.blame = { part, labels, inCaller };
  return error;
}

/** Turns the parts that an error blames into spans. An error that has an origin keeps it. */
export function locate(error: ScriptError, originOf: (part: number) => Origin | undefined): void {
  if (error.origin) return;
  const { part = Part.Action, labels = [] } = error.blame ?? {};
  const origin =
    originOf(part) ??
    (part >= Part.Right ? originOf(Part.Arguments) : undefined) ??
    originOf(Part.Action);
  if (!origin) return;
  error.place(origin);
  for (const [labelled, message] of labels) {
    const at = originOf(labelled);
    if (at) error.labels.push({ origin: at, message });
  }
}

/** Points an error from an inner operation, whose parts have no spans, at a part of the outer. */
export function reblame(thrown: unknown, part: number): unknown {
  if (thrown instanceof ScriptError && thrown.blame && !thrown.origin) {
    const { part: inner } = thrown.blame;
    // The operator and the action mean the same at any level.
    thrown.blame = { part: inner <= Part.Operator ? inner : part };
  }
  return thrown;
}
