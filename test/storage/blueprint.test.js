import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import * as protocell from "../../src/index.js";
import { addressOf, fromBlueprint, parseBlueprint, toBlueprint } from "../../src/storage/index.js";
import { generateProgram } from "../fuzz/generate.js";
import { fuzzDeclarations } from "../fuzz/host.js";
import { annotatedScripts } from "../support/script-files.js";
import { scriptHost } from "../support/script-host.js";
import { failureOf, tiers } from "../support/tiers.js";
import { repairBlueprint } from "./damage.js";

const { Runtime, Source, defineConstant, defineFunction, defineModule, t } = protocell;
const hex = (text) => Uint8Array.from(Buffer.from(text, "hex"));
const blueprint = (text, options, runtime = new Runtime()) =>
  toBlueprint(runtime.compile(text, options));

describe("the ERC-5202 container", () => {
  test.each([
    ["FE710000", null],
    [`FE710107${"FF".repeat(7)}00`, hex("FF".repeat(7))],
    [`FE71020100${"FF".repeat(256)}00`, hex("FF".repeat(256))],
    ["FE71010000", hex("")],
  ])("case %#", (text, preambleData) => {
    expect(parseBlueprint(hex(text))).toEqual({ version: 0, preambleData, initcode: hex("00") });
  });

  test("the version is the top six bits", () => {
    expect(parseBlueprint(hex("FE71FC01")).version).toBe(63);
  });

  test.each([
    ["", /preamble/],
    ["FE00", /preamble/],
    ["FE71", /cut off/],
    ["FE7103", /reserved/],
    ["FE7100", /no initcode/],
    ["FE7102", /cut off/],
    ["FE710105FF00", /cut off/],
    ["FE710101FF", /no initcode/],
  ])("%j is refused", (text, reason) => {
    const error = failureOf(() => parseBlueprint(hex(text)));
    expect(error.code).toBe("BadBlueprint");
    expect(error.reason).toMatch(reason);
    expect(error.reason).toMatch(/at byte \d+/);
  });

  test("a script's is of version 0, and carries its name", () => {
    for (const name of ["größe.cell", "n".repeat(100_000)]) {
      const bytes = blueprint("1", { name });
      const { version, preambleData } = parseBlueprint(bytes);
      expect(version).toBe(0);
      expect(Buffer.from(preambleData.subarray(10)).toString()).toBe(name.slice(0, 1024));
      expect(fromBlueprint(new Runtime(), bytes).source.name).toBe(name);
    }
  });

  test("an address is the SHA-256", () => {
    const bytes = blueprint("1 + 2");
    expect(addressOf(bytes)).toBe(createHash("sha256").update(bytes).digest("hex"));
  });
});

describe.each(tiers)("%s", (_, runtimeFor) => {
  test("a script runs as it did, with its imports and every kind of constant", () => {
    const resolve = () => ({ name: "lib.cell", text: "export fn twice(x) { 2 * x }" });
    const text = `import { twice } from "lib"
      [twice(21), -0, 0.1, 2n ** 70n, 0n, -255n, "\\ud800é€", null, true, false]`;
    const bytes = blueprint(text, {}, new Runtime({ resolve }));
    const expected = [42, -0, 0.1, 2n ** 70n, 0n, -255n, "\ud800é€", null, true, false];
    expect(fromBlueprint(runtimeFor({}), bytes).run()).toEqual(expected);
  });

  test("an error renders as it did", () => {
    const source = new Source('fn f(x) { x + "a" }\nf(1)', { name: "page", line: 7, column: 3 });
    const script = runtimeFor({}).compile(source);
    const loaded = fromBlueprint(runtimeFor({}), toBlueprint(script));
    expect(failureOf(() => loaded.run()).render()).toBe(failureOf(() => script.run()).render());
  });

  test("declarations are linked by name, not by position", () => {
    const [a, b] = [defineConstant("a", 1), defineConstant("b", 10)];
    const bytes = blueprint("a - b", {}, new Runtime({ use: [a, b] }));
    expect(fromBlueprint(runtimeFor({ use: [defineConstant("c", 5), b, a] }), bytes).run()).toBe(
      -9,
    );
  });
});

test("all that a Runtime lacks is listed", () => {
  const f = (name) => defineFunction(name, [], t.number, () => 1);
  const use = [f("one"), f("two"), defineModule("m", [f("three")])];
  const bytes = blueprint(
    'import { three } from "m"\none() + two() + three()',
    {},
    new Runtime({ use }),
  );
  const error = failureOf(() => fromBlueprint(new Runtime({ use: [f("two")] }), bytes));
  expect(error.code).toBe("BadBlueprint");
  expect(error.reason).toContain("one and m.three");
});

test("hints are given when loading, and decide which inputs a script may take", () => {
  const bytes = blueprint("a + b", { inputs: { a: t.number, b: t.number } });
  const load = (options) => fromBlueprint(new Runtime(), bytes, options);
  expect(load().run({ a: "x", b: "y" })).toBe("xy");
  const hinted = load({ inputs: { b: t.string, a: t.number } });
  expect(() => hinted.run({ a: "x", b: "y" })).toThrowAt({ code: "TypeMismatch", text: "a" });
  expect(() => load({ returns: t.string }).run({ a: 1, b: 2 })).toThrowAt({ code: "TypeMismatch" });
  expect(() => load({ inputs: ["a"] })).toThrow(/takes "b"/);
  expect(() => load({ input: [] })).toThrow(/no option "input"/);
});

test("the bytes depend on neither the tier nor earlier runs, and are the caller's own", () => {
  const text = "let n = 0; for i in 0..2000 { n += i }; n";
  const script = new Runtime({ tier: "compiled" }).compile(text);
  script.run();
  toBlueprint(script).fill(0);
  expect(toBlueprint(script)).toEqual(blueprint(text));
});

test("a Buffer that is part of a larger one will do, and text will not", () => {
  const padded = Buffer.concat([Buffer.alloc(3), blueprint("1 + 2"), Buffer.alloc(2)]);
  expect(fromBlueprint(new Runtime(), padded.subarray(3, -2)).run()).toBe(3);
  expect(() => fromBlueprint(new Runtime(), "FE71")).toThrow(/takes the bytes/);
  expect(() => toBlueprint("1 + 2")).toThrow(/takes a Script/);
});

describe("bytes that are refused", () => {
  const bytes = blueprint("1 + 2");
  const reasonFor = (given, options) => {
    const error = failureOf(() => fromBlueprint(new Runtime(options), given));
    expect(error.code).toBe("BadBlueprint");
    return `${error.reason}; ${error.help}`;
  };
  const start = bytes.length - parseBlueprint(bytes).initcode.length;

  test("cut off anywhere, or too long", () => {
    for (let length = 0; length < bytes.length; length++) {
      const cut = bytes.slice(0, length);
      expect(reasonFor(cut)).toMatch(/at byte \d+/);
      if (length > start) expect(reasonFor(repairBlueprint(cut))).toMatch(/at byte \d+/);
    }
    expect(reasonFor(repairBlueprint(Uint8Array.of(...bytes, 0)))).toMatch(/more follows/);
  });

  test("newer, or another's", () => {
    expect(reasonFor(bytes.with(8, 2))).toMatch(/format is 2.*newer release/);
    expect(reasonFor(bytes.with(2, 5))).toMatch(/version 1.*newer release/);
    expect(reasonFor(hex("FE710000"))).toMatch(/not hold a Protocell script/);
  });

  test("a count that the bytes could not hold", () => {
    const huge = Uint8Array.of(...bytes.subarray(0, start), 255, 255, 255, 255, 7, 0);
    expect(reasonFor(repairBlueprint(huge))).toMatch(/2147483647 is no possible count/);
  });

  test("more than the Runtime would compile", () => {
    expect(reasonFor(bytes, { limits: { source: 4 } })).toMatch(/4 characters.*limits\.source/);
    const padded = new Uint8Array(2 ** 17);
    padded.set(bytes);
    expect(reasonFor(padded, { limits: { source: 10 } })).toMatch(/too large.*limits\.source/);
  });
});

describe("whatever the compiler emits is verified, and read back as it was", () => {
  function check(runtime, text) {
    for (const optimize of [true, false]) {
      const script = runtime.compile(text, { optimize });
      const { program } = fromBlueprint(runtime, toBlueprint(script));
      expect(program.disassemble()).toBe(script.program.disassemble());
      expect(JSON.stringify(program.chunks.map(Object.entries).map((all) => all.sort()))).toBe(
        JSON.stringify(script.program.chunks.map(Object.entries).map((all) => all.sort())),
      );
    }
  }

  test("the annotated scripts", () => {
    const runtime = new Runtime(scriptHost(protocell));
    const compiles = ({ text }) => {
      try {
        return Boolean(runtime.compile(text));
      } catch {
        return false;
      }
    };
    const scripts = annotatedScripts().filter(compiles);
    expect(scripts.length).toBeGreaterThan(50);
    for (const { file, title, text } of scripts)
      expect(() => check(runtime, text), `${file} ${title}`).not.toThrow();
  });

  test("generated programs", () => {
    const runtime = new Runtime({ use: fuzzDeclarations(protocell) });
    for (let seed = 0; seed < Number(process.env.STORAGE_SEEDS ?? 60); seed++) {
      const text = generateProgram(seed, { host: true, effects: seed % 2 === 0 });
      expect(() => check(runtime, text), `seed ${seed}`).not.toThrow();
    }
  });

  test("a function with thousands of variables and branches", () => {
    const lines = Array.from({ length: 3000 }, (_, i) => `let v${i} = x; if x { v${i} = 1 }`);
    const bytes = blueprint(`fn f(x) {\n${lines.join("\n")}\nv2999 }\nf(true)`);
    expect(fromBlueprint(new Runtime(), bytes).run()).toBe(1);
  });
});
