// What a host's editor infers, with no casts. This file is only type-checked, and never run.
import { Decimal } from "decimal.js";
import {
  type Cell,
  defineConstant,
  defineEffect,
  defineFunction,
  defineModule,
  defineType,
  type Hasher,
  matchType,
  type Origin,
  type Prototype,
  Runtime,
  ScriptError,
  type TypeMatch,
  t,
} from "protocell";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `is<T>()(value)` compiles only if the value's type is exactly `T`, which `any` never is. */
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => Actual;

// @ts-expect-error the check itself can fail
is<number>()(JSON.parse("1"));

const amount = t.union(Decimal, t.number);
const decimal = defineType("Decimal", Decimal)
  .family("Numeric")
  .init([t.string], (text) => new Decimal(is<string>()(text)))
  .method("round", [t.int], Decimal, (d, places) => d.toDecimalPlaces(is<number>()(places)))
  .op("add", amount, Decimal, (a, b) => is<Decimal>()(a).plus(is<Decimal | number>()(b)))
  .reflected("mul", t.number, Decimal, (k, d) => is<Decimal>()(d).times(is<number>()(k)))
  .op("ord", amount, (a, b) => a.cmp(is<Decimal | number>()(b)))
  .op("display", (d) => is<Decimal>()(d).toFixed());

class Grid {
  width = 1;
  name: string | undefined;
  mode: "fixed" | "free" = "free";
  readonly cells: readonly number[] = [];
  private constructor() {}
  static make(): Grid {
    return new Grid();
  }
}

const grid = defineType("Grid", Grid, { doc: "A grid." })
  .static("make", [], Grid, () => Grid.make())
  .fields({ width: t.int, name: t.optional(t.string), cells: t.array(t.number), mode: t.string })
  .fields({ width: t.any }, { writable: ["width"] })
  .property("area", t.number, (g) => is<Grid>()(g).width, { doc: "Its area." })
  .property(
    "size",
    t.int,
    (g) => g.width,
    (g, size) => {
      g.width = is<number>()(size);
    },
  )
  .op("assign", Grid, (a, b) => Object.assign(a, is<Grid>()(b)))
  .op("shlAssign", t.int, (g, n) => g.width << is<number>()(n), { fuel: (g, n) => g.width * n })
  .op("partialEq", Grid, (a, b) => a === is<Grid>()(b))
  .op("partialOrd", Grid, (a, b) => (a === b ? 0 : undefined))
  .op("contains", t.number, (g, n) => g.cells.includes(n))
  .op("neg", t.number, (g) => -g.width)
  .op("iterate", t.number, (g) => g.cells)
  .op("clone", (g) => g, { doc: "Shares it." })
  .op("isNull", (g) => g.width === 0)
  .op("hash", (g, hasher) => is<Hasher>()(hasher).write(g.width))
  .op(
    "invoke",
    [t.int, t.rest(t.string)],
    t.int,
    (_, n, ...rest) => is<string[]>()(rest).length + n,
  )
  .op("index", t.tuple(t.int, t.int), t.number, (_, at) => is<[number, number]>()(at)[0], {
    fuel: 2,
  })
  .op("field", t.number, (g, name) => (is<string>()(name) ? g.width : undefined))
  .op("setField", t.bool, (_, name, value) => [is<string>()(name), is<boolean>()(value)])
  .op("setIndex", t.int, t.date, (_, key, value) => [is<number>()(key), is<Date>()(value)])
  .op("mul", t.int, t.literal("wide", "narrow"), (_, n) => (n > 1 ? "wide" : "narrow"))
  .guard((_, name, access) => is<"read" | "write">()(access) === "read" && name !== "")
  .downcast((match) => is<TypeMatch>()(match).cell.take(Grid))
  .resource((g) => is<Grid>()(g))
  .codec(
    t.record({ width: t.int }),
    (g) => g,
    (saved) => {
      is<{ width: number }>()(saved);
      return Grid.make();
    },
  );

abstract class Shape {
  abstract area(): number;
}
defineType("Shape", Shape).method("area", [], t.number, (shape) => shape.area());

const flag = t.custom("Flag", (match) => match.is(t.bool));
const csv = t.custom(
  "Csv",
  (match) => match.cell.take(t.string).split(","),
  (xs) => is<string[]>()(xs).join(),
);
const money = t.custom(
  "Money",
  (match) => match.cell.take(Decimal),
  (text: string) => new Decimal(text),
);
defineFunction("price", [csv, money], money, (_, d) => is<Decimal>()(d).toFixed());
const all = defineFunction(
  "all",
  [
    t.any,
    t.null,
    t.bigint,
    t.bytes,
    t.type,
    t.cell,
    t.array(t.set(t.string)),
    t.map(t.string, Decimal),
    t.record({ a: t.int, b: t.optional(t.string) }),
    t.literal("on", 0),
    t.fn([t.int], t.string),
    t.task(t.bool),
    flag,
    t.optional(t.int),
  ],
  t.task(t.array(t.int)),
  async (...args) => {
    is<unknown>()(args[0]);
    is<null>()(args[1]);
    is<bigint>()(args[2]);
    is<Uint8Array>()(args[3]);
    is<Prototype>()(args[4]);
    is<Cell>()(args[5]);
    is<Set<string>[]>()(args[6]);
    is<Map<string, Decimal>>()(args[7]);
    is<{ a: number; b?: string | undefined }>()(args[8]);
    is<"on" | 0>()(args[9]);
    is<string>()(args[10](1));
    is<boolean>()(await args[11]);
    is<boolean>()(args[12]);
    is<number | undefined>()(args[13]);
    return [1];
  },
);

defineFunction("state", [], t.literal("on", "off"), () => "on");
defineFunction("pair", [], t.tuple(t.int, t.string), () => [1, "a"]);
defineFunction("row", [], t.record({ kind: t.literal("a"), n: t.int }), () => ({
  kind: "a",
  n: 1,
}));
defineFunction("adder", [t.int], t.fn([t.int], t.int), (a) => (b) => a + is<number>()(b));
defineFunction("each", [t.fn([t.int, t.optional(t.int)], t.void)], t.void, (f) => f(1));

const runtime = new Runtime({
  use: [
    decimal,
    defineModule("grids", [grid, all, defineConstant("one", 1)]),
    defineEffect("ask", [t.string], t.int, { fuel: (question) => is<string>()(question).length }),
  ],
  onLeak: ({ type, origin }) => [is<Prototype>()(type), is<Origin>()(origin)],
  resolve: (specifier) => (specifier ? { name: specifier, text: "" } : undefined),
});

const price = runtime.compile("order.total", {
  inputs: { order: t.record({ total: Decimal }), note: t.optional(t.string) },
  returns: Decimal,
});
const order = { total: new Decimal(1), id: 7 };
is<Decimal>()(price.run({ order }));
is<Promise<Decimal>>()(price.runAsync({ order, note: "" }, { limits: { fuel: 1 } }));
is<Decimal | undefined>()(price.start({ order }).result);
is<unknown>()(runtime.compile("a", { inputs: ["a"] }).run({ a: 1 }));
is<unknown>()(runtime.compile("1").run());
is<number>()(runtime.compile("1", { returns: t.int }).run({}, { limits: { depth: 1 } }));

// An interface has no index signature, and must still do as the inputs.
interface Row {
  total: number;
}
declare const row: Row;
declare const names: string[];
declare const frozenNames: readonly string[];
runtime.eval("total", row);
runtime.compile("total", { inputs: names }).run(row);
runtime.compile("total", { inputs: frozenNames }).run(row);

const cell = runtime.cell(1);
is<Cell>()(cell.add(2).shr(cell));
is<-1 | 0 | 1 | undefined>()(cell.partialOrd(2));
is<Decimal[]>()(cell.take(t.array(Decimal)));
is<string | number>()(
  matchType(cell)
    .when(Decimal, (d) => is<Decimal>()(d).toFixed())
    .when(t.number, (n) => is<number>()(n))
    .orMismatch(),
);
is<Origin | undefined>()(new ScriptError("Host", "no", { origin: cell.origin }).origin);
