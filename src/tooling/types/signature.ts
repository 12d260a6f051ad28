import type { Hint } from "../../protocol/hint.js";
import type { Overload } from "../../protocol/overload.js";
import type { Type } from "./type.js";

/** One way to call something, whether the host declared it or a script did. */
export interface Signature {
  readonly name: string;
  readonly params: readonly Param[];
  readonly fewest: number;
  readonly most: number;
  readonly doc?: string | undefined;
  /** Present if it was declared with hints. */
  readonly overload?: Overload | undefined;

  /** A script function's result may take a walk through its body, so it is found on demand. */
  result(args: readonly Type[]): Type;
}

export interface Param {
  readonly name: string | undefined;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly hint?: Hint | undefined;
  readonly annotation?: Annotated | undefined;
}

/** What an annotation allows, and the names that it does so by. */
export interface Annotated {
  readonly type: Type;
  readonly names: readonly string[];
}

/** The parameter that takes the argument at `index`. */
export function paramAt({ params }: Signature, index: number): Param | undefined {
  const last = params.at(-1);
  return params[index] ?? (last?.rest ? last : undefined);
}

export const takes = ({ fewest, most }: Signature, count: number): boolean =>
  fewest <= count && count <= most;
