import { Decimal } from "decimal.js";
import { describe, expect, test } from "vitest";
import { defineFunction, defineModule, defineType, Prototype, t } from "../../src/index.js";
import { tiers } from "../support/tiers.js";
import { box, hostTypes, Vec2, vec2 } from "./host-types.js";
import { rounds } from "./rounds.js";

class Animal {
  name = "generic";
}
class Dog extends Animal {}
class Puppy extends Dog {}

const animal = defineType("Animal", Animal)
  .family("Living")
  .init([], () => new Animal())
  .fields({ name: t.string })
  .method("speak", [], t.string, () => "...")
  .method("eat", [t.number], t.string, () => "animal eats")
  .op("add", t.number, t.string, () => "animal adds")
  .op("display", () => "an animal");
const dog = defineType("Dog", Dog)
  .method("speak", [], t.string, () => "woof")
  .method("eat", [t.string], t.string, () => "dog eats")
  .method("fetch", [], t.bool, () => true)
  .op("add", t.string, t.string, () => "dog adds");

describe.each(tiers)("host types, %s", (_, newRuntime) => {
  const using = (...use) => rounds(newRuntime({ use }));

  describe("overloads", () => {
    const { gives, fails } = using(
      box("O", (type, O) =>
        type
          .init([t.number, t.number], (a, b) => new O(a + b))
          .method("f", [t.int], t.string, () => "int")
          .method("f", [t.number], t.string, () => "number")
          .method("f", [t.literal("a")], t.string, () => "a")
          .method("f", [t.string], t.string, () => "string")
          .method("f", [t.bool, t.bool], t.string, () => "two")
          .static("s", [t.number], t.string, () => "number")
          .static("s", [t.string], t.string, () => "string")
          .op("mul", t.int, t.string, () => "int")
          .op("mul", t.number, t.string, () => "number"),
      ),
    );

    test("the first that fits wins, whatever the site saw before", () => {
      const kinds = ["number", "int", "number", "string", "a", "int"];
      gives('[0.5, 1, 1.5, "b", "a", 2].map(x => O().f(x))', kinds);
      gives("[1, 1.5, 2, 2.5].map(x => O() * x)", ["int", "number", "int", "number"]);
      gives('[O(1).value, O(1, 2).value, O().f(true, true), O.s(1), O.s("")]', [
        ...[1, 3, "two", "number", "string"],
      ]);
    });

    test("when none fits, the error covers them all", () => {
      const { expected } = fails("O().f(«null»)", "TypeMismatch");
      expect(expected).toEqual(expect.arrayContaining(["Number", "String"]));
      fails("O().f(true, «1»)", "TypeMismatch");
      fails("O().f«()»", "ArityMismatch");
      fails("O«(1, 2, 3)»", "ArityMismatch");
    });
  });

  describe("inheritance", () => {
    const inputs = { a: new Animal(), d: new Dog(), p: new Puppy() };
    const nameOf = defineFunction("nameOf", [Animal], t.string, ({ name }) => name);
    const walk = defineFunction("walk", [Dog], t.bool, () => true);
    // The child is listed first: the order of `use` must not matter.
    const { gives, fails } = using(dog, animal, nameOf, walk);

    test("a registered subclass inherits, overrides and adds overloads", () => {
      gives("[a, d, a, p].map(x => x.speak())", ["...", "woof", "...", "woof"], inputs);
      gives(
        '[d.name, String(d), d.eat(1), d.eat(""), d + 1, d + ""]',
        [...["generic", "an animal", "animal eats", "dog eats", "animal adds", "dog adds"]],
        inputs,
      );
      fails("[d, d, a].map(x => x.«fetch»())", "UnknownField", inputs);
      fails("«Dog»()", "UndefinedOperator");
    });

    test("it is a subtype, and an unregistered one acts as its nearest ancestor", () => {
      gives(
        "[d is Animal, a is Dog, typeOf(p) == Dog, Dog.isSubtypeOf(Animal), d is Living]",
        [...[true, false, true, true, true]],
        inputs,
      );
      gives("[a, d, p].map(nameOf)", Array(3).fill("generic"), inputs);
      fails("for x in [d, p, a] { walk(«x») }", "TypeMismatch", inputs);
    });

    test("a subclass that does not set its own constructor is still told apart", () => {
      function Old() {}
      function Older() {}
      Older.prototype = Object.create(Old.prototype);
      const { gives } = using(
        defineType("Old", Old).method("age", [], t.int, () => 1),
        defineType("Older", Older).method("age", [], t.int, () => 2),
      );
      const xs = [new Old(), new Old(), new Older()];
      gives("let out = []; for x in xs { out.push(x.age()) }; out", [1, 1, 2], { xs });
    });

    test("data with a key called constructor is only data", () => {
      const xs = [new Vec2(3, 4), new Vec2(3, 4), JSON.parse('{ "constructor": "Vec2", "x": 1 }')];
      using(vec2).gives(
        "xs.map(v => [typeOf(v).name, v.x])",
        [
          ["Vec2", 3],
          ["Vec2", 3],
          ["Record", 1],
        ],
        { xs },
      );
    });

    test("a clone of decimal.js makes Decimals too", () => {
      const Precise = Decimal.clone({ precision: 50 });
      const xs = [new Decimal(1), new Precise(2), new Decimal(3)];
      using(...hostTypes).gives("xs.map(x => String(x + x))", ["2", "4", "6"], { xs });
    });
  });

  test("a family is a type, which its members are", () => {
    using(...hostTypes, animal).gives(
      '[Decimal("1") is Numeric, Decimal("1") is Number, Animal() is Living, 1 is Living, Living.kind, [1, Decimal("1")].elementType.name]',
      [true, false, true, false, "abstract", "Numeric"],
    );
  });

  describe("guards", () => {
    class Account {
      owner = "ann";
      secret = 42;
      open = true;
    }
    class Savings extends Account {}
    const asked = [];
    const account = defineType("Account", Account)
      .fields({ owner: t.string, secret: t.int, open: t.bool }, { writable: true })
      .method("reveal", [], t.int, (self) => self.secret)
      .op("field", t.any, (_, name) => name)
      .op("index", t.any, t.any, (self) => self.secret)
      .op("setIndex", t.any, t.any, () => {})
      .guard((self, name, access) => {
        asked.push(`${access} ${name}`);
        return (
          self.open && !/secret|reveal|hidden/.test(name) && `${access} ${name}` !== "write owner"
        );
      });
    const { gives, fails } = using(account, defineType("Savings", Savings));
    const inputs = () => ({ a: new Account(), s: new Savings() });

    test.each([
      "a.«secret»",
      "a?.«secret»",
      "s.«secret»",
      "a.«secret» = 1",
      "a.«secret» += 1",
      'a.«owner» = "bob"',
      'a.«owner» += "!"',
      "a.«reveal»()",
      "a.«reveal»(...[])",
      "a?.«reveal»()",
      "let f = a.«reveal»",
      "a.«hidden»",
      'a[«"secret"»]',
      'a[«"secret"»] = 1',
      "let { «secret» } = a",
      "match a { { «secret»: 42 } => 1, _ => 0 }",
      "[a].sortBy(x => x.«secret»)",
      "for i in 0..50 { a.«owner»; a.open = i < 40 }",
    ])("deny %s", (marked) => {
      fails(marked, "AccessDenied", inputs);
    });

    test("are asked before every access, with the name and the kind", () => {
      asked.length = 0;
      gives("a.owner; a.open = true; a[3]; a.other", "other", inputs);
      expect(asked).toEqual(
        Array(10).fill(["read owner", "write open", "read 3", "read other"]).flat(),
      );
    });

    test("leave no way round through the library", () => {
      const runtime = newRuntime({ use: [account] });
      for (const text of ["JSON.stringify(a)", "Record.values(a)", "({ ...a })", "debug(a)"]) {
        const seen = runtime.eval(`try { String(${text}) } catch e { e.message }`, inputs());
        expect(seen).not.toContain("42");
      }
    });

    test("a method that was read earlier is asked about when it is called", () => {
      const gate = box("Gate", (type) =>
        type
          .method("shut", [], t.void, (self) => {
            self.value = false;
          })
          .method("pass", [], t.int, () => 1)
          .guard((self) => self.value),
      );
      const text = "let g = Gate(true); let pass = g.pass; pass(); g.shut(); pass()";
      expect(() => newRuntime({ use: [gate] }).eval(text)).toThrowAt({ code: "AccessDenied" });
    });

    test("a guard that is async lets nothing through", () => {
      const lax = box("Lax", (type) => type.guard(async () => false));
      expect(using(lax).fails("Lax(1).«value»", "Host").reason).toContain("Promise");
    });
  });

  test("downcast says what else is accepted wherever the class is the hint", () => {
    class Cents {
      constructor(n) {
        this.n = n;
      }
    }
    const cents = defineType("Cents", Cents)
      .init([t.int], (n) => new Cents(n))
      .fields({ n: t.int })
      .op("add", Cents, Cents, (a, b) => new Cents(a.n + b.n))
      .downcast((match) => {
        if (match.is(t.number)) return new Cents(100 * match.cell.take(t.number));
        throw match.mismatch();
      });
    const count = defineFunction("count", [t.array(Cents)], t.any, (xs) => xs.map(({ n }) => n));
    const { gives, fails } = using(cents, count);
    gives("[Cents(1), 2, Cents(3), 4].map(x => (Cents(1) + x).n)", [2, 201, 4, 401]);
    gives("count([1, Cents(1)])", [100, 1]);
    gives("2", new Cents(200), {}, { returns: Cents });
    gives("price.n", 300, { price: 3 }, { inputs: { price: Cents } });
    expect(fails('Cents(1) + «"1"»', "TypeMismatch").expected).toEqual(["Cents", "Number"]);
  });

  test("a downcast that gives some other thing is the host's fault", () => {
    const wrong = box("Wrong", (type, Wrong) =>
      type.method("same", [Wrong], t.bool, () => true).downcast(() => 5),
    );
    expect(using(wrong).fails("«Wrong().same(1)»", "Host").reason).toContain("downcast");
  });

  test("types pass both ways as Prototypes", () => {
    const runtime = newRuntime({ use: [defineModule("geometry", [vec2])] });
    const type = runtime.type("geometry.Vec2");
    expect(runtime.eval('import { Vec2 } from "geometry"; Vec2')).toBe(type);
    rounds(runtime).gives(
      '[T(1, 2) is T, T.identifier, Type.named("geometry.Vec2") == T]',
      [...[true, "geometry.Vec2", true]],
      { T: type },
    );
    const point = runtime.compile("struct P { x }; P", { name: "shapes.cell" }).run();
    expect(point).toBeInstanceOf(Prototype);
    expect(point).toMatchObject({ name: "P", identifier: "shapes.P", kind: "struct" });
    expect([runtime.type("Vec2"), runtime.type("constructor")]).toEqual([undefined, undefined]);
  });

  test("a Prototype describes its type", () => {
    const runtime = newRuntime({ use: [...hostTypes, animal, dog] });
    const [v, d, a] = ["Vec2", "Dog", "Animal"].map((name) => runtime.type(name));
    expect(v).toMatchObject({ name: "Vec2", kind: "host", doc: "A point in the plane." });
    expect(v.origin.source.name).toMatch(/host-types\.js$/);
    expect(v.components).toContainEqual({
      name: "length",
      kind: "property",
      doc: "How long it is.",
    });
    expect(d.components.map(({ name }) => name).sort()).toEqual(["eat", "fetch", "name", "speak"]);
    expect(["add", "addAssign", "ord"].map((op) => v.implements(op))).toEqual([true, false, false]);
    expect([d.implements("display"), d.family, v.family]).toEqual([true, "Living", undefined]);
    expect([d.isSubtypeOf(a), a.isSubtypeOf(d), d.isSubtypeOf(d)]).toEqual([true, false, true]);
    expect(runtime.type("Decimal").isSubtypeOf(runtime.type("Numeric"))).toBe(true);
    expect(runtime.type("Number")).toMatchObject({ kind: "primitive", family: "Numeric" });
  });

  test("one class can be a different type in each Runtime", () => {
    const keys = Reflect.ownKeys(Vec2.prototype);
    const other = defineType("Other", Vec2).property("x", t.string, () => "other");
    const v = new Vec2(1, 2);
    using(vec2).gives("v.x", 1, { v });
    using(other).gives("v.x", "other", { v });
    using().gives("typeOf(v).name", "Foreign", { v });
    expect([Reflect.ownKeys(Vec2.prototype), Reflect.ownKeys(v)]).toEqual([keys, ["x", "y"]]);
  });

  test("meta.fuel is charged, as a number or by the arguments", () => {
    const runtime = newRuntime({
      use: [
        defineFunction("free", [t.int], t.void, () => {}),
        defineFunction("flat", [t.int], t.void, () => {}, { fuel: 1000 }),
        defineFunction("each", [t.int], t.void, () => {}, { fuel: (n) => 10 * n }),
      ],
    });
    const fuelOf = (name) => runtime.compile(`for i in 0..20 { ${name}(7) }`).start().usage.fuel;
    expect([fuelOf("flat") - fuelOf("free"), fuelOf("each") - fuelOf("free")]).toEqual([
      20000, 1400,
    ]);
  });
});
