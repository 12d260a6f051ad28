import { HostFunction } from "../protocol/boundary.js";
import type { Class } from "../protocol/hint.js";
import { Native } from "../protocol/overload.js";
import { Prototype, type Traits } from "../protocol/prototype.js";
import { ScriptType } from "../protocol/script-type.js";
import { isForeign, traitsOf } from "../protocol/type-of.js";
import { Fields, type Shape } from "../values/fields.js";
import { Rope } from "../values/text.js";
import type { Value } from "../values/value.js";

/** A test, quick enough for a fast path, that settles a value's type. */
export type Guard =
  | {
      readonly kind: "any" | "int" | "number" | "string" | "boolean" | "bigint";
      readonly of: undefined;
    }
  /**
   * A host's instances may own their `constructor`, as those of decimal.js do. A plain copy of one
   * then has it too, and so does an instance of a subclass. `proof` says where the class's prototype
   * must also be found: anywhere in the value's chain, or as its very own.
   */
  | { readonly kind: "class"; readonly of: Class; readonly proof: "none" | "chain" | "own" }
  /** A script's own record, of any shape. */
  | { readonly kind: "record"; readonly of: typeof Fields }
  /** A Rope whose copy has been paid for. A callback gets its text. */
  | { readonly kind: "rope"; readonly of: typeof Rope }
  | { readonly kind: "shape"; readonly of: Shape }
  | { readonly kind: "same"; readonly of: Value };

export const ANY: Guard = { kind: "any", of: undefined };
export const INT: Guard = { kind: "int", of: undefined };

const isAncestor = Object.prototype.isPrototypeOf;

/** The test for the direct instances of a class, whose type has these traits. */
export function classGuard(of: Class, { builtin, hasSubtypes }: Traits): Guard {
  return { kind: "class", of, proof: builtin ? "none" : hasSubtypes ? "own" : "chain" };
}

export function passes(guard: Guard, value: unknown): boolean {
  switch (guard.kind) {
    case "any":
      return true;
    case "number":
      return typeof value === "number";
    case "class":
      if ((value as object | null)?.constructor !== guard.of) return false;
      if (guard.proof === "own") return Object.getPrototypeOf(value) === guard.of.prototype;
      return guard.proof === "none" || isAncestor.call(guard.of.prototype, value as object);
    case "same":
      return value === guard.of;
    case "shape":
      return (value as Fields | null)?.$shape === guard.of;
    case "record":
      return value instanceof Fields && !value.$type;
    case "rope":
      return value instanceof Rope && value.paid;
    case "int":
      return Number.isSafeInteger(value);
    default:
      return typeof value === guard.kind;
  }
}

/** What is known of an operand: from a value that came by, or from a guess. */
export interface Sample {
  /** Absent if no quick test settles its type. */
  readonly guard: Guard | undefined;
  readonly traits: Traits;
  readonly value?: Value;
}

export function sampleOf(value: Value): Sample {
  return { guard: guardOf(value), traits: traitsOf(value), value };
}

function guardOf(value: Value): Guard | undefined {
  const kind = typeof value;
  if (kind === "number" || kind === "string" || kind === "boolean" || kind === "bigint")
    return { kind, of: undefined };
  if (value instanceof Fields)
    return value.$type ? { kind: "shape", of: value.$shape } : { kind: "record", of: Fields };
  if (value instanceof Rope) return { kind: "rope", of: Rope };
  // These belong to one instance, which the Script must not keep alive.
  if (value instanceof ScriptType || value instanceof HostFunction) return undefined;
  if (value === null || value instanceof Native || value instanceof Prototype)
    return { kind: "same", of: value };
  if (isForeign(value)) return undefined;
  // A `constructor` is only a key: it counts if the prototype chain bears it out.
  const { constructor: type } = value as object;
  return type !== Object && type?.prototype === Object.getPrototypeOf(value)
    ? classGuard(type, traitsOf(value))
    : undefined;
}
