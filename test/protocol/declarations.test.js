import { describe, expect, test } from "vitest";
import {
  defineConstant,
  defineEffect,
  defineFunction,
  defineModule,
  defineType,
  Runtime,
  t,
} from "../../src/index.js";
import { failureOf } from "../support/tiers.js";

class Thing {}
const thing = () => defineType("Thing", Thing);
const run = () => {};

describe("a wrong declaration fails where it is made, and says why", () => {
  test.each([
    [() => defineFunction("two words", [], t.void, run), /"two words" is not a name/],
    [() => defineFunction("while", [], t.void, run), /keyword/],
    [() => defineFunction("f", t.number, t.void, run), /must be a list of hints/],
    [() => defineFunction("f", ["number"], t.void, run), /parameter 1 must be a hint/],
    [() => defineFunction("f", [Number], t.void, run), /write t\.number/],
    [() => defineFunction("f", [t.array], t.void, run), /parameter 1 must be a hint/],
    [() => defineFunction("f", [t.rest(t.int), t.int], t.void, run), /last parameter/],
    [() => defineFunction("f", [], t.rest(t.int), run), /cannot be t\.rest/],
    [() => defineFunction("f", [], run), /the result must be a hint/],
    [() => defineFunction("f", [], t.void), /expected a function/],
    [() => defineFunction("f", [], t.void, run, { docs: "" }), /did you mean "doc"/],
    [() => defineFunction("f", [], t.void, run, { fuel: -1 }), /fuel/],
    [() => defineFunction("f", [t.int], t.void, run, { names: "n" }), /names/],
    [() => defineFunction("f", [t.int], t.void, run, { doc: 1 }), /doc/],
    [() => defineEffect("ask", [], t.int, run), /must be an object/],
    [() => defineConstant("p", Promise.resolve()), /Promise/],
    [() => defineModule("m", [run]), /item 1 is not a declaration/],
    [() => defineModule("m", [defineConstant("a", 1), defineConstant("a", 2)]), /declared twice/],
    [() => defineType("Thing", new Thing()), /needs a class/],
    [() => defineType("List", Array), /already have a type/],
    [() => thing().op("plus", Thing, Thing, run), /no operator "plus"/],
    [() => thing().op("add", Thing, run), /op\("add", rhs, returns, /],
    [() => thing().op("ord", Thing, t.number, run), /op\("ord", rhs, /],
    [() => thing().op("display", t.string, run), /op\("display", /],
    [() => thing().reflected("ord", t.number, t.number, run), /reflected form/],
    [() => thing().fields({ x: t.int }).fields({ x: t.int }), /declared twice/],
    [() => thing().fields({ x: t.int }).method("x", [], t.void, run), /property and as a method/],
    [() => thing().fields(["x"]), /fields\(\{ x: t\.number \}\)/],
    [() => thing().fields({ x: t.int }, { writable: ["y"] }), /"y"/],
    [() => thing().fields({ x: t.int }, { writeable: true }), /did you mean "writable"/],
    [() => thing().property("x", t.int, run, "set"), /expected a function/],
    [() => thing().family("A").family("B"), /already belongs/],
    [() => thing().resource(run).method("close", [], t.void, run), /its own close/],
    [() => thing().guard(true), /expected a function/],
    [() => t.array(), /must be a hint/],
    [() => t.union(), /at least one/],
    [() => t.literal({}), /t\.literal takes/],
    [() => t.record([t.int]), /t\.record takes/],
    [() => t.custom(run), /a name and a function/],
  ])("%s", (declare, reason) => {
    const error = failureOf(declare);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toMatch(reason);
  });
});

describe("a Runtime refuses declarations that do not go together", () => {
  const refusal = (...use) => failureOf(() => new Runtime({ use })).message;

  test("a name clash names both declarations", () => {
    const first = defineConstant("rate", 1);
    const second = defineFunction("rate", [], t.void, run);
    expect(second.origin.line).toBe(first.origin.line + 1);
    expect(refusal(first, second)).toContain(String(first.origin));
    expect(refusal(first, second)).toContain(String(second.origin));
    expect(refusal(defineConstant("Math", 1))).toContain("built-in");
    expect(refusal(defineModule("m", []), defineModule("m", []))).toContain("declared twice");
    expect(refusal(thing(), defineType("Other", Thing))).toMatch(/as Thing.*as Other/);
    expect(refusal(thing().family("Number"))).toContain("cannot name a family");
  });

  test("a hint's class must be registered", () => {
    const f = defineFunction("f", [t.array(Thing)], t.void, run);
    expect(refusal(f)).toMatch(/Thing is not registered/);
    expect(() => new Runtime().compile("1", { returns: Thing })).toThrow(/Thing is not registered/);
  });

  test("the same declaration twice is no clash", () => {
    const type = thing().init([], () => new Thing());
    const runtime = new Runtime({ use: [type, type, defineModule("m", [type])] });
    expect(runtime.eval('import * as m from "m"; m.Thing() is Thing')).toBe(true);
  });
});

test("adding to a declaration does not change a Runtime that already uses it", () => {
  const type = thing();
  const runtime = new Runtime({ use: [type] });
  type.property("late", t.int, () => 1);
  expect(() => runtime.eval("x.late", { x: new Thing() })).toThrowAt({ code: "UnknownField" });
});
