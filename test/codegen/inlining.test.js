import { describe, expect, test } from "vitest";
import { defineFunction, Runtime, t } from "../../src/index.js";
import { tiers } from "../support/tiers.js";

/** Calls that generated code writes in place. Each script exports `main`, and is called until it is warm. */
const SCRIPTS = {
  "nested calls": `
    fn inner(x) { x.a * 2 }
    fn outer(x, k = 1) { inner(x) + k }
    export fn main() { let sum = 0; for x in [{ a: 1 }, { a: 2 }, { b: 3 }] { sum += outer(x) }; sum }`,
  recursion: `
    fn fib(n) { n < 2 ? n : fib(n - 1) + fib(n - 2) }
    export fn main() { fib(5) }`,
  "a failure that is caught": `
    fn half(n: Number) { if n == 3 { throw "odd" }; n / 2 }
    fn twice(n) { half(half(n)) }
    export fn main() {
      const seen = []
      for n in [4, 6, "x"] { seen.push(try { twice(n) } catch e { e is Error ? e.column : e }) }
      seen
    }`,
  "an operator under an inlined call": `
    struct Box { n, op ord(rhs) { depth(self.n) - rhs.n } }
    fn depth(n) { n }
    fn less(a, b) { a < b }
    export fn main() { for i in 0..2 { less(Box(i), Box(1)) } }`,
  "a host's callback under an inlined call": `
    fn leaf(n) { n }
    fn through(n) { callBack(leaf, n) }
    export fn main() { for i in 0..2 { through(i) } }`,
  "a function in a field": `
    export fn main() {
      const counter = { n: 0, add: fn(k = 1) { self.n += k } }
      for i in 0..3 { counter.add(); counter.add(i + 1) }
      counter.n
    }`,
  "loops over an array": `
    export fn main() {
      const xs = [1, 2, 3].map((x, i) => x + i).filter(x => x != 3)
      xs.forEach(x => xs.push(x))
      [xs.some(x => x > 1), xs.every(x => x > 1), xs.find(x => x > 9), xs.findIndex(x => x == 5), xs.reduce((a, x) => a + x, 0)]
    }`,
  "an array that shrinks meanwhile":
    "export fn main() { const xs = [1, 2, 3, 4]; xs.map(x => xs.pop()) }",
  "a predicate that gives a Number": "export fn main() { [1].filter(x => x) }",
  "a callback's annotation": "export fn main() { [1, null].map((x: Number) => x) }",
};

const use = [
  defineFunction("callBack", [t.fn([t.number], t.number), t.number], t.number, (f, n) => f(n)),
];

function outcome(script, limits) {
  let instance;
  try {
    instance = script.start({}, { limits });
    return [instance.call("main"), instance.usage];
  } catch ({ message, trace }) {
    return [message, trace.map(({ name, origin }) => `${name} ${origin}`), instance?.usage];
  }
}

const upTo = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const LIMITS = [
  {},
  ...upTo(200, (fuel) => ({ fuel })),
  ...upTo(7, (depth) => ({ depth })),
  ...upTo(120, (i) => ({ allocation: 8 * i })),
];

describe.each(tiers.slice(1))("a call that is inlined is still a call, %s", (_, runtimeFor) => {
  test.each(Object.entries(SCRIPTS))("%s, wherever a limit falls", (_, text) => {
    const plain = new Runtime({ tier: "interpreted", use }).compile(text);
    const script = runtimeFor({ use }).compile(text);
    for (let i = 0; i < 500; i++) outcome(script, {});
    expect(LIMITS.map((limits) => outcome(script, limits))).toEqual(
      LIMITS.map((limits) => outcome(plain, limits)),
    );
  });

  test("a host's object that throws when it is looked at gives no fuel back", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    const armed = defineFunction("revoke", [], t.void, revoke);
    const text = "revoke(); loop { try { for i in 0..100_000 {}; x.a } catch {}; print(1) }";
    let passes = 0;
    const runtime = runtimeFor({ use: [armed], print: () => passes++, limits: { fuel: 3e6 } });
    expect(() => runtime.eval(text, { x: proxy })).toThrowAt({ code: "OutOfFuel" });
    expect(passes).toBeLessThan(30);
  });
});
