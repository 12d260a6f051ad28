import * as protocell from "../../src/index.js";
import { Machine } from "../../src/runtime/machine.js";
import { fuzzDeclarations } from "./host.js";

/** Generates code at the first chance, so that even a small script changes tier part way. */
const IMPATIENT = { calls: 0.02, misses: 0.005, passes: 2 };

const WAYS = [
  { tier: "interpreted", optimize: false },
  { tier: "interpreted", optimize: true },
  { tier: "compiled", optimize: false },
  { tier: "compiled", optimize: true },
  { tier: "auto", optimize: true, patience: IMPATIENT },
];

const LIMITS = { fuel: 60_000, allocation: 2_000_000, depth: 60 };

/** A value as text that tells apart all that the host could. */
function show(value, open = []) {
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null)
    return `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
  if (open.includes(value) || open.length > 5) return "...";
  if (value instanceof Date || value instanceof Error || value.identifier) return String(value);
  const entries =
    value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return `{${entries.map((entry) => entry.map((part) => show(part, [...open, value])).join(": "))}}`;
}

function describe(error) {
  if (!(error instanceof protocell.ScriptError)) return `RAW ${error?.stack}`;
  // The only thing that this host's code throws. Any other cause is a fault of the engine's.
  if (error.code === "Host" && !/seven/.test(error.reason))
    return `RAW ${error.cause?.stack ?? error.message}`;
  if (!error.origin) return `RAW no origin: ${error.message}`;
  const trace = error.trace.map(({ name, origin }) => `${name}@${origin.start}`);
  return `${error.code} ${error.origin.start}..${error.origin.end} ${error.reason} [${trace}]`;
}

/** Runs a program, answering each `ask`. The Instance is made first, so that its fuel can be read if it fails. */
function observe(script, lines) {
  let instance;
  let outcome;
  let fuel = 0;
  const entry = (work) => {
    try {
      work();
    } finally {
      fuel += instance?.usage.fuel ?? 0;
    }
  };
  try {
    instance = new protocell.Instance(script, new Machine(script.host, script.host.limits));
    entry(() => instance.begin());
    for (let answers = 0; instance.status === "waiting" && answers < 200; answers++) {
      const { id, args } = instance.requests.at(answers % 2 ? 0 : -1);
      entry(() =>
        id % 5 === 0 ? instance.fail(id, new Error("seven")) : instance.answer(id, args[0] + 1),
      );
    }
    outcome = show(instance.result);
  } catch (error) {
    outcome = describe(error);
  }
  return `${lines.splice(0).join("\n")}\n=> ${outcome}\nfuel ${fuel}`;
}

/**
 * Runs a program in each tier, optimised and not, and twice, so that caches are cold and then warm.
 * Given a `turn`, it takes just one way of interpreting and one of compiling, in rotation.
 * It gives `{ outcome }`, and a `problem` if two runs differ or anything but a ScriptError came out.
 */
export function compareTiers(text, turn) {
  const use = fuzzDeclarations(protocell);
  let first;
  for (const { tier, optimize, patience } of turn === undefined
    ? WAYS
    : [WAYS[turn % 2], WAYS[2 + (turn % 3)]]) {
    const lines = [];
    const options = { tier, use, seed: 1, limits: LIMITS, print: (line) => lines.push(line) };
    const script = new protocell.Runtime(options, patience).compile(text, { optimize });
    for (const run of ["first", "second"]) {
      const seen = observe(script, lines);
      first ??= seen;
      if (seen === first && !/RAW |Host: (?!seven)/.test(seen)) continue;
      return {
        outcome: first,
        problem: `${first}\n--- but ${tier}, optimize ${optimize}, ${run} run:\n${seen}`,
      };
    }
  }
  return { outcome: first };
}
