import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sandboxes } from "../cli/sandbox.js";
import { mutatedSource } from "../fuzz/mutate.js";
import { Editor, edited, HOST, textAt } from "./client.js";

const SHAPES = `/// A place.
export struct Point { x: Number, y: Number, fn norm() { self.x + self.y } }
/// Twice as much.
export fn twice(n: Number) { 2 * n }
`;
const OTHER = 'import { twice as double } from "./shapes"\ndouble(1)\n';

const sandbox = sandboxes();
const files = { "host.mjs": HOST, "shapes.cell": SHAPES, "ö ther.cell": OTHER };
let editor;
beforeAll(async () => {
  editor = await new Editor(sandbox(files)).start();
});
afterAll(() => editor.stop());

const unmarked = (marked) => marked.replace("‸", "");

describe("diagnostics", () => {
  const found = async (text, name) =>
    (await editor.diagnose(text, name)).map(({ code, range }) => `${code} ${textAt(text, range)}`);

  test("know the host's types and inputs", async () => {
    expect(await found("Vec2(1, 2)")).toEqual([]);
    expect(await found("Vec3(1, 2)")).toEqual(["UnknownName Vec3"]);
    expect(await found("order.at.x + order.totl")).toEqual(["UnknownField totl"]);
    expect(await found("order", "bare.cell")).toEqual(["UnknownName order"]);
  });

  test("count UTF-16 units, after any line ending and a byte-order mark", async () => {
    expect(await found('\ufeff"😀" + aa\r\nbb\rcc\ndd')).toEqual(
      ["aa", "bb", "cc", "dd"].map((name) => `UnknownName ${name}`),
    );
  });

  test("tell warnings from errors, and carry the help", async () => {
    expect(await editor.diagnose("let spare = order.totl")).toMatchObject([
      { severity: 2, code: "UnusedName", tags: [1] },
      { severity: 1, message: 'Record has no field "totl"\ndid you mean "total"?' },
    ]);
  });

  test("follow edits, and go when the file is closed", async () => {
    await editor.diagnose("let v = Vec2(1, 2)\nv.x");
    const at = (character) => ({ line: 1, character });
    const contentChanges = [
      { range: { start: at(2), end: at(3) }, text: "z" },
      { range: { start: at(3), end: at(99) }, text: "z" },
    ];
    editor.notify("didChange", "main.cell", { contentChanges });
    expect(await editor.published()).toMatchObject([{ range: { start: at(2), end: at(4) } }]);
    editor.notify("didClose", "main.cell");
    expect(await editor.published()).toEqual([]);
  });

  test("see an import's unsaved text, and show its errors at the import", async () => {
    const text = 'import { twice } from "./shapes"\ntwice("a")';
    expect(await found(text)).toEqual(['TypeMismatch "a"']);
    editor.open("export fn twice(text) { 1 + nope }", "shapes.cell");
    const [error, ...others] = await editor.published();
    expect([textAt(text, error.range), others]).toEqual(['"./shapes"', []]);
    expect(error.relatedInformation[0].location.uri).toBe(editor.uri("shapes.cell"));
    editor.notify("didClose", "shapes.cell");
    expect(await editor.published()).toMatchObject([{ code: "TypeMismatch" }]);
  });

  test("find a script that imports itself", async () => {
    expect(await found('import { } from "./shapes"', "shapes.cell")).toEqual([
      'UnknownModule "./shapes"',
    ]);
    await editor.notify("didClose", "shapes.cell");
  });
});

describe("completion", () => {
  const labels = async (marked) =>
    (await editor.ask("completion", marked)).map(({ label }) => label);
  const VEC2 = ["x", "y", "scale"];

  test.each([
    ["Vec2(1, 2).‸", VEC2],
    ["order.‸", ["total", "at"]],
    ["order?.at.sc‸", VEC2],
    ["let v = Vec2(1, 2) + order.at\nv.‸\nlet w = 1", VEC2],
    ["let v = Vec2(1, 2)\nv.‸\nprint(v)", VEC2],
    ["fn f(v: Vec2?) {\n  if true { print(1 + v.‸", VEC2],
    ["fn f(v) { if v is Vec2 { v.‸ } }", VEC2],
    ["fn make() { [order.at] }\nmake().filter(v => true).map(v => v.‸)", VEC2],
    ["let all = [order.at]\nall.push(1)\nfor v in all { `${v.‸}` }", VEC2],
    ["let v = null\nv = order.at\nv.‸", VEC2],
    ["struct P { a, fn m() { self.‸ } }", ["a", "m"]],
    ['import * as s from "./shapes"\ns.‸', ["Point", "twice"]],
    ['import * as s from "./shapes"\nlet p: s.‸', ["Point", "twice"]],
    ['import { Point } from "./shapes"\nPoint(1, 2).‸', ["x", "y", "norm"]],
    ['import { twice, ‸ } from "./shapes"', ["Point"]],
    ['import { di‸ } from "geometry"', ["distance"]],
    ['import { a } from "ge‸"', ["geometry"]],
    ["fn f(x) { x.‸ }", []],
    ['"order.‸"', []],
    ["1 // order.‸", []],
    ["let ‸", []],
  ])("%j", async (marked, expected) => {
    expect(await labels(marked)).toEqual(expected);
  });

  test.each([
    ["Vec2.‸", ["polar"], ["scale"]],
    ["enum E { A(v), B }\nmatch 1 { E.‸ }", ["A", "B"], ["v"]],
    ["fn f(a) { let b = 1\n‸ }\nfn g(c) {}", ["a", "b", "f", "order", "print", "if"], ["c"]],
    ["fn f(a) {\n  let b = 1\n  ‸", ["a", "b"], []],
    ["fn f(a) { a }\n‸", ["f"], ["a"]],
    ["let f = a => a + ‸", ["a"], []],
    ["let f = a => a\n‸", ["f"], ["a"]],
    ["for i in 0..3 { pr‸ }", ["i", "print"], []],
    ["fn f(a: ‸) {}", ["Vec2", "Number"], ["print", "if"]],
    ["struct P { op a‸ }", ["add", "hash"], ["print"]],
  ])("%j", async (marked, present, absent) => {
    const found = await labels(marked);
    expect(found).toEqual(expect.arrayContaining(present));
    expect(found.filter((label) => absent.includes(label))).toEqual([]);
  });

  test("cuts a very long list down to what has been typed", async () => {
    const text = Array.from({ length: 1000 }, (_, i) => `let v${i} = 1\n`).join("");
    const { isIncomplete, items } = await editor.ask("completion", `${text}v99‸`);
    expect(isIncomplete).toBe(true);
    expect(items.filter(({ label }) => /^v\d/.test(label))).toHaveLength(11);
  });

  test("gives signatures and docs", async () => {
    expect((await editor.ask("completion", "order.at.‸")).at(-1)).toMatchObject({
      kind: 2,
      detail: "Vec2.scale(by: Number) -> Vec2",
      documentation: { value: "Makes it longer." },
    });
  });
});

test.each([
  ["Ve‸c2", "type Vec2\nVec2(x: Number, y: Number) -> Vec2", "A point in the plane."],
  ["order.at.sca‸le(2)", "Vec2.scale(by: Number) -> Vec2", "Makes it longer."],
  ["‸order", "input order: { total: Number, at: Vec2 }"],
  ["order.total‸", "total: Number"],
  ["/// Where.\n/// Now.\nlet v = [order.at]\nv‸", "let v: Array<Vec2>", "Where.\nNow."],
  ['import { twice } from "./shapes"\ntwi‸ce', "fn twice(n: Number) -> Number", "Twice as much."],
  ['import * as s from "./shapes"\ns.Po‸int', "struct Point { x: Number, y: Number }", "A place."],
  ['import { dis‸tance } from "geometry"', "fn distance(Vec2, Vec2) -> Number", "How far."],
  ["/// Of f.\nfn f(a‸: String?) {}", "a: String?"],
  ["enum E {\n  /// One.\n  A(v)\n}\nE.A‸(1)", "E.A(v) -> E", "One."],
  ["let one‸ = (1,)", "let one: (Number,)"],
  ["struct P‸ {}", "struct P {}"],
  ["struct P { fn m‸() { 1 } }", "P.m() -> Number"],
  ["struct P { fn m() { se‸lf } }", "self: P"],
])("hover in %j", async (marked, code, doc) => {
  const { contents } = await editor.ask("hover", marked);
  expect(contents.value).toBe(`\`\`\`cell\n${code}\n\`\`\`${doc ? `\n\n${doc}` : ""}`);
});

test.each([
  ["Vec2(‸", "x: Number"],
  ["Vec2([1, 2].length, ‸", "y: Number"],
  ["Vec2(1, order.at.scale(‸))", "by: Number"],
  ["Vec2(order.at.scale(1).x, (2 + ‸))", "y: Number"],
  ["fn f(a, b = 1, ...more) {}\nf(1, 2, 3, ‸)", "...more"],
  ["[1].reduce((a, b) => a, ‸)", "initial: Any"],
  ["Vec2(1, 2)‸", undefined],
  ["[1].map(x => { ‸ })", undefined],
])("signature help in %j", async (marked, expected) => {
  const help = await editor.ask("signatureHelp", marked);
  const { label, parameters } = help?.signatures[help.activeSignature] ?? {};
  expect(label?.slice(...parameters[help.activeParameter].label)).toBe(expected);
});

test.each([
  ["let a = 1\n{ let a = 2; a‸ }", "main.cell", 1, 6],
  ['import { Point } from "./shapes"\nPoint(1, 2).no‸rm()', "shapes.cell", 1, 47],
  ['import * as s from "./shapes"\ns.tw‸ice(1)', "shapes.cell", 3, 10],
  ['import { } from "./sha‸pes"', "shapes.cell", 0, 0],
  ["enum E { A }\nmatch 1 { E.A‸ => 1 }", "main.cell", 0, 9],
  ["Ve‸c2(1, 2)", "host.mjs", 4, 13],
  ["order.at.sc‸ale(1)", "host.mjs", 4, 13],
  ['import { distance } from "geometry"\ndis‸tance', "host.mjs", 10, 17],
])("the definition in %j", async (marked, file, line, character) => {
  expect(await editor.ask("definition", marked)).toMatchObject([
    { uri: editor.uri(file), range: { start: { line, character } } },
  ]);
});

test("references reach other files, open or not", async () => {
  const places = async (includeDeclaration) => {
    const marked = 'import { twice } from "./shapes"\ntw‸ice(1); { let twice = 1 }';
    const found = await editor.ask("references", marked, { context: { includeDeclaration } });
    const name = (uri) => decodeURIComponent(uri.split("/").at(-1));
    return found.map(({ uri, range }) => `${name(uri)}:${range.start.line}`).sort();
  };
  const uses = ["main.cell:0", "main.cell:1", "ö ther.cell:0", "ö ther.cell:0", "ö ther.cell:1"];
  expect(await places(false)).toEqual(uses);
  expect(await places(true)).toEqual([...uses, "shapes.cell:3"].sort());
  expect(await editor.ask("documentHighlight", "let a‸ = 1; a; b => b")).toHaveLength(2);
});

describe("rename", () => {
  const rename = (marked, newName) => editor.ask("rename", marked, { newName });

  test.each([
    ["let a‸ = 1; print({ a }, `${a}`, a => a)", "let n = 1; print({ a: n }, `${n}`, a => a)"],
    ["let { x } = order.at; x‸", "let { x: n } = order.at; n"],
    ["match 1 { (a, 1) | (1, a) => a‸ }", "match 1 { (n, 1) | (1, n) => n }"],
    [
      "struct P { a‸, b = a, fn m() { self.a } }; let { a } = P(1); P(1).a + { a: 1 }.a",
      "struct P { n, b = n, fn m() { self.n } }; let { n: a } = P(1); P(1).n + { a: 1 }.a",
    ],
    [
      "struct P { a‸ }; struct Q { a }; fn f({ b }, p: P?, q: Q) { p?.a + q.a }",
      "struct P { n }; struct Q { a }; fn f({ b }, p: P?, q: Q) { p?.n + q.a }",
    ],
    ["enum E { A }; match E.A‸ { E.A => 1 }", "enum E { n }; match E.n { E.n => 1 }"],
    ['import { twice as t } from "./shapes"; t‸(1)', 'import { twice as n } from "./shapes"; n(1)'],
    ['import { distance as d } from "geometry"; d‸', 'import { distance as n } from "geometry"; n'],
  ])("%j", async (marked, expected) => {
    const { changes } = await rename(marked, "n");
    expect(Object.keys(changes)).toEqual([editor.uri("main.cell")]);
    expect(edited(unmarked(marked), changes[editor.uri("main.cell")])).toBe(expected);
  });

  test("changes an export in every file", async () => {
    const marked = 'import * as s from "./shapes"; s.twi‸ce(1); let p: s.Point';
    const { changes } = await rename(marked, "doubled");
    for (const [name, text] of Object.entries({ ...files, "main.cell": unmarked(marked) }))
      expect(edited(text, changes[editor.uri(name)] ?? [])).toBe(text.replace("twice", "doubled"));
  });

  test.each([
    ["let a‸ = 1", "if", "is a keyword"],
    ["let a‸ = 1", "1a", "is not a name"],
    ["Ve‸c2", "V", "declared by the host"],
    ["pri‸nt", "p", "built in"],
    ["1 ‸+ 2", "p", "nothing to rename"],
    ["let a‸ = 1; let b = 2", "b", "already means"],
    ["let a‸ = 1; b => a", "b", "already means"],
    ["let a‸ = 1; print(a)", "print", "already means"],
    ["struct P { a‸, b }", "b", "already has"],
    ["enum E { A(a‸, b) }", "b", "already"],
    ["struct P { a‸ }; fn f(p) { p.a }", "b", "may or may not be P's"],
    ["struct P { a‸ }; for v in [P(1), { a: 1 }] { v.a }", "b", "may or may not be P's"],
    ["struct P { a‸ }; struct Q { a }; fn f(v = Q(1)) { v.a }", "b", "may or may not be P's"],
    ["enum E { A(b), fn m‸() { 1 } }", "b", 'E already has "b"'],
    ['import * as s from "./shapes"; let { twice } = s; s.tw‸ice', "b", "used as a value"],
    ['import * as s from "./shapes"; s["twice"]; s.tw‸ice', "b", "used as a value"],
  ])("refuses %j to %s", async (marked, newName, reason) => {
    await expect(rename(marked, newName)).rejects.toThrow(reason);
  });

  test("says beforehand what would be renamed", async () => {
    expect(textAt("let abc", await editor.ask("prepareRename", "let a‸bc"))).toBe("abc");
  });
});

test("document symbols nest", async () => {
  const text =
    "export const a = 1\nstruct P { x, op neg() {} }\nenum E { A(v) }\nfn f(p) { let b }";
  const show = ({ name, kind, children }) => [`${name} ${kind}`, ...children.map(show)];
  expect((await editor.ask("documentSymbol", text)).map(show)).toEqual([
    ["a 14"],
    ["P 23", ["x 8"], ["neg 25"]],
    ["E 10", ["A 22", ["v 8"]]],
    ["f 12", ["b 13"]],
  ]);
});

test("inlay hints give types, and the names of parameters", async () => {
  const text = "let v = Vec2(1, order.total)\nlet n: Number = 1\nfor (i, w) in [v].entries() {}";
  const edits = (await editor.ask("inlayHint", text)).map(({ position, label }) => ({
    range: { start: position, end: position },
    newText: `‹${label}›`,
  }));
  expect(edited(text, edits)).toBe(
    "let v‹: Vec2› = Vec2(‹x:›1, order.total)\nlet n: Number = 1\nfor (i‹: Number›, w‹: Vec2›) in [v].entries() {}",
  );
});

test("semantic tokens cover names, keywords and text of several lines", async () => {
  const text = "/* a\r\nb */ fn f(p) { Vec2(p, 1).scale(order.total) }\nprint(`x\ny`)";
  const { tokenTypes, tokenModifiers } = editor.capabilities.semanticTokensProvider.legend;
  const { data } = await editor.ask("semanticTokens/full", text);
  const tokens = [];
  for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
    const [down, along, length, type, bits] = data.slice(i, i + 5);
    [line, character] = [line + down, down ? along : character + along];
    const range = { start: { line, character }, end: { line, character: character + length } };
    const kinds = [tokenTypes[type], ...tokenModifiers.filter((_, bit) => bits & (1 << bit))];
    tokens.push(`${textAt(text, range)}=${kinds.join(".")}`);
  }
  expect(tokens).toEqual([
    ...["/* a=comment", "b */=comment", "fn=keyword", "f=function.declaration"],
    ...["p=parameter.declaration", "Vec2=class", "p=parameter", "1=number", "scale=method"],
    ...["order=variable.readonly", "total=property", "print=function.defaultLibrary"],
    ...["`x=string", "y`=string"],
  ]);
  expect((await editor.ask("semanticTokens/range", "1 + 2‸2 + 3")).data).toEqual([0, 4, 2, 12, 0]);
});

test.each([
  ["let a = 1\nlet  b=2\nprint(a)\n", "let a = 1\nlet b = 2\nprint(a)\n"],
  ["1\n\n\n\n2", "1\n\n2\n"],
  ["let  a = (", "let  a = ("],
])("formatting %j", async (text, expected) => {
  const options = { tabSize: 2, insertSpaces: true };
  expect(edited(text, await editor.ask("formatting", text, { options }))).toBe(expected);
});

test.each([
  ["order.to‸tl", "order.total"],
  ['order["to‸tl"]', 'order["total"]'],
  ["let count = 1; print(count, { co‸nt })", "let count = 1; print(count, { cont: count })"],
  ['let r = { "first-name": 1 }; r.first‸name', 'let r = { "first-name": 1 }; r["first-name"]'],
  [
    'import { distance as d } from "geometry"; d; dis‸tance',
    'import { distance as d, distance } from "geometry"; d; distance',
  ],
  ["#!run\r\ndis‸tance", '#!run\r\nimport { distance } from "geometry"\r\ndistance'],
  ["enum E { Round }; E.Ro‸nd", "enum E { Round }; E.Round"],
  ['import { } from "geo‸metri"', 'import { } from "geometry"'],
  ["dis‸tance", 'import { distance } from "geometry"\ndistance'],
])("a quick fix for %j", async (marked, expected) => {
  const [{ edit }] = await editor.ask("codeAction", marked, { context: { diagnostics: [] } });
  expect(edited(unmarked(marked), edit.changes[editor.uri("main.cell")])).toBe(expected);
});

test("every request is answered, wherever the cursor is in broken code", async () => {
  const methods = `completion hover signatureHelp definition references documentSymbol inlayHint
    documentHighlight semanticTokens/full codeAction formatting`.split(/\s+/);
  for (let seed = 0; seed < Number(process.env.CHECK_PROGRAMS ?? 12); seed++) {
    const text = mutatedSource(seed).slice(0, 600 + 37 * (seed % 50));
    const at = (seed * 7919) % (text.length + 1);
    const marked = `${text.slice(0, at)}‸${text.slice(at)}`;
    const answers = await Promise.allSettled(methods.map((method) => editor.ask(method, marked)));
    expect(
      answers.filter(({ reason }) => reason),
      marked,
    ).toEqual([]);
  }
  const closed = { textDocument: { uri: "file:///closed" }, position: { line: 0, character: 0 } };
  expect(await editor.connection.sendRequest("textDocument/hover", closed)).toBeNull();
});

test("the server ends when it is told to, or when the editor has gone", async () => {
  const [told, left] = [new Editor(sandbox(), []), new Editor(sandbox(files))];
  await Promise.all([told.start(), left.start()]);
  expect(await told.stop()).toBe(0);
  left.child.stdin.end();
  expect(await left.exited).toBeTypeOf("number");
});

test("an import that changes on disk is read again", async () => {
  const box = sandbox({ "lib.cell": "export let a = 1" });
  const other = await new Editor(box, []).start();
  expect(await other.diagnose('import { a } from "lib"; a + 1')).toEqual([]);
  box.write("lib.cell", 'export let a = "1"');
  other.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  expect(await other.published()).toMatchObject([{ code: "TypeMismatch" }]);
  box.write("lib.cell", "export let a = 2");
  other.notify("didSave", "main.cell");
  expect(await other.published()).toEqual([]);
  await other.stop();
});

test("a host's faulty inputs are reported once, and checking goes on", async () => {
  const host = 'export default {}; export const inputs = () => { throw new Error("no table") }';
  const other = await new Editor(sandbox({ "host.mjs": host })).start();
  await other.diagnose("1");
  expect(await other.diagnose("nope")).toMatchObject([{ code: "UnknownName" }]);
  expect(other.messages).toEqual([expect.stringContaining("no table")]);
  await other.stop();
});
