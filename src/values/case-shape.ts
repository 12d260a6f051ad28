import { Fields, Lock, SERIAL, Shape } from "./fields.js";

/** All bare variants have one class, or an enum of five would be too many for an engine's caches. */
function Tag(this: Fields, shape: Shape): void {
  this.$shape = shape;
  this[SERIAL] = shape.serial;
}
Tag.prototype = { __proto__: Fields.prototype, $lock: Lock.Checked, $custom: false, $tag: true };

let serials = 0;

/** The shape of a struct, or of one variant of an enum. */
export class CaseShape extends Shape {
  override readonly serial = ++serials;

  constructor(
    names: readonly string[],
    /** The variant's name. A struct has none. */
    readonly variant: string | undefined,
    checked: boolean,
    custom: boolean,
  ) {
    super(names, checked || variant !== undefined ? Lock.Checked : Lock.Open, custom);
  }

  /** The value of a variant that is written without parentheses. */
  bare(): Fields {
    return this.custom ? this.make([]) : Reflect.construct(Tag, [this]);
  }
}

export function variantOf(object: Fields): string | undefined {
  return object.$shape instanceof CaseShape ? object.$shape.variant : undefined;
}
