import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import * as protocell from "../../src/index.js";
import { inspectImage, loadImage, saveImage, toBlueprint } from "../../src/storage/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { repairImage } from "./damage.js";
import { observe } from "./resume.js";
import { Money, sampleHost } from "./samples/host.js";

const { Runtime, defineConstant, defineEffect, defineFunction, defineType, t } = protocell;
const ask = defineEffect("ask", [t.rest(t.any)], t.any);
const start = (text, use = [], inputs = {}, options = {}) =>
  new Runtime({ use: [ask, ...use] })
    .compile(text, { inputs: Object.keys(inputs) })
    .start(inputs, options);
const reload = (instance, use = [], options = {}) =>
  loadImage(new Runtime({ use: [ask, ...use] }), saveImage(instance), options);

class Countdown {
  constructor(from) {
    this.from = from;
  }
}
const countdown = defineType("Countdown", Countdown)
  .init([t.int], (from) => new Countdown(from))
  .method("twice", [], t.int, ({ from }) => 2 * from)
  .op("iterate", t.int, function* ({ from }) {
    for (let n = from; n > 0; n--) yield n;
  })
  .codec(
    t.int,
    ({ from }) => from,
    (from) => new Countdown(from),
  );

describe("a run by way of images has the output, result and fuel of a straight run", () => {
  const data = { list: [1, { a: [2] }], when: new Date(5), bytes: Uint8Array.of(7, 8) };
  data.self = data;

  // `ask(x)` gives x, except that the fifth fails.
  test.each([
    [
      "sharing and cycles",
      "let a = [1]; let b = { a, c: a }; a.push(b); await ask(0); b.c.push(2); debug(a)",
      "[1, { a: <cycle>, c: <cycle> }, 2]",
    ],
    [
      "shared variables",
      "fn pair() { let n = 0; (() => n += 1, () => n) }\nlet (up, get) = pair(); up(); await ask(0); up(); get()",
      2,
    ],
    [
      "a variable with no value yet",
      "fn early() { late }\nawait ask(0); let code = try { early() } catch e { e.code }; let late = 1; code",
      "Uninitialized",
    ],
    [
      "numbers",
      "let xs = [-0, NaN, -(2 ** 53 - 1), 2 ** 31, -(2 ** 31) - 1, 2 ** 60, null]; let ys = [-0, 1]; await ask(0); [xs, ys]",
      [
        [-0, NaN, -(2 ** 53 - 1), 2 ** 31, -(2 ** 31) - 1, 2 ** 60, null],
        [-0, 1],
      ],
    ],
    [
      "strings",
      'let xs = ["", "\\ud800", "é€", "a".repeat(20000), "b".repeat(20000)]; await ask(0); xs.map(x => x.slice(0, 2))',
      ["", "\ud800", "é€", "aa", "bb"],
    ],
    [
      "a long string whose copy is unpaid, and then paid",
      'let s = "x".repeat(200) + "y"; await ask(0); s.at(-1); await ask(0); s.at(-1)',
      "y",
    ],
    [
      "frozen values",
      "enum E { A }\nlet all = freeze([[1], { a: 1 }, Map(), Bytes(1), E.A]); await ask(0); freeze(E.A); [() => all[0].push(1), () => all[1].a = 2, () => all[2][1] = 1, () => all[3][0] = 1].map(f => try { f() } catch e { e.code })",
      Array(4).fill("ReadOnly"),
    ],
    [
      "a dictionary",
      'let r = { a: 1, b: 2, __proto__: 3 }; Record.remove(r, "a"); await ask(0); r.c = 4; Record.keys(r)',
      ["b", "__proto__", "c"],
    ],
    [
      "annotations, before and after they are evaluated",
      'struct P { x: Number }\nlet p = P(1); await ask(0); p.x = 2; await ask(0); try { p.x = "s" } catch e { e.code }',
      "TypeMismatch",
    ],
    [
      "types made by each call",
      "fn make(k) { struct S { fn k() { k } }\nS }\nlet (a, b) = (make(1), make(2)); await ask(0); [a().k(), b().k(), a == b]",
      [1, 2, true],
    ],
    [
      "variants",
      "enum E { A, B(), C(x) }\nenum None {}\nlet all = [E.A, clone(E.A), E.B(), E.C(1), None]; await ask(0); [debug(all), all[0] == all[1]]",
      ["[E.A, E.A, E.B, E.C(1), script.None]", true],
    ],
    [
      "keys of every sort",
      'struct K { id, op hash() { print("hashed"); self.id }, op partialEq(o) { self.id == o.id } }\nlet l = lazy(() => 1); let m = Map([(K(-1), "k"), (l, "l"), (freeze(Set([(1, 2)])), "s"), (2n ** 80n + 1n, "b"), (1n, "one")]); await ask(0); [m[K(-1)], m[l], m[freeze(Set([(1, 2)]))], m[2n ** 80n + 1n], m[1], m.delete(l), m.size]',
      ["k", "l", "s", "b", "one", true, 4],
    ],
    [
      "a lazy value",
      'let l = lazy(() => { print("once"); 5 }); await ask(0); l.force(); await ask(0); l.force()',
      5,
    ],
    [
      "bound methods",
      "struct P { x, fn get() { self.x } }\nlet xs = []; let fs = [xs.push, P(3).get, Math.sqrt, Countdown(4).twice, debug]; await ask(0); fs[0](1); [xs, fs[1](), fs[2](4), fs[3](), fs[4] == debug]",
      [[1], 3, 2, 8, true],
    ],
    [
      "a loop over a map that changes",
      "let m = Map([(1, 1), (2, 2), (3, 3)]); let seen = []; for (k, _) in m { m.delete(k); if k == 1 { m.delete(2); m[4] = 4 }; seen.push(await ask(k)) }; seen",
      [1, 3, 4],
    ],
    [
      "a loop over an array that grows",
      "let xs = [1]; for x in xs { if x < 3 { xs.push(await ask(x + 1)) } }; xs",
      [1, 2, 3],
    ],
    [
      "loops over other things",
      'let r = 1..3; let seen = []; for all in ["a😀b", r, Bytes([5, 6]), data.bytes, Countdown(2), { k: 1 }] { for x in all { seen.push(x); try { await ask(0) } catch {} } }; debug(seen)',
      '["a", "😀", "b", 1, 2, 5, 6, 7, 8, 2, 1, ("k", 1)]',
    ],
    [
      "an await among a method's arguments",
      "let xs = []; let r = { f: x => x + 1 }; xs.push(await ask(1)); [xs, r.f(await ask(2))]",
      [[1], 3],
    ],
    [
      "defers on the way out",
      'async fn f() { defer print("last"); defer print(await ask("first")); for i in 0..9 { defer await ask(i); if i == 1 { return i } } }\nawait f()',
      1,
    ],
    [
      "a caught fault that the host hands back",
      "let e = try { [][0] } catch e { e }; let [a, b] = await ask([e, try { 1 + null } catch e { e }]); [a == e, b.code, b is Error]",
      [true, "TypeMismatch", true],
    ],
    [
      "a variable that a waiting function shares with its closure",
      "async fn f() { let n = 0; let up = () => n += 1; await ask(0); up(); n += 1; await ask(0); up(); n }\nawait f()",
      3,
    ],
    [
      "a default that awaits, before one that is still to be worked out",
      "async fn f(a = await ask(1), b = a + 1) { a + b }\n[await f(), await f(5), await f(5, 1)]",
      [3, 11, 6],
    ],
    [
      "a thrown value in flight",
      "let v = [1]; async fn f() { defer await ask(0); throw v }\ntry { await f() } catch e { e.push(2) }; v",
      [1, 2],
    ],
    [
      "the order of waiters",
      "let gate = ask(0); let order = []; async fn w(n) { await gate; order.push(n) }\nawait Task.all([w(3), w(1), 5, w(2)]); order",
      [3, 1, 2],
    ],
    [
      "tasks that have ended",
      "async fn good() { 1 }\nasync fn bad() { [][0] }\nlet (a, b) = (good(), bad()); await ask(0); [await a, try { await b } catch e { e.column }]",
      [1, 21],
    ],
    [
      "the random generator",
      "await ask(0); let a = Math.random(); await ask(0); a != Math.random()",
      true,
    ],
    [
      "the host's data",
      "await ask(0); [data.self.self.list[1].a, data.when.getTime(), try { data.list.push(1) } catch e { e.code }]",
      [[2], 5, "ReadOnly"],
    ],
  ])("%s", (_, text, expected) => {
    const [straight, resumed] = [false, true].map((images) =>
      observe(text, { use: [ask, countdown] }, { images, inputs: { data } }),
    );
    expect(straight.error ?? straight.result).toEqual(expected);
    expect(resumed).toEqual(straight);
  });

  test.each([
    [
      "a failure that nobody awaited",
      'async fn bad() { throw "lost" }\nbad(); await ask(0); 1',
      /^Thrown .* lost/,
    ],
    [
      "a fault in flight, with its trace",
      "fn g() { 1 + null }\nasync fn f() { defer await ask(0); g() }\nawait f()",
      /^TypeMismatch .*g@\d+,f@\d+/,
    ],
  ])("%s", (_, text, expected) => {
    const run = (images) => observe(text, { use: [ask] }, { images });
    expect(run(true).error).toMatch(expected);
    expect(run(true)).toEqual(run(false));
  });
});

describe.each(tiers)("%s", (_, runtimeFor) => {
  const runtime = runtimeFor({ use: [ask] });

  test("one image gives any number of instances, and the first goes on too", () => {
    const first = runtime.compile("let xs = [1]; xs.push(await ask()); xs").start();
    const { usage } = first;
    const image = saveImage(first);
    expect(first.usage).toEqual(usage);
    const all = [first, loadImage(runtime, image), loadImage(runtime, image)];
    for (const [i, instance] of all.entries()) instance.answer(1, i);
    expect(all.map(({ result }) => result.join())).toEqual(["1,0", "1,1", "1,2"]);
  });

  test("an instance that is done keeps its result and its exports", () => {
    const text = "export let n = 0; export fn up() { n += 1; n }\nlet r = [1]; { r, up }";
    const first = runtime.compile(text).start();
    first.call("up");
    const loaded = loadImage(runtime, saveImage(first));
    expect([loaded.status, loaded.result.r]).toEqual(["done", [1]]);
    expect([loaded.call("up"), loaded.result.up(), loaded.get("n")]).toEqual([2, 3, 3]);
    expect(first.get("n")).toBe(1);
  });

  test("a task that a failed call left ready runs at the next entry", () => {
    const text = `export let n = 0
      async fn soon() { await 1; n += 1 }
      export fn go() { soon(); throw "stop" }
      export fn idle() {}`;
    const first = runtime.compile(text).start();
    expect(() => first.call("go")).toThrow(/stop/);
    const loaded = loadImage(runtime, saveImage(first));
    loaded.call("idle");
    expect([loaded.get("n"), loaded.status]).toEqual([1, "done"]);
  });

  test("an imported script that is waiting goes on, and does not run again", () => {
    const resolve = () => ({ name: "lib", text: 'print("runs"); export const n = await ask()' });
    const script = runtimeFor({ use: [ask], resolve, print() {} }).compile(
      'import { n } from "lib"\nn + 1',
    );
    const lines = [];
    const loaded = loadImage(
      runtimeFor({ use: [ask], print: (line) => lines.push(line) }),
      saveImage(script.start()),
    );
    loaded.answer(1, 4);
    expect([loaded.result, lines]).toEqual([5, []]);
  });
});

test("an image from a minified build loads in a plain one", async () => {
  const resolveDir = fileURLToPath(new URL("../../src", import.meta.url));
  const contents = 'export * from "./index.ts"; export * from "./storage/index.ts"';
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    ...{ bundle: true, minify: true, format: "iife", globalName: "built", write: false },
  });
  const built = new Function(`${outputFiles[0].text}; return built`)();
  const runtime = new built.Runtime({ use: [built.defineEffect("ask", [], built.t.number)] });
  const image = built.saveImage(runtime.compile("(await ask()) + 1").start());
  const instance = loadImage(new Runtime({ use: [ask] }), image);
  instance.answer(1, 4);
  expect(instance.result).toBe(5);
  expect(saveImage(start("(await ask()) + 1"))).toEqual(image);
});

test("requests keep their ids and their arguments, and later ids go on counting", () => {
  const first = start(`ask(1); let shared = [1n]
    await ask({ shared, again: shared }, Map([(1, Set([2]))]), Date(3), Bytes(1), Number, n => n + 1)
    await ask()`);
  first.answer(1, null);
  const loaded = reload(first);
  const [{ id, name, args }] = loaded.requests;
  expect([id, name, args.slice(0, 5)]).toEqual([2, "ask", first.requests[0].args.slice(0, 5)]);
  expect(args[0].again).toBe(args[0].shared);
  expect(args[5](1)).toBe(2);
  loaded.answer(2, null);
  expect(loaded.requests.map(({ id }) => id)).toEqual([3]);
});

test("a request's function keeps its hints, and a wrong answer is still refused", () => {
  const use = [defineEffect("pick", [t.fn([t.int], t.string)], t.int)];
  const loaded = reload(start("await pick(n => n)", use), use);
  expect(() => loaded.requests[0].args[0](1)).toThrowAt({ code: "TypeMismatch" });
  expect(() => loaded.answer(1, "x")).toThrowAt({ code: "TypeMismatch", text: "pick(n => n)" });
  expect(loaded.requests).toHaveLength(1);
});

test("an error's cause keeps its name and message, and never stands in the way", () => {
  const causeAfter = (thrown) => {
    const first = start("defer await ask(); await ask()");
    first.fail(1, thrown);
    return failureOf(() => reload(first).answer(2, null)).cause;
  };
  expect(causeAfter(new RangeError("no"))).toMatchObject({ name: "RangeError", message: "no" });
  expect(causeAfter("text")).toBe("text");
  expect(causeAfter({ retry() {} })).toBeUndefined();
});

test("the seed is the image's, even before the first random number", () => {
  const script = new Runtime({ use: [ask], seed: 3 }).compile("await ask(); Math.random()");
  const instances = [script.start(), reload(script.start())];
  for (const instance of instances) instance.answer(1, null);
  expect(instances[1].result).toBe(instances[0].result);
});

describe("limits and hints", () => {
  const text = "await ask(); for i in 0..1000 {}; 1";

  test("an instance's own limits go with it, and others are the new Runtime's", () => {
    const own = start(text, [], {}, { limits: { fuel: 100 } });
    expect(() => reload(own).answer(1, 0)).toThrowAt({ code: "OutOfFuel" });
    expect(() => reload(own, [], { limits: { fuel: 1e6 } }).answer(1, 0)).not.toThrow();
    const strict = new Runtime({ use: [ask], limits: { fuel: 100 } });
    const loaded = loadImage(strict, saveImage(start(text)));
    expect(() => loaded.answer(1, 0)).toThrowAt({ code: "OutOfFuel" });
  });

  test("saving and loading is no way round retained", () => {
    const grow = "export let xs = []; export fn grow() { xs.push(Array.filled(1000, null)) }";
    let instance = start(grow, [], {}, { limits: { retained: 100_000 } });
    const error = failureOf(() => {
      for (let i = 0; i < 30; i++) {
        instance.call("grow");
        instance = reload(instance);
      }
    });
    expect(error.help).toMatch(/retained/);
  });

  test("the result's hint is given when loading", () => {
    const loaded = reload(start("ask(); 1 + 1"), [], { returns: t.string });
    expect(() => loaded.answer(1, 0)).toThrowAt({ code: "TypeMismatch", text: "1 + 1" });
    expect(() => reload(start("1"), [], { fuel: 1 })).toThrow(/no option "fuel"; write limits/);
  });
});

test("data of any depth", () => {
  const instance = start(`let a = null; for i in 0..30000 { a = { next: [a] } }
    await ask(); let n = 0; while a != null { a = a.next[0]; n += 1 }; n`);
  const loaded = reload(instance);
  loaded.answer(1, null);
  expect(loaded.result).toBe(30000);
});

describe("codecs", () => {
  class Link {
    next = null;
  }
  const link = (
    load = (next) => Object.assign(new Link(), next),
    save = ({ next }) => ({ next }),
  ) => defineType("Link", Link).codec(t.any, save, load);
  const chain = (length) => {
    let head = null;
    for (let i = 0; i < length; i++) head = Object.assign(new Link(), { next: head });
    return head;
  };

  test("a shared value is saved once, and one may hold another to any depth", () => {
    const head = chain(20_000);
    const loaded = reload(start("await ask(); [a, b]", [link()], { a: head, b: [head] }), [link()]);
    loaded.answer(1, null);
    const [a, [b]] = loaded.result;
    let length = 0;
    for (let each = a; each; each = each.next) length++;
    expect([a === b, a === head, length]).toEqual([true, false, 20_000]);
  });

  test("a value that leads back to itself is refused when saving, not when loading", () => {
    const [inner, outer, list] = [new Link(), new Link(), []];
    const back = [list];
    list.push(back, inner);
    [outer.next, inner.next] = [list, back];
    const error = failureOf(() => saveImage(start("await ask(); a", [link()], { a: outer })));
    expect(error.reason).toMatch(/Link at a → what its codec saved.next\[1\]: .*leads back/);
  });

  test("a codec's own faults are named", () => {
    const boom = () => {
      throw new Error("boom");
    };
    const started = (type) => start("await ask(); a", [type], { a: new Link() });
    expect(() => saveImage(started(link(undefined, boom)))).toThrow(/Link at a: its codec.*boom/);
    const wrong = defineType("Link", Link).codec(t.string, () => 1, boom);
    expect(() => saveImage(started(wrong))).toThrow(/gave Number.*String/);
    for (const [type, reason] of [
      [link(boom), /boom/],
      [link(() => 5), /Link gave a value of another type/],
      [wrong, /Link takes String/],
    ]) {
      const error = failureOf(() => reload(started(link()), [type]));
      expect([error.code, error.reason]).toEqual(["BadImage", expect.stringMatching(reason)]);
    }
  });

  test("a constant is found again by its name, and needs none", () => {
    const [before, after] = [new Link(), new Link()];
    const use = (value) => [defineConstant("service", value)];
    const loaded = reload(start("let s = [service]; await ask(); s[0]", use(before)), use(after));
    loaded.answer(1, null);
    expect(loaded.result).toBe(after);
  });
});

describe("what cannot be saved is named with its path, and the instance still runs", () => {
  class Socket {}
  class Pipe {}
  const use = [
    defineType("Socket", Socket).init([], () => new Socket()),
    defineType("Pipe", Pipe)
      .init([], () => new Pipe())
      .resource(() => {}),
    defineFunction("never", [], t.task(t.any), () => new Promise(() => {})),
  ];
  const runtime = new Runtime({ use: [ask, ...use], onLeak() {} });

  test.each([
    [
      "let state = { all: [1, { s: Socket() }] }; await ask(); state",
      "Socket at state.all[1].s: its type has no codec",
    ],
    ['export let m = Map([("a b", (1, Socket()))]); await ask()', 'Socket at m["a b"][1]:'],
    ["async fn f(s) { let t = [Socket()]; await ask(); t }\nf(1)", "Socket at f → t[0]:"],
    ["async fn f(s) { await ask(); s }\nf(Socket())", "Socket at f → s:"],
    ["for s in { k: 1 } { s = [Socket()]; await ask(); s.pop() }", "Socket at s[0]:"],
    ["fn hold(s) { () => s }\nlet f = hold(Socket()); await ask(); f", "Socket at f → captured s:"],
    ["await ask(1, { s: Socket() })", "Socket at request 1 (ask) → args[1].s:"],
    ["[Socket(), await ask()]", "Socket at (a value in use at script:1:12):"],
    ["let p = Pipe(); await ask(); p.close()", "Pipe at p: it is a resource, and still open"],
    ["Pipe(); await ask()", "script:1:1: cannot save a value of type Pipe: it is a resource"],
    ["let later = [never()]; await ask(); later", "Task at later[0]: it waits for a Promise"],
    ["never(); await ask()", "script:1:1: cannot save a Task: it waits for a Promise"],
  ])("%s", (text, message) => {
    const instance = runtime.compile(text).start();
    const error = failureOf(() => saveImage(instance));
    expect([error.code, error.message]).toEqual(["BadImage", expect.stringContaining(message)]);
    instance.answer(1, null);
    expect(instance.requests).toEqual([]);
  });

  test.each([
    [{ on: { f() {} } }, "a Function at input.on.f: it is the host's own code"],
    [[new URL("a:b")], "URL at input[0]: its class is not registered"],
    [new Map([[1, Symbol()]]), "a Symbol at input[1]"],
    [{ p: Promise.resolve() }, "a Promise at input.p"],
    [
      {
        get x() {
          throw new Error("boom");
        },
      },
      "Record at input: reading it failed: boom",
    ],
  ])("among the inputs: %#", (input, message) => {
    expect(() => saveImage(start("await ask()", [], { input }))).toThrow(message);
  });

  test("a value that will not be used again is no obstacle", () => {
    expect(() => saveImage(start("let s = Socket(); await ask()", use))).not.toThrow();
  });

  test("a long path is cut", () => {
    const instance = start("let a = Socket(); for i in 0..5000 { a = [a] }; await ask(); a", use);
    expect(failureOf(() => saveImage(instance)).reason).toMatch(/at a(\[0\]){11}…(\[0\]){12}:/);
  });

  test("an instance that is running, has failed, or is disposed of", () => {
    const save = defineFunction("save", [], t.void, () => saveImage(instance));
    const instance = start("await ask(); save()", [save]);
    expect(() => instance.answer(1, null)).toThrow(/it is running/);
    expect(() => saveImage(instance)).toThrow(/it has failed/);
    const other = start("1");
    other.dispose();
    expect(() => saveImage(other)).toThrow(/disposed of/);
    expect(() => saveImage({})).toThrow(/takes an Instance/);
  });
});

describe("images that are refused", () => {
  const reasonFor = (bytes, use = [ask]) => {
    const error = failureOf(() => loadImage(new Runtime({ use }), bytes));
    expect(error.code).toBe("BadImage");
    return `${error.reason}; ${error.help}`;
  };
  const image = saveImage(start("await ask([1, 2])"));
  const withU32 = (at, value) => {
    const copy = image.slice();
    new DataView(copy.buffer).setUint32(at, value, true);
    return repairImage(copy);
  };

  test("cut off anywhere, or too long", () => {
    for (let length = 0; length < image.length; length++)
      expect(reasonFor(image.subarray(0, length))).toMatch(/at byte \d+/);
    expect(reasonFor(Uint8Array.of(...image, 0))).toMatch(/more follows/);
  });

  test("newer, a blueprint, or with sizes that the bytes could not hold", () => {
    expect(reasonFor(withU32(8, 2))).toMatch(/format is 2.*newer release/);
    expect(reasonFor(toBlueprint(new Runtime().compile("1")))).toMatch(/fromBlueprint/);
    expect(reasonFor(withU32(20, 2 ** 32 - 1))).toMatch(/cannot be 4294967295 objects/);
    expect(reasonFor(withU32(36, 2 ** 32 - 1))).toMatch(/does not fit/);
    expect(reasonFor(withU32(40, 2 ** 31))).toMatch(/does not fit/);
  });

  test("a Runtime is told all that it lacks", () => {
    const { use } = sampleHost(protocell);
    const runtime = new Runtime({ use: [...use, countdown] });
    const script = runtime.compile("await ask(1); Countdown(1); m", { inputs: ["m"] });
    const saved = saveImage(script.start({ m: new Money(1) }));
    for (const name of ["ask", "Countdown", "Money"]) expect(reasonFor(saved, [])).toContain(name);
    const plain = defineType("Money", Money);
    expect(reasonFor(saved, [ask, countdown, plain])).toMatch(/declare a codec for Money/);
    const notAnEffect = defineFunction("ask", [], t.any, () => 1);
    expect(reasonFor(image, [notAnEffect])).toMatch(/declare ask as an effect/);
  });
});

test("inspectImage says what takes the room", () => {
  const text = `struct P { x }
    let all = [Array.from(0..100).map(P), Array.filled(1000, 1), Countdown(1)]; await ask(); all`;
  const image = saveImage(start(text, [countdown]));
  const { objects, bytes, types } = inspectImage(image);
  const sum = (field) => Object.values(types).reduce((total, share) => total + share[field], 0);
  expect([objects, bytes]).toEqual([sum("objects"), image.length]);
  expect(sum("bytes")).toBe(image.length - 32);
  expect(Object.entries(types).slice(0, 2)).toEqual([
    ["Array", { objects: 3, bytes: 3 * 32 + 3 * 8 + 100 * 8 + 1000 * 4 }],
    ["script.P", { objects: 100, bytes: 100 * 40 }],
  ]);
  expect(types.Countdown.objects).toBe(1);
});
