import { Part } from "../source/blame.js";
import { fault, reblame } from "../source/fault.js";
import { variantOf } from "../values/case-shape.js";
import { Bound, Closure } from "../values/closure.js";
import { Fields, fieldCount, fieldNames, fieldValues, LONGEST_HASHED } from "../values/fields.js";
import { allocate, spend } from "../values/meter.js";
import { Bytes, List, payForBytes, payForItems, Range, Tuple } from "../values/sequences.js";
import { ScriptMap, Table } from "../values/table.js";
import { Task } from "../values/task.js";
import { payToScan, Rope, read } from "../values/text.js";
import { Size, type Value } from "../values/value.js";
import { ErrorValue, Holder, Instant, Lazy } from "../values/wrappers.js";
import { call, countsOf } from "./call.js";
import { Crossing, Hint, Misfit } from "./hint.js";
import { force } from "./lazy.js";
import { misfitError, Native, NativeOverload } from "./overload.js";
import { acquire } from "./resources.js";
import { operandOrigin, running, type Session } from "./session.js";

/** How values cross with no hint: in as they are, and out as copies. */

/** The script's value behind each function, Promise and Error that went out. */
const originals = new WeakMap<object, { value: Value; session: Session }>();

/** The script's value that `host` stands for, if it came from this instance. */
export function originalOf(host: object, session = running.session): Value | undefined {
  const original = originals.get(host);
  return original && original.session === session ? original.value : undefined;
}

function standIn<T extends object>(host: T, value: Value): T {
  originals.set(host, { value, session: running.session });
  return host;
}

/** A function among the host's data. It is called with its object as `this`. */
export class HostFunction extends Native {
  constructor(
    readonly original: (...args: unknown[]) => unknown,
    public owner: unknown,
    params: readonly Hint[] = [anyRest],
    returns: Hint = anything,
  ) {
    const run = (...args: unknown[]): unknown => Reflect.apply(original, this.owner, args);
    const terms = { title: "the host's function", crossing: Crossing.Owned, takesSelf: false };
    super("function", [new NativeOverload(params, returns, run, { fuel: 8 }, terms)]);
    allocate(12 * Size.object);
  }
}

/** A host's value, as the script sees it. `owner` is the object that it was read from. */
export function adopt(host: unknown, owner?: unknown): Value {
  if (typeof host === "object")
    return host === null || host.constructor === Object ? host : adoptObject(host);
  if (typeof host !== "function") return (host ?? null) as Value;
  return originalOf(host) ?? new HostFunction(host as () => unknown, owner);
}

function adoptObject(host: object): Value {
  if (host instanceof Holder) return host.held;
  const special = host instanceof Date || host instanceof Promise || host instanceof Error;
  if (!special || running.session?.realm.isRegistered(host)) return host;
  if (host instanceof Date) return new Instant(host.getTime());
  const original = originalOf(host);
  if (original !== undefined || host instanceof Error) return original ?? host;
  return running.session.tasks.fromPromise(host, anything, Crossing.Borrowed);
}

/** `t.any` */
export const anything: Hint = new Hint({
  kind: "any",
  expected: () => ["Any"],
  take: (value) => toHost(value),
  give(host, crossing) {
    const owned = crossing === Crossing.Owned;
    if (owned && host instanceof Promise)
      return running.session.tasks.fromPromise(host, this, crossing);
    const value = adopt(host);
    if (owned && typeof value === "object") acquire(value);
    return value;
  },
});

/** What a hint that copies makes of a host's value that is not of its kind, but may be a Cell of one. */
export function giveHeld(hint: Hint, host: unknown, crossing: Crossing): Value {
  return host instanceof Holder ? hint.give(toHost(host.held), crossing) : new Misfit(hint, host);
}

export function restOf(item: Hint): Hint {
  const { expected } = item;
  const take = (value: Value): unknown => item.take(value);
  return new Hint({
    kind: "rest",
    parts: [item],
    expected,
    take,
    give: (host, crossing) => item.give(host, crossing),
  });
}

const anyRest = restOf(anything);

/** Calls a script's function with the host's arguments, of which it drops any that are extra. */
export function callFromHost(
  callee: Value,
  args: readonly unknown[],
  params?: readonly Hint[],
): Value {
  const values = args.slice(0, countsOf(callee)[1]).map((arg, i) => {
    const hint = params?.[Math.min(i, params.length - 1)] ?? anything;
    const value = hint.give(arg, Crossing.Borrowed);
    if (!(value instanceof Misfit)) return value;
    throw misfitError([value], { part: Part.Action, subject: `argument ${i + 1}` });
  });
  try {
    return call(callee, values);
  } catch (thrown) {
    throw reblame(thrown, Part.Action);
  }
}

/** A script's function as one that the host can call, and keep. Each call is metered. */
export function functionForHost(
  callee: Value,
  params?: readonly Hint[],
  returns: Hint = anything,
): unknown {
  if (callee instanceof HostFunction && !params) return callee.original;
  const { session } = running;
  const origin = operandOrigin();
  session.lent = true;
  spend(32);
  allocate(16 * Size.object);
  const work = (args: readonly unknown[], outermost: boolean): unknown => {
    if (session.disposed)
      throw fault("Closed", Part.Action, "this function's instance has been disposed of");
    const passed = params && params.at(-1)?.kind !== "rest" ? args.slice(0, params.length) : args;
    const value = callee instanceof Lazy ? force(callee) : callFromHost(callee, passed, params);
    const result = returns.take(value);
    if (result instanceof Misfit) {
      const subject = "the function's result";
      throw misfitError([result], { part: Part.Action, subject }).place(origin);
    }
    // While the script is running, a callback's result is only lent.
    if (outermost) session.handOver(value, returns);
    return result;
  };
  const enter = (...args: unknown[]): unknown => {
    const outermost = !session.running;
    return session.enter(
      () => work(args, outermost),
      () => origin,
    );
  };
  return standIn(enter, callee);
}

export function promiseForHost(task: Task, hint: Hint): Promise<unknown> {
  spend(32);
  allocate(Size.task);
  return standIn(running.session.tasks.toPromise(task, hint), task);
}

/** Sets an own property, even one named `__proto__`, and calls no setter. */
export function define(object: Record<string, unknown>, key: string, value: unknown): void {
  if (!(key in object)) object[key] = value;
  else
    Object.defineProperty(object, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}

/** What goes out in place of an object, or `undefined` for its usual copy. */
export type Substitute = (value: object) => unknown;

/** A script's value, for the host: containers as copies, with sharing and cycles kept. */
export function toHost(value: Value, substitute?: Substitute): unknown {
  return typeof value === "object" && value !== null ? new Export(substitute).of(value) : value;
}

/** One copy. It keeps a list of work instead of recursing, since data may be of any depth. */
class Export {
  private copies: Map<object, unknown> | undefined;
  private readonly unfilled: (() => void)[] = [];

  constructor(private readonly substitute: Substitute | undefined) {}

  of(root: object): unknown {
    const copy = this.copy(root);
    for (let fill = this.unfilled.pop(); fill; fill = this.unfilled.pop()) fill();
    return copy;
  }

  private copy(value: Value): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Rope) return this.substitute?.(value) ?? read(value);
    const copy = this.copies?.get(value) ?? this.substitute?.(value) ?? this.shell(value);
    if (copy === value) return copy;
    spend(8);
    this.copies ??= new Map();
    this.copies.set(value, copy);
    return copy;
  }

  /** The copy of one object. A container's is empty until its turn comes to be filled. */
  private shell(value: object): unknown {
    if (value instanceof List || value instanceof Tuple) return this.array(value.items);
    if (value instanceof Fields) return this.fields(value);
    if (value instanceof Table) return this.table(value);
    if (value instanceof Range) return { start: value.start, end: value.end };
    if (value instanceof Instant) return new Date(value.time);
    if (value instanceof Task) return promiseForHost(value, anything);
    if (value instanceof Bytes) {
      payForBytes(value.data.length);
      return value.data.slice();
    }
    if (value instanceof ErrorValue) {
      const { message, code, line, column, fault } = value;
      spend(256);
      allocate(64 * Size.object);
      return standIn(fault ?? Object.assign(new Error(message), { code, line, column }), value);
    }
    const isFunction =
      value instanceof Closure || value instanceof Native || value instanceof Bound;
    return isFunction || value instanceof Lazy ? functionForHost(value) : value;
  }

  private array(items: readonly Value[]): unknown[] {
    payForItems(items.length);
    const copy: unknown[] = [];
    this.unfilled.push(() => {
      for (const item of items) copy.push(this.copy(item));
    });
    return copy;
  }

  private fields(object: Fields): object {
    const count = fieldCount(object);
    spend((object.$table ? 16 : 2) * count);
    allocate(Size.array + Size.slot * count);
    const values = fieldValues(object);
    const variant = variantOf(object);
    if (variant !== undefined) return { variant, values: this.array(values) };
    const copy: Record<string, unknown> = {};
    this.unfilled.push(() => {
      fieldNames(object).forEach((name, i) => {
        // An engine interns each key, and long ones may all collide.
        if (object.$table) payToScan(name.length * (name.length > LONGEST_HASHED ? 1000 : 1));
        define(copy, name, this.copy(values[i] as Value));
      });
    });
    return copy;
  }

  private table(table: Table): object {
    spend(8 * table.size);
    allocate(Size.table + 3 * Size.slot * table.size);
    const copy = table instanceof ScriptMap ? new Map<unknown, unknown>() : new Set<unknown>();
    this.unfilled.push(() => {
      for (const { key, value, hashed } of table.entries()) {
        // Engines hash long strings and BigInts by a small part of them, so these may all collide.
        if (hashed && typeof key !== "object")
          spend(table.size * (typeof key === "string" ? key.length >> 6 : 1));
        if (copy instanceof Map) copy.set(this.copy(key), this.copy(value));
        else copy.add(this.copy(key));
      }
    });
    return copy;
  }
}
