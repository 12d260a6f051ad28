import { describe, expect, test } from "vitest";
import * as protocell from "../../src/index.js";
import { check } from "../../src/tooling/index.js";
import { failureOf, tiers } from "../support/tiers.js";

const {
  defineConstant,
  defineEffect,
  defineFunction,
  defineModule,
  defineType,
  Runtime,
  Source,
  t,
} = protocell;

class Vec2 {
  x = 1;
}
class Unit extends Vec2 {}
class Bag {}
class Vault {}
let hostCalls = 0;
const vec = () => ++hostCalls && new Vec2();
const SCRIPTS = {
  lib: `export struct P { x: Number }
    export fn half(n: Number) { n / 2 }
    export const config = { a: 1 }
    export fn late() { config.b }`,
  broken: 'export fn f() { let spare = 1; 1 + "a" }',
};
const options = {
  print() {},
  resolve: (name) => SCRIPTS[name] && { name, text: SCRIPTS[name] },
  use: [
    defineType("Vec2", Vec2)
      .init([t.number, t.number], vec)
      .fields({ x: t.number }, { writable: true })
      .property("size", t.number, () => 1)
      .method("round", [t.int], Vec2, vec)
      .op("add", Vec2, Vec2, vec)
      .reflected("mul", t.number, Vec2, vec),
    defineType("Unit", Unit).property("angle", t.number, () => 0),
    defineType("Bag", Bag)
      .init([], () => new Bag())
      .downcast(() => new Bag())
      .op("field", t.number, () => 1),
    defineType("Vault", Vault)
      .init([], () => new Vault())
      .guard(() => false),
    defineFunction("unit", [], Vec2, () => new Unit()),
    defineFunction("weigh", [Bag], t.number, () => 1),
    defineFunction("total", [t.array(t.number)], t.number, () => 1),
    defineFunction("ship", [t.record({ to: t.string })], t.void, () => {}),
    defineFunction("mode", [t.literal("on", "off")], t.void, () => {}),
    defineFunction("each", [t.fn([Vec2], t.any)], t.void, (action) => action(new Vec2())),
    defineFunction(
      "tally",
      [t.map(t.string, t.number)],
      t.map(t.string, Vec2),
      () => new Map([["a", new Vec2()]]),
    ),
    defineFunction("distinct", [t.set(t.number)], t.set(t.number), (set) => set),
    defineFunction("swap", [t.tuple(t.number, t.string)], t.tuple(t.string, t.number), ([a, b]) => [
      b,
      a,
    ]),
    defineFunction("level", [t.literal(1, 2, null)], t.literal("low", "high"), () => "low"),
    defineFunction("doubler", [], t.fn([t.number], t.number), () => (n) => 2 * n),
    defineConstant("rates", { known: [1, 2], since: new Date(0) }),
    defineEffect("ask", [], t.string),
    defineModule("geometry", [defineFunction("origin", [], Vec2, vec)]),
  ],
};
const inputs = {
  order: t.record({ total: t.number, note: t.optional(t.string), at: t.array(Vec2) }),
  data: t.any,
};
const values = { order: { total: 1, note: "a", at: [new Vec2()] }, data: { a: 1 } };

const runtime = new Runtime(options);
const found = (text) => check(runtime, text, { inputs });
const errorsIn = (text) => found(text).filter(({ severity }) => severity === "error");
const brief = ({ code, origin }) => `${code} ${origin.text}`;
const lines = (text) => text.trim().split(/\n\s*/);

// Each is a script, with the span at fault in ‹ ›.
const FAILING = lines(`
  order.‹totl›
  order.total + ‹"a"›
  order.note.‹lenght›
  order.at[0].‹z›
  for v in order.at { v.‹z› }
  order.at.filter(v => v.x > 0).map(v => v.‹z›)
  ‹order.total› = 2
  let v = Vec2(1, 2); v ‹-› v
  (2 * Vec2(1, 2)).‹z›
  Vec2(1, ‹"2"›)
  Vec2‹(1)›
  Vec2.‹zero›()
  Vec2(1, 2).round(‹1.5›)
  ‹Vec2(1, 2).x›()
  Vec2(1, 2).x = ‹"a"›
  ‹Vec2(1, 2).size› = 1
  let v = Vec2(1, 2); v += ‹1›
  Vec2(1, 2) ‹<› Vec2(1, 2)
  total(‹[1, "a"]›)
  ship(‹{ from: "a" }›)
  ship(‹{ to: 1 }›)
  mode(‹"of"›)
  each(v => v.‹z›)
  tally(‹{ a: 1 }›)
  for (key, v) in tally(Map()) { key.length + v.‹z› }
  distinct(‹[1]›)
  for n in distinct(Set([1])) { n.‹z› }
  swap(‹(1,)›)
  swap(‹(1, 2)›)
  swap((1, "a"))[1].‹length›
  level(‹order.total > 0›)
  level(null) ‹-› 1
  let r = { a: 1 }; r.‹b›
  let r = { a: { b: 1 } }; r.c = 1; ({ ...r }).a.b.‹d›
  let r = { a: 1 }; r.‹b› += 1
  print({ ...‹[1]› })
  let (a, b) = (1, "b"); a + ‹b›
  let x = 1; x = "a"; x ‹-› 1
  let n = 0; for i in 0..3 { n += i }; n.‹length›
  let n = 0; while n < 3 { n += ‹"a"› }
  let x = order.total > 0 ? 1 : 2; if ‹x› { 1 }
  fn f(a) { [a] }; f(1).‹size›
  fn f() -> String { ‹1› }; f()
  fn f(a, b = 1) { a }; f‹(1, 2, 3)›
  fn f(a: Number?) { a }; f(‹"a"›)
  fn f(a) { if a is String { a ‹-› 1 } }; f("a")
  fn f(a: Number?) { if a == null { return 0 }; a + ‹"a"› }; f(1)
  let f = x => "a"; f(1) ‹*› 2
  let x: Number = 1; x = ‹"a"›
  async fn f(n: Number) { n }; await f(‹"a"›)
  async fn f() { 1 }; f() ‹+› 1
  async fn f() { 1 }; (await f()).‹z›
  struct P { x: Number, fn m() { self.‹y› } }; P(1).m()
  struct P { x, op add(o: P) { "a" } }; (P(1) + P(2)) ‹/› 2
  struct P { x, op add(o: P) { o } }; P(1) + ‹2›
  enum E { A(v: String) }; match E.A("a") { E.A(v) => v ‹-› 1 }
  enum E { A }; E.‹B›
  import { half } from "lib"; half(‹"a"›)
  import * as lib from "lib"; lib.P(1).‹y›
  import * as lib from "lib"; lib.‹nope›
  import { origin } from "geometry"; origin().‹z›
  print(‹x›); let x = 1
  try { 1 } catch e { 2 }; 1 + ‹"a"›
  fn f() { 1 + ‹"a"› }; try { 1 } catch { 2 }; f()
`);

const PASSING = lines(`
  unit().angle
  Bag().anything + weigh(1)
  data.a + 1
  level(order.total).length + doubler()(1)
  rates.known[0] + rates.since.getUTCFullYear()
  order.note?.length ?? 0
  let r = {}; r.a = 1; r.a
  let r = {}; fn fill(x) { x.a = 1 }; fill(r); r.a
  let r = { a: 1 }; let s = r; s["a"] = "s"; r.a.length
  let r = {}; for k in ["a"] { r[k] = 1 }; r.a
  let r = { a: 1 }; if "b" in r { r.b }
  let r = { a: 1 }; r?.b
  let r = { b: 1, ...data }; r.a
  let xs = [1]; xs.push("a"); xs[1].length
  let xs = [1]; let { push } = xs; push("a"); xs[1].length
  let xs = [1]; xs[0] = "a"; xs[0].length
  let xs = ["a"]; xs.pop(); total(xs)
  struct B { v }; let b = B(["a"]); b.v.pop(); total(b.v)
  struct B { v }; let b = B(1); b.v = "a"; b.v.length
  let x = 1; let set = () => x = "a"; set(); x.length
  let x = 1; fn get() { x.length }; x = "a"; get()
  let x = 1; { defer x = "a" }; x.length
  let x = 1; { defer x.length; x = "a" }
  let x = 1; for i in 0..2 { if i > 0 { x.length }; x = "a" }
  let x = 1; let y = 1; for i in 0..3 { if i > 1 { y.length }; y = x; x = "a" }
  let x = 1; loop { x = "a"; if order.total > 0 { break }; x = 2 }; x.length
  let x = 1; while (if true { x = "a"; false } else { false }) { }; x.length
  let x = 1; for i in 0..2 { let f = () => y.length; let y = x; if i > 0 { f() }; x = "a" }
  let x = 1; try { x = "a"; throw 1; x = 2 } catch { x.length }
  let x = 1; if order.total > 0 { x = "a" }; x.length
  let x = "a"; order.total < 0 && (if true { x = 1; true } else { true }); x.length
  let x = "a"; if order.total > 0 { 1 } else if (if true { x = 1; true } else { true }) { 2 }; x.length
  let x = "a"; if order.total > 0 { 1 } else if (if true { x = 1; true } else { true }) { return } else { return }; x.length
  let x = null; if x != null { x.a }; x != null && x.a; x?.a.b
  let x = 1; if x is String { x.length }; if typeOf(x) == String { x.length }
  let x = 1; match x { s: String => s.length, _ => x }
  fn f(a: Number | String) { a.length }; f("a")
  fn f(a = 1) { a.length }; f("a")
  fn f(n) { n == 0 ? "a" : f(n - 1) }; f(1).length
  fn f() -> Number { for i in 0..1 { return i } }; f()
  fn f(k) { k * data }; 1
  false && 1; 1 ?? 1 + "a"
  try { 1 + "a" } catch { 0 }
  fn bad() { 1 + "a" }; fn via() { bad() }; try { via() } catch { 0 }
  fn fails(f) { try { f() } catch { 0 } }; fails(() => 1 + "a")
  async fn bad() { 1 + "a" }; let task = bad(); try { await task } catch { 0 }
  struct P { op neg() { 1 + "a" } }; try { -P() } catch { 0 }
  let clone = x => "a"; clone(1).length
  import { config, late } from "lib"; config.b = 1; late()
`);

describe.each(tiers)("%s", (_, makeRuntime) => {
  const run = (text) => makeRuntime(options).compile(text, { inputs }).run(values);

  test.each(FAILING)("finds %s", (marked) => {
    const text = marked.replace(/[‹›]/g, "");
    const { code, reason, origin } = failureOf(() => run(text));
    const [start, end] = [marked.indexOf("‹"), marked.indexOf("›") - 1];
    expect([origin.start, origin.end]).toEqual([start, end]);
    expect(errorsIn(text)).toMatchObject([{ code, reason, origin: { start, end } }]);
  });

  test.each(PASSING)("passes %s", (text) => {
    run(text);
    expect(errorsIn(text).map(brief)).toEqual([]);
  });
});

test.each([
  ["let a = 1; let _b = 2; export let c = 3", ["UnusedName a"]],
  ["let a = 1; a = 2", ["UnusedName a"]],
  ["let (a, b) = (1, 2); b", ["UnusedName a"]],
  ["fn f() { f() }; struct P {}; enum E {}", ["UnusedName f", "UnusedName P", "UnusedName E"]],
  ['import { half as h, P } from "lib"; let p: P? = null; p', ["UnusedName h"]],
  ["fn f(spare) { for i in 0..1 { } }; f(1)", []],
  ["let a = 1; a a", ["Syntax a"]],
  ["return g(); print(1); 2; fn g() { 1 }", ["Unreachable print(1); 2"]],
  ["if data { throw 1 } else { return }; 3", ["Unreachable 3"]],
  ["loop { for i in 0..1 { break } }; 3", ["Unreachable 3"]],
  ["loop { if data { break } }; 3", []],
  ["enum E { A, B(v), C }; match data { E.A | E.C => 1 }", ["MissingVariant data"]],
  ["enum E { A, B(v) }; match data { E.A => 1, E.B(v) if v => 2 }", ["MissingVariant data"]],
  ["enum E { A, B(v) }; match data { E.A => 1, E.B(_) => 2 }", []],
  ["enum E { A, B(v) }; match data { E.A => 1, _ => 2 }", []],
  ["try { order.totl } catch { 0 }", ["UnknownField totl"]],
  ["if false { order.totl }", ["UnknownField totl"]],
  ["Vault().door", ["UnknownField door"]],
  ["order.note + 1", ["TypeMismatch 1"]],
])("warns in %s", (text, expected) => {
  expect(found(text).map(brief)).toEqual(expected);
  expect(errorsIn(text).filter(({ code }) => code !== "Syntax")).toEqual([]);
});

test("an effect gives a task for its answer", () => {
  expect(found("(await ask()).length + ask().length")).toHaveLength(1);
  expect(found("(await ask()).size").map(brief)).toEqual(["UnknownField size"]);
});

describe("a host that takes a Cell may change a script's record", () => {
  const fill = (cell) => void cell.field("a").assign("a");
  const filler = t.fn([t.cell], t.void);
  const bag = () => defineType("Bag", Bag).init([], () => new Bag());
  test.each([
    ["fill(r)", [defineFunction("fill", [t.cell], t.void, fill)]],
    ["filler()(r)", [defineFunction("filler", [], filler, () => fill)]],
    [
      "Bag().item = r",
      [
        bag().property(
          "item",
          t.cell,
          () => 0,
          (_, cell) => fill(cell),
        ),
      ],
    ],
    ["r + Bag()", [bag().reflected("add", t.cell, t.void, fill)]],
    ["given.fill(r)", [], { given: t.record({ fill: filler }) }],
  ])("in %s", (change, use, inputs) => {
    const cells = new Runtime({ use });
    const text = `let r = { a: 1 }; ${change}; r.a.length`;
    expect(cells.compile(text, { inputs }).run({ given: { fill } })).toBe(1);
    expect(check(cells, text, { inputs })).toEqual([]);
  });
});

test("a field that no variant has is missed by the enum", () => {
  expect(errorsIn("enum E { A(v), B(w) }; export fn f(e: E) { e.w + e.z }")).toMatchObject([
    { reason: 'E has no field "z"' },
  ]);
});

test("a name replaces that of a Source, which keeps its place in its file", () => {
  const [{ origin }] = check(runtime, new Source("nope", { line: 7, column: 3 }), { name: "b" });
  expect(String(origin)).toBe("b:7:3");
});

test("a script too deep for the stack is TooLarge, whatever the limit on nesting", () => {
  const lax = new Runtime({ limits: { nesting: Number.POSITIVE_INFINITY } });
  const text = `${"[".repeat(50_000)}${"]".repeat(50_000)}`;
  expect(check(lax, text).map(({ code }) => code)).toEqual(["TooLarge"]);
});

test("it lists every fault in order, with the errors of imports first", () => {
  const all = found('import { f } from "broken"\nnope\nlet = \n1.z; f()');
  expect(all.map(({ code, origin }) => `${code} ${origin.source.name}:${origin.line}`)).toEqual([
    "TypeMismatch broken:1",
    "UnknownName script:2",
    "Syntax script:3",
  ]);
});

test("it runs none of the host's code", () => {
  const before = hostCalls;
  for (const text of FAILING) found(text.replace(/[‹›]/g, ""));
  expect(hostCalls).toBe(before);
});

test("a diagnostic renders, and goes into JSON", () => {
  const source = new Source("let a = order.totl", { name: "a.cell", line: 7 });
  const [unused, error] = check(runtime, source, { inputs });
  expect(unused.render()).toMatch(/^warning\[UnusedName\]: "a" is never used\n --> a.cell:7:5/);
  expect(JSON.parse(JSON.stringify(error))).toMatchObject({
    code: "UnknownField",
    severity: "error",
    help: 'did you mean "total"?',
    origin: { source: "a.cell", line: 7, column: 15 },
  });
});

test("a wrong call names its cause", () => {
  expect(() => check("1 + 2")).toThrow("takes a Runtime");
  expect(() => check(runtime, 1)).toThrow("must be a string");
  expect(() => check(runtime, "", { input: [] })).toThrow('no option "input"');
});

const repeated = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

test.each([
  ["calls", `${repeated(3000, (i) => `fn f${i}() { f${i + 1}() }`)}\nfn f3000() { 1 }; f0()`],
  [
    "data",
    `let a0 = 1\n${repeated(300, (i) => `let a${i + 1} = [(a${i}, a${i}), ([a${i}], 1)]`)}\na300`,
  ],
  [
    "loops",
    `${repeated(40, (i) => `let v${i} = 1; while data { v${i} = [v${i}]`)}${"}".repeat(40)}`,
  ],
  ["branches", `if data { 0 } ${repeated(3000, (i) => `else if data { ${i} }`)}`],
])("%s without end do not stop it", (_, text) => {
  expect(found(`1.z\n${text}`).map(brief)).toEqual(["UnknownField z"]);
});
