import { didYouMean, quote } from "../source/wording.js";
import { DEFAULT_LIMITS } from "../values/limits.js";

/** The options that a host passes. A misspelt one is refused, since it might have been a limit. */

type Check = readonly [wanted: string, test: (value: unknown) => boolean];
type Checks = Readonly<Record<string, Check>>;

const AN_OBJECT: Check = ["an object", (value) => typeof value === "object" && value !== null];
const A_FUNCTION: Check = ["a function", (value) => typeof value === "function"];
const CHECKED_LATER: Check = ["", () => true];

export const RUNTIME_OPTIONS: Checks = {
  use: CHECKED_LATER,
  tier: [
    '"auto", "compiled" or "interpreted"',
    (value) => value === "auto" || value === "compiled" || value === "interpreted",
  ],
  limits: AN_OBJECT,
  print: A_FUNCTION,
  resolve: A_FUNCTION,
  onLeak: A_FUNCTION,
  seed: ["a number", (value) => typeof value === "number"],
  cache: [
    "a whole number, 0 or more",
    (value) => typeof value === "number" && value >= 0 && Math.floor(value) === value,
  ],
};

export const COMPILE_OPTIONS: Checks = {
  name: ["a string", (value) => typeof value === "string"],
  inputs: CHECKED_LATER,
  returns: CHECKED_LATER,
  optimize: ["true or false", (value) => typeof value === "boolean"],
};

export const RUN_OPTIONS: Checks = {
  limits: AN_OBJECT,
  signal: ["given to runAsync, since only that can be interrupted", () => false],
};

export const RUN_ASYNC_OPTIONS: Checks = {
  limits: AN_OBJECT,
  signal: ["an AbortSignal", (value) => "aborted" in Object(value)],
};

export function checkOptions(options: unknown, checks: Checks): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new TypeError(`the options must be an object, such as { ${Object.keys(checks)[0]}: … }`);
  for (const [name, value] of Object.entries(options)) {
    const [wanted, test] = Object.hasOwn(checks, name) ? (checks[name] as Check) : [];
    if (!test) {
      const limit = name in DEFAULT_LIMITS ? `write limits: { ${name} }` : undefined;
      const help =
        limit ?? didYouMean(name, Object.keys(checks)) ?? `use ${Object.keys(checks).join(", ")}`;
      throw new TypeError(`there is no option ${quote(name)}; ${help}`);
    }
    if (value !== undefined && !test(value))
      throw new TypeError(`the option ${name} must be ${wanted}`);
  }
}
