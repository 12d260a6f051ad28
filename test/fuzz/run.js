// npm run fuzz -- [count] [first seed] [programs | sources]
import { compareTiers } from "./compare.js";
import { generateProgram } from "./generate.js";
import { mutatedSource, problemWith } from "./mutate.js";

const [count = 10_000, first = 0] = process.argv.slice(2, 4).map(Number);
const only = process.argv[4];
const outcomes = {};
let problems = 0;

function report(kind, seed, text, problem) {
  console.log(`=== ${kind} ${seed}\n${text}\n--- ${problem}\n`);
  if (++problems >= 5) process.exit(1);
}

for (let seed = first; seed < first + count; seed++) {
  if (only !== "sources") {
    const text = generateProgram(seed, { host: seed % 2 === 0, effects: seed % 4 === 0 });
    const { outcome, problem } = compareTiers(text, seed >> 2);
    const ending = /\n=> ([A-Z]\w+)/.exec(outcome)?.[1] ?? "a result";
    outcomes[ending] = (outcomes[ending] ?? 0) + 1;
    if (problem) report("program", seed, text, problem);
  }
  if (only !== "programs") {
    const text = mutatedSource(seed);
    const problem = problemWith(text);
    if (problem) report("source", seed, text, problem);
  }
  // Lets Promises that programs gave as results be collected.
  if (seed % 100 === 0) await new Promise((resolve) => setImmediate(resolve));
}
console.log(
  `seeds ${first} to ${first + count - 1}: ${problems} problems. Programs ended in:`,
  outcomes,
);
process.exitCode = problems > 0 ? 1 : 0;
