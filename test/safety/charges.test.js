import { expect, test } from "vitest";
import { library } from "../../prototypes/index.js";
import { Hasher, Runtime, t } from "../../src/index.js";
import { Native } from "../../src/protocol/overload.js";
import { Prototype } from "../../src/protocol/prototype.js";
import { Machine } from "../../src/runtime/machine.js";

const SIZE = 20_000;

/** A large value of each type that can be large, and any value of the others. */
const SAMPLES = {
  Null: "null",
  Bool: "true",
  Number: `${SIZE * 50}`,
  BigInt: `(1n << ${SIZE * 32}) - 1n`,
  String: `"1".repeat(${SIZE})`,
  Array: `(0..${SIZE}).map(i => i)`,
  Pairs: `(0..${SIZE}).map(i => (String(i), i))`,
  Tuple: `(${"1,".repeat(SIZE)})`,
  Record: `Record.fromEntries((0..${SIZE}).map(i => (String(i), i)))`,
  Map: `Map((0..${SIZE}).map(i => (i, i)))`,
  Set: `Set(0..${SIZE})`,
  Range: `0..${SIZE}`,
  Bytes: `Bytes(${SIZE})`,
  Date: "Date(0)",
  Function: "(a, b = 0) => false",
  Always: "(a, b = 0) => true",
  Order: "(a, b = 0) => 0",
  Zero: "0",
  Lazy: "lazy(() => 1)",
  Task: "Task.all([])",
  Error: `Error("1".repeat(${SIZE}))`,
  Type: "Number",
};

/**
 * The built-ins whose work does not grow with their operands, so that they need no charge of their
 * own; `T.*` is for a type whose values are all small. Whatever is added to the library must either pay for large operands, or be listed here.
 */
const BOUNDED = `
  Null.* Bool.* Number.* Date.* Function.* Lazy.* Task:debug Foreign.* typeOf lazy assert
  Math.* Type.name Type.identifier Type.kind Type.isSubtypeOf Type:partialEq Type:hash
  Type:display Type:debug Error Error.code Error.message Error.line Error.column Date
  BigInt:clone String.fromCharCode String.fromCodePoint String.length String.at String.charAt
  String.charCodeAt String.codePointAt String.toString String:iterate String:clone String:display
  Array.of Array.isArray Array.push Array.pop Array.length Array.at Array:setIndex Array:iterate
  Tuple.length Tuple.at Tuple:iterate Map.size Map:iterate Set.size Set:iterate
  Range.start Range.end Range.length Range.includes Range:contains Range:iterate Range:partialEq
  Range:hash Range:clone Range:debug Range:display Bytes.length Bytes.at Bytes:setIndex Bytes:iterate
`
  .trim()
  .split(/\s+/);

/** Every overload of the library, by a name such as `Array.push` or `Array:index`. */
function declaredOverloads() {
  const all = [];
  for (const [name, { value }] of library.globals) {
    if (value instanceof Native) all.push([name, undefined, value.overloads]);
    if (!(value instanceof Prototype)) continue;
    const { init, statics, members, operators } = value.traits;
    if (init) all.push([name, undefined, init.overloads]);
    for (const [key, member] of [...statics, ...members])
      all.push([`${name}.${key}`, name, member.overloads ?? [member.get]]);
    for (const [key, overloads] of operators) all.push([`${name}:${key}`, name, overloads]);
  }
  return all;
}

const runtime = new Runtime({ print() {} });
const scripts = new Map(
  Object.entries(SAMPLES).map(([name, text]) => [name, runtime.compile(text, { returns: t.cell })]),
);
const cache = new Map();

/** A mutable one is made again after a call that may have changed it. */
function sample(name, frozen = false) {
  const key = `${name} ${frozen}`;
  if (!cache.has(key)) {
    const cell = scripts.get(name).run();
    cache.set(
      key,
      (frozen
        ? runtime.compile("freeze(x)", { inputs: { x: t.cell }, returns: t.cell }).run({ x: cell })
        : cell
      ).held,
    );
  }
  return cache.get(key);
}

/** Whether some call of the overload, on large operands, runs into limits that a bounded one would not. */
function paysFor(overload, type, hasher) {
  const limits = { ...runtime.host.limits, fuel: SIZE / 100, allocation: SIZE / 2 };
  const names = Object.keys(SAMPLES);
  const tuples = [];
  for (const count of new Set([overload.fewest, Math.min(overload.most, 2)])) {
    for (const first of count > 0 ? names : [null]) {
      for (const others of count > 1 ? [first, "Zero", "Number", "String", "BigInt"] : [null]) {
        tuples.push(Array.from({ length: count }, (_, i) => (i === 0 ? first : others)));
      }
    }
  }
  return tuples.some((tuple) =>
    [false, true].some((frozen) => {
      const self = SAMPLES[type] && sample(type, frozen);
      const args = hasher ? [hasher] : tuple.map((name) => sample(name, frozen));
      try {
        new Machine(runtime.host, limits).enter(() => overload.attempt(self, args));
        return false;
      } catch (error) {
        return error.code === "OutOfFuel" || error.code === "OutOfMemory";
      }
    }),
  );
}

test("each built-in pays for large operands, or is known not to need to", () => {
  const free = declaredOverloads()
    .filter(([name, type, overloads]) => {
      const pays = overloads.some((overload) =>
        paysFor(overload, type, name.endsWith(":hash") && new Hasher()),
      );
      if (/\.(clear|splice|pop|shift|delete|remove)$/.test(name)) cache.clear();
      return !pays;
    })
    .map(([name]) => name);
  const listed = (name) => BOUNDED.includes(name) || BOUNDED.includes(name.replace(/[.:].*/, ".*"));
  expect(free.filter((name) => !listed(name))).toEqual([]);
  expect(BOUNDED.filter((name) => !name.endsWith("*") && !free.includes(name))).toEqual([]);
});

test("each built-in has help text, and names for its parameters", () => {
  const lacking = declaredOverloads().filter(
    ([name, , overloads]) =>
      !name.includes(":") &&
      overloads.some(
        ({ meta, params }) => !meta.doc || (meta.names?.length ?? 0) !== params.length,
      ),
  );
  expect(lacking.map(([name]) => name)).toEqual([]);
});
