// Times small programs that each lean on one everyday idiom, against their twins in JavaScript.
//
//   node idioms.js [name …]
//
// Each is timed in a process of its own, and then in one that has run them all. Code that scripts
// share, such as the library's, has there met every kind of value.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConstant, defineType, Runtime, t } from "../dist/index.js";
import { mainOf } from "./lib/js-source.js";
import { printTable, round } from "./lib/table.js";
import { makeOrders } from "./lib/workloads.js";

/** The argument of each program's `main`, and what it leans on. */
const IDIOMS = {
  states: [3_000_000, "bare variants, `match` and `==`"],
  options: [1_000_000, "tuples, and variants with values"],
  kinds: [1_500_000, "patterns that test types"],
  vm: [1_000_000, "tuple patterns, `push` and `pop`"],
  particles: [2000, "annotated structs and methods"],
  spread: [500_000, "`{ ...record }`"],
  list: [300, "linked records, `?.` and `??`"],
  dict: [300_000, "a record as a dictionary"],
  globals: [5_000_000, "top-level variables"],
  mandel: [300, "floats"],
  collatz: [30_000, "`while` and `Math`"],
  hashing: [3_000_000, "unsigned 32-bit integers"],
  bigs: [100_000, "BigInts"],
  bytes: [100, "`Bytes`"],
  matmul: [160, "arrays of arrays"],
  quicksort: [10, "recursion over an array"],
  merge: [8, "slices and `[...xs]`"],
  sorting: [6, "`sort` with a function"],
  bfs: [8, "`Map`, `Set` and `in`"],
  levenshtein: [30, "indexing strings"],
  chars: [300, "`for` over a string"],
  rope: [40, "reading a string built by `+=`"],
  templates: [200_000, "templates"],
  strings: [20_000, "`split`, `join` and the like"],
  meshes: [10_000, "`mesh.position += v * dt`"],
  hostdata: [1000, "the host's plain objects and arrays"],
};

class Vector {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  plus(other) {
    return new Vector(this.x + other.x, this.y + other.y);
  }
  times(k) {
    return new Vector(this.x * k, this.y * k);
  }
  compare(other) {
    return this.x - other.x;
  }
  copy(other) {
    this.x = other.x;
    this.y = other.y;
  }
}

class Mesh {
  position = new Vector(0.5, 0.5);
}

const orders = makeOrders();
const use = [
  defineConstant("orders", orders),
  defineType("Mesh", Mesh)
    .init([], () => new Mesh())
    .fields({ position: Vector }),
  defineType("Vector", Vector)
    .init([t.number, t.number], (x, y) => new Vector(x, y))
    .fields({ x: t.number })
    .op("add", Vector, Vector, (a, b) => a.plus(b))
    .op("mul", t.number, Vector, (a, k) => a.times(k))
    .op("neg", Vector, (a) => a.times(-1))
    .op("ord", Vector, (a, b) => a.compare(b))
    .op("assign", Vector, (a, b) => a.copy(b)),
];

const LOADERS = {
  js: (text) =>
    new Function("orders", "Mesh", "Vector", `return ${mainOf(text)}`)(orders, Mesh, Vector),
  cell(text) {
    const limits = { fuel: 1e14, allocation: 1e14 };
    const instance = new Runtime({ use, limits }).compile(text).start();
    return (n) => instance.call("main", n);
  },
};

/** Warms every program up for 300 ms, and then gives the median of nine runs of each. */
function measure(language, names) {
  const timers = names.map((name) => {
    const file = new URL(`programs/idioms/${name}.${language}`, import.meta.url);
    const main = LOADERS[language](readFileSync(file, "utf8"));
    return () => {
      const start = performance.now();
      return { value: main(IDIOMS[name][0]), ms: performance.now() - start };
    };
  });
  for (const timer of timers) for (let spent = 0; spent < 300; ) spent += timer().ms;
  return timers.map((timer) => Array.from({ length: 9 }, timer).sort((a, b) => a.ms - b.ms)[4]);
}

/** A shared machine is slow for seconds at a time, so each time is the median of three processes. */
function inChildren(language, names) {
  const args = [fileURLToPath(import.meta.url), "--child", language, ...names];
  const runs = [1, 2, 3].map(() => JSON.parse(execFileSync(process.execPath, args)));
  return names.map((_, i) => runs.map((run) => run[i]).sort((a, b) => a.ms - b.ms)[1]);
}

function report(names) {
  const unknown = names.find((name) => !Object.hasOwn(IDIOMS, name));
  if (unknown) throw new Error(`unknown idiom "${unknown}"; choose from ${Object.keys(IDIOMS)}`);
  const crowded = inChildren("cell", names);
  const ratios = names.map((name, i) => {
    const [[plain], [alone]] = [inChildren("js", [name]), inChildren("cell", [name])];
    return [alone, crowded[i]].map(({ value, ms }) => {
      if (Math.abs(value - plain.value) <= 1e-9 * Math.abs(plain.value)) return ms / plain.ms;
      throw new Error(`${name} gave ${value}, but should give ${plain.value}`);
    });
  });
  const mean = (column) =>
    Math.exp(ratios.reduce((sum, row) => sum + Math.log(row[column]), 0) / names.length);
  const row = (title, about, figures) => [title, about, ...figures.map((n) => round(n, "×"))];
  printTable([
    ["Program", "Leans on", "Alone", "Among all"],
    ...names.map((name, i) => row(name, IDIOMS[name][1], ratios[i])),
    row("geometric mean", "", [mean(0), mean(1)]),
  ]);
}

const args = process.argv.slice(2);
if (args[0] === "--child") console.log(JSON.stringify(measure(args[1], args.slice(2))));
else report(args.length > 0 ? args : Object.keys(IDIOMS));
