import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { defineModule, Program, Runtime } from "../../src/index.js";
import { vec2 } from "../protocol/host-types.js";
import { tiers } from "../support/tiers.js";

const text = `
  import { Vec2 } from "geometry"
  struct Point { x, y }
  enum Shape { Circle(r), Empty }
  fn area(shape) { match shape { Shape.Circle(r) => Math.floor((1 + 2) * r ** 2), _ => 0 } }
  let total = 0
  for r in 0..4 { if false { continue }; total += try { area(Shape.Circle(r)) } catch e { 0 } }
  [total, Point(1, 2).y, Vec2(3, 4).length].map(n => n * 2)
`;
const options = { use: [defineModule("geometry", [vec2])] };
const compile = (settings) => new Runtime(options).compile(text, settings);

test("a Program lists its parts", () => {
  const { program } = compile();
  expect(program).toBeInstanceOf(Program);
  expect(program.chunks.map(({ name }) => name)).toContain("area");
  expect(program.chunks[program.mainIndex].params).toEqual([]);
  expect([...program.globals].sort()).toEqual(["Math", "geometry.Vec2"]);
  expect([program.structs, program.enums]).toMatchObject([
    [{ name: "Point" }],
    [{ name: "Shape" }],
  ]);
  expect(new Runtime().compile("fn f() { x => x }; f").program.chunks).toHaveLength(3);
});

test("optimize is on by default, and leaves the Program that it is given alone", () => {
  const raw = compile({ optimize: false }).program;
  const before = raw.disassemble();
  expect(raw.optimize().disassemble()).toBe(compile().program.disassemble());
  expect(raw.optimize().disassemble().length).toBeLessThan(before.length);
  expect(raw.disassemble()).toBe(before);
});

describe.each(tiers)("%s", (_, newRuntime) => {
  test("the disassembly is the same, before and after running", () => {
    const script = newRuntime(options).compile(text);
    for (let round = 0; round < 10; round++) script.run();
    expect(script.program.disassemble()).toBe(compile().program.disassemble());
  });

  test("the optimiser changes neither the result nor the fuel", () => {
    for (const optimize of [true, false]) {
      const { result, usage } = newRuntime(options).compile(text, { optimize }).start();
      expect([result, usage.fuel]).toEqual([[84, 4, 10], compile().start().usage.fuel]);
    }
  });
});

const folder = new URL("../../bench/programs/", import.meta.url);

test.each(readdirSync(folder).filter((file) => file.endsWith(".cell")))(
  "optimising %s twice changes nothing",
  (file) => {
    const source = readFileSync(new URL(file, folder), "utf8");
    const inputs = ["add", "hostAdd", "vec"];
    const { program } = new Runtime().compile(source, { inputs });
    expect(program.optimize().disassemble()).toBe(program.disassemble());
  },
);
