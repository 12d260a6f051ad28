// npm run bench -- storage [--objects N]: blueprints and images against their goals.
import { readdirSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import v8 from "node:v8";
import { defineEffect, Runtime, t } from "../dist/index.js";
import { fromBlueprint, loadImage, saveImage, toBlueprint } from "../dist/storage.js";
import { printTable, round } from "./lib/table.js";

const { values } = parseArgs({ options: { objects: { type: "string", default: "1000000" } } });
const MANY = Number(values.objects);
const FEWER = MANY / 10;

const unlimited = { fuel: Infinity, allocation: Infinity, retained: Infinity };
const use = ["ask", "reserve", "approve", "charge", "refund", "ship", "release"].map((name) =>
  defineEffect(name, [t.rest(t.any)], t.any),
);
const newRuntime = () => new Runtime({ use, limits: unlimited });
const runtime = newRuntime();

/** The median time of a call, in milliseconds. `prepare` gives its argument, and is not timed. */
function median(work, { runs, warmUps = runs, prepare = () => {} }) {
  const times = [];
  for (let i = -warmUps; i < runs; i++) {
    const given = prepare();
    const start = performance.now();
    work(given);
    if (i >= 0) times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[runs >> 1];
}

function blueprints() {
  const folder = new URL("programs/", import.meta.url);
  const texts = readdirSync(folder)
    .filter((file) => file.endsWith(".cell"))
    .map((file) => readFileSync(new URL(file, folder), "utf8"))
    // The others need a host of their own.
    .filter((text) => {
      try {
        return runtime.compile(text, { inputs: ["n"] });
      } catch (error) {
        if (error.code !== "UnknownName") throw error;
        return false;
      }
    });
  const compileAll = () => texts.map((text) => runtime.compile(text, { inputs: ["n"] }));
  const stored = compileAll().map(toBlueprint);
  return {
    count: texts.length,
    compile: median(compileAll, { runs: 101 }),
    load: median(() => stored.map((bytes) => fromBlueprint(runtime, bytes)), { runs: 101 }),
  };
}

function workflow() {
  const text = readFileSync(new URL("../examples/workflow/order.cell", import.meta.url), "utf8");
  const order = { id: "A1", items: [1, 2, 3].map((n) => ({ sku: `sku-${n}`, cents: 9000 * n })) };
  const instance = runtime.compile(text, { inputs: ["order"] }).start({ order });
  instance.answer(1, "hold-1");
  const trip = (into) => loadImage(into, saveImage(instance));
  return {
    bytes: saveImage(instance).length,
    known: median(() => trip(runtime), { runs: 1001 }),
    unknown: median(trip, { runs: 1001, prepare: newRuntime }),
  };
}

/** Records with an integer, a float and a string, in one array. */
function heap(count) {
  const text = `let rows = []
    for i in 0..n { rows.push({ id: i, score: i + 0.5, status: i % 2 == 0 ? "open" : "paid" }) }
    await ask()
    rows.length`;
  const timing = { runs: 5, warmUps: 2, prepare: () => globalThis.gc?.() };
  const both = (data, save, load) => {
    const bytes = save(data);
    return median(() => save(data), timing) + median(() => load(bytes), timing);
  };
  const row = (_, i) => ({ id: i, score: i + 0.5, status: i % 2 === 0 ? "open" : "paid" });
  return {
    image: both(runtime.compile(text, { inputs: ["n"] }).start({ n: count }), saveImage, (bytes) =>
      loadImage(runtime, bytes),
    ),
    v8: both(Array.from({ length: count }, row), v8.serialize, v8.deserialize),
  };
}

const [code, small, fewer, many] = [blueprints(), workflow(), heap(FEWER), heap(MANY)];
const records = (count) => `${count.toLocaleString("en")} records`;
const goal = (work, time, measured, most, unit, of = "") => [
  work,
  round(time, " ms"),
  `${most}${unit}${of}`,
  round(measured, unit),
  measured <= most ? "yes" : "**no**",
];

const trip = `Save and load a paused workflow (${small.bytes.toLocaleString("en")} bytes)`;
const large = `Save and load ${records(MANY)}`;
printTable([
  ["Work", "Time", "Goal: at most", "Measured", "Met"],
  goal(`Load ${code.count} blueprints`, code.load, code.load / code.compile, 1, "×", " compiling"),
  goal(trip, small.known, small.known, 1, " ms"),
  goal("The same, into a Runtime that has not seen it", small.unknown, small.unknown, 1, " ms"),
  goal(large, many.image, many.image / fewer.image, 12, "×", ` ${records(FEWER)}`),
  goal(large, many.image, many.image / many.v8, 3, "×", " `v8.serialize` and `v8.deserialize`"),
]);
