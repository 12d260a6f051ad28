import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Op } from "../../src/bytecode/opcodes.js";
import * as protocell from "../../src/index.js";
import { Element, Kind, Tag } from "../../src/storage/image-format.js";
import { fromBlueprint, inspectImage, loadImage } from "../../src/storage/index.js";
import { ConstantTag, ROLES } from "../../src/storage/initcode-format.js";
import { tiers } from "../support/tiers.js";
import { repairBlueprint, repairImage, withBitFlipped } from "./damage.js";
import { finish, sampleHost } from "./samples/host.js";

const folder = new URL("samples/", import.meta.url);
const read = (file) => new Uint8Array(readFileSync(new URL(file, folder)));
const isImage = (file) => file.endsWith(".image");
const files = readdirSync(folder).filter((file) => /\.(blueprint|image)$/.test(file));
const open = (runtime, file, bytes = read(file)) =>
  isImage(file) ? loadImage(runtime, bytes) : fromBlueprint(runtime, bytes).start();

describe.each(tiers)("%s", (_, runtimeFor) => {
  test.each(files)("%s opens and finishes", (file) => {
    const result = finish(open(runtimeFor(sampleHost(protocell)), file));
    expect(`${result}\n`).toBe(readFileSync(new URL(`${file}.txt`, folder), "utf8"));
  });
});

const numbered = (names) => Object.entries(names).filter(([, n]) => typeof n === "number");

/** Walks an image by its headers alone, as docs/formats.md says that a reader can. */
function* objectsOf(bytes) {
  const view = new DataView(bytes.buffer);
  for (let at = 32; at < bytes.length; at += 32 + view.getUint32(at + 8, true)) {
    const body = bytes.subarray(at + 32, at + 32 + view.getUint32(at + 8, true));
    yield { kind: view.getUint16(at, true), element: bytes[at + 2], flags: bytes[at + 3], body };
  }
}

describe("the samples cover", () => {
  const objects = files.filter(isImage).flatMap((file) => [...objectsOf(read(file))]);
  const absent = (names, used) => numbered(names).filter(([, n]) => !used.includes(n));

  test("every opcode", () => {
    const runtime = new protocell.Runtime(sampleHost(protocell));
    const ops = files
      .flatMap((file) => open(runtime, file).machine.programs)
      .flatMap(({ routine }) => routine.executable.program.chunks)
      .flatMap(({ instructions }) => instructions.map(({ op }) => op));
    expect(absent(Op, ops)).toEqual([]);
  });

  test("every kind, tag, packing and flag", () => {
    const all = (field) => objects.map((object) => object[field]);
    const tags = objects
      .filter(({ element }) => element === Element.Word)
      .flatMap(({ body }) => [...body.filter((_, i) => i % 8 === 7)]);
    expect(absent(Kind, all("kind"))).toEqual([]);
    expect(absent(Element, all("element"))).toEqual([]);
    expect(absent(Tag, tags)).toEqual([]);
    expect(new Set(all("flags"))).toEqual(new Set([1, 3, 5]));
  });
});

describe("stored numbers never change", () => {
  const listed = (text, first = 0) =>
    text
      .trim()
      .split(/\s+/)
      .map((name, i) => [name, first + i]);
  const documented = readFileSync(new URL("../../docs/formats.md", import.meta.url), "utf8");

  // Add new names at the ends of these lists, and change nothing else.
  test.each([
    [
      "opcodes",
      Op,
      listed(`Charge Move Jump Loop JumpIfFalse JumpIfTrue JumpIfNull JumpIfNotNull JumpIfGiven
        SkipAnd SkipOr Return Add Sub Mul Div Rem Pow BitAnd BitOr BitXor Shl Shr And Or Equal
        NotEqual Less LessOrEqual Greater GreaterOrEqual In Is Negate Not Range Template NewArray
        Append AppendAll NewTuple NewRecord Put PutAll Seal Get GetOptional Set UpdateField Index
        IndexOptional SetIndex UpdateIndex Call CallDirect CallMethod Probe ProbeOptional
        CallProbed CallSpread Closure Capture NewBox InitBox LoadBox StoreBox InitSlot LoadSlot
        StoreSlot LoadLink StoreLink Uninitialized NewType NewCase Check Iterate Next Count
        CountNext IsCase IsTuple IsArray IsBetween FindField Unpack Item Rest NoMatch Throw Catch
        ClearError Rethrow Await Resume`),
    ],
    [
      "kinds",
      Kind,
      [
        ...listed(
          `Float BigInt String External Closed Global Type ScriptType Fault HostArray HostRecord
          HostMap HostSet HostBytes`,
          1,
        ),
        ...listed(
          `Rope Bytes Array Tuple Record Dictionary Struct Variant Map Set Range Date Error Closure
          Bound Lazy Task`,
          64,
        ),
        ...listed("HostDate StandIn Cell", 128),
        ...listed("Root Program Source Shape TopLevel Scope Box Frame Cursor Request", 192),
      ],
    ],
    ["tags", Tag, listed("Null Bool Integer Character Variant Object Unset Method")],
    ["packings", Element, listed("Word Bool Int32 Float64 Byte Utf16")],
    [
      "constants",
      ConstantTag,
      listed("Null False True Number BigInt NegativeBigInt String External"),
    ],
  ])("%s, which the docs list", (_, names, expected) => {
    expect(numbered(names)).toEqual(expected);
    expect(expected.filter(([name, n]) => !documented.includes(`| ${n} | ${name} |`))).toEqual([]);
  });

  test("roles", () => {
    expect(ROLES).toEqual(["constructor", "method", "operator", "reflected"]);
  });
});

describe("one changed bit", () => {
  const STEP = Number(process.env.STORAGE_STEP ?? 211);
  const limits = { fuel: 10_000, allocation: 1_000_000, depth: 50 };
  const runtimes = tiers.map(([, runtimeFor]) => runtimeFor({ ...sampleHost(protocell), limits }));
  const codeFor = (file) => (isImage(file) ? "BadImage" : "BadBlueprint");

  /** Every bit of the small samples. Of the large, a spread; or with STORAGE_STEP=1, every one. */
  function* bitsOf(file, bytes) {
    const step = file.startsWith("small") ? 1 : STEP;
    for (let bit = 0; bit < 8 * bytes.length; bit += step) yield bit;
  }

  function outcomeOf(work) {
    try {
      work();
      return "ran";
    } catch (error) {
      // A TypeError inside the engine would reach the host as the cause of a ScriptError.
      const raw = !(error instanceof protocell.ScriptError) || error.cause instanceof TypeError;
      return raw ? `raw: ${(error.cause ?? error).stack}` : error.code;
    }
  }

  test.each(files)("of %s is refused", (file) => {
    const bytes = read(file);
    const outcomes = new Set();
    for (const bit of bitsOf(file, bytes))
      outcomes.add(outcomeOf(() => open(runtimes[0], file, withBitFlipped(bytes, bit))));
    expect([...outcomes]).toEqual([codeFor(file)]);
  });

  /** The host's side of a run whose requests may have become anything. */
  function answerAll(instance) {
    for (let turn = 0; turn < 20 && instance.requests.length > 0; turn++)
      instance.answer(instance.requests[0].id, 2);
  }

  test.each(files)(
    "of %s, with the checksum repaired, is refused or runs within its limits",
    (file) => {
      const bytes = read(file);
      const repair = isImage(file) ? repairImage : repairBlueprint;
      const outcomes = new Map();
      for (const bit of bitsOf(file, bytes)) {
        const damaged = repair(withBitFlipped(bytes, bit));
        // Generating code takes far longer than all the rest, so most runs are interpreted.
        const runtime = runtimes[bit % 29] ?? runtimes[0];
        outcomes.set(
          outcomeOf(() => answerAll(open(runtime, file, damaged))),
          bit,
        );
        if (isImage(file) && bit % 7 === 0)
          outcomes.set(
            outcomeOf(() => inspectImage(damaged)),
            bit,
          );
      }
      expect([...outcomes].filter(([outcome]) => outcome.startsWith("raw"))).toEqual([]);
      expect([...outcomes.keys()]).toEqual(expect.arrayContaining(["ran", codeFor(file)]));
    },
    process.env.STORAGE_STEP ? 3_600_000 : undefined,
  );
});
