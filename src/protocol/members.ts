import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import type { ScriptError } from "../source/script-error.js";
import { didYouMean, listOf, quote } from "../source/wording.js";
import { variantOf } from "../values/case-shape.js";
import { Fields, getField } from "../values/fields.js";
import { spend } from "../values/meter.js";
import { isText, Rope, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { bind, callOn } from "./call.js";
import { fieldOf, isRecord, namesOf } from "./containers.js";
import { askGuards } from "./guards.js";
import type { Misfit } from "./hint.js";
import { glimpse, noting, operandLabels, undefinedOperator } from "./mismatch.js";
import { callNative, firstFit, misfitError, Native } from "./overload.js";
import { type Member, Prototype, type Traits } from "./prototype.js";
import { checkOpen } from "./resources.js";
import { running } from "./session.js";
import { isForeign, traitsOf, typeName } from "./type-of.js";

/** Reading `a.b` and `a[i]`, and calling `a.b(x)`. */

/** What a `field` operator gives for a name that it does not know. */
export const ABSENT: Value = {};

/** Whether a name could lead a host's resolver to a JavaScript prototype. */
export function isReserved({ kind }: Traits, key: Value): boolean {
  if ((kind !== "host" && kind !== "resource") || !isText(key)) return false;
  const name = read(key);
  return name === "prototype" || (name.length < 32 && name in Object.prototype);
}

/** The declared property or method. A type's statics come before the members of `Type`. */
export function componentOf(owner: Value, name: string): Member | undefined {
  const own = owner instanceof Prototype ? owner.traits.statics.get(name) : undefined;
  return own ?? traitsOf(owner).members.get(name);
}

function readComponent(owner: Value, member: Member): Value {
  if (!(member instanceof Native)) return member.get.attempt(owner, []);
  if (!member.name.endsWith(".close")) checkOpen(owner, Part.Name);
  return bind(member, owner);
}

function resolveField(owner: Value, traits: Traits, name: string): Value | undefined {
  if (isReserved(traits, name)) return undefined;
  const value = firstFit(traits.operators.get("field"), owner, [name]);
  return value === ABSENT ? undefined : value;
}

/** `owner.name`, or `undefined`. `only` leaves out the `field` operator, or the components. */
export function findMember(
  owner: Value,
  name: string,
  only?: "component" | "field",
): Value | undefined {
  if (owner instanceof Fields) {
    const value =
      only === (owner.$type ? "field" : "component") ? undefined : getField(owner, name);
    if (value !== undefined) return value;
  }
  // Its length is known without the copy that reading a Rope costs.
  if (owner instanceof Rope && name === "length") return owner.text.length;
  const traits = traitsOf(owner);
  askGuards(owner, traits, name, "read");
  const member = only === "field" ? undefined : componentOf(owner, name);
  if (member) return readComponent(owner, member);
  if (isForeign(owner)) throw unknownField(owner, name);
  checkOpen(owner, Part.Name);
  return only === "component" ? undefined : resolveField(owner, traits, name);
}

export function getMember(owner: Value, name: string, only?: "component" | "field"): Value {
  const value = findMember(owner, name, only);
  if (value === undefined) throw unknownField(owner, name);
  return value;
}

/** The declared method that `owner.name(…)` would run. Otherwise the member is a value to read. */
export function methodOf(owner: Value, name: string): Native | undefined {
  if (owner instanceof Fields && getField(owner, name) !== undefined) return undefined;
  const member = componentOf(owner, name);
  return member instanceof Native ? member : undefined;
}

/** `owner.name(...args)` */
export function callMember(owner: Value, name: string, args: readonly Value[]): Value {
  const method = methodOf(owner, name);
  if (!method) return callOn(owner, getMember(owner, name), args);
  askGuards(owner, traitsOf(owner), name, "read");
  return callNative(method, owner, args);
}

/** What other languages call the members that ours has under another name. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  append: "push",
  add: "push",
  size: "length",
  len: "length",
  count: "length",
  length: "size",
  upper: "toUpperCase",
  lower: "toLowerCase",
  strip: "trim",
  contains: "includes",
  items: "entries",
  remove: "delete",
  put: "set",
  push: "add",
  includes: "has",
};

const arrayHas = (name: string): boolean =>
  running.session.realm.core.Array.traits.members.has(name);

export function unknownField(owner: Value, name: string): ScriptError {
  const traits = traitsOf(owner);
  const isType = owner instanceof Prototype;
  const fields = owner instanceof Fields || isRecord(owner) ? namesOf(owner as Fields) : [];
  const known = new Set([...fields, ...(isType ? owner.traits.statics : traits.members).keys()]);
  const variant = owner instanceof Fields ? variantOf(owner) : undefined;
  const title = isType ? owner.name : variant ? `${traits.name}.${variant}` : typeName(owner);
  const other = Object.hasOwn(OTHER_NAMES, name) ? (OTHER_NAMES[name] as string) : "";
  spend(Math.min(known.size, 1000) * Math.min(name.length, 40) * 4);
  let help = known.has(other) ? `did you mean "${other}"?` : didYouMean(name, known);
  if (owner === null) help = "it is null here; write ?. to get null instead of an error";
  else if (traits.name === "Task") help = "an async call gives a Task; await it to get its value";
  else if (traits.name === "Map") help ??= `to read a key, write map[${quote(name)}]`;
  else if (title === "Date" && name === "now")
    help = "there is no clock; the host can pass the time in";
  else if (traits.name === "Record" && name === "get")
    help ??= "write record[key], or record?.[key] to get null if it is missing";
  else if (!traits.builtin && traits.operators.has("iterate") && arrayHas(name))
    help ??= `to use an Array's members on its items, write [...x].${name}`;
  else if (name === "toString") help ??= "write String(x)";
  else if (traits.name === "Record" && /^(keys|values|entries|items|length)$/.test(name)) {
    help ??= "write Record.keys(r), Record.values(r) or Record.entries(r)";
  } else if (known.size > 0 && known.size <= 8)
    help ??= `it has ${listOf([...known].map(quote), "and")}`;
  return noting(
    fault("UnknownField", Part.Name, `${title} has no field ${quote(name)}`, { help }),
    owner,
  );
}

/** `owner[key]`. With `optional`, a record's missing field gives `undefined`. */
export function getIndex(owner: Value, key: Value, optional = false): Value | undefined {
  if (optional && isRecord(owner) && isText(key)) return fieldOf(owner, read(key));
  const traits = traitsOf(owner);
  const overloads = traits.operators.get("index");
  if (!overloads) throw undefinedOperator("index", [owner, key], "[]");
  askGuards(owner, traits, key, "read");
  if (isReserved(traits, key)) throw unknownField(owner, glimpse(key).slice(1, -1));
  const misfits: Misfit[] = [];
  const value = firstFit(overloads, owner, [key], misfits);
  if (value !== undefined) return value;
  const reason = `cannot index ${traits.name} with ${typeName(key)}`;
  throw misfitError(misfits, { reason, operator: "index", labels: operandLabels(owner) });
}
