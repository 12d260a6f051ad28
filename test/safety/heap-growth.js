// Prints the size of the heap a fifth of the way through a long job, and at its end.
import { Runtime } from "../../dist/index.js";

const runtime = new Runtime();
const script = runtime.compile("fn f(n) { { n, all: [n, `${n}`] } }; f(n).all", { inputs: ["n"] });
const [count, step] = {
  "a million runs": [1_000_000, (n) => script.run({ n })],
  "many compiles": [
    100_000,
    (n) => runtime.eval(`struct S${n} { a${n} }; { f${n}: S${n}(1).a${n} }`),
  ],
}[process.argv[2]];

function heap() {
  for (let i = 0; i < 3; i++) globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

// The table of shapes fills and is cut down in turn, so each figure is the highest of several.
const sizes = [];
for (let n = 1; n <= count; n++) {
  step(n);
  if (n % (count / 50) === 0) sizes.push(heap());
}
console.log(
  JSON.stringify({ early: Math.max(...sizes.slice(0, 10)), late: Math.max(...sizes.slice(-10)) }),
);
