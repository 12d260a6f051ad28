import { quote } from "../source/wording.js";
import { Fields, getField, putField } from "../values/fields.js";
import { isText, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { checkWritable } from "./containers.js";
import { askGuards } from "./guards.js";
import type { Misfit } from "./hint.js";
import { componentOf, findMember, getIndex, isReserved, unknownField } from "./members.js";
import { noting, readOnly, undefinedOperator } from "./mismatch.js";
import { type ArithmeticName, COMPOUND } from "./operators.js";
import { firstFit, misfitError, Native } from "./overload.js";
import type { Traits } from "./prototype.js";
import { ScriptType } from "./script-type.js";
import { traitsOf } from "./type-of.js";

/** Writing `a.b = v` and `a[i] = v`, and their compound forms. */

/** A plain store into `owner.name`. It gives false if the place takes none of this value. */
export function storeMember(owner: Value, name: string, value: Value, misfits: Misfit[]): boolean {
  const traits = traitsOf(owner);
  askGuards(owner, traits, name, "write");
  if (owner instanceof Fields && (!owner.$type || getField(owner, name) !== undefined)) {
    checkWritable(owner);
    if (owner.$type instanceof ScriptType) owner.$type.checkField(name, value);
    putField(owner, name, value, true);
    return true;
  }
  const member = componentOf(owner, name);
  if (member)
    return (
      !(member instanceof Native) &&
      firstFit(member.set && [member.set], owner, [value], misfits) !== undefined
    );
  if (isReserved(traits, name)) return false;
  const stored = firstFit(traits.operators.get("setField"), owner, [name, value], misfits);
  for (const misfit of misfits) misfit.position = 0;
  return stored !== undefined;
}

export function storeIndex(owner: Value, key: Value, value: Value, misfits: Misfit[]): boolean {
  const traits = traitsOf(owner);
  askGuards(owner, traits, key, "write");
  if (isReserved(traits, key) && isText(key)) throw unknownField(owner, read(key));
  return firstFit(traits.operators.get("setIndex"), owner, [key, value], misfits) !== undefined;
}

const isHost = ({ kind }: Traits): boolean => kind === "host" || kind === "resource";

/** Where a store was not possible: `assign` of the value that the host's place holds. */
function assignInto(
  owner: Value,
  held: Value,
  value: Value,
  misfits: Misfit[],
  what: string,
  position: number,
): void {
  const traits = traitsOf(owner);
  const overloads = isHost(traits) ? traitsOf(held).operators.get("assign") : undefined;
  const refusals: Misfit[] = [];
  if (firstFit(overloads, held, [value], refusals) !== undefined) return;
  for (const misfit of refusals) misfit.position = position;
  if (misfits.length + refusals.length > 0) throw misfitError([...misfits, ...refusals]);
  throw noting(readOnly(`${what} of ${traits.name} is read-only`), owner);
}

export function setMember(owner: Value, name: string, value: Value): void {
  const misfits: Misfit[] = [];
  if (storeMember(owner, name, value, misfits)) return;
  const held = findMember(owner, name);
  if (held === undefined && misfits.length === 0) throw unknownField(owner, name);
  assignInto(owner, held ?? null, value, misfits, quote(name), 0);
}

/** `owner.name = value`, for a host's property with no setter, whose value has just been read. */
export function assignHeld(owner: Value, name: string, held: Value, value: Value): void {
  assignInto(owner, held, value, [], quote(name), 0);
}

export function setIndex(owner: Value, key: Value, value: Value): void {
  const misfits: Misfit[] = [];
  if (storeIndex(owner, key, value, misfits)) return;
  const traits = traitsOf(owner);
  if (misfits.length > 0) throw misfitError(misfits);
  if (!traits.operators.has("index")) throw undefinedOperator("setIndex", [owner, key], "[]=");
  const held = isHost(traits) ? (getIndex(owner, key) as Value) : null;
  assignInto(owner, held, value, misfits, "an element", 1);
}

/**
 * The first choice for `owner.key += right`: the `addAssign` of the value that is held there.
 * It gives false if that has none which fits, and then the sum is stored instead.
 */
export function updateInPlace(
  name: ArithmeticName,
  owner: Value,
  key: Value,
  held: Value,
  right: Value,
): boolean {
  const overloads = traitsOf(held).operators.get(COMPOUND[name]);
  if (!overloads) return false;
  checkWritable(owner);
  askGuards(owner, traitsOf(owner), key, "write");
  return firstFit(overloads, held, [right]) !== undefined;
}
