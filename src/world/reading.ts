import { ScriptError } from "../source/script-error.js";
import { didYouMean, listOf, quote } from "../source/wording.js";

/** Checking the host's data. Each reader gives a frozen copy, or names the path of what is wrong. */

/** What `JSON.parse` can give. */
export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export type Reader<T> = (value: unknown, path: string) => T;

const DEEPEST = 256;

export function wrong(path: string, wanted: string, value: unknown): ScriptError {
  return new ScriptError("TypeMismatch", `${path} must be ${wanted}, but is ${describe(value)}`);
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return "a BigInt";
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "a list";
  return isPlain(value) ? "an object" : `an instance of ${value.constructor?.name || "a class"}`;
}

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  // By its depth, since data may come from another JavaScript realm.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

const member = (path: string, key: string): string =>
  /^[A-Za-z_$][\w$]*$/.test(key) ? `${path}.${key}` : `${path}[${quote(key)}]`;

export const text: Reader<string> = (value, path) => {
  if (typeof value === "string") return value;
  throw wrong(path, "a string", value);
};

function numberThat(wanted: string, test: (value: number) => boolean): Reader<number> {
  return (value, path) => {
    // Adding zero makes -0 into 0, as a trip through JSON would.
    if (typeof value === "number" && Number.isFinite(value) && test(value)) return value + 0;
    throw wrong(path, wanted, value);
  };
}

export const finite = numberThat("a finite number", () => true);
export const amount = numberThat("a finite number, 0 or more", (n) => n >= 0);
export const whole = numberThat("a whole number, 0 or more", (n) => Number.isInteger(n) && n >= 0);

export function optional<T, D>(read: Reader<T>, otherwise: D): Reader<T | D> {
  return (value, path) => (value === undefined ? otherwise : read(value, path));
}

export function list<T>(item: Reader<T>): Reader<readonly T[]> {
  return (value, path) => {
    if (!Array.isArray(value)) throw wrong(path, "a list", value);
    return Object.freeze(Array.from(value, (each, i) => item(each, `${path}[${i}]`)));
  };
}

/** A list that is empty if it is left out. */
export function optionalList<T>(item: Reader<T>): Reader<readonly T[]> {
  return optional(list(item), Object.freeze([]));
}

/** An object with these keys and no others. */
export function record<T>(fields: { readonly [K in keyof T]: Reader<T[K]> }): Reader<Readonly<T>> {
  const keys = Object.keys(fields) as (keyof T & string)[];
  return (value, path) => {
    if (!isPlain(value)) throw wrong(path, `an object with ${listOf(keys, "and")}`, value);
    const stray = Object.keys(value).find((key) => !Object.hasOwn(fields, key));
    if (stray !== undefined) {
      const help = didYouMean(stray, keys) ?? `use ${listOf(keys)}`;
      throw new ScriptError("UnknownField", `${member(path, stray)} is not a known key`, { help });
    }
    const entries = keys.map((key) => [key, fields[key](value[key], member(path, key))]);
    return Object.freeze(Object.fromEntries(entries) as T);
  };
}

/** Anything that comes back unchanged from a trip through JSON. */
export const json: Reader<Json> = (root, rootPath) => {
  const around = new Set<unknown>();
  function read(value: unknown, path: string): Json {
    if (value === null || typeof value === "boolean" || typeof value === "string") return value;
    if (typeof value === "number") return finite(value, path);
    if (!Array.isArray(value) && !isPlain(value)) throw wrong(path, "JSON", value);
    if (around.has(value))
      throw new ScriptError("TypeMismatch", `${path} must be JSON, but contains itself`);
    if (around.size >= DEEPEST)
      throw new ScriptError("TooLarge", `${rootPath} is nested more than ${DEEPEST} deep`);
    around.add(value);
    const copy = Array.isArray(value)
      ? list(read)(value, path)
      : Object.fromEntries(
          Object.entries(value).map(([key, each]) => [key, read(each, member(path, key))]),
        );
    around.delete(value);
    return Object.freeze(copy);
  }
  return read(root, rootPath);
};

/** Does what the data at `path` asks for, and if that fails, says where it was asked. */
export function at<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof ScriptError)) throw thrown;
    thrown.reason += ` (at ${path})`;
    throw thrown.place(thrown.origin);
  }
}
