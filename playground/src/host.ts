// What scripts can use. The language server and the runner both read these declarations.
import { defineEffect, defineType, t } from "protocell";

class Money {
  readonly cents: number;

  constructor(cents: number) {
    this.cents = Math.round(cents);
    if (!Number.isSafeInteger(this.cents)) throw new RangeError("that is no amount of money");
  }
}

const money = defineType("Money", Money, { doc: "An amount in euros, exact to the cent." })
  .init([t.number], (euros) => new Money(euros * 100), { names: ["euros"] })
  .fields({ cents: t.int })
  .op("add", Money, Money, (a, b) => new Money(a.cents + b.cents))
  .op("sub", Money, Money, (a, b) => new Money(a.cents - b.cents))
  .op("mul", t.number, Money, (a, k) => new Money(a.cents * k))
  .op("div", t.number, Money, (a, k) => new Money(a.cents / k))
  .reflected("mul", t.number, Money, (k, a) => new Money(k * a.cents))
  .op("ord", Money, (a, b) => a.cents - b.cents)
  .op("display", ({ cents }) => `${cents < 0 ? "-" : ""}€${(Math.abs(cents) / 100).toFixed(2)}`)
  .codec(
    t.int,
    ({ cents }) => cents,
    (cents) => new Money(cents),
  );

class Vec2 {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  times(k: number): Vec2 {
    return new Vec2(this.x * k, this.y * k);
  }
}

const vec2 = defineType("Vec2", Vec2, { doc: "A point or a direction in the plane." })
  .init([t.number, t.number], (x, y) => new Vec2(x, y), { names: ["x", "y"] })
  .static(
    "polar",
    [t.number, t.number],
    Vec2,
    (r, a) => new Vec2(Math.cos(a), Math.sin(a)).times(r),
    {
      doc: "The vector of this length, at this angle in radians.",
      names: ["length", "angle"],
    },
  )
  .fields({ x: t.number, y: t.number })
  .property("length", t.number, ({ x, y }) => Math.hypot(x, y))
  .method("dot", [Vec2], t.number, (a, b) => a.x * b.x + a.y * b.y, {
    doc: "The dot product.",
    names: ["other"],
  })
  .op("add", Vec2, Vec2, (a, b) => new Vec2(a.x + b.x, a.y + b.y))
  .op("sub", Vec2, Vec2, (a, b) => new Vec2(a.x - b.x, a.y - b.y))
  .op("mul", t.number, Vec2, (v, k) => v.times(k))
  .op("div", t.number, Vec2, (v, k) => v.times(1 / k))
  .reflected("mul", t.number, Vec2, (k, v) => v.times(k))
  .op("neg", Vec2, (v) => v.times(-1))
  .op("partialEq", Vec2, (a, b) => a.x === b.x && a.y === b.y)
  .op("display", ({ x, y }) => `(${Number(x.toFixed(2))}, ${Number(y.toFixed(2))})`)
  .codec(
    t.tuple(t.number, t.number),
    ({ x, y }): [number, number] => [x, y],
    ([x, y]) => new Vec2(x, y),
  );

export const declarations = [
  money,
  vec2,
  defineEffect("approve", [t.string], t.bool, {
    doc: "Pauses until someone says yes or no.",
    names: ["question"],
  }),
  defineEffect("ask", [t.string], t.string, {
    doc: "Pauses until someone writes an answer.",
    names: ["question"],
  }),
];

export const inputHints = {
  order: t.record({
    customer: t.string,
    country: t.string,
    items: t.array(t.record({ name: t.string, price: Money, count: t.int })),
  }),
};

export const inputs = {
  order: {
    customer: "Customer 1042",
    country: "DE",
    items: [
      { name: "Notebook", price: new Money(350), count: 12 },
      { name: "Fountain pen", price: new Money(2400), count: 1 },
      { name: "Ink", price: new Money(675), count: 2 },
    ],
  },
};
