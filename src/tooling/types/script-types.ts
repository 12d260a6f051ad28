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
  /** A struct's one constructor, whose `variant` is empty, or those of an enum's variants. */
  readonly constructors: readonly { readonly variant: string; readonly signature: Signature }[];
  /** The constructor, method or operator at this index among the layout's members. */
  signature(index: number): Signature;
}

/** The index among its layout's members, if a script declared the overload. */
export function memberIndex(overload: Overload): number | undefined {
  return "outline" in overload && "index" in overload ? (overload.index as number) : undefined;
}
