import { describe, expect, test } from "vitest";
import {
  defineConstant,
  defineEffect,
  defineFunction,
  defineModule,
  defineType,
  Runtime,
  ScriptError,
  Source,
  t,
} from "../../src/index.js";
import { inspectImage, loadImage, saveImage } from "../../src/storage/index.js";
import { failureOf } from "../support/tiers.js";

const ask = defineEffect("ask", [t.rest(t.any)], t.any);
const runtimeWith = (...use) => new Runtime({ use: [ask, ...use], onLeak() {} });
const start = (runtime, text, inputs = {}) =>
  runtime.compile(text, { inputs: Object.keys(inputs) }).start(inputs);
const reload = (runtime, instance) => loadImage(runtime, saveImage(instance));
function finish(instance) {
  instance.answer(instance.requests[0].id, null);
  return instance.result;
}

class Pipe {}
const plainPipe = () =>
  defineType("Pipe", Pipe)
    .init([], () => new Pipe())
    .method("read", [], t.int, () => 1)
    .op("iterate", t.int, () => [1, 2]);
const pipe = plainPipe().resource(() => {});

describe("a closed resource", () => {
  const runtime = runtimeWith(pipe);
  const text = "let p = Pipe(); p.close(); await ask(); p.read()";

  test("is still closed, and remembers where", () => {
    const [straight, loaded] = [start(runtime, text), reload(runtime, start(runtime, text))].map(
      (instance) => failureOf(() => finish(instance)),
    );
    const spans = ({ origin, labels }) => [origin, ...labels.map((each) => each.origin)].join();
    expect([loaded.code, spans(loaded)]).toEqual(["Closed", spans(straight)]);
    expect(loaded.labels.map(({ origin }) => origin.text)).toContain("p.close()");
  });

  test("needs a type that is still a resource", () => {
    const asPlain = runtimeWith(plainPipe());
    expect(() => reload(asPlain, start(runtime, text))).toThrow("Pipe as a resource");
  });

  test("cannot be saved in the middle of a loop over it", () => {
    const instance = start(runtime, "let p = Pipe(); for n in p { p.close(); await ask() }");
    expect(() => saveImage(instance)).toThrow(/a loop over a Pipe.*: that is closed/);
  });
});

describe("what belongs to another instance or Runtime is refused", () => {
  const runtime = runtimeWith();
  const cellOf = (text) => runtime.compile(text, { returns: t.cell }).run();
  const refusal = (input) => failureOf(() => saveImage(start(runtime, "await ask()", { input })));

  test("a type", () => {
    expect(refusal(runtimeWith(pipe).type("Pipe")).reason).toBe(
      "cannot save the type Pipe at input: it is another Runtime's",
    );
    expect(refusal(cellOf("enum Never {}\nNever")).reason).toBe(
      "cannot save the type script.Never at input: it is another instance's",
    );
  });

  test("a task that it is running", () => {
    let task;
    const keep = defineFunction("keep", [t.cell], t.void, (cell) => {
      task = cell;
    });
    start(runtimeWith(keep), "keep(ask())");
    expect(refusal(task).reason).toBe(
      "cannot save a Task at input: another instance is running it",
    );
  });
});

test("a Cell in a request keeps its value and its origin", () => {
  const runtime = runtimeWith(defineEffect("show", [t.cell], t.any));
  const [cell] = reload(runtime, start(runtime, "await show([1, 2 + 3])")).requests[0].args;
  expect([cell.take(t.array(t.int)), cell.origin.text]).toEqual([[1, 5], "[1, 2 + 3]"]);
});

test("an error keeps an origin in a text that is no script", () => {
  const origin = new Source("rate = high", { name: "app.ini", line: 7, column: 3 }).span(7, 11);
  const configure = defineFunction("configure", [], t.void, () => {
    throw new ScriptError("TypeMismatch", "not a number", { origin });
  });
  const runtime = runtimeWith(configure);
  const loaded = reload(runtime, start(runtime, "defer await ask(); configure()"));
  const error = failureOf(() => finish(loaded));
  expect([error.message, error.origin.text]).toEqual(["app.ini:7:10: not a number", "high"]);
});

test("a module's members are found again, and named with their module if they are missing", () => {
  const shop = (rate) =>
    defineModule("shop", [
      defineFunction("tax", [t.number], t.number, (n) => n * rate),
      defineConstant("rates", { usual: rate }),
    ]);
  const text =
    'import { tax, rates } from "shop"\nlet all = [tax, rates]; await ask(); [all[0](10), all[1].usual]';
  const instance = start(runtimeWith(shop(2)), text);
  expect(finish(reload(runtimeWith(shop(3)), instance))).toEqual([30, 3]);
  expect(() => reload(runtimeWith(), instance)).toThrow(/declare shop\.\w+ and shop\.\w+$/);
});

test("a bound method that the loading Runtime lacks is named", () => {
  class Dial {}
  const dial = () =>
    defineType("Dial", Dial).codec(
      t.null,
      () => null,
      () => new Dial(),
    );
  const runtime = runtimeWith(dial().method("turn", [], t.int, () => 1));
  const instance = start(runtime, "let f = d.turn; await ask(); f()", { d: new Dial() });
  expect(finish(reload(runtime, instance))).toBe(1);
  expect(() => reload(runtimeWith(dial()), instance)).toThrow("declare the method Dial.turn");
});

test("inspectImage names a type of one letter", () => {
  class Q {}
  const runtime = runtimeWith(
    defineType("Q", Q).codec(
      t.null,
      () => null,
      () => new Q(),
    ),
  );
  const image = saveImage(start(runtime, "await ask()", { all: [new Q(), new Q()] }));
  expect(inspectImage(image).types.Q).toEqual({ objects: 2, bytes: 2 * (32 + 16) });
});

describe("the path to what cannot be saved", () => {
  class Socket {}
  const runtime = runtimeWith(
    defineType("Socket", Socket)
      .init([], () => new Socket())
      .method("send", [], t.void, () => {}),
  );
  const WAIT = "; await ask(); x";

  test.each([
    ["[Socket()]", "the result[0]"],
    [`let x = Set([1, Socket()])${WAIT}`, "x → item 1"],
    [`let x = Map([(Socket(), 1)])${WAIT}`, "x → key 0"],
    [`let x = Map([(7, Socket())])${WAIT}`, "x[7]"],
    [`let x = Map([((1, 2), Socket())])${WAIT}`, "x → value 0"],
    [`let x = { "a b": Socket() }${WAIT}`, 'x["a b"]'],
    [`let x = { a: 1, b: 2, c: Socket() }; Record.remove(x, "a")${WAIT}`, "x.c"],
    [`let x = Socket().send${WAIT}`, "x → its receiver"],
    [`let x = lazy(() => Socket()); x.force()${WAIT}`, "x.force()"],
    [`async fn f() { Socket() }\nlet x = f()${WAIT}`, "x → a task's result"],
    [
      `async fn f() { throw Socket() }\nlet x = f(); try { await x } catch {}${WAIT}`,
      "x → what was thrown",
    ],
    ["struct S { s, async fn go() { await ask(); self } }\nS(Socket()).go(); 1", "S.go → self.s"],
  ])("%s", (text, path) => {
    expect(failureOf(() => saveImage(start(runtime, text))).reason).toBe(
      `cannot save a value of type Socket at ${path}: its type has no codec`,
    );
  });
});
