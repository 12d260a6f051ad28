import { Decimal } from "decimal.js";
import { Mesh, Object3D, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { defineConstant, defineType, t } from "../../src/index.js";
import { tiers } from "../support/tiers.js";
import { ARITHMETIC, Bag, Body, box, hostTypes, Plain, Tally, Vec2 } from "./host-types.js";
import { mark, rounds } from "./rounds.js";

describe.each(tiers)("dispatch, %s", (_, newRuntime) => {
  const using = (...more) => rounds(newRuntime({ use: [...hostTypes, ...more] }));
  const { gives, fails } = using();
  const boom = () => {
    throw new Error("boom");
  };

  test("prices an order in exact decimals", () => {
    const price = newRuntime({ use: hostTypes }).compile(
      "order.total > 100 ? 0.9 * order.total : order.total + 4.9",
      { name: "pricing.cell", inputs: { order: t.record({ total: Decimal }) }, returns: Decimal },
    );
    for (let round = 0; round < 400; round++) {
      const results = [120, 100, 0.2].map((n) => price.run({ order: { total: new Decimal(n) } }));
      expect(results.map((result) => result.toFixed())).toEqual(["108", "104.9", "5.1"]);
    }
    gives('[String(Decimal("0.1") + Decimal("0.2")), 0.1 + 0.2]', ["0.3", 0.30000000000000004]);
  });

  test("moves a three.js mesh, whose position cannot be replaced", () => {
    const vector = defineType("Vector3", Vector3)
      .op("add", Vector3, Vector3, (a, b) => a.clone().add(b))
      .op("mul", t.number, Vector3, (v, k) => v.clone().multiplyScalar(k))
      .op("assign", Vector3, (a, b) => a.copy(b));
    const object = defineType("Object3D", Object3D).property(
      "position",
      Vector3,
      (o) => o.position,
    );
    const script = newRuntime({ use: [vector, object] }).compile(
      "for i in 0..1000 { mesh.position += v * dt }",
      { inputs: { mesh: Object3D, v: Vector3, dt: t.number } },
    );
    const mesh = new Mesh();
    const { position } = mesh;
    const v = new Vector3(2, 0, -4);
    for (let round = 0; round < 3; round++) script.run({ mesh, v, dt: 0.5 });
    expect(mesh.position).toBe(position);
    expect([position.toArray(), v.toArray()]).toEqual([
      [3000, 0, -6000],
      [2, 0, -4],
    ]);
  });

  describe("a + b", () => {
    test.each(ARITHMETIC)("%s, reflected and compound", (name, sign) => {
      const { gives, fails } = using(
        box("A", (type) =>
          type
            .op(name, t.number, t.string, (a, n) => `${a.value} ${name} ${n}`)
            .reflected(name, t.number, t.string, (n, a) => `${n} reflected ${a.value}`),
        ),
        box("B", (type) =>
          type.op(`${name}Assign`, t.number, (b, n) => {
            b.value = [b.value, n];
          }),
        ),
      );
      gives(`[A(1) ${sign} 2, 2 ${sign} A(1)]`, [`1 ${name} 2`, "2 reflected 1"]);
      gives(`let a = A(1); let n = 2; n ${sign}= a; a ${sign}= 3; [a, n]`, [
        `1 ${name} 3`,
        "2 reflected 1",
      ]);
      gives(`let b = B(1); let same = b; b ${sign}= 2; same.value`, [1, 2]);
      expect(fails(`A(1) ${sign} «"x"»`, "TypeMismatch").expected).toEqual(["Number"]);
      expect(fails(`B(1) «${sign}» 2`, "UndefinedOperator").operator).toBe(name);
    });

    test("the left operand goes first, and the right only if that does not fit", () => {
      const { gives } = using(
        box("L", (type) => type.op("add", t.any, t.string, () => "left")),
        box("R", (type) => type.reflected("add", t.any, t.string, () => "right")),
      );
      gives('[L() + R(), Vec2(1, 2) + R(), Plain() + R(), "a" + R(), null + R()]', [
        "left",
        ...Array(4).fill("right"),
      ]);
    });

    test("an operator that throws is not passed over", () => {
      const { fails } = using(
        box("L", (type) => type.op("add", t.any, t.any, boom).op("add", t.any, t.any, () => 1)),
        box("R", (type) => type.reflected("add", t.any, t.string, () => "right")),
      );
      expect(fails("L() «+» R()", "Host").cause.message).toBe("boom");
    });

    test("labels give both operands' types", () => {
      const { labels } = fails('Plain() «+» "x"', "UndefinedOperator");
      expect(labels.map(({ origin, message }) => [origin.text, message])).toEqual([
        ["Plain()", "Plain"],
        ['"x"', "String"],
      ]);
    });

    test("a reflected operator that does not fit changes no error", () => {
      fails('Plain() «*» Decimal("1")', "UndefinedOperator");
      fails('1 + «Decimal("1")»', "TypeMismatch");
    });

    test("two host types meet only where that was declared", () => {
      class Fraction {}
      const fraction = () => defineType("Fraction", Fraction).init([], () => new Fraction());
      using(fraction()).fails('Decimal("3") * «Fraction()»', "TypeMismatch");
      const quarter = fraction().reflected("mul", Decimal, Decimal, (d) => d.div(4));
      using(quarter).gives('Decimal("3") * Fraction()', new Decimal("0.75"));
    });

    test("one site serves more types than it can cache", () => {
      const names = ["A", "B", "C", "D", "E", "F"];
      const boxes = names.map((name) => box(name, (b) => b.op("add", t.any, t.string, () => name)));
      using(...boxes).gives(
        "let out = []; for x in [A(), B(), 1, C(), D(), E(), 1n, F(), A()] { out.push(x + 1) }; out",
        ["A", "B", 2, "C", "D", "E", 2n, "F", "A"],
      );
    });
  });

  describe("place = v", () => {
    test("a writable place is stored into, and its old value is left alone", () => {
      const start = "let old = Vec2(1, 2); let v = Vec2(8, 9);";
      const both = [new Vec2(1, 2), new Vec2(8, 9)];
      gives(`${start} let a = old; a = v; [old, a]`, both);
      gives(`${start} let a = [old]; a[0] = v; [old, a[0]]`, both);
      gives(`${start} let a = { p: old }; a.p = v; [old, a.p]`, both);
      gives(`${start} let a = Body(); a.velocity = old; a.velocity = v; [old, a.velocity]`, both);
    });

    test("a property without a setter falls back to assign", () => {
      gives(
        "let b = Body(); let p = b.position; let v = Vec2(8, 9); b.position = v; v.x = 0; p",
        new Vec2(8, 9),
      );
      expect(fails("Body().position = «1»", "TypeMismatch").expected).toEqual(["Vec2"]);
    });

    test("with neither, it is read-only", () => {
      fails("let b = Body(); «b.id» = 1", "ReadOnly");
      fails('let b = Body(); «b.price» = Decimal("2")', "ReadOnly");
      fails("let v = Vec2(1, 2); «v.dot» = 1", "ReadOnly");
    });

    test("a setter checks its hint", () => {
      fails('Body().mass = «"heavy"»', "TypeMismatch");
      fails('Bag().x = «"text"»', "TypeMismatch");
      fails('Bag()["x"] = «"text"»', "TypeMismatch");
      fails("Bag()[«1»] = 2", "TypeMismatch");
      fails("Body().«mas» = 1", "UnknownField");
    });

    test.each(["=", "+="])("%s refuses inputs, constants, and frozen or host containers", (op) => {
      const [v, hits] = [new Vec2(1, 2), new Tally()];
      const { fails } = using(defineConstant("V", v), defineConstant("HITS", hits));
      for (const [name, rhs] of [
        ["V", "Vec2(5, 5)"],
        ["HITS", "1"],
      ]) {
        const value = name === "V" ? v : hits;
        fails(`«${name}» ${op} ${rhs}`, "ReadOnly");
        fails(`«a» ${op} ${rhs}`, "ReadOnly", { a: value });
        fails(`const a = ${name}; «a» ${op} ${rhs}`, "ReadOnly");
        fails(`«a.p» ${op} ${rhs}`, "ReadOnly", { a: { p: value } });
        fails(`«a[0]» ${op} ${rhs}`, "ReadOnly", { a: [value] });
        fails(`«a["k"]» ${op} ${rhs}`, "ReadOnly", { a: new Map([["k", value]]) });
        fails(`let a = freeze({ p: ${name} }); «a.p» ${op} ${rhs}`, "ReadOnly");
        fails(`let a = freeze([${name}]); «a[0]» ${op} ${rhs}`, "ReadOnly");
      }
      expect([v, hits.count]).toEqual([new Vec2(1, 2), 0]);
    });

    test("the properties of an input can still be set", () => {
      gives("b.mass = 3; b.position.x = 4; [b.mass, b.position.x]", [3, 4], () => ({
        b: new Body(),
      }));
    });
  });

  describe("place += v", () => {
    test("addAssign changes the value in place, wherever it is held", () => {
      gives("let a = Tally(); let b = a; a += 2; b.count", 2);
      gives("let a = Tally(); let r = { a }; r.a += 2; [a][0] += 3; a.count", 5);
      gives("let b = Body(); b.hits += 2; b.hits += 3; b.hits.count", 5);
    });

    test("add makes a new value, which is stored or assigned", () => {
      gives("let a = Vec2(1, 2); let b = a; a += b; [a.x, b.x]", [2, 1]);
      gives("let b = Body(); let p = b.position; b.position += p; p.x", 2);
      gives("let b = Body(); let v = b.velocity; b.velocity += b.position; v.x", 0);
      gives("let b = Body(); b.cost += 0.1; b.mass += 1; [String(b.cost), b.mass]", ["1.1", 2]);
      gives('let b = Bag(); b.n = 1; b.n += 2; b["n"] *= 5; b.n', 15);
      fails("let b = Body(); «b.price» += 1", "ReadOnly");
    });

    test("add is tried when no addAssign fits", () => {
      const both = box("Both", (type) =>
        type
          .op("addAssign", t.number, (self) => {
            self.value = "in place";
          })
          .op("add", t.any, t.string, () => "added"),
      );
      using(both).gives('let a = Both(); let b = Both(); a += 1; b += "x"; [a.value, b]', [
        "in place",
        "added",
      ]);
    });

    test.each(["let a = $; a", "let r = { a: $ }; r.a", "let r = [$]; r[0]"])(
      "the errors of %s name +=",
      (place) => {
        const at = (value) => place.replace("$", value);
        expect(fails(`${at("Plain()")} «+=» 1`, "UndefinedOperator").reason).toContain("+=");
        expect(fails(`${at("Vec2(1, 2)")} += «1»`, "TypeMismatch").reason).toContain("+=");
        expect(fails(`${at("Tally()")} += «"x"»`, "TypeMismatch").expected).toEqual(["Number"]);
      },
    );

    test("the owner and the key are evaluated once", () => {
      gives(
        "let n = 0; let b = Bag(); b.k = 1; fn own() { n += 1; b }; fn key() { n += 10; 'k' }\nown()[key()] += 1; own().k += 1; [n, b.k]",
        [12, 3],
      );
    });
  });

  describe("comparison", () => {
    test("== tries partialEq, ord and partialOrd, from either side, and then identity", () => {
      gives("[Vec2(1, 2) == Vec2(1, 2), Vec2(1, 2) != Vec2(1, 3)]", [true, true]);
      gives('[Decimal("1.0") == 1, 1 == Decimal("1"), 2 == Decimal("1")]', [true, true, false]);
      gives("[Mask(1) == Mask(1), Mask(1) == Mask(2), Mask(1) != Mask(2)]", [true, false, true]);
      gives("let p = Plain(); [p == p, p == Plain(), p == null]", [true, false, false]);
      gives('[Vec2(1, 2) == 1, "1" == Decimal("1"), Mask(1) == Vec2(1, 2)]', [false, false, false]);
    });

    test("the right's partialEq comes before the left's ord", () => {
      using(
        box("Ord", (type) => type.op("ord", t.any, () => 0)),
        box("Eq", (type) => type.op("partialEq", t.any, () => false)),
      ).gives("[Ord() == Eq(), Eq() == Ord(), Ord() == Ord()]", [false, false, true]);
    });

    test("containers and the library use the same ==", () => {
      gives("[[Vec2(1, 2)] == [Vec2(1, 2)], Vec2(1, 2) in [Vec2(1, 2)]]", [true, true]);
      gives('[[3, 1].indexOf(Decimal("1")), [Decimal("1")].includes(1)]', [1, true]);
    });

    test("< tries ord and partialOrd from either side", () => {
      const all = (a, b) => `let a = ${a}; let b = ${b}; [a < b, a <= b, a > b, a >= b]`;
      gives(all('Decimal("1")', "2"), [true, true, false, false]);
      gives(all("2", 'Decimal("1")'), [false, false, true, true]);
      gives(all("1", 'Decimal("1")'), [false, true, false, true]);
      gives(all("Mask(1)", "Mask(3)"), [true, true, false, false]);
      gives(all("Mask(1)", "Mask(2)"), [false, false, false, false]);
      fails('Decimal("1") < «"2"»', "TypeMismatch");
      fails("Plain() «<=» 1", "UndefinedOperator");
    });

    test("sort, min and max go by ord, or else partialOrd", () => {
      const xs = '[Decimal("10"), 2, Decimal("2.5")]';
      gives(`${xs}.sort().map(String)`, ["2", "2.5", "10"]);
      gives(`[${xs}.min(), ${xs}.max(), Math.max(...${xs})].map(String)`, ["2", "10", "10"]);
      gives("[Mask(7), Mask(1), Mask(3)].sort().map(m => m.bits)", [1, 3, 7]);
      gives('String([Decimal("0.1"), Decimal("0.2")].sum())', "0.3");
      for (const method of ["sort", "min", "max"]) {
        for (const items of ["[Mask(1), Mask(2)]", "[Plain(), Plain()]", "[1, NaN]"]) {
          const error = fails(`«${items}.${method}»()`, "UndefinedOperator");
          expect(error.operator).toBe("ord");
        }
      }
    });

    test("a value whose isNull says so counts as null", () => {
      const { gives } = using(box("Handle", (type) => type.op("isNull", (h) => h.value === 0)));
      const uses = "[h == null, null != h, (h ?? 5) == 5, h?.value]";
      gives(`[Handle(1), Handle(0), Handle(2)].map(h => ${uses})`, [
        [false, true, false, 1],
        [true, false, true, null],
        [false, true, false, 2],
      ]);
    });
  });

  describe("members", () => {
    const inputs = () => ({ b: new Bag({ size: 99, red: 1, none: null }) });

    test("a component comes before field", () => {
      gives("[b.size, b.red, b.none, b?.blue, b['size']]", [3, 1, null, null, 99], inputs);
      fails("b.«blue»", "UnknownField", inputs);
    });

    test("an unknown field names the nearest", () => {
      expect(fails("Vec2(1, 2).«lenght»", "UnknownField").help).toContain('"length"');
      expect(fails("Vec2.«poler»(1, 0)", "UnknownField").help).toContain('"polar"');
    });

    test("what was not declared does not show", () => {
      for (const name of ["items", "constructor", "toString", "__proto__"])
        fails(`Bag().«${name}»`, "UnknownField");
      fails('Decimal("1").«plus»(1)', "UnknownField");
    });

    test("prototype and the names on Object.prototype never reach the host's resolvers", () => {
      const seen = [];
      const note = (_, name) => seen.push(name);
      const runtime = newRuntime({
        use: [
          box("Spy", (type) =>
            type
              .op("field", t.any, note)
              .op("setField", t.any, note)
              .op("index", t.any, t.any, note)
              .op("setIndex", t.any, t.any, note),
          ),
        ],
      });
      for (const name of ["prototype", ...Object.getOwnPropertyNames(Object.prototype)]) {
        for (const use of [`s.${name}`, `s.${name} = 1`, "s[key]", "s[key] = 1", "s[key] += 1"]) {
          const text = `let s = Spy(); for key in [0, 1, 2, "a", "b", "${name}"] { ${use} }`;
          expect(() => runtime.eval(text), text).toThrowAt({ code: "UnknownField" });
        }
      }
      expect(new Set(seen)).toEqual(new Set([0, 1, 2, "a", "b"]));
    });

    test("a call binds the member to its owner, if it can be bound, and invokes it", () => {
      const { gives, fails } = using(
        box("Fn", (type, Fn) =>
          type
            .op("bind", t.any, Fn, (_, owner) => new Fn(owner))
            .op("invoke", [t.number], t.any, (self, n) => [self.value?.name ?? null, n]),
        ),
        box("Twice", (type) => type.op("invoke", [t.number], t.number, (_, n) => 2 * n)),
      );
      gives('let r = { name: "r", f: Fn(), g: Twice() }; let f = r.f; [r.f(1), f(2), r.g(3)]', [
        ["r", 1],
        [null, 2],
        6,
      ]);
      gives("[1, 2].map(Twice())", [2, 4]);
      gives("let dot = Vec2(1, 2).dot; dot(Vec2(3, 4))", 11);
      fails('Twice()(«"x"»)', "TypeMismatch");
      fails("Twice()«(1, 2)»", "ArityMismatch");
      expect(fails("«Vec2(1, 2).x»()", "UndefinedOperator").operator).toBe("invoke");
      fails("«Plain()»(1)", "UndefinedOperator");
    });

    test("index, and iterate", () => {
      gives(
        "let out = []; for k in b { out.push(b[k]) }; [out, [...b]]",
        [
          [99, 1, null],
          ["size", "red", "none"],
        ],
        inputs,
      );
      fails("b[«1»]", "TypeMismatch", inputs);
      expect(fails("for x in «Plain()» {}", "UndefinedOperator").operator).toBe("iterate");
    });
  });

  test("-a, !a, a in b, && and ||", () => {
    gives("-Vec2(1, 2)", new Vec2(-1, -2));
    gives("[!Mask(1), Mask(3) && Mask(6), Mask(3) || Mask(6)].map(m => m.bits)", [14, 2, 7]);
    gives('["a" in b, "z" in b]', [true, false], { b: new Bag({ a: 1 }) });
    expect(fails("«-»Plain()", "UndefinedOperator").operator).toBe("neg");
    expect(fails("«!»Plain()", "UndefinedOperator").operator).toBe("not");
    expect(fails("1 «in» Plain()", "UndefinedOperator").operator).toBe("contains");
    expect(fails("Plain() «&&» true", "UndefinedOperator").operator).toBe("and");
    fails("«1» in Bag()", "TypeMismatch");
    fails("Mask(1) || «true»", "TypeMismatch");
  });

  test("display and debug stand in for each other, and the type's name for both", () => {
    const both = box("Both", (type) => type.op("display", () => "shown").op("debug", () => "raw"));
    using(both).gives(
      '[Both(), Decimal("1.5"), Vec2(1, 2), Plain()].map(x => [String(x), `${x}`, debug(x), String([x])])',
      [
        ["shown", "shown", "raw", "[raw]"],
        ["1.5", "1.5", "1.5", "[1.5]"],
        ["Vec2(1, 2)", "Vec2(1, 2)", "Vec2(1, 2)", "[Vec2(1, 2)]"],
        ["Plain", "Plain", "Plain", "[Plain]"],
      ],
    );
  });

  test("a key goes by hash, or by identity if the type has no equality", () => {
    gives("let m = Map([(Vec2(1, 2), 5)]); [m[Vec2(1, 2)], m[Vec2(2, 1)]]", [5, null]);
    gives("hash(Vec2(1, 2)) == hash(Vec2(1, 2))", true);
    gives("let p = Plain(); [Set([p, p, Plain()]).size, hash(p) == hash(p)]", [2, true]);
    gives("m[Vec2(1, 2)]", 5, { m: new Map([[new Vec2(1, 2), 5]]) });
    for (const use of ['«hash»(Decimal("1"))', "«Set»([Mask(1)])", "«Map().set»(Mask(1), 1)"])
      expect(fails(use, "UndefinedOperator").operator).toBe("hash");
  });

  test("clone copies through the operator, and otherwise shares", () => {
    gives("let a = [Vec2(1, 2)]; clone(a)[0].x = 9; a[0].x", 1);
    const p = new Plain();
    expect(newRuntime({ use: hostTypes }).eval("clone({ p }).p", { p })).toBe(p);
  });

  test("a host's error in a reflected operator points at the operator", () => {
    const { fails } = using(box("R", (type) => type.reflected("sub", t.number, t.any, boom)));
    expect(mark(fails("1 «-» R()", "Host").trace[0].origin)).toBe("1 «-» R()");
  });
});
