import { type Declaration, FunctionDeclaration } from "./declarations.js";
import { TypeBuilder } from "./define-type.js";
import { Native, type NativeOverload } from "./overload.js";

/** The hints that change a result, and do not just check it. */
const CONVERTED = ["void", "absent", "iterable"];

/** All that a declaration has, apart from setters, whose hints are their getters'. */
export function overloadsOf(declaration: Declaration): NativeOverload[] {
  if (declaration instanceof FunctionDeclaration) return [declaration.overload];
  if (!(declaration instanceof TypeBuilder)) return [];
  const { init, members, statics, operators, reflected } = declaration.traits;
  const all = [...(init?.overloads ?? [])];
  for (const member of [...members.values(), ...statics.values()]) {
    if (member instanceof Native) all.push(...member.overloads);
    else all.push(member.get);
  }
  for (const overloads of [...operators.values(), ...reflected.values()]) all.push(...overloads);
  return all as NativeOverload[];
}

/** Spares the library's results their checks, without making a type declare itself early. */
export function trust(declaration: Declaration): void {
  const pending = declaration instanceof TypeBuilder && declaration.traits.pending;
  if (pending) {
    declaration.traits.pending = () => {
      pending();
      trust(declaration);
    };
    return;
  }
  for (const overload of overloadsOf(declaration))
    overload.trusted = !CONVERTED.includes(overload.returns.kind);
}
