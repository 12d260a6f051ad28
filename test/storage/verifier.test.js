import { describe, expect, test } from "vitest";
import { Op } from "../../src/bytecode/opcodes.js";
import { verify } from "../../src/bytecode/verifier.js";
import { Runtime, Source } from "../../src/index.js";

/** `"Move 0 -1; Return 0"` */
const assemble = (text) =>
  text.split(";").map((line) => {
    const [name, ...args] = line.trim().split(" ");
    return { op: Op[name] ?? Number(name), args: args.map(Number), spans: [] };
  });

const chunk = (code, more) => ({
  ...{ name: "f", source: 0, span: [0, 1], topLevel: false, async: false, takesSelf: false },
  ...{ params: [], required: 0, hasRest: false, captures: [], captured: [], locals: [] },
  ...{ registers: 4, instructions: assemble(code), handlers: [], ...more },
});

const RETURNS = "Charge 1; Return -1";
const guard = (start, end, target, register = 3) => ({ start, end, target, register });

/** Chunk 0 is `main`, and the others are there for it to use. */
const program = (code, main, tables) => ({
  sources: [new Source("text")],
  chunks: [
    chunk(code, { topLevel: true, ...main }),
    chunk(RETURNS, { params: ["a", "b"], required: 1 }),
    chunk(RETURNS, { captures: [true, false], captured: ["box", "copy"] }),
    chunk(RETURNS, { async: true }),
    chunk(RETURNS, { topLevel: true }),
  ],
  ...{ mainIndex: 0, constants: [null, "name"], shapes: [["x"]], layouts: [], slots: ["s"] },
  ...{ inputs: 0, exports: [], links: [], ...tables },
});

const KIND = /may not hold what it needs/;
const RANGE = /out of range/;
const MISFIT = /do not fit/;

describe("each rule, with code that breaks it and the like that does not", () => {
  // `$` is the one difference between the two.
  test.each([
    ["an unset register", "Charge 1; Move 0 -1; Return $", 0, 1, KIND],
    [
      "one that is set on one path only",
      "Charge 1; Move $ -1; JumpIfTrue 4 -1; Move 0 -1; Return 0",
      0,
      1,
      KIND,
    ],
    [
      "one that a loop changes",
      "Charge 1; Move 0 -1; Charge 1; Move 1 0; NewBox $; Loop 2",
      1,
      0,
      KIND,
    ],
    ["a box as a value", "Charge 1; Move 0 -1; NewBox 1; Return $", 0, 1, KIND],
    ["a value as a box", "Charge 1; Move 0 -1; NewBox 1; InitBox $ -1; Return -1", 1, 0, KIND],
    ["a probe as a value", "Charge 1; Move 0 -1; Probe 1 -1 1; Return $", 0, 1, KIND],
    ["a value as a cursor", "Charge 1; Move 0 -1; Iterate 1 0; Next 4 2 $; Return -1", 1, 0, KIND],
    [
      "a value as a counter",
      "Charge 1; Move 0 -1; Count 1 0 0; CountNext 4 2 $ 1; Return -1",
      1,
      0,
      KIND,
    ],
    ["a value as an error", "Charge 1; Move 0 -1; ClearError 1; Rethrow $; Return -1", 1, 0, KIND],
    [
      "a result on the path that has none",
      "Charge 1; GetOptional $ 0 -1 1; Return 0; Return -1",
      3,
      2,
      KIND,
    ],
    [
      "a capture of the wrong kind",
      "Charge 1; NewBox 0; Move 1 -1; Closure 2 2 $ 1; Return 2",
      0,
      1,
      KIND,
    ],
    ["a constant as a box", "Charge 1; NewBox 0; InitBox $ -1; Return -1", 0, -1, RANGE],
    ["a register too high", "Charge 1; Move $ -1; Return -1", 3, 4, RANGE],
    ["a constant too high", "Charge 1; Return $", -2, -3, RANGE],
    ["a fraction", "Charge $; Return -1", 1, 1.5, RANGE],
    ["a name that is no string", "Charge 1; Get 0 -1 $; Return 0", 1, 0, RANGE],
    ["a slot too high", "Charge 1; InitSlot $ -1; Return -1", 0, 1, RANGE],
    ["a jump off the end", "Charge 1; Jump $; Return -1", 2, 3, RANGE],
    ["dead code too", "Charge 1; Return -1; Return $", 0, 9, RANGE],
    ["an unknown opcode", "Charge 1; $ 0 -1; Return -1", "Move", 250, /unknown opcode/],
    ["too many operands", "Charge 1; Return $", "-1", "-1 -1", /2 operands/],
    ["running off the end", "Charge 1; $ -1", "Return", "Await", /run off its end/],
    ["a backward jump", "Charge 1; Charge 1; $ 1", "Loop", "Jump", /wrong way/],
    ["a loop with no charge", "Charge 900; Charge 1; Move 0 -1; Loop $", 1, 2, /not paid for/],
    [
      "a way round a loop's charge",
      "Charge 900; JumpIfTrue $ -1; Charge 1; Loop 1",
      2,
      3,
      /not paid for/,
    ],
    [
      "a way into a loop's middle",
      "Charge 1; Jump $; Charge 1; Charge 1; Loop 2",
      2,
      3,
      /at its head/,
    ],
    [
      "a charge that is too small",
      `Charge $; NewArray 0${" -1".repeat(40)}; Return 0`,
      2,
      1,
      /not covered/,
    ],
    ["a refund", "Charge 9; Charge $; Return -1", 0, -1, MISFIT],
    ["too few arguments", "Charge 1; CallDirect 0 1$; Return 0", " -1", "", MISFIT],
    ["too many arguments", "Charge 1; CallDirect 0 1 -1 -1$; Return 0", "", " -1", MISFIT],
    ["a direct call of a closure", "Charge 1; CallDirect 0 $; Return 0", "1 -1", 2, MISFIT],
    ["a direct call of an async function", "Charge 1; CallDirect 0 $; Return 0", "1 -1", 3, MISFIT],
    ["a direct call of a top level", "Charge 1; CallDirect 0 $; Return 0", "1 -1", 0, MISFIT],
    ["a closure without its captures", "Charge 1; Closure 0 $; Return 0", 1, 2, MISFIT],
    ["a capture that there is not", "Charge 1; $ 0 -1; Return -1", "Move", "Capture", MISFIT],
    ["a record with a field short", "Charge 1; NewRecord 0 0$; Return 0", " -1", "", MISFIT],
    [
      "an operator that there is not",
      "Charge 1; Move 0 -1; UpdateField 3 0 1 0 0 $; Return 0",
      10,
      11,
      MISFIT,
    ],
    ["a top level that is kept", "Charge 1; Closure 0 4; Call $ 0; Return -1", 0, 1, /as a value/],
    [
      "a top level that calls itself",
      "Charge 1; Closure 0 $; Call 0 0; Return -1",
      4,
      0,
      /as a value/,
    ],
  ])("%s", (_, code, good, bad, reason) => {
    verify(program(code.replace("$", good)));
    expect(() => verify(program(code.replace("$", bad)))).toThrow(reason);
  });

  const TRY = "Charge 2; Move 0 -1; Negate 1 0; Return 1; Catch 2 3; Return 0";
  const WAIT = "Charge 1; Await -1; Resume 0; Return 0";

  test.each([
    ["an await outside async", WAIT, { async: true }, {}, MISFIT],
    ["a frame that is not paid for", RETURNS, { registers: 31 }, { registers: 32 }, /not covered/],
    [
      "too many registers",
      "Charge 999; Return -1",
      { registers: 16384 },
      { registers: 16385 },
      /cannot have/,
    ],
    [
      "what the failing code would have set",
      TRY,
      { handlers: [guard(2, 3, 4)] },
      { handlers: [guard(1, 3, 4)] },
      KIND,
    ],
    [
      "a handler that goes backwards",
      TRY,
      { handlers: [guard(2, 3, 4)] },
      { handlers: [guard(2, 3, 2)] },
      RANGE,
    ],
    [
      "handlers outermost first",
      TRY,
      { handlers: [guard(2, 3, 4), guard(2, 4, 4)] },
      { handlers: [guard(2, 4, 4), guard(2, 3, 4)] },
      /out of order/,
    ],
    ["a span past the text", RETURNS, { span: [0, 4] }, { span: [0, 5] }, /outside its source/],
    ["a main chunk with parameters", RETURNS, {}, { params: ["a"] }, /is a top level, but/],
  ])("%s", (_, code, good, bad, reason) => {
    verify(program(code, good));
    expect(() => verify(program(code, bad))).toThrow(reason);
  });

  test.each([
    ["Charge 1; Await -1; Return -1", /lacks its Resume/],
    ["Charge 1; Resume 0; Return 0", /not awaited/],
    ["Charge 1; JumpIfTrue 3 -1; Await -1; Resume 0; Return 0", /lacks its Resume/],
    ["Charge 1; ClearError 0; Catch 1 0; Return 1", KIND],
    ["Move 0 -1; Return 0", /start with a charge/],
  ])("%s", (code, reason) => {
    expect(() => verify(program(code, { async: true }))).toThrow(reason);
  });

  test.each([
    [{ shapes: [["x", "x"]] }, /repeated/],
    [{ inputs: 2 }, /more inputs/],
    [{ exports: [{ name: "e", slot: 1, writable: false }] }, /no slot/],
    [{ mainIndex: 1 }, /not a top level/],
    [{ constants: [1n << 1_048_577n] }, /bits/],
  ])("tables: %#", (tables, reason) => {
    expect(() => verify(program(RETURNS, {}, tables))).toThrow(reason);
  });
});

test("an argument that may have been left out is no value until its default is set", () => {
  const withFunction = (code) => {
    const data = program(RETURNS);
    data.chunks[1] = chunk(code, { params: ["a"] });
    return data;
  };
  verify(withFunction("Charge 1; JumpIfGiven 3 0; Move 0 -1; Return 0"));
  expect(() => verify(withFunction("Charge 1; Return 0"))).toThrow(KIND);
});

describe("a compiled type, changed", () => {
  const text = "struct P { x: Number, op add(o) { 1 } }\nenum E { A, B(x) }\n[E.B(1), P(1)]";
  const { data } = new Runtime().compile(text).program;
  const instruction = (chunk, op) => chunk.instructions.find((each) => each.op === op);
  const chunkOf = (copy, member) => copy.chunks[copy.layouts[0].members[member].chunk];

  test.each([
    ["a built-in's identifier", (p) => (p.layouts[0].identifier = "Numeric"), /identifier/],
    ["an unknown operator", (p) => (p.layouts[0].members[1].name = "steal"), /its role/],
    ["an operator's arity", (p) => (p.layouts[0].members[1].name = "neg"), /its role/],
    ["a member with no receiver", (p) => (chunkOf(p, 1).takesSelf = false), /its role/],
    ["a bare variant with fields", (p) => (p.layouts[1].members[1].bare = true), /its role/],
    ["a repeated variant", (p) => (p.layouts[1].members[1].name = "A"), /constructors/],
    ["a top level as a member", (p) => (p.layouts[0].members[1].chunk = p.mainIndex), /cannot use/],
    ["a closure short", (p) => instruction(p.chunks[0], Op.NewType).args.pop(), MISFIT],
    ["a field short", (p) => instruction(p.chunks[0], Op.NewCase).args.pop(), MISFIT],
    [
      "a span past the text",
      (p) => (instruction(p.chunks[0], Op.NewType).spans = [0, 999]),
      /span/,
    ],
    [
      "annotations that are no list",
      (p) => (instruction(p.chunks[p.layouts[0].annotations], Op.Return).args = [-1]),
      /simply list/,
    ],
  ])("%s", (_, change, reason) => {
    const copy = { ...structuredClone(data), sources: data.sources };
    verify(copy);
    change(copy);
    expect(() => verify(copy)).toThrow(reason);
  });
});

test("code that would take too much room to verify is refused", () => {
  const count = 6000;
  const jumps = Array.from({ length: count }, (_, i) => `JumpIfTrue ${1 + count + i} -1`);
  const code = ["Charge 99999", ...jumps, ...jumps.map(() => "Return -1")].join(";");
  verify(program(code));
  expect(() => verify(program(code, { registers: 16384 }))).toThrow(/too many variables/);
});
