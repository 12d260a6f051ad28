import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ScriptError } from "../../src/index.js";
import { tiers } from "../support/tiers.js";

// Each expression here is both a script and JavaScript, and must give the same in both.

const text = fc.string({ unit: fc.constantFrom(..."aab, \n$&`'ßİ😀"), maxLength: 10 });
const part = fc.string({ unit: fc.constantFrom(..."aab,$&`'"), maxLength: 2 });
const small = fc.integer({ min: -3, max: 3 });
const index = fc.oneof(
  { weight: 9, arbitrary: fc.integer({ min: -12, max: 12 }) },
  { weight: 1, arbitrary: fc.constantFrom(Infinity, -Infinity, -0, 2 ** 40) },
);
const double = fc.oneof(fc.double(), fc.double({ min: -100, max: 100 }), small);

/** What each name in an expression stands for. */
const VARIABLES = {
  s: text,
  long: fc.tuple(fc.nat(400), text).map(([length, end]) => "c".repeat(length) + end),
  p: part,
  q: fc.string({ unit: fc.constantFrom("x", "$", "$&", "$$", "$`", "$'", "$1"), maxLength: 3 }),
  i: index,
  j: index,
  k: small,
  n: fc.integer({ min: -2, max: 40 }),
  a: double,
  b: double,
  xs: fc.array(small, { maxLength: 8 }),
  ys: fc.array(fc.oneof(small, part, fc.constant(null), fc.boolean()), { maxLength: 6 }),
  nested: fc.array(fc.oneof(small, fc.array(fc.oneof(small, fc.array(small))))),
};

const lines = (block) => block.trim().split(/\s*\n\s*/);
const each = (names, write) => names.split(" ").map(write);

const STRING = [
  ...each("at charAt charCodeAt codePointAt slice substring", (name) => `s.${name}(i)`),
  ...each("slice substring", (name) => `s.${name}(i, j)`),
  ...each("indexOf lastIndexOf includes startsWith endsWith", (name) => {
    return `[s.${name}(p), s.${name}(p, i), long.${name}(p)]`;
  }),
  ...each("trim trimStart trimEnd toUpperCase toLowerCase split", (name) => `s.${name}()`),
  ...each("padStart padEnd", (name) => `[s.${name}(n), s.${name}(n, p)]`),
  ...each(
    "replace replaceAll",
    (name) => `[s.${name}(p, q), s.${name}(p, (m, at) => \`\${m}\${at}\`)]`,
  ),
  ...lines(`
    [s.split(p), s.split(p, n), long.split(p)]
    s.repeat(k)
    [s.concat(p, q), s + p, s.length, [...s], s < p, s >= p, s == p]`),
];

const ARRAY = [
  ...each("at slice", (name) => `xs.${name}(i)`),
  ...each("indexOf lastIndexOf includes", (name) => `[xs.${name}(k), xs.${name}(k, i)]`),
  ...each(
    "map filter find findIndex findLast findLastIndex some every",
    (name) => `[xs.${name}(x => x > k), xs.${name}((x, at, all) => x + at < all.length)]`,
  ),
  ...each("reduce reduceRight", (name) => `xs.${name}((t, x) => 2 * t - x)`),
  ...each("reduce reduceRight", (name) => `xs.${name}((t, x, at) => 2 * t - x * at, k)`),
  ...each("pop shift reverse toReversed", (name) => `[xs.${name}(), xs]`),
  ...each("push unshift", (name) => `[xs.${name}(...ys), xs]`),
  ...each("splice toSpliced", (name) => `[xs.${name}(i, j, ...ys), xs.${name}(j), xs]`),
  ...each("sort toSorted", (name) => `[xs.${name}((x, y) => x * x - y * y), xs]`),
  ...each("keys values entries", (name) => `[...ys.${name}()]`),
  ...lines(`
    xs.slice(i, j)
    xs.fill(9, i, j)
    xs.with(k, 9)
    xs.concat(ys, k, nested)
    xs.flatMap((x, at) => x > 0 ? [x, [at]] : x)
    [nested.flat(), nested.flat(i)]
    [ys.join(), ys.join(p)]
    s.split("").sort()
    [Array.from(s), Array.from(xs, (x, at) => x * at), Array.of(...ys)]`),
];

const NUMBER = [
  ...each("toFixed toPrecision toExponential toString", (name) => `[a.${name}(), a.${name}(n)]`),
  ...each("isInteger isSafeInteger isFinite isNaN", (name) => `[a, s].map(x => Number.${name}(x))`),
  ...each("min max hypot atan2 pow imul", (name) => `Math.${name}(a, b)`),
  ...Object.getOwnPropertyNames(Math)
    .filter((name) => !/^(random|f16round|sumPrecise|min|max|hypot|atan2|pow|imul)$/.test(name))
    .map((name) => (typeof Math[name] === "number" ? `k * Math.${name}` : `Math.${name}(a)`)),
  "[a + b, a - b, a * b, a / b, a % b, a ** b, -a, a < b, a <= b, a == b, a != b, String(a), `${b}`]",
];

/** JavaScript's answer as the design states it: `undefined` is `null`, and an exception is an error. */
function outcome(work, Refusal) {
  const plain = (value) => (Array.isArray(value) ? value.map(plain) : (value ?? null));
  try {
    return { value: plain(work()) };
  } catch (error) {
    if (error instanceof Refusal) return "refused";
    throw error;
  }
}

describe.each(tiers)("%s", (_, runtimeFor) => {
  const runtime = runtimeFor();

  test.each([...STRING, ...ARRAY, ...NUMBER])("%s", (expression) => {
    const names = Object.keys(VARIABLES).filter((name) => expression.split(/\W/).includes(name));
    const script = runtime.compile(`let [${names}] = clone(values); ${expression}`, {
      inputs: ["values"],
    });
    const inJavaScript = new Function(...names, `return ${expression}`);
    fc.assert(
      fc.property(fc.tuple(...names.map((name) => VARIABLES[name])), (values) => {
        expect(outcome(() => script.run({ values }), ScriptError)).toEqual(
          outcome(() => inJavaScript(...structuredClone(values)), Error),
        );
      }),
      { seed: 3, numRuns: 60 },
    );
  });

  test("Map and Set go through any steps as JavaScript's do", () => {
    const key = fc.constantFrom(0, -0, 1, 1.5, NaN, "1", "", "__proto__", true, null, 2 ** 53);
    const action = fc.constantFrom("put", "put", "put", "delete", "delete", "read", "clear");
    const script = runtime.compile(
      `let (map, set) = (Map(), Set())
      steps.map(([action, key], i) => [...match action {
        "put" => [map.set(key, i).size, set.add(key).size]
        "delete" => [map.delete(key), set.delete(key)]
        "read" => [map.get(key), map.has(key), set.has(key)]
        "clear" => [map.clear(), set.clear()]
      }, [...map], [...set]])`,
      { inputs: ["steps"] },
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(action, key), { maxLength: 40, size: "max" }), (steps) => {
        const [map, set] = [new Map(), new Set()];
        const actions = {
          put: (key, i) => [map.set(key, i).size, set.add(key).size],
          delete: (key) => [map.delete(key), set.delete(key)],
          read: (key) => [map.get(key), map.has(key), set.has(key)],
          clear: () => [map.clear(), set.clear()],
        };
        const expected = () =>
          steps.map(([action, key], i) => [...actions[action](key, i), [...map], [...set]]);
        expect({ value: script.run({ steps }) }).toEqual(outcome(expected, Error));
      }),
      { seed: 4, numRuns: 100 },
    );
  });

  test("a Date has JavaScript's UTC getters, and reads its own text", () => {
    const parts = "FullYear Month Date Day Hours Minutes Seconds Milliseconds";
    const getters = [...each(parts, (part) => `getUTC${part}`), "getTime", "toISOString"];
    const script = runtime.compile(
      `let date = Date(Date(time).toISOString()); [${getters.map((name) => `date.${name}()`)}]`,
      { inputs: ["time"] },
    );
    fc.assert(
      fc.property(fc.date({ noInvalidDate: true }), (date) => {
        expect(script.run({ time: date.getTime() })).toEqual(getters.map((name) => date[name]()));
      }),
      { seed: 5, numRuns: 200 },
    );
  });
});
