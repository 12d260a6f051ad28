import { readFileSync } from "node:fs";
import { defineType, Runtime, t } from "protocell";

export class Vec2 {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  get length() {
    return Math.sqrt(this.x * this.x + this.y * this.y);
  }
}

// The codec lets a world hash it, save it, and copy it out to the host.
const vec2 = defineType("Vec2", Vec2)
  .init([t.number, t.number], (x, y) => new Vec2(x, y))
  .fields({ x: t.number, y: t.number, length: t.number })
  .op("add", Vec2, Vec2, (a, b) => new Vec2(a.x + b.x, a.y + b.y))
  .op("sub", Vec2, Vec2, (a, b) => new Vec2(a.x - b.x, a.y - b.y))
  .op("mul", t.number, Vec2, (a, k) => new Vec2(a.x * k, a.y * k))
  .codec(
    t.tuple(t.number, t.number),
    ({ x, y }) => [x, y],
    ([x, y]) => new Vec2(x, y),
  );

export const runtimeFor = (tier) => new Runtime({ use: [vec2], tier });

export const moduleNamed = (name) => ({
  name,
  source: readFileSync(new URL(`${name}.cell`, import.meta.url), "utf8"),
});
