import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { collect } from "../src/protocol/iterate.js";
import { t } from "../src/protocol/t.js";
import { Part } from "../src/source/blame.js";
import { spend } from "../src/values/meter.js";
import { List, Range } from "../src/values/sequences.js";
import type { Value } from "../src/values/value.js";
import { Stepper } from "../src/values/wrappers.js";
import { doc } from "./arguments.js";
import { withQueries } from "./sequence-members.js";

const range = builtinHint<Range>("Range", (value) => value instanceof Range);
const show = ({ start, end }: Range): string => `${start}..${end}`;

function includes({ start, end }: Range, item: Value): boolean {
  const whole = typeof item === "bigint" || Number.isInteger(item);
  return whole && start <= (item as number) && (item as number) < end;
}

class Counting extends Stepper {
  constructor(
    private at: number,
    private readonly end: number,
  ) {
    super();
  }

  next(): number | undefined {
    spend(2);
    return this.at < this.end ? this.at++ : undefined;
  }
}

export const rangeType = defineBuiltin(
  "Range",
  "container",
  range,
  [Range],
  "The integers from `start` up to, but not including, `end`.",
).onFirstUse((type) => {
  type
    .property("start", t.int, (self) => self.start, doc("The first integer."))
    .property("end", t.int, (self) => self.end, doc("One more than the last integer."))
    .property("length", t.int, (self) => self.length, doc("How many integers it has."))
    .method(
      "includes",
      [anyValue],
      t.bool,
      includes,
      doc("Whether the value is one of its integers.", "item"),
    )
    .op("contains", anyValue, includes)
    .op("iterate", t.int, ({ start, end }) => new Counting(start, end))
    .op("partialEq", range, (a, b) => a.start === b.start && a.end === b.end)
    .op("hash", (self, hasher) => hasher.write(self.start).write(self.end))
    .op("clone", (self) => self)
    .op("debug", show)
    .op("display", show);

  withQueries(type, (self) => new List(collect(self, Part.Left)));
});
