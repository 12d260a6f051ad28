import { compare, equals } from "../protocol/compare.js";
import { copyItems, isArray, isSequence, itemAt, lengthOf } from "../protocol/containers.js";
import { getMember } from "../protocol/members.js";
import { glimpse } from "../protocol/mismatch.js";
import { ScriptType } from "../protocol/script-type.js";
import { traitsOf } from "../protocol/type-of.js";
import { Part } from "../source/blame.js";
import { fault, reblame } from "../source/fault.js";
import { ScriptError } from "../source/script-error.js";
import { plural } from "../source/wording.js";
import { variantOf } from "../values/case-shape.js";
import { Fields } from "../values/fields.js";
import { List } from "../values/sequences.js";
import type { Value } from "../values/value.js";
import { Seen } from "./seen.js";
import type { Site } from "./site.js";

/** The tests and the parts of patterns. */

export function isCase(site: Site, subject: Value, type: Value): boolean {
  const { name, n: count } = site;
  const shape = type instanceof ScriptType ? type.layout.cases.get(name) : undefined;
  if (shape) {
    if (count >= 0 && count !== shape.names.length) {
      const reason = `${name || (type as ScriptType).name} has ${plural(shape.names.length, "field")}, but this pattern has ${count}`;
      throw fault("ArityMismatch", Part.Action, reason, {
        help: "write _ for each field that does not matter",
      });
    }
    site.shape = shape;
    site.layout = (type as ScriptType).layout;
    site.saw(Seen.Fields);
    return subject instanceof Fields && subject.$shape === shape;
  }
  const named = name ? getMember(type, name) : type;
  if (count < 0) return equals(subject, named);
  const help = "to test for a type, write name: Type";
  throw fault(
    "TypeMismatch",
    Part.Action,
    "only a struct or a variant can be taken apart like this",
    { help },
  );
}

/** A range pattern fits any value between its ends, and never fails on account of types. */
export function isBetween(
  { n: inclusive }: Site,
  subject: Value,
  low: Value,
  high: Value,
): boolean {
  const { builtin, family } = traitsOf(subject);
  if (
    builtin &&
    traitsOf(subject) !== traitsOf(low) &&
    (!family || family !== traitsOf(low).family)
  )
    return false;
  try {
    if (!(compare(subject, low) >= 0)) return false;
    const order = compare(subject, high);
    return inclusive ? order <= 0 : order < 0;
  } catch (thrown) {
    if (thrown instanceof ScriptError && thrown.operator === "ord" && !thrown.origin) return false;
    throw reblame(thrown, Part.Action);
  }
}

export function isArrayOf({ n: length, m: open }: Site, subject: Value): boolean {
  return isArray(subject) && (open ? lengthOf(subject) >= length : lengthOf(subject) === length);
}

/** A guard or an `==` may have shortened the array since its length was tested. */
export function item({ n }: Site, subject: Value): Value {
  const length = isSequence(subject) ? lengthOf(subject) : 0;
  const index = n < 0 ? length + n : n;
  return index >= 0 && index < length ? itemAt(subject as List, index) : null;
}

export function rest({ n: before, m: after }: Site, subject: Value): Value {
  return isArray(subject)
    ? new List(copyItems(subject, before, Math.max(0, lengthOf(subject) - after)))
    : null;
}

export function unpack({ n }: Site, subject: Value): Value {
  const key = subject instanceof Fields ? subject.$shape.keys[n] : undefined;
  return (key && (subject as Fields)[key]) ?? null;
}

export function noMatch(site: Site, subject: Value): never {
  const variant = subject instanceof Fields ? variantOf(subject) : undefined;
  const length = isSequence(subject) ? ` of ${plural(lengthOf(subject), "item")}` : "";
  const what = variant ? `${traitsOf(subject).name}.${variant}` : glimpse(subject) + length;
  if (site.originOf(Part.Name)) {
    throw fault("NoMatch", Part.Action, `${what} does not fit the pattern`, {
      labels: [[Part.Name, "this pattern"]],
      help: isSequence(subject)
        ? "(a, b) takes a Tuple apart, and [a, b] an Array, of just that length"
        : undefined,
    });
  }
  throw fault("NoMatch", Part.Action, `no arm fits ${what}`, {
    help: "add an arm for it, or a last arm: _ => …",
  });
}
