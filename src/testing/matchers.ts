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

/** `received` is a function to call, or with `.rejects`, the error itself. */
function toThrowAt(received: unknown, expected: ExpectedFault = {}): Verdict {
  if (typeof expected !== "object" || expected === null) {
    throw new TypeError('toThrowAt takes an object, such as { code: "TypeMismatch", text: "x" }');
  }
  const stray = Object.keys(expected).find((key) => !(KEYS as readonly string[]).includes(key));
  if (stray) throw new TypeError(`toThrowAt checks ${KEYS.join(", ")}, but not ${stray}`);
  let thrown = received;
  if (typeof received === "function") {
    try {
      const result: unknown = received();
      if (result instanceof Promise) result.catch(() => {});
      const advice =
        result instanceof Promise
          ? "; for a Promise, write await expect(promise).rejects.toThrowAt(…)"
          : "";
      return {
        pass: false,
        message: () => `expected a ScriptError, but nothing was thrown${advice}`,
      };
    } catch (error) {
      thrown = error;
    }
  }
  if (!isScriptError(thrown)) {
    return {
      pass: false,
      message: () =>
        `expected a ScriptError, but got ${thrown instanceof Error ? thrown.stack : String(thrown)}`,
    };
  }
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
  const error = thrown;
  return {
    pass: diff.length === 0,
    message: () => `${headline}\n\n${error.render()}`,
    actual: Object.fromEntries(keys.map((key) => [key, found[key]])),
    expected,
  };
}

/** For `expect.extend`, in vitest or Jest. */
export const matchers = { toThrowAt };
