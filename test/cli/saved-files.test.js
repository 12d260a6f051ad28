import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode, encode } from "../../src/cli/encoding.js";
import { parseJson } from "../../src/cli/json.js";
import { Source } from "../../src/index.js";
import { failureOf } from "../support/tiers.js";
import { printed, refused, sandboxes } from "./sandbox.js";

const sandbox = sandboxes();
const utf16 = (text) => Buffer.from(text, "utf16le");

describe.concurrent("a script and its inputs give the same result", () => {
  const script = 'import { mark } from "lib"\nlet größe = `${name}\n${mark}`\ndebug(größe)\n';
  const files = {
    "a.cell": script,
    "lib.cell": 'export let mark = "😀"\n',
    "in.json": '{\n  "name": "Zoë"\n}\n',
  };
  test.for([
    ["with a BOM", (text) => `\ufeff${text}`],
    ["in UTF-16", (text) => utf16(`\ufeff${text}`)],
    ["in big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
    ["in UTF-16 with no BOM", utf16],
    ["with CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["with no-break spaces", (text) => text.replaceAll(" ", "\u00a0")],
    ["with no last newline", (text) => text.trimEnd()],
  ])("%s", async ([, save], { expect }) => {
    const box = sandbox(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])),
    );
    expect(await box.protocell(["run", "a.cell", "--input", "in.json"])).toEqual(
      printed('"Zoë\\n😀"\n'),
    );
  });
});

describe.concurrent("a file that cannot be used gets one message", () => {
  test("Latin-1", async ({ expect }) => {
    const box = sandbox({ "a.cell": Buffer.from('1\n"café"', "latin1") });
    expect(await box.protocell(["run", "a.cell"])).toEqual(
      refused(
        "error: cannot read a.cell: the byte 0xE9 at line 2, column 5 is not valid UTF-8\n" +
          "  = help: it may be in an older encoding, such as Windows-1252; save it as UTF-8\n",
      ),
    );
  });

  test.for([
    [
      '{\r\n  "a": 1,\r\n}',
      'in.json is not valid JSON at line 3, column 1: expected a name in double quotes, but found "}"\n  = help: remove the last comma',
    ],
    [
      "[1]",
      'in.json must hold a JSON object of inputs, but holds an array\n  = help: give each input a name, as in: { "orders": [1, 2] }',
    ],
  ])("%j", async ([json, message], { expect }) => {
    const result = await sandbox({ "in.json": json }).protocell([
      "eval",
      "1",
      "--input",
      "in.json",
    ]);
    expect(result).toEqual(refused(`error: ${message}\n`));
  });
});

test("an input's integer that loses digits gets a warning", async () => {
  const json = '{ "id": 9007199254740993,\n"other": -9007199254740995 }';
  const box = sandbox({ "in.json": json });
  expect(await box.protocell(["eval", "id", "--input", "in.json"])).toEqual({
    ...printed("9007199254740992\n"),
    stderr:
      "warning: in.json:1:9: the integer 9007199254740993 is read as 9007199254740992, and 1 more may be rounded too\n" +
      "  = help: to keep every digit, write it as a string, and convert it with BigInt(text)\n",
  });
});

describe("decode", () => {
  test.each([
    [[0x61, 0xe2, 0x82], "the byte 0xE2 at line 1, column 2 is not valid UTF-8"],
    [[0xef, 0xbb, 0xbf, 0xc3, 0xa9, 0xff], "the byte 0xFF at line 1, column 2 is not valid UTF-8"],
    [
      [0xff, 0xfe, 0x61, 0, 0x62],
      "not valid UTF-16LE, since half a character stands at line 1, column 2",
    ],
    [[0xfe, 0xff, 0xdc, 0], "not valid UTF-16BE"],
    [[0xff, 0xfe, 0, 0, 0x61, 0, 0, 0], "it is in UTF-32"],
    [[0xfe, 0x71, 1, 16], "it is a blueprint or an image, and not text"],
  ])("refuses %j", (bytes, message) => {
    expect(() => decode(Uint8Array.from(bytes), "f")).toThrow(message);
  });

  test("undoes encode", () => {
    const saved = fc.record({
      text: fc.string({ unit: "grapheme" }).map((text) => `let text = ${text}`),
      encoding: fc.constantFrom("UTF-8", "UTF-16LE", "UTF-16BE"),
      marked: fc.boolean(),
    });
    fc.assert(
      fc.property(saved, (file) => void expect(decode(encode(file), "f")).toEqual(file)),
      { seed: 1 },
    );
  });
});

describe("parseJson", () => {
  const parse = (text) => parseJson(new Source(text, { name: "f" }));

  test.each([
    ["", "line 1, column 1: expected a value, but it ends"],
    ['{"a": 1 "b": 2}', "column 9: expected a comma or }"],
    ['{"a": NaN}', 'column 7: expected a value, but found "NaN"'],
    ["[01]", 'column 2: expected a value, but found "01"'],
    ['["C:\\dir"]', "column 5: expected an escape"],
    ['["a\nb"]', "line 1, column 4: expected a closing quote"],
    ["{} {}", "column 4: expected nothing more"],
    ["[".repeat(100_000), "column 100001: expected a value"],
  ])("places fault %#", (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  test("keeps a no-break space that is inside a string", () => {
    expect(parse('{\u00a0"a":\u00a0"1\u00a0kg"}')).toEqual({ a: "1\u00a0kg" });
  });

  test("tells only of the integers that come out with other digits", () => {
    const text = `[9007199254740991, 1152921504606847000, 0.12345678901234567890, 1e30,
      "9007199254740993", "no. 9007199254740993", 12345678901234567890]`;
    const rounded = [];
    expect(parseJson(new Source(text), ({ text }) => rounded.push(text))).toEqual(JSON.parse(text));
    expect(rounded).toEqual(["12345678901234567890"]);
  });

  test("agrees with JSON.parse on damaged texts", () => {
    const check = (json, at, insert) => {
      const text =
        json.slice(0, at % (json.length + 1)) + insert + json.slice((at % (json.length + 1)) + 1);
      let value;
      try {
        value = JSON.parse(text);
      } catch {
        return void expect(failureOf(() => parse(text)).message).toMatch(
          /^f is not valid JSON at line/,
        );
      }
      expect(parse(`\u00a0${text}`)).toEqual(value);
    };
    const damage = fc.constantFrom("", ...'",:[]{}\\.e-0 ');
    fc.assert(fc.property(fc.json(), fc.nat(), damage, check), { seed: 1, numRuns: 1000 });
  });
});
