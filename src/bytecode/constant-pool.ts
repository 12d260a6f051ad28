import { type Constant, isExternal } from "./chunk.js";

/** A program's constants, each kept once. */
export class ConstantPool {
  readonly constants: Constant[] = [];
  private readonly indexes = new Map<unknown, number>();
  private readonly externals = new Map<string, number>();

  constructor(constants: readonly Constant[] = []) {
    for (const constant of constants) this.add(constant);
  }

  indexOf(constant: Constant): number {
    const known = isExternal(constant)
      ? this.externals.get(keyOf(constant) as string)
      : this.indexes.get(keyOf(constant));
    return known ?? this.add(constant);
  }

  private add(constant: Constant): number {
    const index = this.constants.push(constant) - 1;
    if (isExternal(constant)) this.externals.set(keyOf(constant) as string, index);
    // Engines hash a BigInt by its lowest word, so a script could make large ones all collide.
    else if (typeof constant !== "bigint" || constant === BigInt.asIntN(64, constant))
      this.indexes.set(keyOf(constant), index);
    return index;
  }
}

const NEGATIVE_ZERO = Symbol();

function keyOf(constant: Constant): unknown {
  if (isExternal(constant))
    return constant.module === undefined ? constant.name : `${constant.name} ${constant.module}`;
  return Object.is(constant, -0) ? NEGATIVE_ZERO : constant;
}
