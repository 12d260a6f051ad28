import { ScriptError } from "../source/script-error.js";
import { spend } from "../values/meter.js";
import { Bytes, payForBytes } from "../values/sequences.js";
import { Task } from "../values/task.js";
import { Rope, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { Holder, Instant } from "../values/wrappers.js";
import {
  adopt,
  anything,
  functionForHost,
  giveHeld,
  HostFunction,
  originalOf,
  promiseForHost,
  restOf,
} from "./boundary.js";
import { isCallable } from "./call.js";
import { Cell } from "./cell.js";
import { recordHint, sequenceHint, tableHint } from "./container-hints.js";
import { isBytes } from "./containers.js";
import {
  Crossing,
  type Given,
  type GivenAll,
  Hint,
  type HintLike,
  Misfit,
  type RestHint,
  type Taken,
  type TakenAll,
  toHint,
} from "./hint.js";
import { Prototype } from "./prototype.js";
import { operandOrigin, running } from "./session.js";
import type { TypeMatch } from "./type-match.js";

/** A hint for values that are the same on both sides. */
function plain<T>(
  kind: string,
  names: readonly string[],
  test: (value: unknown) => boolean,
  detail?: unknown,
): Hint<T> {
  function convert(this: Hint, value: unknown): Value {
    if (test(value)) return value as Value;
    if (value instanceof Holder) return convert.call(this, value.held);
    return value instanceof Rope && test(value.text) ? read(value) : new Misfit(this, value);
  }
  return new Hint({ kind, detail, expected: () => names, take: convert, give: convert });
}

/** @internal The hints of a parameter list. */
export function toParams(list: unknown, where: string): Hint[] {
  if (!Array.isArray(list))
    throw new TypeError(`${where}: the parameters must be a list of hints, such as [t.number]`);
  return list.map((each, i) => {
    const hint = toHint(each, `${where}: parameter ${i + 1}`);
    if (hint.kind === "rest" && i < list.length - 1)
      throw new TypeError(`${where}: t.rest must be the last parameter`);
    return hint;
  });
}

/** @internal A hint for one value, which `t.rest` is not. */
export function toSingle(like: unknown, where: string): Hint {
  const hint = toHint(like, where);
  if (hint.kind === "rest")
    throw new TypeError(`${where} cannot be t.rest, which only ends a list of parameters`);
  return hint;
}

/** @internal Whether it could be `{ x: t.number }`. */
export function isHintRecord(fields: unknown): boolean {
  const isObject = typeof fields === "object" && fields !== null;
  return isObject && !(fields instanceof Hint) && !Array.isArray(fields);
}

function optionalOf(hint: Hint): Hint {
  function orNull(converted: unknown): Value {
    const plain = converted instanceof Misfit && !converted.path && !converted.error;
    return (
      plain ? new Misfit([...converted.expected, "Null"], converted.value) : converted
    ) as Value;
  }
  return new Hint({
    kind: "optional",
    parts: [hint],
    expected: () => [...hint.expected(), "Null"],
    take: (value) => (value === null ? undefined : orNull(hint.take(value))),
    give: (host, crossing) =>
      host === null || host === undefined ? null : orNull(hint.give(host, crossing)),
  });
}

function unionOf(options: readonly Hint[]): Hint {
  function firstOf(value: unknown, convert: (option: Hint) => unknown): Value {
    const misfits: Misfit[] = [];
    for (const option of options) {
      const converted = convert(option);
      if (!(converted instanceof Misfit)) return converted as Value;
      misfits.push(converted);
    }
    // An option that got inside the value has more to tell than a list of types.
    const telling = misfits.find(({ path, error }) => path || error);
    return telling ?? new Misfit([...new Set(misfits.flatMap(({ expected }) => expected))], value);
  }
  return new Hint({
    kind: "union",
    parts: options,
    expected: () => [...new Set(options.flatMap((option) => option.expected()))],
    take: (value) => firstOf(value, (option) => option.take(value)),
    give: (host, crossing) => firstOf(host, (option) => option.give(host, crossing)),
  });
}

function customHint(
  name: string,
  downcast: (match: TypeMatch) => unknown,
  upcast?: (host: never) => unknown,
): Hint {
  if (typeof name !== "string" || typeof downcast !== "function") {
    throw new TypeError(
      't.custom takes a name and a function, as in t.custom("Flag", (match) => …)',
    );
  }
  return new Hint({
    kind: "custom",
    detail: name,
    expected: () => [name],
    take(value) {
      spend(16);
      const cell = new Cell(running.session, value, operandOrigin());
      try {
        return downcast(cell.typeMatch());
      } catch (thrown) {
        if (!(thrown instanceof ScriptError && thrown.code === "TypeMismatch")) throw thrown;
        // An error with the host's own words, or its own origin, is kept for when nothing fits.
        const ordinary = thrown.expected !== undefined && thrown.origin === cell.origin;
        return new Misfit(
          thrown.expected?.length ? thrown.expected : this,
          value,
          ordinary ? undefined : thrown,
        );
      }
    },
    give: (host, crossing) => anything.give(upcast ? upcast(host as never) : host, crossing),
  });
}

type Fields = Readonly<Record<string, HintLike>>;
type OptionalKeys<F extends Fields> = {
  [K in keyof F]: F[K] extends { optional: true } ? K : never;
}[keyof F];
type Flat<T> = { [K in keyof T]: T[K] } & {};
/** What the host receives for a record of hints. */
export type TakenFields<F extends Fields> = Flat<
  { -readonly [K in Exclude<keyof F, OptionalKeys<F>>]: Taken<F[K]> } & {
    -readonly [K in OptionalKeys<F>]?: Taken<F[K]>;
  }
>;
/** What the host may hand over for a record of hints. */
export type GivenFields<F extends Fields> = Flat<
  { [K in Exclude<keyof F, OptionalKeys<F>>]: Given<F[K]> } & {
    [K in OptionalKeys<F>]?: Given<F[K]>;
  }
>;

/** The hints, which say what crosses between host and script. A registered class is one too. */
export const t = {
  /** Any value. Containers go out as copies, and come in read-only. */
  any: anything as Hint<unknown>,
  null: new Hint<null, null | undefined>({
    kind: "null",
    expected: () => ["Null"],
    take(value) {
      return value === null ? null : new Misfit(this, value);
    },
    give(host, crossing) {
      return host === null || host === undefined ? null : giveHeld(this, host, crossing);
    },
  }),
  /** No result. Whatever the callback returns, the script gets `null`. */
  void: new Hint<void, unknown>({
    kind: "void",
    expected: () => ["Null"],
    take: () => undefined,
    give: () => null,
  }),
  bool: plain<boolean>("bool", ["Bool"], (value) => typeof value === "boolean"),
  number: plain<number>("number", ["Number"], (value) => typeof value === "number"),
  /** A Number that is a safe integer. */
  int: plain<number>("int", ["Int"], Number.isSafeInteger),
  bigint: plain<bigint>("bigint", ["BigInt"], (value) => typeof value === "bigint"),
  string: plain<string>("string", ["String"], (value) => typeof value === "string"),
  bytes: new Hint<Uint8Array>({
    kind: "bytes",
    expected: () => ["Bytes"],
    take(value) {
      return isBytes(value) ? anything.take(value) : new Misfit(this, value);
    },
    give(host, crossing) {
      if (!(host instanceof Uint8Array)) return giveHeld(this, host, crossing);
      payForBytes(host.length);
      const bytes = new Bytes(new Uint8Array(host));
      bytes.frozen = crossing === Crossing.Input;
      return bytes;
    },
  }),
  date: new Hint<Date>({
    kind: "date",
    expected: () => ["Date"],
    take(value) {
      return value instanceof Instant ? new Date(value.time) : new Misfit(this, value);
    },
    give(host, crossing) {
      if (!(host instanceof Date)) return giveHeld(this, host, crossing);
      const time = host.getTime();
      return Number.isNaN(time) ? new Misfit(["a valid Date"], host) : new Instant(time);
    },
  }),
  /** A script's `Type`, as a Prototype. */
  type: plain<Prototype>("type", ["Type"], (value) => value instanceof Prototype),
  /** The value itself, uncopied, with its span as origin. */
  cell: new Hint<Cell>({
    kind: "cell",
    expected: () => ["Any"],
    take: (value) => new Cell(running.session, value, operandOrigin()),
    give: (host) => adopt(host),
  }),

  array<H extends HintLike>(item: H): Hint<Taken<H>[], readonly Given<H>[]> {
    return sequenceHint("array", [toSingle(item, "the item of t.array")]) as never;
  },
  tuple<const H extends readonly HintLike[]>(
    ...items: H
  ): Hint<TakenAll<H>, { readonly [K in keyof H]: Given<H[K]> }> {
    return sequenceHint(
      "tuple",
      items.map((item) => toSingle(item, "an item of t.tuple")),
    ) as never;
  },
  record<F extends Fields>(fields: F): Hint<TakenFields<F>, GivenFields<F>> {
    if (!isHintRecord(fields)) {
      throw new TypeError(
        "t.record takes the fields and their hints, as in t.record({ x: t.number })",
      );
    }
    const names = Object.keys(fields);
    return recordHint(
      names,
      names.map((name) => toSingle(fields[name], `field ${name} of t.record`)),
    ) as never;
  },
  map<K extends HintLike, V extends HintLike>(
    key: K,
    value: V,
  ): Hint<Map<Taken<K>, Taken<V>>, ReadonlyMap<Given<K>, Given<V>>> {
    return tableHint(
      toSingle(key, "the key of t.map"),
      toSingle(value, "the value of t.map"),
    ) as never;
  },
  set<H extends HintLike>(item: H): Hint<Set<Taken<H>>, ReadonlySet<Given<H>>> {
    return tableHint(toSingle(item, "the item of t.set")) as never;
  },
  /** May be left out, or be `null`. The host then gets `undefined`. */
  optional<H extends HintLike>(
    inner: H,
  ): Hint<Taken<H> | undefined, Given<H> | null | undefined> & { readonly optional: true } {
    return optionalOf(toSingle(inner, "the argument of t.optional")) as never;
  },
  /** The first that fits. */
  union<H extends readonly HintLike[]>(...options: H): Hint<Taken<H[number]>, Given<H[number]>> {
    if (options.length === 0) throw new TypeError("t.union needs at least one hint");
    return unionOf(options.map((option) => toSingle(option, "an option of t.union"))) as never;
  },
  /** One of these very values. */
  literal<const V extends readonly (string | number | bigint | boolean | null)[]>(
    ...values: V
  ): Hint<V[number]> {
    if (
      values.length === 0 ||
      values.some((value) => value === undefined || Object(value) === value)
    ) {
      throw new TypeError("t.literal takes one or more strings, numbers or booleans");
    }
    const names = values.map((value) =>
      typeof value === "string" ? JSON.stringify(value) : String(value),
    );
    return plain("literal", names, (value) => values.includes(value as string), values);
  },
  /** A function. One that comes from a script is metered, and may be kept. */
  fn<const P extends readonly HintLike[], R extends HintLike>(
    params: P,
    returns: R,
  ): Hint<(...args: GivenAll<P>) => Taken<R>, (...args: TakenAll<P>) => Given<R>> {
    const hints = toParams(params, "t.fn");
    const result = toSingle(returns, "the result of t.fn");
    return new Hint({
      kind: "fn",
      parts: [...hints, result],
      expected: () => ["Function"],
      take(value) {
        return isCallable(value) ? functionForHost(value, hints, result) : new Misfit(this, value);
      },
      give(host) {
        if (typeof host !== "function") return new Misfit(this, host);
        return (
          originalOf(host) ?? new HostFunction(host as () => unknown, undefined, hints, result)
        );
      },
    });
  },
  /** A Promise to the host, and a Task to the script. */
  task<H extends HintLike>(result: H): Hint<Promise<Taken<H>>, PromiseLike<Given<H>>> {
    const hint = toSingle(result, "the result of t.task");
    return new Hint({
      kind: "task",
      parts: [hint],
      expected: () => ["Task"],
      take(value) {
        return value instanceof Task ? promiseForHost(value, hint) : new Misfit(this, value);
      },
      give(host, crossing) {
        if (typeof (host as PromiseLike<unknown> | undefined)?.then !== "function")
          return new Misfit(this, host);
        return running.session.tasks.fromPromise(host as PromiseLike<unknown>, hint, crossing);
      },
    });
  },
  /** Ends a list of parameters, and takes all further arguments. */
  rest<H extends HintLike>(item: H): RestHint<Taken<H>, Given<H>> {
    return restOf(toSingle(item, "the argument of t.rest")) as never;
  },
  /** A conversion of the host's own. `downcast` throws `match.mismatch()` for what it refuses. */
  custom<T, G = T>(
    name: string,
    downcast: (match: TypeMatch) => T,
    upcast?: (host: G) => unknown,
  ): Hint<T, G> {
    return customHint(name, downcast, upcast) as Hint<T, G>;
  },
};
