import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { World } from "../../src/world/index.js";
import { tiers } from "../support/tiers.js";
import { counter, IMPORTS, use, worldOf } from "./host.js";

/** Modules that use every kind of state, depend on one another, and fail in several ways. */
const MODULES = Object.entries({
  motion: `export struct Body { at: Vec2, speed: Vec2 = Vec2(1, 0) }
    const moving = query().withAll(Body)
    const clock = block
    export let moves = 0
    struct Move {
      fn onStartRunning() { print("start", clock.number) }
      fn onUpdate(dt) { for e in moving { let b = e.get(Body); b.at += b.speed * dt; moves += 1 } }
      fn onStopRunning() { moves = 0 }
    }
    export const components = [Body, Vec2]
    export const systems = [Move]
    export fn act(n, extra) {
      let e = entity(n)
      if e == null || !e.has(Body) { spawn(Body(Vec2(n, Math.random())), Vec2(0, n)) }
      else if e.isEnabled(Body) { e.disable(Body) } else { e.destroy() }
    }`,
  chase: `import { Body, moves } from "motion"
    struct Chaser { target, notes }
    const visits = Map()
    let story = ""
    struct Chase {
      turns = 0
      fn onUpdate() {
        self.turns += 1
        for e in query().withPresent(Chaser) {
          let c = e.get(Chaser)
          if c.target == null { e.remove(Chaser); continue }
          visits[c.target] = (visits[c.target] ?? 0) + moves
          story += debug(c.notes).padEnd(70, ".")
        }
        if self.turns % 4 == 0 { throw story.slice(0, 5) }
      }
    }
    export const systems = [Chase]
    export fn act(n, extra) { spawn(Chaser(query().withAll(Body).first(), [extra])); assert(n % 3 != 0) }`,
  greedy: `struct Progress { steps = 0 }
    const progress = spawn(Progress).get(Progress)
    const keys = Map()
    fn burn(n) {
      loop {
        let f = () => n
        if keys.size < 5 { keys[f] = hash(f) }
        for key in keys.keys() { progress.steps += hash(key) % 7 + query().count() }
        try { [][n] } catch e { progress.steps += e.line }
      }
    }
    struct Burn { fn onUpdate() { if Math.random() < 0.5 { burn(1) } } }
    export const systems = [Burn]
    export async fn act(n, extra) { await null; if n % 2 == 0 { burn(n) }; progress }`,
  broken: `import { act, Body } from "motion"
    act(1, null); act(2, null)
    for e in query().withAll(Body) { e.get(Body).at.x = Math.random() }
    throw "half way"`,
}).map(([name, text]) => ({ name, source: IMPORTS + text }));

const SYSTEMS = ["motion.Move", "chase.Chase", "greedy.Burn", "counter.Increment"];

const move = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant("install"), fc.constantFrom(...MODULES)) },
  {
    weight: 6,
    arbitrary: fc.tuple(
      fc.constant("send"),
      fc.constantFrom("motion.act", "motion.act", "chase.act", "greedy.act", "counter.add"),
      fc.integer({ min: 1, max: 6 }),
      fc.jsonValue({ maxDepth: 2 }),
    ),
  },
  { weight: 4, arbitrary: fc.tuple(fc.constant("update"), fc.constantFrom(0, -0, 0.1, 1 / 3, 2)) },
  fc.tuple(fc.constantFrom("enableSystem", "disableSystem"), fc.constantFrom(...SYSTEMS)),
);

/** All that the host can see of a move. */
function outcomeOf(world, [method, ...args]) {
  const described = ({ code, message, system }) => ({ code, message, system });
  try {
    const result = world[method](...args);
    return method === "update" ? { errors: result.map(described) } : { result, errors: [] };
  } catch (error) {
    return { errors: [described(error)] };
  }
}

const throughJson = (data) => JSON.parse(JSON.stringify(data));

test("live, replayed and reloaded worlds are equal, in every tier", () => {
  const options = { use, print() {}, limits: { fuel: 20_000 } };
  const runtimes = tiers.map(([, makeRuntime]) => makeRuntime(options));
  const turn = fc.record({ move, reload: fc.boolean() });
  const turns = fc.array(turn, { minLength: 25, maxLength: 40 });
  const failures = new Set();
  const property = fc.property(fc.nat(), fc.nat(2), turns, (seed, tier, script) => {
    const runtime = (offset) => runtimes[(tier + offset) % runtimes.length];
    const genesis = { seed, modules: [counter], commands: [{ call: "counter.add", args: [1] }] };
    const live = World.genesis(runtime(0), genesis);
    let reloaded = World.genesis(runtime(1), genesis);
    for (const [i, { move, reload }] of script.entries()) {
      if (reload) reloaded = World.load(runtime(i), reloaded.save());
      const outcome = outcomeOf(live, move);
      expect(outcomeOf(reloaded, move)).toEqual(outcome);
      for (const { code } of outcome.errors) failures.add(`${move[0]} ${code}`);
    }
    const replayed = World.replay(runtime(2), throughJson(genesis), throughJson(live.journal));
    for (const world of [reloaded, replayed]) {
      expect(world.hash()).toBe(live.hash());
      expect(world.journal).toEqual(live.journal);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 15 });
  expect([...failures]).toEqual(
    expect.arrayContaining([
      "install Thrown",
      "send Thrown",
      "send OutOfFuel",
      "update Thrown",
      "update OutOfFuel",
    ]),
  );
});

describe.each(tiers)("the hash, %s", (_, makeRuntime) => {
  const m = `struct A { n = 0 }; struct B {}; struct S {}
    export const systems = [S]
    let hidden = 0
    const first = spawn(A)
    export fn nothing() { first.add(B); first.remove(B); [query().count()] }
    export fn field() { first.get(A).n = 1 }
    export fn variable() { hidden = 1 }
    export fn disable() { first.disable(A) }
    export fn id() { spawn().destroy() }
    export fn random() { Math.random() }
    export fn reorder() { let a = first.get(A); first.remove(A); first.add(B); first.add(a) }
    export fn order() { first.add(B) }`;
  const after = (work) => {
    const { world } = worldOf(makeRuntime, { m });
    work(world);
    return world.hash();
  };
  const afterCommand = (name) => after((world) => world.send(`m.${name}`));

  test("it covers every part of the state", () => {
    const hashes = [
      ...["nothing", "field", "variable", "disable", "id", "random", "order"].map(afterCommand),
      after((world) => world.update(0)),
      after((world) => world.update(1)),
      after((world) => world.disableSystem("m.S")),
      after((world) => world.install({ name: "empty", source: "" })),
    ];
    expect(hashes[0]).toMatch(/^[0-9a-f]{64}$/);
    expect(new Set(hashes).size).toBe(hashes.length);
  });

  test("it does not cover the way there", () => {
    expect(afterCommand("nothing")).toBe(after(() => {}));
    expect(afterCommand("reorder")).toBe(afterCommand("order"));
  });

  test("Math.random goes by the genesis's seed, and not the Runtime's", () => {
    const modules = [{ name: "m", source: "export fn roll() { Math.random() }" }];
    const roll = (seed, options) =>
      World.genesis(makeRuntime(options), { seed, modules }).send("m.roll");
    expect(roll(5, { seed: 1 })).toBe(roll(5, {}));
    expect(roll(5, {})).not.toBe(roll(6, {}));
  });

  test("the journal has every block, the open one too, and does not change once given", () => {
    const { world, runtime } = worldOf(makeRuntime, {
      m: "export fn fail(x) { spawn(); throw x }",
    });
    expect(() => world.send("m.fail", "no")).toThrow("no");
    world.install(counter);
    world.send("counter.add", 2);
    world.update(0.5);
    const early = world.journal;
    const hash = world.hash();
    world.disableSystem("counter.Increment");
    expect(early).toEqual([
      {
        number: 1,
        installs: [{ ...counter, after: 1 }],
        commands: [
          { call: "m.fail", args: ["no"] },
          { call: "counter.add", args: [2] },
        ],
        dt: 0.5,
      },
      { number: 2, installs: [], commands: [], dt: null },
    ]);
    expect(world.journal[1].commands).toEqual([
      { call: "world.disableSystem", args: ["counter.Increment"] },
    ]);
    expect(World.replay(runtime, world.genesis, early.slice(0, 1)).hash()).toBe(hash);
  });
});
