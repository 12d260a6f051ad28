import type { Overload } from "../../protocol/overload.js";
import type { ScriptType } from "../../protocol/script-type.js";
import type { Source } from "../../source/source.js";
import type { TypeDeclaration } from "../../syntax/tree.js";
import type { Signature } from "./signature.js";

/** A struct or an enum. It has the layout that a run would give it, but no code. */
export interface DeclaredType {
  readonly node: TypeDeclaration;
  readonly source: Source;
  readonly prototype: ScriptType;
  /** The constructor, method or operator at this index among the layout's members. */
  signature(index: number): Signature;
}

/** The constructors: a struct's one, or an enum's variants. */
export function constructorsIn(type: DeclaredType): { variant: string; signature: Signature }[] {
  return type.prototype.layout.members.flatMap(({ role, name }, index) =>
    role === "constructor" ? [{ variant: name, signature: type.signature(index) }] : [],
  );
}

/** The index among its layout's members, if a script declared the overload. */
export function memberIndex(overload: Overload): number | undefined {
  return "outline" in overload && "index" in overload ? (overload.index as number) : undefined;
}
