import { type Fields, Lock, Shape } from "./fields.js";

/** The shape of a struct, or of one variant of an enum. */
export class CaseShape extends Shape {
  constructor(
    names: readonly string[],
    /** The variant's name. A struct has none. */
    readonly variant: string | undefined,
    checked: boolean,
    custom: boolean,
  ) {
    super(names, checked || variant !== undefined ? Lock.Checked : Lock.Open, custom);
  }
}

export function variantOf(object: Fields): string | undefined {
  return object.$shape instanceof CaseShape ? object.$shape.variant : undefined;
}
