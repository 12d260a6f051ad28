import { isWord } from "../source/names.js";
import { variantOf } from "../values/case-shape.js";
import { Fields, fieldValues } from "../values/fields.js";
import { spend } from "../values/meter.js";
import type { Value } from "../values/value.js";
import { compare, comparing, sameItem } from "./compare.js";
import {
  type AnyRecord,
  copyItems,
  fieldOf,
  fieldsOf,
  itemAt,
  lengthOf,
  namesOf,
  type Sequence,
} from "./containers.js";
import { quoted, showInside } from "./display.js";
import { checkSettled, type Hasher, hashUnordered } from "./hasher.js";
import { traitsOf } from "./type-of.js";

/** Equality, order, hash and text for what is made of items or of fields. */

export function sameItems(a: Sequence, b: Sequence): boolean {
  if (lengthOf(a) !== lengthOf(b)) return false;
  if (!comparing.enter(a, b)) return true;
  try {
    for (let i = 0; i < lengthOf(a) && i < lengthOf(b); i++) {
      spend(2);
      if (!sameItem(itemAt(a, i), itemAt(b, i))) return false;
    }
    return true;
  } finally {
    comparing.leave();
  }
}

/** As in a dictionary: by the first items that differ, or else by length. */
export function orderItems(a: Sequence, b: Sequence): number {
  if (!comparing.enter(a, b)) return 0;
  try {
    for (let i = 0; i < lengthOf(a) && i < lengthOf(b); i++) {
      spend(6);
      const order = compare(itemAt(a, i), itemAt(b, i));
      if (order !== 0) return order;
    }
    return lengthOf(a) - lengthOf(b);
  } finally {
    comparing.leave();
  }
}

export function hashItems(sequence: Sequence, hasher: Hasher): void {
  checkSettled(sequence);
  hasher.feed(lengthOf(sequence));
  for (let i = 0; i < lengthOf(sequence); i++) hasher.feed(itemAt(sequence, i));
}

export function showItems(sequence: Sequence, open: string, close: string): string {
  return showInside(sequence, open, close, copyItems(sequence));
}

export function sameFields(a: AnyRecord, b: AnyRecord): boolean {
  if (a instanceof Fields && b instanceof Fields && variantOf(a) !== variantOf(b)) return false;
  const [names, values] = fieldsOf(a);
  return names.length === namesOf(b).length && sameEntries(a, b, names, values, fieldOf);
}

/** Whether `b` has each of `a`'s keys, and if there are `values`, an equal one under it. */
export function sameEntries<Container extends Value, Key>(
  a: Container,
  b: Container,
  keys: readonly Key[],
  values: readonly Value[] | undefined,
  lookUp: (container: Container, key: Key) => Value | undefined,
): boolean {
  if (!comparing.enter(a, b)) return true;
  try {
    for (let i = 0; i < keys.length; i++) {
      spend(4);
      const other = lookUp(b, keys[i] as Key);
      if (other === undefined || (values && !sameItem(values[i] as Value, other))) return false;
    }
    return true;
  } finally {
    comparing.leave();
  }
}

export function hashFields(record: AnyRecord, hasher: Hasher): void {
  checkSettled(record);
  if (record instanceof Fields && record.$type) {
    hasher.feed(variantOf(record) ?? traitsOf(record).name);
    for (const value of fieldValues(record)) hasher.feed(value);
  } else hashUnordered(hasher, ...fieldsOf(record));
}

/** `{ x: 1 }`, `Point(x: 1)` or `Shape.Circle(2)` */
export function showFields(record: AnyRecord): string {
  const type = record instanceof Fields && record.$type ? traitsOf(record).name : undefined;
  const variant = record instanceof Fields ? variantOf(record) : undefined;
  const title = variant ? `${type}.${variant}` : type;
  const [names, values] = fieldsOf(record);
  if (variant && names.length === 0) return title as string;
  const key = variant ? undefined : (index: number) => keyText(names[index] as string);
  return showInside(record, title ? `${title}(` : "{ ", title ? ")" : " }", values, key);
}

function keyText(name: string): string {
  spend(name.length >> 2);
  return isWord(name) ? name : quoted(name);
}
