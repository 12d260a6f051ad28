import { describe, expect, test } from "vitest";
import { defineEffect, defineFunction, ScriptError, t } from "../../src/index.js";
import { World } from "../../src/world/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { worldOf } from "./host.js";

const talker = (name, update = "") => `struct ${name} {
  fn onCreate() { print("${name} create") }
  fn onStartRunning() { print("${name} start") }
  fn onUpdate(dt) { print("${name} update"); ${update} }
  fn onStopRunning() { print("${name} stop") }
  fn onDestroy() { print("${name} destroy") }
}\n`;

describe.each(tiers)("systems, %s", (_, makeRuntime) => {
  test("they go through their life in order, modules in the order of their installing", () => {
    const { world, lines } = worldOf(makeRuntime, {
      z: `${talker("A")}${talker("B")}export const systems = [B, A]`,
      a: `${talker("C")}export const systems = [C]`,
    });
    const said = () => lines.splice(0).join(", ");
    expect(said()).toBe("B create, A create, C create");
    world.update(1);
    expect(said()).toBe("B start, B update, A start, A update, C start, C update");
    world.disableSystem("z.A");
    world.update(1);
    world.update(1);
    expect(said()).toBe("B update, A stop, C update, B update, C update");
    world.enableSystem("z.A");
    world.disableSystem("z.B");
    world.update(1);
    expect(said()).toBe("B stop, A start, A update, C update");
    expect(world.destroy()).toEqual([]);
    expect(said()).toBe("C stop, C destroy, A stop, A destroy, B destroy");
    expect([world.destroy(), said()]).toEqual([[], ""]);
    expect(failureOf(() => world.update(1)).code).toBe("Closed");
  });

  test("a script switches them too", () => {
    const { world, lines } = worldOf(makeRuntime, {
      m: `${talker("A", "disableSystem(A); disableSystem(B)")}${talker("B")}
        export const systems = [A, B]
        export fn wake() { enableSystem(B) }
        export fn wrong() { enableSystem(Number) }`,
    });
    world.update(1);
    world.send("m.wake");
    world.update(1);
    expect(lines.slice(2)).toEqual(["A start", "A update", "A stop", "B start", "B update"]);
    expect(failureOf(() => world.send("m.wrong")).origin.text).toBe("enableSystem(Number)");
  });

  test("a system keeps its fields, may be listed as a value, and may leave out dt", () => {
    const { world, lines } = worldOf(makeRuntime, {
      m: `struct S { n = 0, fn onUpdate() { self.n += 1; print(self.n) } }
        struct Idle {}
        export const systems = [S(10), Idle]`,
    });
    expect([world.update(1), world.update(1), lines]).toEqual([[], [], ["11", "12"]]);
  });

  test("systems see the new block, and commands the last sealed one", () => {
    const source = `import { block } from "world"
      export fn now() { print(block.number, block.timestamp) }
      struct S { fn onUpdate(dt) { now() } }
      export const systems = [S]`;
    const lines = [];
    const world = World.genesis(makeRuntime({ print: (line) => lines.push(line) }), {
      timestamp: 100,
      modules: [{ name: "m", source }],
      commands: [{ call: "m.now" }],
    });
    world.update(0.5);
    world.send("m.now");
    world.update(2);
    expect(lines).toEqual(["0 100", "1 100.5", "1 100.5", "2 102.5"]);
    expect(world.block).toEqual({ number: 2, timestamp: 102.5 });
  });

  const waiting = [
    defineEffect("ask", [], t.number),
    defineFunction("later", [], t.task(t.number), async () => 1),
  ];

  test.each([
    ['1 + "a"', "TypeMismatch", '"a"'],
    ['throw "no"', "Thrown", 'throw "no"'],
    ["loop {}", "OutOfFuel", "loop"],
    ["await ask()", "Suspended", "await ask()"],
    ["await later()", "Suspended", "await later()"],
  ])("one that does %s is switched off, and the rest go on", async (fault, code, text) => {
    const m = `struct Mark {}
      struct Bad { ${code === "Suspended" ? "async " : ""}fn onUpdate(dt) { spawn(Mark); ${fault}\n spawn(Mark) } }
      struct Good { fn onUpdate(dt) { for i in 0..100 {}; print(block.number) } }
      export const systems = [Bad, Good]`;
    const options = { use: waiting, limits: { fuel: 5000 } };
    const { world, lines, runtime } = worldOf(makeRuntime, { m }, options);
    const [error, ...others] = world.update(1);
    expect(error).toBeInstanceOf(ScriptError);
    expect([error.system, error.code, error.origin.line, others]).toEqual(["m.Bad", code, 3, []]);
    expect(error.origin.text).toContain(text);
    await new Promise((resolve) => setTimeout(resolve));
    expect([world.update(1), lines, world.query().length]).toEqual([[], ["1", "2"], 1]);
    expect(world.systems).toEqual([
      { name: "m.Bad", enabled: false },
      { name: "m.Good", enabled: true },
    ]);
    world.enableSystem("m.Bad");
    expect(world.update(1)[0].message).toBe(error.message);
    expect(World.replay(runtime, world.genesis, world.journal).hash()).toBe(world.hash());
  });

  test("each call has its own fuel", () => {
    const work = "{ for i in 0..2000 { let x = i * 2 } }";
    const m = `struct A { fn onStartRunning() ${work}\n fn onUpdate() ${work} }
      export const systems = [A]
      export fn once() ${work}
      export fn twice() { once(); once() }`;
    const fuel = (() => {
      const instance = makeRuntime().compile(`export fn once() ${work}`).start();
      instance.call("once");
      return Math.ceil(1.5 * instance.usage.fuel);
    })();
    const { world } = worldOf(makeRuntime, { m }, { limits: { fuel } });
    expect(failureOf(() => world.send("m.twice")).code).toBe("OutOfFuel");
    expect([world.send("m.once"), world.send("m.once"), world.update(1)]).toEqual([null, null, []]);
  });

  test("a world ignores timeout", () => {
    const m = "export fn sum() { let n = 0; for i in 0..1000 { n += i }; n }";
    const { world } = worldOf(makeRuntime, { m }, { limits: { timeout: 0 } });
    expect(world.send("m.sum")).toBe(499500);
  });

  test("async calls that wait only for each other run to their end", () => {
    const m = `async fn half(n) { await null; n / 2 }
      export async fn go(n) { (await Task.all([half(n), half(n)])).sum() }
      export fn stray() { (async () => { await null; throw "late" })(); 1 }`;
    const { world } = worldOf(makeRuntime, { m });
    expect(failureOf(() => world.send("m.stray")).reason).toBe("late");
    expect(world.send("m.go", 6)).toBe(6);
  });

  test("entities count towards `retained`, and only the system that hoards is stopped", () => {
    const m = `struct Load { items = Array.filled(100, 0) }
      struct Hoard { fn onUpdate() { for i in 0..10 { spawn(Load) } } }
      struct Watch { fn onUpdate() { print(query().count()) } }
      export const systems = [Hoard, Watch]`;
    const { world, lines, runtime } = worldOf(
      makeRuntime,
      { m },
      { limits: { retained: 100_000 } },
    );
    const play = (each, count) =>
      Array.from({ length: count }, () => each.update(1).map((e) => `${e.system} ${e.code}`));
    expect(play(world, 5).flat()).toEqual([]);
    const loaded = World.load(runtime, world.save());
    const failures = play(world, 20);
    expect(failures.flat()).toEqual(["m.Hoard OutOfMemory"]);
    expect(lines).toHaveLength(25);
    expect(play(loaded, 20)).toEqual(failures);
  });

  test("the host cannot change a world from inside it", () => {
    const poke = defineFunction("poke", [], t.void, () => world.update(1));
    const { world } = worldOf(makeRuntime, { m: "export fn go() { poke() }" }, { use: [poke] });
    const error = failureOf(() => world.send("m.go"));
    expect([error.code, error.origin.text, world.block.number]).toEqual([
      "AccessDenied",
      "poke()",
      0,
    ]);
  });
});
