import { SourceMapGenerator } from "source-map";
import { expect, test } from "vitest";
import { Runtime, ScriptError } from "../../dist/index.js";
import { remapError } from "../../dist/sourcemap.js";
import { failureOf } from "../support/tiers.js";

const resolve = () => ({ name: "lib.cell", text: "export fn bad() { [][0] }" });
const failure = (text) =>
  failureOf(() => new Runtime({ resolve }).compile(text, { name: "out.cell" }).run());

/** Each segment is a generated line and column, and then the original ones. */
function mapOf(content, segments, { source = "my page.tpl", file } = {}) {
  const map = new SourceMapGenerator({ file });
  for (const [line, column, ...from] of segments) {
    const original = from.length > 0 && { source, original: { line: from[0], column: from[1] } };
    map.addMapping({ generated: { line, column }, ...original });
  }
  if (content) map.setSourceContent(source, content);
  return map.toJSON();
}

const PAGE = '<h1>Hi</h1>\r\n<p>{{ total + "x" }}</p>';
const SCRIPT = 'let total = 1\nfn part() { total + "x" }\npart()';
const SEGMENTS = [
  [2, 12, 2, 6],
  [2, 23],
];

test("origin, labels, trace and message move, in a copy", async () => {
  const error = failure(SCRIPT);
  const moved = await remapError(error, mapOf(PAGE, SEGMENTS));
  expect(moved).toBeInstanceOf(ScriptError);
  expect(moved).toMatchObject({
    code: error.code,
    help: error.help,
    operator: "add",
    expected: error.expected,
  });
  expect(moved.message).toBe("my page.tpl:2:15: cannot add String to Number");
  expect(moved.labels.map(({ origin }) => origin.text)).toEqual(["total", '"x"']);
  expect(moved.trace.map(({ origin }) => String(origin))).toEqual([
    "my page.tpl:2:15",
    "out.cell:3:1",
  ]);
  expect(moved.render()).toContain('2 | <p>{{ total + "x" }}</p>\n  |       -----   ^^^');
  expect(String(error.origin)).toBe("out.cell:2:21");
});

test("without the original's text, it still gives the position", async () => {
  const { origin } = await remapError(failure(SCRIPT), JSON.stringify(mapOf(undefined, SEGMENTS)));
  expect(String(origin)).toBe("my page.tpl:2:15");
});

test.each([
  [
    "a name that was rewritten",
    "= 1 + Net Price * 2",
    "1 + net_price * 2",
    [
      [1, 0, 1, 2],
      [1, 4, 1, 6],
      [1, 14, 1, 16],
    ],
    "Net Price",
  ],
  ["a line that was wrapped", "show zz now", "print(zz)", [[1, 0, 1, 0]], "zz"],
  [
    "a span of several segments",
    "1 plus LIST 2 END!",
    "1 + [2]",
    [
      [1, 0, 1, 0],
      [1, 4, 1, 7],
      [1, 5, 1, 12],
      [1, 6, 1, 14],
      [1, 7, 1, 17],
    ],
    "LIST 2 END",
  ],
])("%s", async (_, original, generated, segments, text) => {
  expect((await remapError(failure(generated), mapOf(original, segments))).origin.text).toBe(text);
});

test("every fault of a compile moves", async () => {
  const moved = await remapError(
    failure("aa\nbb"),
    mapOf("x aa y bb", [
      [1, 0, 1, 2],
      [2, 0, 1, 7],
    ]),
  );
  expect(moved.diagnostics.map(({ origin }) => [origin.column, origin.text])).toEqual([
    [3, "aa"],
    [8, "bb"],
  ]);
});

test("an imported script's spans stay, unless the map is for it", async () => {
  const error = failure('import { bad } from "lib"; bad()');
  const names = async (file) => {
    const { trace } = await remapError(
      error,
      mapOf(undefined, [[1, 0, 1, 0]], { source: "x", file }),
    );
    return trace.map(({ origin }) => origin.source.name);
  };
  expect(await names(undefined)).toEqual(["lib.cell", "x"]);
  expect(await names("build/lib.cell")).toEqual(["x", "out.cell"]);
  expect(await names("other.cell")).toEqual(["lib.cell", "out.cell"]);
});

test("a thrown value is kept", async () => {
  const moved = await remapError(failure("throw [1]"), mapOf("!throw [1]", [[1, 0, 1, 1]]));
  expect([moved.value, moved.origin.text, moved.origin.column]).toEqual([[1], "throw [1]", 2]);
});

test.each([
  ["{"],
  [undefined],
  [{ version: 2, sources: [], mappings: "" }],
  [{ version: 3, sources: [], names: [], mappings: "!" }],
])("refuses the map %j", async (map) => {
  await expect(remapError(failure("zz"), map)).rejects.toThrow(
    "cannot read this as a version 3 source map",
  );
});

test("the copy keeps what a host or a world added to the error", async () => {
  const error = Object.assign(failure("zz"), { system: "game.Rules" });
  const moved = await remapError(error, mapOf("a zz", [[1, 0, 1, 2]]));
  expect([moved.system, moved.origin.column, error.origin.column]).toEqual(["game.Rules", 3, 1]);
});
