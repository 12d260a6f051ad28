// Prices a file of orders by the rules in pricing.cell, in exact decimals.
// Usage: node examples/pricing/main.js [orders.json]
import { readFileSync } from "node:fs";
import { Decimal } from "decimal.js";
import { Runtime, ScriptError, t } from "protocell";
import { decimal, money } from "./decimal.js";

const beside = (name) => new URL(name, import.meta.url);
const rules = readFileSync(beside("pricing.cell"), "utf8");
const orders = JSON.parse(readFileSync(process.argv[2] ?? beside("orders.json"), "utf8"));

const runtime = new Runtime({ use: [decimal] });
const contract = {
  name: "pricing.cell",
  inputs: {
    order: t.record({
      coupon: t.optional(t.string),
      lines: t.array(t.record({ price: money, quantity: t.int })),
    }),
  },
  returns: Decimal,
};

/** Prints the order's price, or what is wrong with the order or the rules. */
function report(script, order) {
  try {
    console.log(`${order.id}  ${script.run({ order }).toFixed(2).padStart(8)}`);
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.log(`${order.id} has no price.\n${error.render({ color: process.stdout.isTTY })}`);
  }
}

const price = runtime.compile(rules, contract);
for (const order of orders) report(price, order);

console.log("\nWith a slip in the rules:\n");
const slip = runtime.compile(rules.replace('Decimal("4.90")', '"4.90"'), contract);
report(slip, { id: "sample", lines: [{ price: "1.00", quantity: 1 }] });
