import { expect, test } from "vitest";
import { Runtime } from "../../src/index.js";
import { WorldManager } from "../../src/world/index.js";
import { failureOf } from "../support/tiers.js";
import { counter } from "./host.js";

const genesis = { modules: [counter], commands: [{ call: "counter.add", args: [0] }] };
const count = (world) => world.entity(1).get("counter.Counter").value;
const failing = (hook) => ({
  name: "bad",
  source: `struct S { fn ${hook}() { throw "no" } }\nexport const systems = [S]`,
});

test("worlds are found by name, and share no state", () => {
  const manager = new WorldManager(new Runtime());
  const [lobby, arena] = [manager.create("lobby", genesis), manager.create("arena", genesis)];
  expect(manager.find("arena")).toBe(arena);
  expect([manager.names, manager.find("attic")]).toEqual([["lobby", "arena"], undefined]);
  expect(manager.update("lobby", 1)).toEqual([]);
  expect(manager.install("arena", failing("onUpdate"))).toBe(arena.modules.bad);
  const failures = manager.updateAll(1);
  expect([...failures].map(([name, [{ system }]]) => [name, system])).toEqual([["arena", "bad.S"]]);
  expect([count(lobby), count(arena), count(manager.load("copy", lobby.save()))]).toEqual([
    2, 1, 2,
  ]);
});

test("destroying a world frees its name, by either road", () => {
  const manager = new WorldManager(new Runtime());
  manager.create("a", { modules: [failing("onDestroy")] });
  manager.create("b").destroy();
  expect(manager.destroy("a").map(({ reason }) => reason)).toEqual(["no"]);
  expect(manager.names).toEqual([]);
  expect(manager.create("a").block.number).toBe(0);
});

test("a name that is taken or unknown is refused, and a failed genesis takes none", () => {
  const manager = new WorldManager(new Runtime());
  const lobby = manager.create("lobby");
  expect(() => manager.create("lobby")).toThrow('there is a world "lobby" already');
  expect(() => manager.create("other", { seed: "1" })).toThrow("genesis.seed");
  expect(failureOf(() => manager.update("loby", 1)).help).toBe('did you mean "lobby"?');
  expect([manager.names, manager.find("lobby") === lobby]).toEqual([["lobby"], true]);
});
