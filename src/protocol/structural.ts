import { variantOf } from "../values/case-shape.js";
import { Fields, fieldValues } from "../values/fields.js";
import { spend } from "../values/meter.js";
import { concat } from "../values/text.js";
import type { Value } from "../values/value.js";
import { compare, compareInside, sameItem } from "./compare.js";
import {
  type AnyRecord,
  fieldOf,
  fieldsOf,
  itemAt,
  lengthOf,
  namesOf,
  type Sequence,
} from "./containers.js";
import { debug, quoted, showInside } from "./display.js";
import { checkSettled, type Hasher, hashUnordered } from "./hasher.js";
import { traitsOf } from "./type-of.js";

/** Equality, order, hash and text for what is made of items or of fields. */

export function sameItems(a: Sequence, b: Sequence): boolean {
  if (lengthOf(a) !== lengthOf(b)) return false;
  return compareInside(a, b, true, () => {
    for (let i = 0; i < lengthOf(a) && i < lengthOf(b); i++) {
      spend(2);
      if (!sameItem(itemAt(a, i), itemAt(b, i))) return false;
    }
    return true;
  });
}

/** As in a dictionary: by the first items that differ, or else by length. */
export function orderItems(a: Sequence, b: Sequence): number {
  return compareInside(a, b, 0, () => {
    for (let i = 0; i < lengthOf(a) && i < lengthOf(b); i++) {
      spend(6);
      const order = compare(itemAt(a, i), itemAt(b, i));
      if (order !== 0) return order;
    }
    return lengthOf(a) - lengthOf(b);
  });
}

export function hashItems(sequence: Sequence, hasher: Hasher): void {
  checkSettled(sequence);
  hasher.feed(lengthOf(sequence));
  for (let i = 0; i < lengthOf(sequence); i++) hasher.feed(itemAt(sequence, i));
}

export function showItems(sequence: Sequence, open: string, close: string): string {
  return showInside(sequence, open, close, () => {
    const texts: string[] = [];
    for (let i = 0; i < lengthOf(sequence); i++) texts.push(debug(itemAt(sequence, i)));
    return texts;
  });
}

export function sameFields(a: AnyRecord, b: AnyRecord): boolean {
  if (a instanceof Fields && b instanceof Fields && variantOf(a) !== variantOf(b)) return false;
  const [names, values] = fieldsOf(a);
  if (names.length !== namesOf(b).length) return false;
  return compareInside(a, b, true, () =>
    names.every((name, i) => {
      spend(2);
      const other = fieldOf(b, name);
      return other !== undefined && sameItem(values[i] as Value, other);
    }),
  );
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
  if (variant && namesOf(record).length === 0) return title as string;
  return showInside(record, title ? `${title}(` : "{ ", title ? ")" : " }", () => {
    const [names, values] = fieldsOf(record);
    return names.map((name, i) => {
      const text = debug(values[i] as Value);
      return variant ? text : concat([keyText(name), text], ": ");
    });
  });
}

let identifier: RegExp | undefined;

function keyText(name: string): string {
  identifier ??= /^[\p{IDS}_$][\p{IDC}$]*$/u;
  spend(name.length >> 2);
  return identifier.test(name) ? name : quoted(name);
}
