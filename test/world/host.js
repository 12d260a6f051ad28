import { defineFunction, defineType, t } from "../../src/index.js";
import { World } from "../../src/world/index.js";

export class Vec2 {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

/** A host type with no codec, so that a world which keeps one cannot be saved. */
export class Handle {}

export const use = [
  defineType("Vec2", Vec2)
    .init([t.number, t.number], (x, y) => new Vec2(x, y))
    .fields({ x: t.number, y: t.number }, { writable: true })
    .op("add", Vec2, Vec2, (a, b) => new Vec2(a.x + b.x, a.y + b.y))
    .op("mul", t.number, Vec2, (a, k) => new Vec2(a.x * k, a.y * k))
    .codec(
      t.tuple(t.number, t.number),
      ({ x, y }) => [x, y],
      ([x, y]) => new Vec2(x, y),
    ),
  defineType("Handle", Handle).init([], () => new Handle()),
  defineFunction("settings", [], t.any, () => ({ sizes: [1, 2] })),
];

export const IMPORTS =
  'import { spawn, query, entity, block, enableSystem, disableSystem } from "world"\n';

export const counter = {
  name: "counter",
  source: `${IMPORTS}
export struct Counter { value = 0 }
struct Increment {
  fn onUpdate(dt) {
    for entity in query().withAll(Counter) { entity.get(Counter).value += 1 }
  }
}
export const components = [Counter]
export const systems = [Increment]
export fn add(start) { spawn(Counter(start)).id }
`,
};

/** A world with a module for each entry of `sources`, and the lines that it prints. */
export function worldOf(makeRuntime, sources, options = {}) {
  const lines = [];
  const runtime = makeRuntime({ use, print: (line) => lines.push(line), ...options });
  const modules = Object.entries(sources).map(([name, text]) => ({ name, source: IMPORTS + text }));
  return { world: World.genesis(runtime, { modules }), lines, runtime };
}
