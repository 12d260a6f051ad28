import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { CLI, DIST } from "../cli/sandbox.js";

export const HOST = `import { defineFunction, defineModule, defineType, t } from "${DIST}index.js";
console.log("a host may print");
process.stdout.write("in any way\\n");
class Vec2 { constructor(x, y) { this.x = x; this.y = y; } }
const vec2 = defineType("Vec2", Vec2, { doc: "A point in the plane." })
  .init([t.number, t.number], (x, y) => new Vec2(x, y), { names: ["x", "y"] })
  .static("polar", [t.number, t.number], Vec2, () => new Vec2(0, 0), { names: ["r", "angle"] })
  .fields({ x: t.number, y: t.number })
  .method("scale", [t.number], Vec2, (v) => v, { doc: "Makes it longer.", names: ["by"] })
  .op("add", Vec2, Vec2, (a) => a);
const distance = defineFunction("distance", [Vec2, Vec2], t.number, () => 0, { doc: "How far." });
setInterval(() => {}, 1000);
export default { use: [vec2, defineModule("geometry", [distance])] };
export const inputs = (path) =>
  path.endsWith("bare.cell") ? undefined : { order: t.record({ total: t.number, at: Vec2 }) };
`;

/** The position of the `‸` in a text. */
function caretIn(marked) {
  const lines = marked.slice(0, Math.max(0, marked.indexOf("‸"))).split(/\r\n?|\n/);
  return { line: lines.length - 1, character: lines.at(-1).length };
}

function offsetIn(text, { line, character }) {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  return lines.slice(0, line).join("").length + character;
}

export const textAt = (text, { start, end }) =>
  text.slice(offsetIn(text, start), offsetIn(text, end));

export function edited(text, edits) {
  return edits
    .map(({ range, newText }) => [offsetIn(text, range.start), offsetIn(text, range.end), newText])
    .sort(([a], [b]) => b - a)
    .reduce((now, [start, end, newText]) => now.slice(0, start) + newText + now.slice(end), text);
}

/** An editor, with the built command on the other end of real pipes. */
export class Editor {
  version = 0;
  messages = [];
  #waiting = new Map();

  constructor(sandbox, args = ["--host", "host.mjs", "--stdio"]) {
    this.folder = sandbox.folder;
    this.child = spawn(process.execPath, [CLI, "lsp", ...args], { cwd: this.folder });
    this.exited = new Promise((resolve) => this.child.on("exit", resolve));
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", (params) =>
      this.#waiting.get(params.uri)?.(params),
    );
    this.connection.onRequest("window/showMessageRequest", ({ message }) => {
      this.messages.push(message);
    });
    this.connection.listen();
  }

  async start() {
    const params = { processId: null, rootUri: this.uri(""), capabilities: {} };
    this.capabilities = (await this.connection.sendRequest("initialize", params)).capabilities;
    await this.connection.sendNotification("initialized", {});
    return this;
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    return this.exited;
  }

  uri(name) {
    return pathToFileURL(join(this.folder, name)).href;
  }

  notify(method, name, rest, document = {}) {
    const textDocument = { uri: this.uri(name), version: ++this.version, ...document };
    return this.connection.sendNotification(`textDocument/${method}`, { textDocument, ...rest });
  }

  open(text, name = "main.cell") {
    return this.notify("didOpen", name, {}, { languageId: "protocell", text });
  }

  /** The diagnostics that come next for a file, of at least this version. */
  published(name = "main.cell", version = 0) {
    return new Promise((resolve) =>
      this.#waiting.set(this.uri(name), (params) => {
        if ((params.version ?? version) >= version) resolve(params.diagnostics);
      }),
    );
  }

  diagnose(text, name = "main.cell") {
    this.open(text, name);
    return this.published(name, this.version);
  }

  /** Opens a text, and asks about the place of its `‸`. */
  async ask(method, marked, rest = {}, name = "main.cell") {
    await this.open(marked.replace("‸", ""), name);
    const position = caretIn(marked);
    const range = marked.includes("‸")
      ? { start: position, end: position }
      : { start: position, end: { line: 1e6, character: 0 } };
    const params = { textDocument: { uri: this.uri(name) }, position, range, ...rest };
    return this.connection.sendRequest(`textDocument/${method}`, params);
  }
}
