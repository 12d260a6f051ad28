import { Decimal } from "decimal.js";
import { defineType, t } from "../../src/index.js";

/** Small host types, each with few operators, so that a test can tell which one ran. */

const amount = t.union(Decimal, t.number);
export const decimal = defineType("Decimal", Decimal)
  .family("Numeric")
  .init([t.string], (text) => new Decimal(text))
  .method("round", [t.int], Decimal, (d, places) => d.toDecimalPlaces(places))
  .op("add", amount, Decimal, (a, b) => a.plus(b))
  .op("mul", amount, Decimal, (a, b) => a.times(b))
  .reflected("mul", t.number, Decimal, (k, d) => d.times(k))
  .op("ord", amount, (a, b) => a.cmp(b))
  .op("display", (d) => d.toFixed());

export class Vec2 {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

/** Has `add` and `assign`, but no `addAssign`. */
export const vec2 = defineType("Vec2", Vec2, { doc: "A point in the plane." })
  .init([t.number, t.number], (x, y) => new Vec2(x, y))
  .static("polar", [t.number, t.number], Vec2, (r, a) => new Vec2(r * Math.cos(a), r * Math.sin(a)))
  .fields({ x: t.number, y: t.number }, { writable: true })
  .property("length", t.number, (v) => Math.hypot(v.x, v.y), { doc: "How long it is." })
  .method("dot", [Vec2], t.number, (a, b) => a.x * b.x + a.y * b.y)
  .op("add", Vec2, Vec2, (a, b) => new Vec2(a.x + b.x, a.y + b.y))
  .op("mul", t.number, Vec2, (v, k) => new Vec2(v.x * k, v.y * k))
  .op("neg", Vec2, (v) => new Vec2(-v.x, -v.y))
  .op("assign", Vec2, (a, b) => Object.assign(a, b))
  .op("partialEq", Vec2, (a, b) => a.x === b.x && a.y === b.y)
  .op("hash", (v, hasher) => hasher.write(v.x).write(v.y))
  .op("clone", (v) => new Vec2(v.x, v.y))
  .op("debug", (v) => `Vec2(${v.x}, ${v.y})`);

/** Has no operators at all. */
export class Plain {}
export const plain = defineType("Plain", Plain).init([], () => new Plain());

/** Has `addAssign`, and nothing else. */
export class Tally {
  count = 0;
}
export const tally = defineType("Tally", Tally)
  .init([], () => new Tally())
  .fields({ count: t.number })
  .op("addAssign", t.number, (self, n) => {
    self.count += n;
  });

/** Has one place of each kind. */
export class Body {
  position = new Vec2(1, 2);
  velocity = new Vec2(0, 0);
  hits = new Tally();
  price = new Decimal(1);
  cost = new Decimal(1);
  id = 7;
  mass = 1;
}
export const body = defineType("Body", Body)
  .init([], () => new Body())
  .fields({ position: Vec2, hits: Tally, price: Decimal, id: t.int })
  .fields({ velocity: Vec2, cost: Decimal, mass: t.number }, { writable: true });

/** Resolves its members and elements at run time. */
export class Bag {
  constructor(items = {}) {
    this.items = items;
  }
}
export const bag = defineType("Bag", Bag)
  .init([], () => new Bag())
  .property("size", t.int, (self) => Object.keys(self.items).length)
  .op("field", t.any, (self, name) => self.items[name])
  .op("setField", t.number, (self, name, value) => {
    self.items[name] = value;
  })
  .op("index", t.string, t.any, (self, key) => self.items[key])
  .op("setIndex", t.string, t.number, (self, key, value) => {
    self.items[key] = value;
  })
  .op("contains", t.string, (self, key) => Object.hasOwn(self.items, key))
  .op("iterate", t.string, (self) => Object.keys(self.items));

/** Sets of bits, ordered by inclusion: some pairs are unordered. */
export class Mask {
  constructor(bits) {
    this.bits = bits;
  }
}
export const mask = defineType("Mask", Mask)
  .init([t.int], (bits) => new Mask(bits))
  .fields({ bits: t.int })
  .op("partialOrd", Mask, ({ bits: a }, { bits: b }) =>
    (a & b) === a || (a & b) === b ? a - b : undefined,
  )
  .op("and", Mask, Mask, (a, b) => new Mask(a.bits & b.bits))
  .op("or", Mask, Mask, (a, b) => new Mask(a.bits | b.bits))
  .op("not", Mask, (a) => new Mask(a.bits ^ 0b1111));

export const hostTypes = [decimal, vec2, plain, tally, body, bag, mask];

/** Declares a class that holds one `value`, and lets `more` add to the declaration. */
export function box(name, more = (type) => type) {
  class Box {
    constructor(value) {
      this.value = value;
    }
  }
  const type = defineType(name, Box)
    .init([t.optional(t.any)], (value) => new Box(value))
    .fields({ value: t.any });
  return more(type, Box);
}

export const ARITHMETIC = Object.entries({
  ...{ add: "+", sub: "-", mul: "*", div: "/", rem: "%", pow: "**" },
  ...{ bitAnd: "&", bitOr: "|", bitXor: "^", shl: "<<", shr: ">>" },
});
