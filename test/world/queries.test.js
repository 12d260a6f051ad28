import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tiers } from "../support/tiers.js";
import { worldOf } from "./host.js";

const NAMES = ["A", "B", "C", "D"];
const SOURCE = `
struct A {}; struct B {}; struct C {}; struct D {}
const T = { A, B, C, D }
fn types(names) { names.map(name => T[name]) }
fn build(f) {
  query().withAll(...types(f.all)).withAny(...types(f.any)).withNone(...types(f.none))
    .withPresent(...types(f.present)).withDisabled(...types(f.disabled)).withAbsent(...types(f.absent))
}
export fn change(step) {
  let [what, id, name] = step
  let (e, type) = (entity(id), T[name])
  match what {
    "spawn" => spawn(type)
    "add" => e?.add(type)
    "remove" => e?.remove(type)
    "destroy" => e?.destroy()
    _ if e == null || !e.has(type) => null
    "enable" => e.enable(type)
    _ => e.disable(type)
  }
  null
}
export fn find(f) { let q = build(f); [Array.from(q).map(e => e.id), q.count(), q.first()?.id] }
export fn visit(f, steps) {
  let seen = []
  for e in build(f) {
    if seen.length < steps.length { change(steps[seen.length]) }
    seen.push(e.id)
  }
  seen
}`;

/** The plainest world there could be: for each id, whether each component is enabled. */
class Model {
  entities = new Map();
  lastId = 0;

  change([what, id, name]) {
    const parts = this.entities.get(id) ?? {};
    if (what === "spawn") this.entities.set(++this.lastId, { [name]: true });
    else if (what === "add") parts[name] = true;
    else if (what === "remove") delete parts[name];
    else if (what === "destroy") this.entities.delete(id);
    else if (name in parts) parts[name] = what === "enable";
  }

  find({ all, any, none, present, disabled, absent }) {
    const fits = (parts) =>
      all.every((name) => parts[name]) &&
      (any.length === 0 || any.some((name) => parts[name])) &&
      !none.some((name) => parts[name]) &&
      present.every((name) => name in parts) &&
      disabled.every((name) => parts[name] === false) &&
      !absent.some((name) => name in parts);
    return [...this.entities].filter(([, parts]) => fits(parts)).map(([id]) => id);
  }
}

const name = fc.constantFrom(...NAMES);
const verbs = ["spawn", "spawn", "add", "add", "disable", "disable", "enable", "remove", "destroy"];
const step = fc.tuple(fc.constantFrom(...verbs), fc.integer({ min: 1, max: 8 }), name);
const names = fc.oneof(
  { weight: 3, arbitrary: fc.constant([]) },
  { weight: 1, arbitrary: fc.array(name, { minLength: 1, maxLength: 2 }) },
);
const KEYS = ["all", "any", "none", "present", "disabled", "absent"];
const filter = fc.record(Object.fromEntries(KEYS.map((key) => [key, names])));
const steps = (minLength, maxLength) => fc.array(step, { minLength, maxLength, size: "max" });

describe.each(tiers)("queries, %s", (_, makeRuntime) => {
  test("they find what a plain filter over all entities does, also with changes in the loop", () => {
    const round = fc.tuple(steps(2, 10), filter, steps(0, 4));
    const exercised = new Set();
    const property = fc.property(fc.array(round, { minLength: 20, maxLength: 30 }), (rounds) => {
      const { world } = worldOf(makeRuntime, { m: SOURCE });
      const model = new Model();
      for (const [changes, wanted, during] of rounds) {
        for (const change of changes) {
          world.send("m.change", change);
          model.change(change);
        }
        const ids = model.find(wanted);
        expect(world.send("m.find", wanted)).toEqual([ids, ids.length, ids[0] ?? null]);
        const named = KEYS.map((key) => [key, wanted[key].map((each) => `m.${each}`)]);
        expect(world.query(Object.fromEntries(named)).map(({ id }) => id)).toEqual(ids);

        const seen = [];
        for (const id of ids) {
          if (!model.find(wanted).includes(id)) continue;
          if (seen.length < during.length) model.change(during[seen.length]);
          seen.push(id);
        }
        expect(world.send("m.visit", wanted, during)).toEqual(seen);
        if (seen.length < ids.length) exercised.add("skipping");
        for (const key of KEYS) if (ids.length > 0 && wanted[key].length > 0) exercised.add(key);
      }
    });
    fc.assert(property, { seed: 8, numRuns: 10 });
    expect([...exercised].sort()).toEqual([...KEYS, "skipping"].sort());
  });

  const run = (body) =>
    worldOf(makeRuntime, {
      m: `struct A {}; struct B {}; struct C {}\nexport fn go() {\n${body}\n}`,
    }).world.send("m.go");

  test("a loop that spawns what it looks for still ends", () => {
    expect(
      run("spawn(A); spawn(A); for e in query().withAll(A) { spawn(A) }; query().count()"),
    ).toBe(4);
  });

  test("each filter narrows a new query, which is applied afresh at each use", () => {
    const body = `let a = query().withAny(A, C); let b = a.withAny(B, C)
      spawn(A); spawn(B); spawn(A, B); spawn(C)
      [a, b].map(q => Array.from(q).map(e => e.id))`;
    expect(run(body)).toEqual([
      [1, 3, 4],
      [3, 4],
    ]);
  });

  test("loops over one query nest", () => {
    const body = `spawn(A); spawn(A, B); let q = query().withAll(A); let pairs = []
      for a in q { for b in q { pairs.push(10 * a.id + b.id) } }; pairs`;
    expect(run(body)).toEqual([11, 12, 21, 22]);
  });

  test("a query costs by what it matches, and not by the size of the world", () => {
    const { world } = worldOf(
      makeRuntime,
      {
        m: `struct Common {}; struct Rare {}
          spawn(Common, Rare)
          export fn grow() { for i in 0..20 { spawn(Common) } }
          export fn rare() { Array.from(query().withAll(Common, Rare)).length }
          export fn common() { query().withAll(Common).first() }`,
      },
      { limits: { fuel: 3000 } },
    );
    for (let i = 0; i < 200; i++) world.send("m.grow");
    expect(world.send("m.rare")).toBe(1);
    expect(() => world.send("m.common")).toThrow("used all its 3000 fuel");
  });
});
