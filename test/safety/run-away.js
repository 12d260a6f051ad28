// Runs one runaway script against the build, with no options but the tier, and prints how it ended.
import { Runtime } from "../../dist/index.js";
import { runaways } from "./runaways.js";

const [name, tier] = process.argv.slice(2);
const runtime = new Runtime({ tier, print() {} });
const started = performance.now();
let ending;
try {
  runtime.eval(runaways[name]);
  ending = "a result";
} catch (error) {
  ending = error.code ?? error.stack;
}
const seconds = (performance.now() - started) / 1000;
console.log(JSON.stringify({ ending, seconds, after: runtime.eval("1 + 1") }));
