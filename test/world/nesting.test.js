import { describe, expect, test } from "vitest";
import { defineFunction, t } from "../../src/index.js";
import { World } from "../../src/world/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { worldOf } from "./host.js";

describe.each(tiers)("a world that a script drives through the host, %s", (_, makeRuntime) => {
  const m = `let n = 0
    export fn work() { for i in 0..2000 { n += [1].length }; n }
    export fn dive(k) { k == 0 ? 0 : 1 + dive(k - 1) }
    export fn spin() { while true {} }
    struct S { fn onUpdate() { work() } }
    export const systems = [S]`;
  const driver = (drive, limits) =>
    makeRuntime({ use: [defineFunction("drive", [], t.any, drive)], limits });

  test.each([
    ["OutOfFuel", { fuel: 1000 }],
    ["OutOfMemory", { allocation: 1000 }],
  ])("does all its work, and then the script is %s", (code, limits) => {
    const { world, runtime } = worldOf(makeRuntime, { m });
    const bad = { name: "bad", source: 'import { work } from "m"\nwork(); throw "no"' };
    let seen;
    const drive = () => {
      seen = [world.send("m.work"), world.update(1), failureOf(() => world.install(bad)).code];
      seen.push(World.replay(runtime, world.genesis, world.journal).hash() === world.hash());
    };
    expect(() => driver(drive, limits).eval("drive(); [1]")).toThrowAt({ code });
    expect(seen).toEqual([2000, [], "Thrown", true]);
    expect(world.send("m.work")).toBe(6000);
  });

  test("has its own depth", () => {
    const { world } = worldOf(makeRuntime, { m });
    expect(driver(() => world.send("m.dive", 50), { depth: 10 }).eval("drive()")).toBe(50);
  });

  test("still has its own limits, and the script pays for what it used", () => {
    const { world } = worldOf(makeRuntime, { m }, { limits: { fuel: 5000 } });
    const drive = () => failureOf(() => world.send("m.spin")).code;
    const { result, usage } = driver(drive).compile("[drive(), drive()]").start();
    expect(result).toEqual(["OutOfFuel", "OutOfFuel"]);
    expect(Math.round(usage.fuel / 5000)).toBe(2);
  });
});
