import { allocate, spend } from "./meter.js";
import { Size, type Value } from "./value.js";

/** A script's own Array. A JavaScript array, as a value, is the host's and read-only. */
export class List {
  frozen = false;
  constructor(readonly items: Value[]) {}
}

export class Tuple {
  constructor(readonly items: Value[]) {}
}

/** The integers from `start` up to, but not including, `end`. */
export class Range {
  constructor(
    readonly start: number,
    readonly end: number,
  ) {}

  get length(): number {
    return Math.max(0, this.end - this.start);
  }
}

/** A script's own Bytes. A `Uint8Array`, as a value, is the host's and read-only. */
export class Bytes {
  frozen = false;
  constructor(readonly data: Uint8Array) {}
}

/** Pays for making and filling an array of this length. */
export function payForItems(length: number): void {
  allocate(Size.array + Size.slot * length);
  spend(length);
}

export function payForBytes(length: number): void {
  allocate(Size.bytes + length);
  spend(16 + Math.floor(length / 32));
}

export function pair(first: Value, second: Value): Tuple {
  allocate(Size.tuple + 2 * Size.slot);
  return new Tuple([first, second]);
}

/** Engines make room for sixteen more items when a small array grows, so its first ones cost more. */
export const Growth = { smallLength: 8, smallCost: 7 * Size.slot } as const;

export function append({ items }: List, item: Value): number {
  allocate(items.length < Growth.smallLength ? Growth.smallCost : Size.slot);
  return items.push(item);
}
