import type { ScriptError } from "../source/script-error.js";
import type { Value } from "./value.js";

/** A script's Date. Unlike JavaScript's, it cannot be changed. */
export class Instant {
  constructor(readonly time: number) {}
}

export class Lazy {
  state: "waiting" | "forcing" | "done" = "waiting";
  /** The function until it is done, and then its result. */
  constructor(public value: Value) {}
}

/** A script's Error: one that it made, or a fault that it caught. */
export class ErrorValue {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly line: number | null,
    readonly column: number | null,
    readonly fault: ScriptError | undefined = undefined,
  ) {}
}

/** A value in the host's hands. Handed back, it is the value again. `Cell` is the one kind. */
export abstract class Holder {
  /** @internal */
  abstract readonly held: Value;
}

/** Gives values one at a time, and then `undefined`. */
export abstract class Stepper {
  abstract next(): Value | undefined;

  *[Symbol.iterator](): Iterator<never> {
    for (let item = this.next(); item !== undefined; item = this.next()) yield item as never;
  }
}

/** A `for` loop's place. An Array is read by `index`; all else has a `stepper`. */
export class Cursor {
  /** How many items it has given. */
  index = 0;

  constructor(
    readonly source: Value,
    /** The source's own items, if it is an Array or a Tuple. */
    readonly items: readonly Value[] | undefined,
    readonly stepper: Stepper | undefined,
  ) {}
}
