/** The scripts that an annotated script can import, by specifier. */
const SCRIPTS = {
  shapes: `
    export struct Point { x, y, fn length() { Math.hypot(self.x, self.y) } }
    export enum Shape { Circle(r), Empty }
    export const origin = Point(0, 0)
    export fn area(shape: Shape) { match shape { Shape.Circle(r) => 3 * r * r, _ => 0 } }
    fn hidden() { 1 }`,
  counter: `
    print("counter runs")
    export let count = 0
    export fn bump() { count += 1; count }`,
  "counter-user": `
    import { bump } from "counter"
    export fn bumpTwice() { bump(); bump() }`,
  settings: `
    import { twice } from "waiting"
    export const size = await twice(21)`,
  faulty: `export fn fail() { [][0] }`,
};

/**
 * The Runtime options under which the annotated scripts run. It takes the package as an argument and
 * imports nothing, so the same scripts can be run against a build, on any platform.
 */
export function scriptHost(protocell) {
  return {
    seed: 1,
    use: [money, geometry, files, waiting, hostData].map((declare) => declare(protocell)),
    resolve: (specifier) =>
      Object.hasOwn(SCRIPTS, specifier)
        ? { name: `${specifier}.cell`, text: SCRIPTS[specifier] }
        : undefined,
    onLeak: () => {},
  };
}

/** The one global: an immutable value that adds, orders and hashes. */
function money({ defineType, t }) {
  class Money {
    constructor(amount) {
      this.amount = amount;
    }
  }
  return defineType("Money", Money)
    .init([t.number], (amount) => new Money(amount))
    .fields({ amount: t.number })
    .op("add", Money, Money, (a, b) => new Money(a.amount + b.amount))
    .op("mul", t.number, Money, (a, k) => new Money(a.amount * k))
    .reflected("sub", t.number, Money, (k, a) => new Money(k - a.amount))
    .op("ord", Money, (a, b) => a.amount - b.amount)
    .op("hash", (a, hasher) => hasher.write(a.amount))
    .op("display", (a) => `$${a.amount}`);
}

/** A mutable type with a subtype, and an owner whose property cannot be replaced. */
function geometry({ defineModule, defineType, t }) {
  class Vec2 {
    constructor(x, y) {
      this.x = x;
      this.y = y;
    }
  }
  class Unit extends Vec2 {}
  class Mesh {
    position = new Vec2(0, 0);
  }
  return defineModule("geometry", [
    defineType("Vec2", Vec2)
      .init([t.number, t.number], (x, y) => new Vec2(x, y))
      .fields({ x: t.number, y: t.number }, { writable: true })
      .op("add", Vec2, Vec2, (a, b) => new Vec2(a.x + b.x, a.y + b.y))
      .op("div", t.number, Vec2, (a, k) => new Vec2(a.x / k, a.y / k))
      .op("assign", Vec2, (a, b) => void Object.assign(a, { x: b.x, y: b.y }))
      .op("partialEq", Vec2, (a, b) => a.x === b.x && a.y === b.y)
      .op("debug", (a) => `Vec2(${a.x}, ${a.y})`),
    defineType("Unit", Unit).init([], () => new Unit(1, 0)),
    defineType("Mesh", Mesh)
      .init([], () => new Mesh())
      .property("position", Vec2, (mesh) => mesh.position),
  ]);
}

/** A resource, owned and borrowed, and a list of those that the host has disposed. */
function files({ defineConstant, defineFunction, defineModule, defineType, t }) {
  class File {
    constructor(name) {
      this.name = name;
    }
  }
  const disposed = [];
  const log = new File("log");
  return defineModule("files", [
    defineType("File", File)
      .init([t.string], (name) => new File(name))
      .fields({ name: t.string })
      .method("read", [], t.string, (file) => `text of ${file.name}`)
      .resource((file) => void disposed.push(file.name)),
    defineFunction("open", [t.string], File, (name) => new File(name)),
    defineFunction("openLater", [t.string], t.task(File), async (name) => new File(name)),
    defineFunction("borrowLog", [], File, () => log, { borrowed: true }),
    defineFunction("nameOf", [File], t.string, (file) => file.name),
    defineFunction("disposed", [], t.array(t.string), () => disposed),
    defineConstant("config", new File("config")),
  ]);
}

/** Promises that settle in a known order, with no clock. */
function waiting({ defineEffect, defineFunction, defineModule, t }) {
  return defineModule("waiting", [
    defineFunction("twice", [t.number], t.task(t.number), async (n) => 2 * n),
    defineFunction("afterTurns", [t.int, t.string], t.task(t.string), async (turns, text) => {
      for (let i = 0; i < turns; i++) await new Promise((resume) => setTimeout(resume));
      return text;
    }),
    defineFunction("refuse", [t.string], t.task(t.any), async (why) => {
      throw new Error(why);
    }),
    defineEffect("ask", [], t.number),
  ]);
}

/** The host's own containers and objects, which come in with no hint. */
function hostData({ defineConstant, defineFunction, defineModule, t }) {
  class Stranger {
    // Its name shows in errors, also where the tests have been minified.
    static name = "Stranger";

    age = 30;
  }
  return defineModule("host", [
    defineConstant("numbers", [3, 1, 2]),
    defineConstant("gaps", [1, undefined, 3]),
    defineConstant("prices", new Map(Object.entries({ tea: 2, cake: 3 }))),
    defineConstant("tags", new Set(["a", "b"])),
    defineConstant("octets", Uint8Array.of(1, 2, 3)),
    defineConstant("row", { a: null, b: undefined, n: 3, items: [{ id: 1 }] }),
    defineConstant("stranger", new Stranger()),
    defineFunction("same", [t.any], t.any, (value) => value),
    defineFunction("identifierOf", [t.type], t.string, (type) => type.identifier),
    defineFunction("callWithThree", [t.any], t.any, (callback) => callback(1, 2, 3)),
    defineFunction("explode", [], t.void, () => {
      throw new Error("boom");
    }),
  ]);
}
