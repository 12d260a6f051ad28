// How costs grow with the size of a script, of a host, and with the number of instances.
// Needs --expose-gc.
import { defineType, Runtime, t } from "../dist/index.js";
import { printTable, round } from "./lib/table.js";

/** The median of several runs, after some to warm up, in milliseconds. */
function timeOf(work, runs = 9) {
  const times = Array.from({ length: 2 * runs }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return times.slice(runs).sort((a, b) => a - b)[runs >> 1];
}

/** The heap that each of `count` things takes, while what `make` gives is kept. */
function bytesEach(count, make) {
  const used = () => {
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  const kept = make(count);
  return kept && (used() - before) / count;
}

function scriptOf(lines) {
  const one = (i) => `fn f${i}(order, rate) {
  let total = 0
  for item in order.items {
    total += item.price * item.count
  }
  if total > ${i} && order.country == "DE" {
    total *= 1 - rate
  }
  { total, label: \`order \${order.id}\` }
}`;
  return Array.from({ length: lines / 10 }, (_, i) => one(i)).join("\n");
}

function hostOf(count) {
  return Array.from({ length: count }, (_, i) => {
    const Type = class {
      constructor(n) {
        this.n = n;
      }
    };
    return defineType(`T${i}`, Type)
      .init([t.number], (n) => new Type(n))
      .property("n", t.number, (self) => self.n)
      .op("add", Type, Type, (a, b) => new Type(a.n + b.n));
  });
}

const rows = [["Cost", "Smaller", "Larger"]];
const pairOf = (work, sizes, unit, measure) =>
  rows.push([work, ...sizes.map((size) => round(measure(size), unit))]);

for (const tier of ["auto", "compiled"]) {
  pairOf(`Compiling 1,000 and 10,000 lines, tier ${tier}`, [1000, 10_000], " ms", (lines) => {
    const text = scriptOf(lines);
    return timeOf(() => new Runtime({ tier }).compile(text));
  });
}
pairOf("A new Runtime with 5 and 500 types", [5, 500], " µs", (count) => {
  const use = hostOf(count);
  return 1000 * timeOf(() => new Runtime({ use }), 101);
});
pairOf("One operator of a host's type, among 5 and 500", [5, 500], " ns", (count) => {
  const text = "const one = T4(1); let sum = one; for i in 0..1_000_000 { sum = sum + one }; sum.n";
  const script = new Runtime({ use: hostOf(count) }).compile(text);
  return timeOf(() => script.run());
});
printTable(rows);

const idle = new Runtime().compile("let count = 0; export fn next() { count += 1; count }");
const records = new Runtime().compile(
  "export const all = (0..n).map(i => ({ id: i, x: i, y: i, name: null }))",
  { inputs: ["n"] },
);
const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));
printTable([
  ["Memory", "Bytes"],
  ["An idle Instance", round(bytesEach(20_000, (count) => listOf(count, () => idle.start())))],
  ["A record of four fields", round(bytesEach(500_000, (n) => records.start({ n })))],
  [
    "The same as a plain object",
    round(bytesEach(500_000, (n) => listOf(n, (i) => ({ id: i, x: i, y: i, name: null })))),
  ],
]);
