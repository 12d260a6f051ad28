import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import { payForDigits } from "../values/bigint.js";
import { ascend, descend, spend } from "../values/meter.js";
import { isText, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { Holder } from "../values/wrappers.js";
import { adopt } from "./boundary.js";
import { hasOwnEquality } from "./compare.js";
import { isWritable } from "./containers.js";
import { undefinedOperator } from "./mismatch.js";
import { running } from "./session.js";
import { traitsOf, typeName } from "./type-of.js";

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

/** Numbers for the objects that are equal only to themselves. */
const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Folds values into one number. Values that are one key give one hash. */
export class Hasher {
  #state = 0x2f6b_1d93;

  /** Takes any hashable value, or a Cell. */
  write(value: unknown): this {
    if (running.session || Object(value) !== value) this.feed(adopt(value));
    else if (value instanceof Holder)
      (value as Holder & { hash(hasher: Hasher): number }).hash(this);
    else if (Array.isArray(value)) for (const item of [value.length, ...value]) this.write(item);
    else
      throw new TypeError("outside a run, hash an object through runtime.cell(value).hash(hasher)");
    return this;
  }

  /** The hash of all that has been written: a whole number below 2^32. */
  finish(): number {
    const mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x7feb_352d);
    return (mixed ^ (mixed >>> 15)) >>> 0;
  }

  /** @internal */
  feed(value: Value): this {
    spend(1);
    if (typeof value === "number") this.#number(value);
    else if (isText(value)) this.#text(read(value));
    else if (typeof value === "bigint") {
      payForDigits(value);
      const near = Number(value);
      if (Number.isFinite(near) && BigInt(near) === value) this.#number(near);
      else this.#text(value.toString(16));
    } else if (value === null || typeof value !== "object") this.#text(String(value));
    else this.#object(value);
    return this;
  }

  #object(value: object): void {
    const traits = traitsOf(value);
    const overloads = traits.operators.get("hash");
    if (overloads) {
      descend();
      try {
        overloads[0]?.attempt(value, [this]);
      } finally {
        ascend();
      }
    } else if (hasOwnEquality(traits)) {
      throw undefinedOperator(
        "hash",
        [value],
        undefined,
        "a type with its own equality needs op hash to be a key",
      );
    } else if (running.session.settings.repeatable) {
      // An identity's number depends on all else that the process has done, and no image keeps it.
      this.#text(traits.identifier);
    } else {
      if (!identities.has(value)) {
        spend(32);
        identities.set(value, ++lastIdentity);
      }
      this.#number(identities.get(value) as number);
    }
  }

  #number(value: number): void {
    // Adding zero makes -0 into 0, and every NaN must have the same bits.
    float[0] = Number.isNaN(value) ? Number.MAX_VALUE : value + 0;
    this.#word(halves[0] as number);
    this.#word(halves[1] as number);
  }

  #text(text: string): void {
    spend(text.length >> 2);
    for (let i = 0; i < text.length; i++) this.#word(text.charCodeAt(i));
    this.#word(~text.length);
  }

  #word(word: number): void {
    const mixed = Math.imul(this.#state ^ word, 0x9e37_79b1);
    this.#state = (mixed << 15) | (mixed >>> 17);
  }
}

/** @internal */
export function hashOf(value: Value): number {
  return new Hasher().feed(value).finish();
}

/** @internal Refuses a container that could still change, and so lose its place in a table. */
export function checkSettled(container: Value): void {
  if (!isWritable(container)) return;
  const reason = `${typeName(container)} has no hash until it is frozen, because it could change`;
  const help = "write freeze(x), or use a tuple such as (a, b)";
  throw fault("UndefinedOperator", Part.Operator, reason, { operator: "hash", help });
}

/** @internal Writes pairs whose order does not matter. */
export function hashUnordered(
  hasher: Hasher,
  keys: readonly Value[],
  values?: readonly Value[],
): void {
  let sum = 0;
  for (let i = 0; i < keys.length; i++) {
    const pair = new Hasher().feed(keys[i] as Value).feed(values?.[i] ?? null);
    sum = (sum + pair.finish()) | 0;
  }
  hasher.feed(sum);
}
