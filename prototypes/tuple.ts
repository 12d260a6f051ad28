import { clone } from "../src/protocol/clone.js";
import { copyItems } from "../src/protocol/containers.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { hashItems, orderItems, sameItems, showItems } from "../src/protocol/structural.js";
import { t } from "../src/protocol/t.js";
import { Range, Tuple } from "../src/values/sequences.js";
import type { Value } from "../src/values/value.js";
import { checkIndex, checkSlice } from "./arguments.js";
import { withPositions, withQueries } from "./sequence-members.js";
import { indexOf } from "./sequence-queries.js";

const tuple = builtinHint<Tuple>("Tuple", (value) => value instanceof Tuple);
const show = (self: Tuple): string => showItems(self, "(", self.items.length === 1 ? ",)" : ")");

export const tupleType = defineBuiltin(
  "Tuple",
  "container",
  tuple,
  [Tuple],
  'A fixed group of values, such as `(1, "a")`.',
).onFirstUse((type) => {
  type
    .op(
      "index",
      t.number,
      anyValue,
      (self, at) => self.items[checkIndex(self, at, self.items.length)] as Value,
    )
    .op(
      "index",
      Range,
      tuple,
      (self, range) => new Tuple(copyItems(self, ...checkSlice(self, range, self.items.length))),
    )
    .op("contains", anyValue, (self, item) => indexOf(self, item) >= 0)
    .op("iterate", anyValue, (self) => self.items)
    .op("partialEq", tuple, sameItems)
    .op("partialOrd", tuple, orderItems)
    .op("ord", tuple, orderItems)
    .op("hash", hashItems)
    .op("clone", (self) => clone(self) as Tuple)
    .op("debug", show)
    .op("display", show);

  withPositions(withQueries(type, (self) => self));
});
