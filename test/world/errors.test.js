import { describe, expect, test } from "vitest";
import { defineFunction, ScriptError, t } from "../../src/index.js";
import { World } from "../../src/world/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { IMPORTS, worldOf } from "./host.js";

describe.each(tiers)("an error is no way into a world, %s", (_, makeRuntime) => {
  const start = (m, options) => worldOf(makeRuntime, { m }, options);
  const replayed = ({ world, runtime }) => World.replay(runtime, world.genesis, world.journal);

  const THROW = "throw [spawn(Vec2(1, 2)), entity(1).get(Vec2), () => spawn()]";
  const system = (hook) => `struct S { fn ${hook}() { ${THROW} } }\nexport const systems = [S]`;

  test.each([
    ["send", () => failureOf(() => start(`export fn go() { ${THROW} }`).world.send("m.go"))],
    ["update", () => start(system("onUpdate")).world.update(1)[0]],
    ["destroy", () => start(system("onDestroy")).world.destroy()[0]],
    ["genesis", () => failureOf(() => start(system("onCreate")))],
  ])("what is thrown in %s is a copy", (_, fail) => {
    const [view, vector, escaped] = fail().value;
    vector.x = 9;
    expect([view.get("Vec2").x, failureOf(escaped).code]).toEqual([1, "AccessDenied"]);
  });

  test("an entity from a failed install is gone", () => {
    const { world } = start("");
    const error = failureOf(() => world.install({ name: "bad", source: IMPORTS + THROW }));
    const [view, , escaped] = error.value;
    expect([view.id, view.alive, failureOf(escaped).code]).toEqual([1, false, "AccessDenied"]);
  });

  test("what is thrown is as it was then, whatever later systems do to it", () => {
    const { world } = start(`const log = [1]
      struct A { fn onUpdate() { throw log } }
      struct B { fn onUpdate() { log.push(2) } }
      export const systems = [A, B]`);
    expect(world.update(1)[0].value).toEqual([1]);
  });

  test.each(["[spawn()]", "home", "[][0]"])("a script keeps a task that threw %s", (thrown) => {
    const live = start(`const home = Vec2(1, 2)
      let kept = null
      async fn bad() { throw ${thrown} }
      export fn go() { kept = bad(); kept }`);
    failureOf(() => live.world.send("m.go")).help = "the host's own note";
    expect(live.world.hash()).toBe(replayed(live).hash());
  });

  test("a script keeps a fault that it caught", () => {
    const live = start(`const kept = try { 1 + null } catch e { e }
      export fn give() { kept }
      export fn again() { throw kept }`);
    const { value, cause } = failureOf(() => live.world.send("m.again"));
    for (const error of [live.world.send("m.give"), value, cause]) {
      expect([error.code, error.origin.text]).toEqual(["TypeMismatch", "null"]);
      error.labels.pop();
      error.expected.pop();
    }
    expect(live.world.hash()).toBe(replayed(live).hash());
  });

  test("two systems that fail with one error are both named", () => {
    const { world } = start(`let task = null
      async fn bad() { throw "no" }
      struct A { async fn onUpdate() { task = bad(); await task } }
      struct B { async fn onUpdate() { await task } }
      export const systems = [A, B]`);
    expect(world.update(1).map(({ system }) => system)).toEqual(["m.A", "m.B"]);
  });

  test("a host's own error keeps its class and its properties", () => {
    class Denied extends ScriptError {
      status = 403;
    }
    const deny = defineFunction("deny", [], t.void, () => {
      throw new Denied("AccessDenied", "not you", { cause: "a rule" });
    });
    const { world } = start("export fn go() { deny() }", { use: [deny] });
    const error = failureOf(() => world.send("m.go"));
    expect(error).toBeInstanceOf(Denied);
    expect(error).toMatchObject({ status: 403, cause: "a rule", message: "m:2:18: not you" });
  });
});
