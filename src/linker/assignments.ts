import { anyValue, type Class } from "../protocol/hint.js";
import { NativeOverload, type Overload } from "../protocol/overload.js";
import { assignHeld } from "../protocol/places.js";
import type { Realm } from "../protocol/realm.js";
import type { Value } from "../values/value.js";
import { classGuard, passes } from "./guard.js";

/**
 * For a host's property with no setter, as in `mesh.position = v`: the overloads of its value's
 * `assign`, each as if it were the setter. A plan can then be made for one as for any other.
 */
export function assignments(get: Overload, name: string, realm: Realm): Overload[] | undefined {
  const { kind, detail } = get.returns;
  const type = kind === "class" ? realm.typeOfClass(detail as Class) : undefined;
  if (!(get instanceof NativeOverload) || get.meta.fuel !== undefined) return undefined;
  if (type?.kind !== "host") return undefined;
  const usual = classGuard(detail as Class, type.traits);
  return (type.traits.operators.get("assign") as NativeOverload[] | undefined)?.map((assign) => {
    const run = (owner: unknown, value: unknown): null => {
      const held = get.run(owner);
      if (passes(usual, held)) assign.admit(assign.run(held, value));
      else assignHeld(owner as Value, name, get.admit(held), value as Value);
      return null;
    };
    const overload = new NativeOverload(assign.params, anyValue, run, assign.meta, assign.terms);
    overload.trusted = true;
    return overload;
  });
}
