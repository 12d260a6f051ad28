// The product, as built in dist/.

// Finite, so that all metering stays on, yet above what any workload needs.
const limits = { fuel: 1e14, allocation: 1e14 };

export function adapterFor(tier) {
  return {
    ext: "cell",
    awaits: true,
    rule: '(order.total > 100 && order.country == "DE") || order.items * 2 >= 10',
    async open() {
      const { Runtime, defineFunction, defineType, t } = await import("../../dist/index.js");
      function declare({ add, Vec2 }) {
        if (add) return [defineFunction("add", [t.number, t.number], t.number, add)];
        if (!Vec2) return [];
        const type = defineType("Vec2", Vec2)
          .property("x", t.number, (v) => v.x)
          .property("y", t.number, (v) => v.y)
          .op("add", Vec2, Vec2, (a, b) => a.add(b))
          .op("mul", t.number, Vec2, (a, k) => a.scale(k));
        return [type, defineFunction("vec", [t.number, t.number], Vec2, (x, y) => new Vec2(x, y))];
      }
      return {
        compile(expression) {
          const script = new Runtime({ tier }).compile(expression, { inputs: ["order"] });
          return (order) => script.run({ order });
        },
        load(source, host = {}) {
          const instance = new Runtime({ tier, limits, use: declare(host) })
            .compile(source)
            .start();
          return { main: (n) => instance.call("main", n), close: () => instance.dispose() };
        },
      };
    },
  };
}
