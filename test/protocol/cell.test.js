import { Decimal } from "decimal.js";
import { describe, expect, test } from "vitest";
import {
  Cell,
  defineFunction,
  defineType,
  Hasher,
  matchType,
  Origin,
  Runtime,
  Source,
  t,
} from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { ARITHMETIC, Bag, Body, box, hostTypes, Mask, Plain, Tally, Vec2 } from "./host-types.js";
import { rounds } from "./rounds.js";

class Vec3 extends Vec2 {}
class Flag {
  constructor(on) {
    this.on = on;
  }
}
const use = [...hostTypes, defineType("Vec3", Vec3), defineType("Flag", Flag)];
const runtime = new Runtime({ use });
const cell = (value, origin) => runtime.cell(value, origin);

const source = new Source("left OP right", { name: "formula" });
const [left, op, right] = [source.span(0, 4), source.span(5, 7), source.span(8, 13)];

/** The code, the text pointed at and the operator, of `a.method(b)` with all three origins. */
function faultOf(a, method, ...b) {
  const error = failureOf(() => cell(a, left)[method](...b.map((each) => cell(each, right)), op));
  return [error.code, error.origin.text, error.operator];
}

describe("a Cell", () => {
  test("has a value, a prototype and an origin", () => {
    const v = new Vec2(1, 2);
    expect(cell(v, left).value).toBe(v);
    expect(cell(v, left).prototype).toBe(runtime.type("Vec2"));
    expect([cell(v, left).origin, cell(v, left).at(right).origin]).toEqual([left, right]);
    expect(cell(undefined).prototype.name).toBe("Null");
    expect([Vec2, Vec3, t.number].map((type) => cell(v).isInstance(type))).toEqual([
      true,
      false,
      false,
    ]);
    expect(cell(new Vec3(1, 2)).isInstance(Vec2)).toBe(true);
    expect(cell(1n).isInstance(runtime.type("Numeric"))).toBe(true);
  });

  test.each(ARITHMETIC)("%s agrees with %s", (name, sign) => {
    const expected = runtime.eval(`12 ${sign} 2`);
    expect(cell(12)[name](2)).toBeInstanceOf(Cell);
    expect(cell(12)[name](cell(2)).value).toBe(expected);
    for (const method of [`${name}Assign`, `${name}AssignFallback`]) {
      const target = cell(12);
      target[method](2);
      expect(target.value).toBe(expected);
      expect(faultOf(new Plain(), method, 2)).toEqual(["UndefinedOperator", "OP", `${name}Assign`]);
    }
    expect(faultOf(new Plain(), name, 2)).toEqual(["UndefinedOperator", "OP", name]);
    expect(faultOf(12, name, "x")).toEqual(["TypeMismatch", "right", name]);
  });

  test("uses the host's operators, reflected ones too", () => {
    expect(cell(0.5).mul(new Decimal(3)).add(0.1).toString()).toBe("1.6");
    expect(cell(new Vec2(1, 2)).neg().value).toEqual(new Vec2(-1, -2));
    expect(cell(new Mask(3)).and(new Mask(6)).or(new Mask(8)).not().value).toEqual(new Mask(5));
    expect([cell(true).and(false).value, cell(false).or(true).not().value]).toEqual([false, false]);
    expect(cell("a").add("b").value).toBe("ab");
    for (const name of ["neg", "not"])
      expect(faultOf(new Plain(), name)).toEqual(["UndefinedOperator", "OP", name]);
    for (const name of ["and", "or", "index", "bind"])
      expect(faultOf(new Plain(), name, 1)).toEqual(["UndefinedOperator", "OP", name]);
  });

  test("errors show all three origins", () => {
    const missing = failureOf(() => cell(new Plain(), left).add(cell(1, right), op));
    expect(missing.labels.map(({ origin, message }) => [origin, message])).toEqual([
      [left, "Plain"],
      [right, "Number"],
    ]);
    const misfit = failureOf(() => cell(new Vec2(1, 2), left).add(cell(1, right), op));
    const shown = [misfit.origin, ...misfit.labels.map(({ origin }) => origin)];
    expect(new Set(shown.map(({ text }) => text))).toEqual(new Set(["left", "OP", "right"]));
    expect(faultOf(1n, "div", 0n).slice(0, 2)).toEqual(["Arithmetic", "OP"]);
    expect(faultOf([1], "index", 5).slice(0, 2)).toEqual(["OutOfBounds", "right"]);
  });

  test("with no origin, an error points at the host's own line", () => {
    const [error, here] = [failureOf(() => cell(1).add("x")), Origin.here()];
    expect([error.origin.source.name, error.origin.line]).toEqual([here.source.name, here.line]);
    for (const work of [
      () => cell(1).take(t.string),
      () => cell(1).component("x"),
      () => cell(1).invoke([]),
      () => cell(new Plain()).addAssign(1),
      () => matchType(cell(1)).orMismatch(),
    ]) {
      expect(failureOf(work).origin.source.name).toMatch(/cell\.test\.js$/);
    }
  });

  test("assign and addAssign need that very operator", () => {
    const [v, hits, n] = [new Vec2(1, 2), new Tally(), cell(1)];
    cell(v).assign(new Vec2(3, 4));
    cell(hits).addAssign(2);
    n.assign(5);
    expect([v, hits.count, n.value]).toEqual([new Vec2(3, 4), 2, 5]);
    expect(faultOf(v, "addAssign", v)).toEqual(["UndefinedOperator", "OP", "addAssign"]);
    expect(faultOf(hits, "assign", hits)).toEqual(["UndefinedOperator", "OP", "assign"]);
    expect(faultOf(v, "assign", 1)).toEqual(["TypeMismatch", "right", "assign"]);
    expect(faultOf(hits, "addAssign", "x")).toEqual(["TypeMismatch", "right", "addAssign"]);
  });

  test("addAssignFallback tries addAssign, and then add and assign", () => {
    const [v, hits] = [new Vec2(1, 2), new Tally()];
    cell(v).addAssignFallback(v);
    cell(hits).addAssignFallback(2);
    expect([v, hits.count]).toEqual([new Vec2(2, 4), 2]);
    expect(faultOf(new Decimal(1), "addAssignFallback", 1)[0]).toBe("UndefinedOperator");
  });

  test("component, field and index give places that write through", () => {
    const [b, bag] = [new Body(), new Bag({ n: 1, m: 1 })];
    const { position } = b;
    cell(b).component("mass").assign(5);
    cell(b).component("mass").mulAssign(2);
    cell(b).component("position").addAssignFallback(new Vec2(1, 1));
    cell(b).component("position").component("x").addAssign(10);
    cell(b).component("cost").addAssignFallback(1);
    cell(bag).field("n").addAssign(1);
    cell(bag).index("m").assign(7);
    expect([b.mass, position, b.cost.toFixed()]).toEqual([10, new Vec2(12, 3), "2"]);
    expect(bag.items).toEqual({ n: 2, m: 7 });
    const own = cell({ xs: [1] }).clone();
    own.field("xs").index(0).addAssign(1);
    expect(own.value).toEqual({ xs: [2] });
  });

  test("a place is as writable as it is in a script", () => {
    const data = { n: 1, v: new Vec2(1, 2) };
    for (const work of [
      () => cell(new Body()).component("id").assign(1),
      () => cell(data).field("n").addAssign(1),
      () => cell(data).field("v").assign(new Vec2(0, 0)),
      () => cell([1]).index(0).assign(2),
    ]) {
      expect(work).toThrowAt({ code: "ReadOnly" });
    }
    expect(data).toEqual({ n: 1, v: new Vec2(1, 2) });
    expect(() => cell(new Body()).component("mass").assign("x")).toThrowAt({
      code: "TypeMismatch",
    });
  });

  test("a place shows what its owner holds, even after another write", () => {
    const b = new Body();
    const [one, other] = [cell(b).component("mass"), cell(b).component("mass")];
    one.addAssign(1);
    other.addAssign(1);
    expect([b.mass, other.value]).toEqual([3, 3]);
  });

  test("component and field each look in one place, and componentOrField in both", () => {
    const bag = cell(new Bag({ size: 99, red: 1 }));
    expect([bag.component("size").value, bag.field("size").value]).toEqual([2, 99]);
    expect(["size", "red"].map((name) => bag.componentOrField(name).value)).toEqual([2, 1]);
    expect(() => bag.component("red", op)).toThrowAt({ code: "UnknownField", text: "OP" });
    expect(() => bag.field("blue", op)).toThrowAt({ code: "UnknownField", text: "OP" });
    expect(() => bag.field("constructor", op)).toThrowAt({ code: "UnknownField", text: "OP" });
  });

  test("invoke and bind", () => {
    const dot = cell(new Vec2(1, 2)).component("dot");
    expect(dot.invoke([new Vec2(3, 4)]).value).toBe(11);
    expect(cell(runtime.type("Vec2")).invoke([1, cell(2)]).value).toEqual(new Vec2(1, 2));
    expect(() => dot.invoke([cell(1, right)], op)).toThrowAt({
      code: "TypeMismatch",
      text: "right",
    });
    expect(() => dot.invoke([], op)).toThrowAt({ code: "ArityMismatch", text: "OP" });
    expect(() => cell(1).invoke([], op)).toThrowAt({ code: "UndefinedOperator", text: "OP" });
    const method = runtime.compile("fn(k) { self.n * k }", { returns: t.cell }).run();
    expect(method.bind({ n: 2 }).invoke([3]).value).toBe(6);
  });

  test("partialEq, ord and partialOrd need that very operator", () => {
    const [v, d] = [new Vec2(1, 2), new Decimal(5)];
    expect([cell(v).partialEq(new Vec2(1, 2)), cell(v).partialEq(new Vec2(0, 0))]).toEqual([
      true,
      false,
    ]);
    expect([1, 5, 9].map((n) => cell(d).ord(n))).toEqual([1, 0, -1]);
    expect([7, 1, 2].map((n) => cell(new Mask(1)).partialOrd(new Mask(n)))).toEqual([
      -1,
      0,
      undefined,
    ]);
    expect(faultOf(d, "partialEq", d)).toEqual(["UndefinedOperator", "OP", "partialEq"]);
    expect(faultOf(d, "partialOrd", d)).toEqual(["UndefinedOperator", "OP", "partialOrd"]);
    expect(faultOf(new Mask(1), "ord", new Mask(1))).toEqual(["UndefinedOperator", "OP", "ord"]);
    expect(faultOf(v, "partialEq", 1)).toEqual(["TypeMismatch", "right", "partialEq"]);
  });

  test("primitives have the comparisons that suit them", () => {
    expect([cell(1).partialEq(1), cell("a").partialEq("b"), cell(true).partialEq(true)]).toEqual([
      true,
      false,
      true,
    ]);
    expect([cell(1).ord(2), cell("b").ord("a"), cell(1n).ord(1n)]).toEqual([-1, 1, 0]);
    expect([cell(1).partialOrd(2), cell(1).partialOrd(Number.NaN)]).toEqual([-1, undefined]);
    expect([cell("a").display(), cell("a").debug(), cell(1n).debug()]).toEqual(["a", '"a"', "1n"]);
  });

  test("equals follows ==, and ordFallback follows sort", () => {
    const p = new Plain();
    expect([cell(5).equals(new Decimal(5)), cell(p).equals(p), cell(p).equals(1)]).toEqual([
      true,
      true,
      false,
    ]);
    expect([
      cell(new Mask(1)).ordFallback(new Mask(7)),
      cell(9).ordFallback(new Decimal(1)),
    ]).toEqual([-1, 1]);
    expect(faultOf(new Mask(1), "ordFallback", new Mask(2))).toEqual([
      "UndefinedOperator",
      "OP",
      "ord",
    ]);
  });

  test("display and debug need that very operator, and toString needs none", () => {
    const [v, d] = [new Vec2(1, 2), new Decimal(5)];
    expect([cell(d).display(), cell(v).debug()]).toEqual(["5", "Vec2(1, 2)"]);
    expect(faultOf(v, "display")).toEqual(["UndefinedOperator", "OP", "display"]);
    expect(faultOf(d, "debug")).toEqual(["UndefinedOperator", "OP", "debug"]);
    expect([v, new Plain(), [1, "a"]].map((x) => String(cell(x)))).toEqual([
      "Vec2(1, 2)",
      "Plain",
      '[1, "a"]',
    ]);
  });

  test("hash agrees with a script's, and feeds a Hasher", () => {
    const v = new Vec2(1, 2);
    expect(cell(v).hash()).toBe(runtime.eval("hash(Vec2(1, 2))"));
    expect(cell(v).hash()).not.toBe(cell(new Vec2(2, 1)).hash());
    expect(cell(1).hash()).toBe(cell(1n).hash());
    expect(cell(v).hash(new Hasher().write("salt"))).toBe(
      new Hasher().write("salt").write(1).write(2).finish(),
    );
    for (const value of [new Plain(), new Decimal(1)])
      expect(failureOf(() => cell(value).hash())).toMatchObject({
        code: "UndefinedOperator",
        operator: "hash",
      });
  });

  test("hasher.write takes any hashable value", () => {
    const written = box("Written", (type) =>
      type.op("hash", (self, hasher) => hasher.write(self.value)),
    );
    const other = new Runtime({ use: [...use, written] });
    for (const value of ['"a"', "1n", "null", "Vec2(1, 2)", "(1, 2)", "Date(5)"])
      expect(other.eval(`hash(Written(${value})) == hash(Written(${value}))`), value).toBe(true);
  });

  test("clone copies through the operator, and otherwise shares", () => {
    const [v, p] = [new Vec2(1, 2), new Plain()];
    expect(cell(v).clone().value).not.toBe(v);
    expect(cell(v).clone().value).toEqual(v);
    expect(cell(p).clone().value).toBe(p);
  });

  test("take gives the typed value, or TypeMismatch", () => {
    expect(cell([1, 2]).take(t.tuple(t.int, t.number))).toEqual([1, 2]);
    expect(() => cell(1.5, left).take(t.int)).toThrowAt({ code: "TypeMismatch", text: "left" });
    expect(() => cell(1, left).take(Vec2, op)).toThrowAt({ code: "TypeMismatch", text: "OP" });
    expect(failureOf(() => cell(1).take(t.union(Vec2, t.string))).expected).toEqual([
      "Vec2",
      "String",
    ]);
  });

  test("guards and a host's errors apply as in a script", () => {
    const boom = new Error("boom");
    const strict = box("Strict", (type) =>
      type
        .guard((_, name) => name !== "value")
        .op("neg", t.any, () => {
          throw boom;
        }),
    );
    const other = new Runtime({ use: [strict] });
    const value = other.cell(other.eval("Strict(1)"), left);
    expect(() => value.component("value", op)).toThrowAt({ code: "AccessDenied", text: "OP" });
    expect(failureOf(() => value.neg(op))).toMatchObject({ code: "Host", origin: op, cause: boom });
  });
});

const flag = t.custom("Flag", (match) => {
  if (match.is(Flag)) return match.cell.take(Flag);
  if (match.belongsTo(t.number)) return new Flag(!match.cell.equals(0));
  throw match.mismatch();
});

describe("matching types", () => {
  test("is takes the exact type, isInstance subtypes, and belongsTo the family", () => {
    const match = cell(new Vec3(1, 2)).typeMatch();
    expect([match.is(Vec2), match.is(Vec3), match.isInstance(Vec2)]).toEqual([false, true, true]);
    const numeric = [1, 1n, new Decimal(1), "1"].map((x) =>
      cell(x).typeMatch().belongsTo(t.number),
    );
    expect(numeric).toEqual([true, true, true, false]);
  });

  test("is holds only for a value that the hint would take", () => {
    expect([1, 1.5].map((n) => cell(n).typeMatch().is(t.int))).toEqual([true, false]);
    expect([1, 1.5].map((n) => cell(n).isInstance(t.int))).toEqual([true, false]);
  });

  test("a custom hint converts, or lists all that it tried", () => {
    const flags = [new Flag(true), 0, 2n, new Decimal(0)].map((x) => cell(x).take(flag).on);
    expect(flags).toEqual([true, false, true, false]);
    const error = failureOf(() => cell("yes", left).take(flag));
    expect(error).toMatchObject({ code: "TypeMismatch", origin: left });
    expect(error.expected).toEqual(["Flag", "Number", "BigInt", "Decimal"]);
  });

  test("mismatch takes an origin, and the Cell's by default", () => {
    const match = cell(1, left).typeMatch();
    expect([match.mismatch().origin, match.mismatch(op).origin]).toEqual([left, op]);
  });

  test("matchType runs the first that fits exactly", () => {
    const chain = (value) =>
      matchType(cell(value, left))
        .when(Vec2, (v) => v.x)
        .when(t.int, () => "int")
        .when(t.number, (n) => n)
        .when(t.number, () => "again");
    const results = [new Vec2(3, 4), 1, 1.5, new Vec3(1, 2)].map((x) =>
      chain(x).otherwise((rest) => rest.prototype.name),
    );
    expect(results).toEqual([3, "int", 1.5, "Vec3"]);
    expect(chain(1.5).orMismatch()).toBe(1.5);
    const error = failureOf(() => chain("x").orMismatch());
    expect(error).toMatchObject({ code: "TypeMismatch", origin: left });
    expect(error.expected).toEqual(expect.arrayContaining(["Vec2", "Number"]));
  });
});

describe.each(tiers)("Cells in a script's call, %s", (_, newRuntime) => {
  const { gives, fails } = rounds(
    newRuntime({
      use: [
        ...use,
        defineFunction("on", [flag], t.bool, ({ on }) => on),
        defineFunction("text", [t.cell], t.string, ({ origin }) => origin.text),
        defineFunction("plus", [t.cell, t.cell], t.cell, (a, b) => a.add(b)),
        defineFunction("bump", [t.cell], t.void, (xs) => xs.index(0).addAssign(1)),
        defineFunction("size", [t.cell], t.number, (x) =>
          matchType(x)
            .when(Vec2, (v) => v.x)
            .when(t.string, (s) => s.length)
            .orMismatch(),
        ),
      ],
    }),
  );

  test("t.cell hands over the value itself, with its span", () => {
    gives("text(1 + 2)", "1 + 2");
    gives("let xs = [1]; bump(xs); xs", [2]);
    gives("struct M { n, op add(o) { M(self.n + o.n) } }; plus(M(1), M(2)) == M(3)", true);
  });

  test("errors point into the script", () => {
    fails('plus(1, «"x"»)', "TypeMismatch");
    fails("«plus»(Plain(), 1)", "UndefinedOperator");
    fails("«bump(freeze([1]))»", "ReadOnly");
    expect(fails("size(«1»)", "TypeMismatch").expected).toEqual(["Vec2", "String"]);
    expect(fails('on(«"yes"»)', "TypeMismatch").expected).toContain("Decimal");
    gives('[0, 1n, Decimal("2")].map(on)', [false, true, true]);
  });
});
