import { describe, expect, test } from "vitest";
import { Runtime, ScriptError } from "../../src/index.js";
import { World } from "../../src/world/index.js";
import { failureOf } from "../support/tiers.js";
import { counter, use, Vec2 } from "./host.js";

const runtime = new Runtime({ use });
const genesis = { modules: [counter] };
const add = { call: "counter.add", args: [1] };
const cycle = [];
cycle.push(cycle);

function expectRefusal(work, message) {
  const error = failureOf(work);
  expect(error).toBeInstanceOf(ScriptError);
  expect(error.message).toContain(message);
  return error;
}

describe("a wrong genesis is refused with its path", () => {
  test.each([
    [null, "genesis must be an object"],
    [[], "genesis must be an object"],
    [{ timestamp: "now" }, 'genesis.timestamp must be a finite number, but is "now"'],
    [{ seed: Number.NaN }, "genesis.seed must be"],
    [{ modules: {} }, "genesis.modules must be a list"],
    [{ modules: [counter, { name: "m" }] }, "genesis.modules[1].source must be a string"],
    [{ modules: [{ name: "a/b", source: "" }] }, "genesis.modules[0].name must be"],
    [{ modules: [{ name: "a.cell", source: "" }] }, "genesis.modules[0].name must be"],
    [{ modules: [counter, counter] }, "installed already (at genesis.modules[1])"],
    [{ modules: [{ name: "m", source: "1 +" }] }, "(at genesis.modules[0])"],
    [{ commands: [{ call: "a.b", arg: [] }] }, "genesis.commands[0].arg is not a known key"],
    [{ commands: [{ call: "a.b", args: [{ "a b": 1n }] }] }, 'commands[0].args[0]["a b"] must'],
    [{ ...genesis, commands: [add, { call: "counter.ad" }] }, "(at genesis.commands[1])"],
    [{ ...genesis, commands: [{ call: "counter.add" }] }, "got 0 (at genesis.commands[0])"],
  ])("case %#", (given, message) => {
    expectRefusal(() => World.genesis(runtime, given), message);
  });

  test("a stray key gets the nearest", () => {
    const error = expectRefusal(() => World.genesis(runtime, { modles: [] }), "genesis.modles");
    expect(error.help).toBe('did you mean "modules"?');
  });

  test("every key has a default", () => {
    const world = World.genesis(runtime, {});
    expect(world.genesis).toEqual({ timestamp: 0, seed: 1, modules: [], commands: [] });
    expect(world.hash()).toBe(World.genesis(runtime, world.genesis).hash());
  });

  test("a Runtime comes first", () => {
    expect(() => World.genesis(genesis)).toThrow("must be a Runtime");
  });
});

describe("a wrong journal is refused with its path", () => {
  const install = { name: "m", source: "" };
  test.each([
    [undefined, "journal must be a list"],
    [[{ dt: 1 }, { dt: -1 }], "journal[1].dt must be"],
    [[{ dt: null }, { dt: 1 }], "journal[0].dt must be a number, since only the last"],
    [[{ number: 2, dt: 1 }], "journal[0].number must be 1"],
    [[{ dt: 1, command: [] }], "journal[0].command is not a known key"],
    [[{ commands: [{ call: 1 }] }], "journal[0].commands[0].call must be a string"],
    [[{ commands: [add, { call: "counter.nope" }] }], "(at journal[0].commands[1])"],
    [
      [{ installs: [{ ...install, after: 1 }] }],
      "journal[0].installs[0].after must be from 0 to 0",
    ],
    [[{ installs: [install, install] }], "(at journal[0].installs[1])"],
    [[{ dt: 1e308 }, { dt: 1e308 }], "infinite (at journal[1].dt)"],
  ])("case %#", (journal, message) => {
    expectRefusal(() => World.replay(runtime, genesis, journal), message);
  });
});

describe("a wrong call changes nothing, and is not in the journal", () => {
  const importing = { name: "m", source: 'import { add } from "conter"' };
  test.each([
    ["UnknownModule", "counter", (world) => world.send("countr.add", 1)],
    ["UnknownModule", "counter", (world) => world.install(importing)],
    ["UnknownName", "counter.add", (world) => world.send("counter.ad", 1)],
    ["UnknownName", "counter.Counter", (world) => world.query({ any: ["counter.Countr"] })],
    ["UnknownName", "counter.add", (world) => world.send("add", 1)],
    ["UnknownName", "counter.Counter", (world) => world.query({ any: ["Counter"] })],
    ["UnknownName", "Vec2", (world) => world.entity(1).get("Vec3")],
    ["UnknownName", "counter.Increment", (world) => world.disableSystem("counter.Incrment")],
    ["UnknownField", "all", (world) => world.query({ al: [] })],
  ])("%s, near %s", (code, nearest, work) => {
    const world = World.genesis(runtime, { ...genesis, commands: [add] });
    const before = world.save();
    expect(failureOf(() => work(world))).toMatchObject({
      code,
      help: `did you mean "${nearest}"?`,
    });
    expect(world.save()).toEqual(before);
  });

  test.each([
    ["args[0] must be JSON, but is undefined", (world) => world.send("counter.add", undefined)],
    ["args[0][1] must be a finite", (world) => world.send("counter.add", [1, Number.NaN])],
    ["is an instance of Vec2", (world) => world.send("counter.add", new Vec2(1, 2))],
    ["args[0].f must be JSON", (world) => world.send("counter.add", { f() {} })],
    ["args[0][0] must be JSON, but contains itself", (world) => world.send("counter.add", cycle)],
    ["nested", (world) => world.send("counter.add", JSON.parse("[".repeat(999) + "]".repeat(999)))],
    ['no command "counter.Counter"', (world) => world.send("counter.Counter")],
    ['no command "add"', (world) => world.send("add", 1)],
    ["dt must be", (world) => world.update()],
    ["dt must be", (world) => world.update(-1)],
    ["module.source must be", (world) => world.install({ name: "m" })],
    ["filter.all must be a list", (world) => world.query({ all: "counter.Counter" })],
    ["no codec", (world) => world.query({ all: ["Handle"] })],
  ])("%s", (message, work) => {
    const world = World.genesis(runtime, genesis);
    const before = world.save();
    expectRefusal(() => work(world), message);
    expect(world.save()).toEqual(before);
  });
});

test.each([
  [0, "there is no system yet"],
  [2, 'there is "m.S0" and "m.S1"'],
  [10, '"m.S7" and 2 more'],
])("a name that is near none of %i gets a list", (count, help) => {
  const names = Array.from({ length: count }, (_, i) => `S${i}`);
  const structs = names.map((name) => `struct ${name} {}\n`).join("");
  const source = `${structs}export const systems = [${names}]`;
  const world = World.genesis(runtime, { modules: [{ name: "m", source }] });
  expect(failureOf(() => world.enableSystem("physics.Gravity")).help).toContain(help);
});

test("a module cannot take the name of one of the host's", () => {
  const error = failureOf(() => World.genesis(runtime).install({ name: "world", source: "" }));
  expect([error.code, error.reason]).toEqual([
    "ReadOnly",
    `"world" is the name of one of the host's modules`,
  ]);
});
