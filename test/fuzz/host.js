class Vec {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

/** What generated programs may use, with the options `host` and `effects`. */
export function fuzzDeclarations({ defineConstant, defineEffect, defineFunction, defineType, t }) {
  return [
    defineType("Vec", Vec)
      .init([t.number, t.number], (x, y) => new Vec(x, y))
      .fields({ x: t.number, y: t.number }, { writable: ["x"] })
      .method("dot", [Vec], t.number, (a, b) => a.x * b.x + a.y * b.y)
      .op("add", Vec, Vec, (a, b) => new Vec(a.x + b.x, a.y + b.y))
      .op("mul", t.int, Vec, (a, k) => new Vec(a.x * k, a.y * k))
      .op("mul", t.number, Vec, (a, k) => new Vec(a.x * k, -a.y * k))
      .reflected("mul", t.number, Vec, (k, a) => new Vec(a.x * k, a.y * k))
      .op("subAssign", Vec, (a, b) => Object.assign(a, { x: a.x - b.x }))
      .op("index", t.int, t.number, (a, i) => (i % 2 ? a.y : a.x))
      .op("partialEq", Vec, (a, b) => a.x === b.x && a.y === b.y)
      .op("ord", Vec, (a, b) => a.x - b.x)
      .op("neg", Vec, (a) => new Vec(-a.x, -a.y))
      .op("contains", t.number, (a, n) => a.x === n)
      .op("iterate", t.number, (a) => [a.y, a.y])
      .op("display", (a) => `<${a.x} ${a.y}>`)
      .codec(
        t.tuple(t.number, t.number),
        (a) => [a.x, a.y],
        ([x, y]) => new Vec(x, y),
      ),
    defineFunction("half", [t.number], t.number, (n) => {
      if (n === 7) throw new Error("seven cannot be halved");
      return n / 2;
    }),
    defineFunction("twice", [t.fn([t.number], t.number), t.number], t.number, (f, n) => f(f(n))),
    defineConstant("config", { a: 3, b: "host", list: [1, 2.5, 3] }),
    defineEffect("ask", [t.number], t.number),
  ];
}
