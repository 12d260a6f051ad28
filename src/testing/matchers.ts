import type { ErrorCode, ScriptError } from "../source/script-error.js";

/** What `toThrowAt` checks. Whatever is left out may be anything. */
export interface ExpectedFault {
  readonly code?: ErrorCode;
  /** The characters that the error's origin covers. */
  readonly text?: string;
  readonly line?: number;
  readonly column?: number;
}

/** For adding `toThrowAt` to a test runner's own types. */
export interface ProtocellMatchers<R = unknown> {
  /** Expects a function to throw a `ScriptError` with this code, at this place. */
  toThrowAt(expected: ExpectedFault): R;
}

// These take effect in a project that has the runner's types, and are ignored in one that has not.
// biome-ignore lint/suspicious/noTsIgnore: it is an error only where vitest is not loaded
// @ts-ignore
declare module "vitest" {
  // biome-ignore lint/suspicious/noExplicitAny: it must repeat vitest's own parameter
  interface Matchers<T = any> extends ProtocellMatchers {}
}

// biome-ignore lint/suspicious/noTsIgnore: it is an error only where Jest is not loaded
// @ts-ignore
declare module "expect" {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends ProtocellMatchers<R> {}
}

declare global {
  namespace jest {
    interface Matchers<R> extends ProtocellMatchers<R> {}
  }
}

interface Verdict {
  readonly pass: boolean;
  message(): string;
  readonly actual?: unknown;
  readonly expected?: unknown;
}

const KEYS = ["code", "text", "line", "column"] as const;

/** A test runner may load the package more than once, so the class is no test. */
function isScriptError(thrown: unknown): thrown is ScriptError {
  const { name, render } = Object(thrown) as Partial<ScriptError>;
  return name === "ScriptError" && typeof render === "function";
}

const FOR_A_PROMISE = "; for a Promise, write await expect(promise).rejects.toThrowAt(…)";

/** `received` is a function to call, or with `.rejects`, the error itself. */
function toThrowAt(received: unknown, expected: ExpectedFault = {}): Verdict {
  checkExpectation(expected);
  if (typeof received !== "function") return judge(received, expected);
  let result: unknown;
  try {
    result = received();
  } catch (thrown) {
    return judge(thrown, expected);
  }
  return noScriptError("nothing was thrown", result);
}

function checkExpectation(expected: unknown): void {
  if (typeof expected !== "object" || expected === null)
    throw new TypeError('toThrowAt takes an object, such as { code: "TypeMismatch", text: "x" }');
  const stray = Object.keys(expected).find((key) => !KEYS.some((known) => known === key));
  if (stray) throw new TypeError(`toThrowAt checks ${KEYS.join(", ")}, but not ${stray}`);
}

function noScriptError(instead: string, outcome: unknown): Verdict {
  const isPromise = outcome instanceof Promise;
  // Left alone, its rejection would be reported as well, and hide the advice.
  if (isPromise) outcome.catch(() => {});
  const message = `expected a ScriptError, but ${instead}${isPromise ? FOR_A_PROMISE : ""}`;
  return { pass: false, message: () => message };
}

function describe(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.stack ?? thrown.message;
  try {
    return String(thrown);
  } catch {
    return "an object that has no text";
  }
}

function judge(thrown: unknown, expected: ExpectedFault): Verdict {
  if (!isScriptError(thrown)) return noScriptError(`got ${describe(thrown)}`, thrown);
  const { code, origin } = thrown;
  const found = { code, text: origin?.text, line: origin?.line, column: origin?.column };
  const keys = KEYS.filter((key) => expected[key] !== undefined);
  const diff = keys.flatMap((key) =>
    found[key] === expected[key]
      ? []
      : [`- ${key}: ${JSON.stringify(expected[key])}`, `+ ${key}: ${JSON.stringify(found[key])}`],
  );
  const headline =
    diff.length > 0
      ? `the error is not as expected (- expected, + actual)\n\n${diff.join("\n")}`
      : "expected any error but this one";
  return {
    pass: diff.length === 0,
    message: () => `${headline}\n\n${thrown.render()}`,
    actual: Object.fromEntries(keys.map((key) => [key, found[key]])),
    expected,
  };
}

/** For `expect.extend`, in vitest or Jest. */
export const matchers = { toThrowAt };
