// How long the language server takes to answer after a keystroke in a large file.
// Usage: node bench/tooling.js [lines] [keystrokes]
import { PassThrough } from "node:stream";
import { createConnection, createMessageConnection } from "vscode-languageserver/node";
import { defineType, Runtime, t } from "../dist/index.js";
import { startLanguageServer } from "../dist/lsp.js";

const [lines = 5000, keystrokes = 30] = process.argv.slice(2).map(Number);
const GOAL_MS = 100;

class Vec2 {}
const vec2 = defineType("Vec2", Vec2)
  .init([t.number, t.number], () => new Vec2())
  .fields({ x: t.number, y: t.number })
  .op("add", Vec2, Vec2, (a) => a)
  .op("mul", t.number, Vec2, (a) => a);

const section = (n) => `/// A body, and how it moves.
struct Body${n} {
  position: Vec2
  mass: Number = 1
  fn moved(by: Vec2) { Body${n}(self.position + by * self.mass, self.mass) }
}
enum State${n} { Resting, Moving(speed) }
fn energy${n}(bodies, state: State${n}) -> Number {
  let total = 0
  for body in bodies {
    if body.mass > 0 && total < 1000 { total += body.mass * body.position.x }
  }
  match state {
    State${n}.Resting => total
    State${n}.Moving(speed) => total * Math.abs(speed)
  }
}
let bodies${n} = [1, 2, 3].map(i => Body${n}(Vec2(i, i * 2)).moved(Vec2(0, 1)))
let report${n} = { name: "part ${n}", energy: energy${n}(bodies${n}, State${n}.Moving(2)) }
print(\`\${report${n}.name}: \${report${n}.energy.toFixed(2)}\`)
`;
const sections = Math.ceil(lines / (section(0).split("\n").length - 1));
const text = Array.from({ length: sections }, (_, n) => section(n)).join("");
const lineCount = text.split("\n").length - 1;
// Near the top, so that an edit moves almost all of the text.
const editedLine = section(0).split("\n").length - 2;

const [up, down] = [new PassThrough(), new PassThrough()];
startLanguageServer(new Runtime({ use: [vec2] }), createConnection(up, down));
const editor = createMessageConnection(down, up);
let onPublished;
editor.onNotification("textDocument/publishDiagnostics", (params) => onPublished(params));
editor.listen();
const published = () => new Promise((resolve) => (onPublished = resolve));

const textDocument = { uri: "file:///large.cell", version: 0 };
const at = (character) => ({ line: editedLine, character });

/** Replaces the line, with a text of another length each time. */
function type(line) {
  textDocument.version++;
  const contentChanges = [
    { range: { start: at(0), end: at(1000) }, text: line + " ".repeat(textDocument.version % 2) },
  ];
  editor.sendNotification("textDocument/didChange", { textDocument, contentChanges });
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function diagnose() {
  type("bodies0[0].position.z");
  const errors = (await published()).diagnostics.filter(({ severity }) => severity === 1);
  const codes = errors.map(({ code }) => code);
  if (codes.join() !== "UnknownField") throw new Error(`wrong diagnostics: ${codes}`);
}

async function complete(line, wanted) {
  type(line);
  const position = at(line.length);
  const answer = await editor.sendRequest("textDocument/completion", { textDocument, position });
  if (!(answer.items ?? answer).some(({ label }) => label === wanted))
    throw new Error(`${wanted} was not offered`);
}

await editor.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
const opening = await timed(() => {
  editor.sendNotification("textDocument/didOpen", { textDocument: { ...textDocument, text } });
  return published();
});

console.log(`| In ${lineCount} lines, from the keystroke | Median, ms | Slowest, ms | Goal, ms |`);
console.log("|---|---:|---:|---:|");
for (const [name, work] of [
  ["Diagnostics", diagnose],
  ["Completion after a dot", () => complete("bodies0[0].position.", "x")],
  ["Completion of a name", () => complete("ener", "energy0")],
]) {
  const times = [];
  for (let i = 0; i < keystrokes; i++) {
    times.push(await timed(work));
    // The diagnostics that follow a completion are no part of the next keystroke.
    await new Promise((resume) => setTimeout(resume, 50));
  }
  times.sort((a, b) => a - b);
  const [median, slowest] = [times[times.length >> 1], times.at(-1)].map((ms) => ms.toFixed(0));
  console.log(`| ${name} | ${median} | ${slowest} | ${GOAL_MS} |`);
}
console.log(
  `\nThe first diagnostics, in a server that has just started, took ${opening.toFixed(0)} ms.`,
);
process.exit();
