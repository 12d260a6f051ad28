import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import { allocate, deeper, meter, refill, spend } from "../values/meter.js";
import { append, List, payForItems, Range, Tuple } from "../values/sequences.js";
import { Size, type Value } from "../values/value.js";
import { Cursor, Stepper } from "../values/wrappers.js";
import { copyItems, isSequence } from "./containers.js";
import { Crossing, Hint, Misfit } from "./hint.js";
import { noting } from "./mismatch.js";
import { brokenPromise, firstFit } from "./overload.js";
import { traitsOf, typeName } from "./type-of.js";

/** Gives the items of a JavaScript iterator, through a hint. */
class HostSteps extends Stepper {
  /** The class whose instances pass the hint as they are, if there is one. */
  private readonly class: (new () => unknown) | undefined;

  constructor(
    private readonly iterator: Iterator<unknown>,
    private readonly item: Hint,
  ) {
    super();
    this.class = item.kind === "class" ? (item.detail as new () => unknown) : undefined;
  }

  next(): Value | undefined {
    spend(2);
    const step = this.iterator.next();
    if (meter.fuel < 0) refill();
    if (step.done) return undefined;
    const host = step.value;
    const plain = this.class !== undefined && host instanceof this.class;
    return plain ? (host as Value) : this.admit(host);
  }

  private admit(host: unknown): Value {
    const value = this.item.give(host, Crossing.Borrowed);
    if (value instanceof Misfit) throw brokenPromise("the iterate operator", value);
    return value;
  }
}

/** The result of an `iterate` operator whose items fit `item`. */
export function iterableOf(item: Hint): Hint {
  return new Hint({
    kind: "iterable",
    parts: [item],
    expected: () => ["an iterable"],
    take: (value) => value,
    give(host) {
      if (host instanceof List || host instanceof Stepper) return host;
      const iterable = host as Partial<Iterable<unknown> & Iterator<unknown>> | undefined;
      const iterator =
        iterable?.[Symbol.iterator]?.() ?? (iterable?.next && (host as Iterator<unknown>));
      return iterator ? new HostSteps(iterator, item) : new Misfit(this, host);
    },
  });
}

/** The start of a loop over `source`. `part` is where the source stands. */
export function iterate(source: Value, part: number = Part.Action): Cursor {
  if (source instanceof List || source instanceof Tuple)
    return new Cursor(source, source.items, undefined);
  spend(4);
  allocate(Size.object);
  const steps = firstFit(traitsOf(source).operators.get("iterate"), source, []);
  if (steps instanceof Stepper) return new Cursor(source, undefined, steps);
  if (steps !== undefined) return deeper(() => iterate(steps, part));
  const error = fault("UndefinedOperator", part, `${typeName(source)} has no iterate operator`, {
    operator: "iterate",
    labels: [[part, typeName(source)]],
    help: typeof source === "number" ? "to count, write a range, as in: for i in 0..n" : undefined,
  });
  throw noting(error, source);
}

/** The next item, or `undefined` at the end. An array is read as it is now, however it changed. */
export function next(cursor: Cursor): Value | undefined {
  const { items, index } = cursor;
  cursor.index = index + 1;
  if (items) return index < items.length ? items[index] : undefined;
  return (cursor.stepper as Stepper).next();
}

/** All the items of an iterable, in a new array that is paid for. */
export function collect(source: Value, part: number): Value[] {
  if (isSequence(source)) return copyItems(source);
  const list = new List([]);
  if (source instanceof Range) {
    payForItems(source.length);
    for (let n = source.start; n < source.end; n++) list.items.push(n);
    return list.items;
  }
  payForItems(0);
  const cursor = iterate(source, part);
  for (let item = next(cursor); item !== undefined; item = next(cursor)) {
    spend(1);
    append(list, item);
  }
  return list.items;
}
