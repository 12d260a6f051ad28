import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { defineFunction, defineModule, defineType, t } from "../../src/index.js";
import { World } from "../../src/world/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { counter, IMPORTS, use, Vec2, worldOf } from "./host.js";

const BASE = `export struct Tag { n = 0 }
  export const log = []
  export const origin = Vec2(0, 0)
  export let total = 0
  export fn bump() { total += 1; log.push(Math.random()); spawn(Tag(total)).id }
  export fn state() { [total, log, origin, query().count()] }
  struct Tick { fn onUpdate() { bump(); print("tick") } }
  export const systems = [Tick]
`;

const DAMAGE = `import { Tag, bump, origin } from "base"
  bump(); origin.x = 5; entity(1).get(Tag).n = -1; entity(1).destroy(); spawn(Tag)
  disableSystem(Type.named("base.Tick"))
`;

describe.each(tiers)("modules, %s", (_, makeRuntime) => {
  test("the manual's world works as it says", () => {
    const world = World.genesis(makeRuntime(), {
      modules: [counter],
      commands: [{ call: "counter.add", args: [10] }],
    });
    expect(world.send("counter.add", 5)).toBe(2);
    expect(world.update(0.5)).toEqual([]);
    const counters = world.query({ all: ["counter.Counter"] });
    expect(counters.map((each) => each.get("counter.Counter"))).toEqual([
      { value: 11 },
      { value: 6 },
    ]);
  });

  test("a program's address is the SHA-256 of its source", () => {
    const world = World.genesis(makeRuntime());
    const source = `// größe 😀\n${counter.source}`;
    const address = createHash("sha256").update(source).digest("hex");
    expect(world.install({ name: "one", source })).toBe(address);
    world.install({ name: "__proto__", source });
    expect(world.programs).toEqual({ [address]: source });
    expect(Object.entries(world.modules)).toEqual([
      ["one", address],
      ["__proto__", address],
    ]);
    world.send("one.add", 1);
    expect(world.query({ all: ["__proto__.Counter"] })).toEqual([]);
  });

  test("an import sees the same types and state", () => {
    const { world } = worldOf(makeRuntime, {
      base: BASE,
      user: `import { Tag, total, bump } from "base"
        export fn go() { bump(); [total, query().withAll(Tag).count()] }`,
    });
    world.send("base.bump");
    expect(world.send("user.go")).toEqual([2, 2]);
  });

  test("a command's arguments are the script's own", () => {
    const { world } = worldOf(makeRuntime, { m: "export fn go(r) { r.xs.push(2); r }" });
    const given = { xs: [1] };
    expect(world.send("m.go", given)).toEqual({ xs: [1, 2] });
    given.xs.push(3);
    expect(world.journal[0].commands).toEqual([{ call: "m.go", args: [{ xs: [1] }] }]);
  });

  test.each([
    ["a syntax error", "let = 1", "Syntax"],
    ["a throw", 'throw "no"', "Thrown"],
    ["no end", "loop {}", "OutOfFuel"],
    ["components that are no array", "export const components = Tag", "TypeMismatch"],
    ["a component that is no type", "export const components = [Tag()]", "TypeMismatch"],
    ["a component with no codec", "export const components = [Handle]", "TypeMismatch"],
    ["a system that is no struct", "export const systems = [bump]", "TypeMismatch"],
    ["a system twice", "struct S {}\nexport const systems = [S, S]", "TypeMismatch"],
    [
      "a system that needs arguments",
      "struct S { n }\nexport const systems = [S]",
      "ArityMismatch",
    ],
    [
      "an onCreate that fails",
      "struct S { fn onCreate() { bump(); [][0] } }\nexport const systems = [S]",
      "OutOfBounds",
    ],
  ])("a module with %s changes nothing", (_, fault, code) => {
    const start = () => worldOf(makeRuntime, { base: BASE }, { limits: { fuel: 50_000 } }).world;
    const [world, twin] = [start(), start()];
    for (const each of [world, twin]) each.update(1);
    const view = world.entity(1);
    const error = failureOf(() => world.install({ name: "bad", source: IMPORTS + DAMAGE + fault }));
    expect([error.code, error.origin.source.name]).toEqual([code, "bad"]);
    expect(error.origin.line).toBeGreaterThan(4);
    expect(view.get("base.Tag")).toEqual({ n: 1 });
    expect(world.save()).toEqual(twin.save());
    for (const each of [world, twin]) {
      each.install({ name: "bad", source: "" });
      each.update(1);
    }
    expect(world.send("base.state")).toEqual(twin.send("base.state"));
    expect(world.hash()).toBe(twin.hash());
  });

  test.each([
    ["export const components = [Number]", "[Number]"],
    ["export const systems = 1", "1"],
    ["struct S { fn onCreate(x) {} }\nexport const systems = [S]", "onCreate"],
  ])("the error in %j points at its cause", (text, cause) => {
    const error = failureOf(() => worldOf(makeRuntime, { m: `${text}\nlet last = 0` }));
    expect(error.origin.text).toBe(cause);
  });

  test("a failed install changes nothing in a world that cannot be saved", () => {
    const { world, lines } = worldOf(makeRuntime, { base: `${BASE}export const h = Handle()` });
    world.update(1);
    expect(failureOf(() => world.save()).reason).toContain("Handle");
    const before = world.send("base.state");
    const source = `${IMPORTS}${DAMAGE}throw "no"`;
    expect(failureOf(() => world.install({ name: "bad", source })).reason).toBe("no");
    expect(world.send("base.state")).toEqual(before);
    expect(before[2]).toEqual(new Vec2(0, 0));
    world.update(1);
    expect(lines).toEqual(["tick", "tick"]);
  });

  test("a world that can be neither saved nor replayed says so, and keeps its journal", () => {
    let calls = 0;
    const isFirst = defineFunction("isFirst", [], t.bool, () => calls++ === 0);
    const m = "assert(isFirst())\nexport const h = Handle()";
    const { world } = worldOf(makeRuntime, { m }, { use: [...use, isFirst] });
    world.update(1);
    expect(() => world.install({ name: "bad", source: "throw 1" })).toThrow("could not be undone");
    expect([failureOf(() => world.update(1)).code, world.journal.length]).toEqual(["Closed", 2]);
  });

  test("a module that fails has its resources disposed of", () => {
    class Lock {}
    const events = [];
    const lock = defineType("Lock", Lock)
      .init([], () => new Lock())
      .resource(() => events.push("disposed"));
    const options = { use: [lock], onLeak: ({ origin }) => events.push(origin.text) };
    const { world } = worldOf(makeRuntime, {}, options);
    expect(() => world.install({ name: "m", source: "let l = Lock(); throw 1" })).toThrow();
    expect(events).toEqual(["disposed", "Lock()"]);
  });

  test("a name is given once, and never the host's", () => {
    const options = { use: [...use, defineModule("geometry", [])] };
    const { world } = worldOf(makeRuntime, { m: "" }, options);
    for (const name of ["m", "world", "geometry"])
      expect(failureOf(() => world.install({ name, source: "" })).reason).toContain(`"${name}"`);
    expect(Object.keys(world.modules)).toEqual(["m"]);
  });

  test("nothing outside the journal can be imported", () => {
    const resolve = () => ({ name: "lib", text: "export const x = 1" });
    const error = failureOf(() =>
      worldOf(makeRuntime, { m: 'import { x } from "lib"' }, { resolve }),
    );
    expect(error.code).toBe("UnknownModule");
  });
});
