import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import { Fields } from "../values/fields.js";
import { spend } from "../values/meter.js";
import { isText, payToScan, read, SHORT_TEXT } from "../values/text.js";
import { Trail } from "../values/trail.js";
import type { Value } from "../values/value.js";
import { operandError, swapped } from "./arithmetic.js";
import type { Misfit } from "./hint.js";
import { glimpse, noting } from "./mismatch.js";
import { firstFit } from "./overload.js";
import type { Traits } from "./prototype.js";
import { traitsOf } from "./type-of.js";

/** Whether it is `null`, or counts as `null`. */
export function isNull(value: Value): boolean {
  if (value === null || typeof value !== "object") return value === null;
  return firstFit(traitsOf(value).operators.get("isNull"), value, []) === true;
}

/** The first answer of an operator from either side. An ordering from the right is turned round. */
function eitherSide(
  name: "partialEq" | "ord" | "partialOrd",
  a: Value,
  b: Value,
  misfits?: Misfit[],
): Value | undefined {
  const answer = firstFit(traitsOf(a).operators.get(name), a, [b], misfits);
  if (answer !== undefined) return answer;
  const overloads = traitsOf(b).operators.get(name);
  const mirrored = overloads && swapped(() => firstFit(overloads, b, [a]));
  return typeof mirrored === "number" ? -mirrored : mirrored;
}

/** Below, at or above zero; `NaN` if the two are unordered; `undefined` if no overload fits. */
function tryOrder(a: Value, b: Value, misfits?: Misfit[]): number | undefined {
  const total = eitherSide("ord", a, b, misfits);
  const order = total === undefined ? eitherSide("partialOrd", a, b, misfits) : total;
  return order === null ? Number.NaN : (order as number | undefined);
}

/** The order for `<` and its kin, which are all false for `NaN`. */
export function compare(a: Value, b: Value, sign = "<"): number {
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  const misfits: Misfit[] = [];
  const order = tryOrder(a, b, misfits);
  if (order !== undefined) return order;
  throw operandError("ord", sign, "compare $1 with $2", a, b, misfits);
}

export function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : Number.NaN;
}

export function compareText(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  if (length > SHORT_TEXT) payToScan(length);
  return a < b ? -1 : a === b ? 0 : 1;
}

/** The order for `sort`, `min` and `max`, in which every two values must have their place. */
export function sortOrder(a: Value, b: Value): number {
  let order: number | undefined;
  if (typeof a === "number" && typeof b === "number") order = compareNumbers(a, b);
  else if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  else {
    spend(4);
    order = tryOrder(a, b);
  }
  if (order !== undefined && !Number.isNaN(order)) return order;
  const reason = `no ord operator puts ${glimpse(a)} and ${glimpse(b)} in order`;
  const help = "sort by a key, as in: xs.sortBy(x => x.name)";
  throw noting(fault("UndefinedOperator", Part.Operator, reason, { operator: "ord", help }), a);
}

/** Whether what is being compared is a key of a map or a set, all the way down. */
let asKeys = false;

/** `a == b` */
export function equals(a: Value, b: Value): boolean {
  if (typeof a === "number" && typeof b === "number") return a === b;
  if (a instanceof Fields && b instanceof Fields && a.$tag && b.$tag) return a.$shape === b.$shape;
  return compareAs(false, a, b);
}

/** Whether two values are one key. */
export function sameKey(a: Value, b: Value): boolean {
  return compareAs(true, a, b);
}

function compareAs(keys: boolean, a: Value, b: Value): boolean {
  const outer = asKeys;
  asKeys = keys;
  try {
    return sameItem(a, b);
  } finally {
    asKeys = outer;
  }
}

/** Compares the items of two containers, in the same way as the containers are being compared. */
export function sameItem(a: Value, b: Value): boolean {
  if (isText(a) && isText(b)) return compareText(read(a), read(b)) === 0;
  if (isSimple(a) && isSimple(b)) return a === b || (asKeys && Object.is(a, b));
  if (asKeys) {
    const numeric = (value: Value): boolean =>
      typeof value === "number" || typeof value === "bigint";
    if (traitsOf(a) !== traitsOf(b) && !(numeric(a) && numeric(b))) return false;
  } else {
    const [nullA, nullB] = [isNull(a), isNull(b)];
    if (nullA && nullB) return true;
    if ((nullA && a !== null) || (nullB && b !== null)) return false;
  }
  const same = eitherSide("partialEq", a, b);
  if (same !== undefined) return same as boolean;
  const order = tryOrder(a, b);
  return order === undefined ? a === b : order === 0;
}

function isSimple(value: Value): boolean {
  return value === null || (typeof value !== "object" && typeof value !== "bigint");
}

export function hasOwnEquality({ operators }: Traits): boolean {
  return operators.has("partialEq") || operators.has("ord") || operators.has("partialOrd");
}

/** The pairs of containers that are being compared. One that is met again inside itself is equal. */
export const comparing = new Trail();
