import { Decimal } from "decimal.js";
import { defineType, t } from "protocell";

const amount = t.union(Decimal, t.number);

/** Teaches scripts decimal.js. The class itself is not changed. */
export const decimal = defineType("Decimal", Decimal)
  .family("Numeric")
  .init([t.string], (text) => new Decimal(text))
  .method("round", [t.int], Decimal, (d, places) => d.toDecimalPlaces(places))
  .op("add", amount, Decimal, (a, b) => a.plus(b))
  .op("sub", amount, Decimal, (a, b) => a.minus(b))
  .op("mul", amount, Decimal, (a, b) => a.times(b))
  .reflected("mul", t.number, Decimal, (k, d) => d.times(k))
  .op("ord", amount, (a, b) => a.cmp(b))
  .op("display", (d) => d.toFixed());

/** JSON has no decimals, so amounts are written as text, and become Decimals on their way in. */
export const money = t.custom(
  "Money",
  (match) => match.cell.take(Decimal),
  (text) => new Decimal(text),
);
