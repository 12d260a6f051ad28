import { describe, expect, test } from "vitest";
import { defineFunction, Runtime, t } from "../../dist/index.js";
import { runAnnotated } from "../../dist/testing.js";

const runtime = new Runtime({
  use: [defineFunction("later", [], t.task(t.number), async () => 1)],
  resolve: () => ({ name: "lib", text: "export fn bad() { [][0] }" }),
  print: () => expect.unreachable("the script's output belongs to the check"),
});
const run = (...lines) => runAnnotated(runtime, lines.join("\n"), { name: "t.cell" });

describe("passes", () => {
  test.each([
    ["output", "print(1 + 2) //=> 3", 'print("") //=>', "print(await later()) //=> 1"],
    ["output of several lines", 'print("a\\nb")', "//=> a", "//=> b"],
    [
      "output and then an error",
      "print(1) //=> 1",
      'let x = 1 + "3"',
      "//          ^^^ TypeMismatch: add String",
    ],
    [
      "several faults of a compile",
      "let x = aa + bb",
      "//      ^^ UnknownName",
      "//           ^^ UnknownName",
    ],
    ["an annotation's look inside a string", 'let s = "//=> 1"', "let u = `", "// ^ Syntax`"],
    ["CRLF", "print(1) //=> 1\r", "let x = [][0]\r", "//         ^ OutOfBounds\r"],
    ["tabs", "\tlet x = zz", "\t//      ^^ UnknownName"],
    ["carets counted in units", 'let x = "日本" + zz', "//             ^^ UnknownName"],
    ["carets lined up by eye", 'let x = "日本" + zz', "//               ^^ UnknownName"],
    ["the first line of a long span", "let x = 1 + [", "//          ^ TypeMismatch", "]"],
    ["the end of the script", "let x = 1 +", "//         ^ Syntax"],
    [
      "a fault inside an import",
      'import { bad } from "lib"',
      "let x = bad()",
      "//      ^^^^^ OutOfBounds",
    ],
  ])("%s", async (_, ...lines) => {
    expect(await run(...lines)).toEqual({ passed: true, failures: [] });
  });
});

describe("fails", () => {
  test.each([
    ['t.cell:1: expected the output "2", but it printed "1"', "print(1) //=> 2"],
    ['expected the output "1", but it printed nothing more', "1 //=> 1"],
    ['it also printed "2"', "print(1) //=> 1", "print(2)"],
    ['it also printed "\\u{1b}"', 'print("\\u001b")'],
    ["no carets expect this error\nerror[UnknownName]", "let x = zz"],
    ["indent its line", "zz"],
    ["there was no such error", "let x = 1", "//      ^ Syntax"],
    [
      "expected Syntax on 2 characters, but got\nerror[UnknownName]",
      "let x = zz",
      "//      ^^ Syntax",
    ],
    ["t.cell:1:8: expected", "let x = zz", "//     ^^ UnknownName"],
    ["on 1 character,", "let x = zz", "//      ^ UnknownName"],
    ["t.cell:2:9: expected", "let x = zz", "let y = 11", "//      ^^ UnknownName"],
    ['saying "other"', "let x = zz", "//      ^^ UnknownName: other"],
    ['unknown name "bb"', "let x = aa + bb", "//      ^^ UnknownName"],
    ["t.cell:2: write carets under the fault", "let x = 1", "//      ^^"],
  ])("with %j", async (message, ...lines) => {
    expect(await run(...lines)).toEqual({
      passed: false,
      failures: [expect.stringContaining(message)],
    });
  });
});
