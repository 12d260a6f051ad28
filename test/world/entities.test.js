import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { defineFunction, t } from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { use, Vec2, worldOf } from "./host.js";

const TYPES = "struct A { n = 0 }\nstruct B { n = 0 }\nstruct C { n }\nenum E { One }\n";

describe.each(tiers)("entities, %s", (_, makeRuntime) => {
  const start = (body, options) =>
    worldOf(makeRuntime, { m: `${TYPES}export fn go() {\n${body}\n}` }, options).world;
  const run = (body) => start(body).send("m.go");

  test.each([
    ["ids count from 1 and are not reused", "spawn().destroy(); [spawn().id, spawn().id]", [2, 3]],
    ["get finds by type", "let e = spawn(A(1), B(2)); [e.get(B).n, e.get(A).n]", [2, 1]],
    ["get gives null for a missing one", "spawn(A(1)).get(B)", null],
    ["get gives the component itself", "let a = A(); spawn(a).get(A).n = 4; a.n", 4],
    ["a type is its own factory", "let e = spawn(A); e.add(B); [e.get(A).n, e.get(B).n]", [0, 0]],
    ["a host type is a component", "spawn(Vec2(1, 2)).get(Vec2).y", 2],
    [
      "add replaces, and enables",
      "let e = spawn(A(1)); e.disable(A); e.add(A(2)); [e.get(A).n, e.isEnabled(A)]",
      [2, true],
    ],
    [
      "remove says whether there was one",
      "let e = spawn(A, B(3)); [e.remove(A), e.remove(A), e.has(A), e.get(B).n]",
      [true, false, false, 3],
    ],
    [
      "a disabled component is still there",
      "let e = spawn(A(5)); e.disable(A); [e.has(A), e.isEnabled(A), e.get(A).n]",
      [true, false, 5],
    ],
    [
      "a destroyed entity counts as null",
      "let e = spawn(A); e.destroy(); e.destroy(); [e == null, e ?? 7, e?.get(A), e.has(A), e.id]",
      [true, 7, null, false, 1],
    ],
    [
      "entity finds the living by id",
      "let e = spawn(); spawn().destroy(); [entity(1) == e, entity(2), entity(3)]",
      [true, null, null],
    ],
    [
      "entities are keys, also once destroyed",
      "let (a, b) = (spawn(), spawn()); let m = Map([(a, 1), (b, 2)]); a.destroy(); b.destroy(); [m[a], m[b]]",
      [1, 2],
    ],
    [
      "a struct that is declared again is the same component",
      "fn make() { struct L { n = 1 }; L }; spawn(make()).get(make()).n",
      1,
    ],
    [
      "they have a text",
      "let e = spawn(); e.destroy(); `${spawn()} ${e} ${block} ${query().withAll(A, B)}`",
      "Entity(2) Entity(1, destroyed) Block(number: 0, timestamp: 0) query().withAll(m.A, m.B)",
    ],
  ])("%s", (_, body, expected) => {
    expect(run(body)).toEqual(expected);
  });

  test.each([
    ["spawn(A, 12)", "TypeMismatch", "12", "Number cannot be a component"],
    ["spawn({ n: 1 })", "TypeMismatch", "{ n: 1 }", "Record cannot"],
    ["spawn(E.One)", "TypeMismatch", "E.One", "E cannot"],
    ["spawn(Handle())", "TypeMismatch", "Handle()", "no codec"],
    ["spawn(query())", "TypeMismatch", "query()", "Query cannot"],
    ["spawn(A(1), A(2))", "TypeMismatch", "A(2)", "only one A"],
    ["spawn(A, C)", "ArityMismatch", "C", "takes 1 argument"],
    ["query().withAll(A, String)", "TypeMismatch", "String", "String cannot"],
    ["query().withAny(A())", "TypeMismatch", "A()", "expected Type"],
    ["block.number = 4", "ReadOnly", "block.number", "number"],
  ])("%s is refused, and spawns nothing", (body, code, text, reason) => {
    const world = start(body);
    const error = failureOf(() => world.send("m.go"));
    expect([error.code, error.origin.text]).toEqual([code, text]);
    expect(error.reason).toContain(reason);
    expect(world.query()).toEqual([]);
  });

  test.each([
    ["e.get(Number)", "TypeMismatch", "e.get(Number)"],
    ["e.disable(B)", "UnknownField", "e.disable(B)"],
    ["e.destroy(); e.get(A)", "Closed", "e.get(A)"],
    ["e.destroy(); e.add(B)", "Closed", "e.add(B)"],
    ["e.destroy(); e.remove(A)", "Closed", "e.remove(A)"],
    ["struct D { n = e.destroy() }; e.add(D)", "Closed", "e.add(D)"],
  ])("%s fails at the call", (body, code, text) => {
    const error = failureOf(() => run(`let e = spawn(A); for i in 0..50 { e.get(A) }\n${body}`));
    expect([error.code, error.origin.text]).toEqual([code, text]);
  });

  test("an entity may have hundreds of components", () => {
    const names = Array.from({ length: 300 }, (_, i) => `T${i}`);
    const types = names.map((name, i) => `struct ${name} { n = ${i} }`).join("\n");
    const body = `spawn(${names}); query().withAll(T0, T299).first().get(T298).n`;
    expect(run(`${types}\n${body}`)).toBe(298);
  });

  test("a host's type is the same Prototype inside a world", () => {
    const vectorType = defineFunction("vectorType", [], t.type, () => runtime.type("Vec2"));
    const { world, runtime } = worldOf(
      makeRuntime,
      { m: "export fn go() { spawn(Vec2(3, 4)).get(vectorType()).x }" },
      { use: [...use, vectorType] },
    );
    expect(world.send("m.go")).toBe(3);
  });

  test("what the host reads is a copy, all the way down", () => {
    const world = start("spawn(C([Vec2(1, 2), settings()]), Vec2(3, 4)).get(C)");
    const result = world.send("m.go");
    const before = world.hash();
    const [entity] = world.query();
    for (const { n } of [result, entity.get("m.C")]) {
      expect(n).toStrictEqual([new Vec2(1, 2), { sizes: [1, 2] }]);
      n[0].x = 9;
      n[1].sizes.push(3);
      n.pop();
    }
    entity.get("Vec2").x = 9;
    expect(entity.get("Vec2")).toStrictEqual(new Vec2(3, 4));
    expect(world.hash()).toBe(before);
  });

  test("so is data from another JavaScript realm", () => {
    const data = runInNewContext("({ sizes: [1, 2] })");
    const foreign = defineFunction("foreign", [], t.any, () => data);
    const world = start("spawn(C(foreign()), A(foreign().sizes))", { use: [foreign] });
    const entity = world.send("m.go");
    entity.get("m.C").n.sizes.push(3);
    entity.get("m.A").n.push(4);
    expect(entity.get("m.C").n).toEqual({ sizes: [1, 2] });
  });

  test("the clock and a query reach the host as data", () => {
    expect(run("[block, query().withNone(A)]")).toStrictEqual([
      { number: 0, timestamp: 0 },
      "query().withNone(m.A)",
    ]);
  });

  test("reading a long text does not change the world", () => {
    const world = start('spawn(C("a".repeat(200) + "b".repeat(200))).id');
    const entity = world.entity(world.send("m.go"));
    const before = world.save();
    expect(entity.get("m.C").n).toHaveLength(400);
    expect(world.save()).toEqual(before);
  });

  test("no function leads out of the journal", () => {
    const world = start("[() => spawn(), spawn]");
    for (const escaped of world.send("m.go")) expect(failureOf(escaped).code).toBe("AccessDenied");
    expect(world.query()).toEqual([]);
  });

  test("the host can name a struct that was declared inside a function", () => {
    const view = start("struct L { n = 1 }; spawn(L)").send("m.go");
    expect(view.components.map((name) => view.get(name))).toEqual([{ n: 1 }]);
  });

  test("an entity reaches the host as a view that stays up to date", () => {
    const { world } = worldOf(makeRuntime, {
      m: `${TYPES}export fn make() { let e = spawn(C(spawn()), A); e.disable(A); e }
        export fn kill(id) { entity(id).destroy() }`,
    });
    const view = world.send("m.make");
    expect([view.id, view.alive, view.components]).toEqual([2, true, ["m.A", "m.C"]]);
    expect([view.has("m.A"), view.isEnabled("m.A"), view.get("m.B")]).toEqual([true, false, null]);
    expect(view.get("m.C").n.id).toBe(1);
    world.send("m.kill", 2);
    expect([view.alive, view.has("m.A"), world.entity(2)]).toEqual([false, false, undefined]);
    expect(failureOf(() => view.get("m.A")).code).toBe("Closed");
  });
});
