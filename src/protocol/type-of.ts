import { Fields } from "../values/fields.js";
import type { Value } from "../values/value.js";
import type { Prototype, Traits } from "./prototype.js";
import { running } from "./session.js";

/** The concrete type of a value. */
export function typeOf(value: Value): Prototype {
  const { realm } = running.session;
  const { core } = realm;
  switch (typeof value) {
    case "number":
      return core.Number;
    case "string":
      return core.String;
    case "boolean":
      return core.Bool;
    case "bigint":
      return core.BigInt;
    case "object":
      if (value === null) return core.Null;
      if (value instanceof Fields) return (value.$type as Prototype | undefined) ?? core.Record;
      return realm.typeOfObject(value);
    default:
      return core.Foreign;
  }
}

export function traitsOf(value: Value): Traits {
  return typeOf(value).traits;
}

export function isInstance(value: Value, type: Prototype): boolean {
  return traitsOf(value).isSubtypeOf(type.traits);
}

export function isForeign(value: Value): boolean {
  return typeOf(value) === running.session.realm.core.Foreign;
}

/** What an error calls the value's type. A Foreign value goes by its class. */
export function typeName(value: Value): string {
  if (!isForeign(value)) return typeOf(value).name;
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === "string" && name ? name : "an anonymous class";
}
