import { type AnySet, anySet } from "../src/protocol/containers.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue } from "../src/protocol/hint.js";
import { collect } from "../src/protocol/iterate.js";
import { putEntry } from "../src/protocol/keys.js";
import { t } from "../src/protocol/t.js";
import { Part } from "../src/source/blame.js";
import { ScriptSet } from "../src/values/table.js";
import type { Value } from "../src/values/value.js";
import { doc } from "./arguments.js";
import { withTotals } from "./sequence-members.js";
import { columnOf, has, own, withTableMembers } from "./tables.js";

function setOf(...groups: (readonly Value[])[]): ScriptSet {
  const set = new ScriptSet();
  for (const items of groups) for (const item of items) putEntry(set, item, null);
  return set;
}

const itemsOf = (set: AnySet): Value[] => columnOf(set, 0).items;
const shared = (a: AnySet, b: AnySet): Value[] => itemsOf(a).filter((item) => has(b, item));
const onlyIn = (a: AnySet, b: AnySet): Value[] => itemsOf(a).filter((item) => !has(b, item));

export const setType = defineBuiltin(
  "Set",
  "container",
  anySet,
  [ScriptSet, Set],
  "Distinct values, in the order in which they were added.",
).onFirstUse((type) => {
  type
    .init(
      [t.optional(anyValue)],
      (items) => setOf(items === undefined ? [] : collect(items, Part.Right)),
      doc("A set, empty or of these items.", "items"),
    )
    .method(
      "add",
      [anyValue],
      anySet,
      (set, item) => {
        putEntry(own(set), item, null);
        return set;
      },
      doc("Adds an item, and gives the set.", "item"),
    )
    .method(
      "union",
      [anySet],
      anySet,
      (a, b) => setOf(itemsOf(a), itemsOf(b)),
      doc("The items that are in either.", "other"),
    )
    .method(
      "intersection",
      [anySet],
      anySet,
      (a, b) => setOf(a.size <= b.size ? shared(a, b) : shared(b, a)),
      doc("The items that are in both.", "other"),
    )
    .method(
      "difference",
      [anySet],
      anySet,
      (a, b) => setOf(onlyIn(a, b)),
      doc("The items that are not in the other.", "other"),
    )
    .method(
      "symmetricDifference",
      [anySet],
      anySet,
      (a, b) => setOf(onlyIn(a, b), onlyIn(b, a)),
      doc("The items that are in just one.", "other"),
    )
    .method(
      "isSubsetOf",
      [anySet],
      t.bool,
      (a, b) => onlyIn(a, b).length === 0,
      doc("Whether the other has all its items.", "other"),
    )
    .method(
      "isSupersetOf",
      [anySet],
      t.bool,
      (a, b) => onlyIn(b, a).length === 0,
      doc("Whether it has all the other's items.", "other"),
    )
    .method(
      "isDisjointFrom",
      [anySet],
      t.bool,
      (a, b) => shared(a, b).length === 0,
      doc("Whether they have no item in common.", "other"),
    );

  withTotals(withTableMembers(type, anySet), (set) => columnOf(set, 0));
});
