// Runs the extension against stand-ins for VS Code and its client, and the server that it names for real.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";

const require = createRequire(import.meta.url);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const [bundle] = buildSync({
  entryPoints: [here("../src/extension.ts")],
  bundle: true,
  platform: "node",
  packages: "external",
  write: false,
}).outputFiles;

const HOST = `import { defineFunction, t } from "protocell";
export default { use: [defineFunction("twice", [t.number], t.number, (n) => 2 * n)] };`;

function project(t, { installed = true } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "protocell vscode "));
  t.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  if (installed) symlinkSync(here("../../.."), join(folder, "node_modules/protocell"), "junction");
  writeFileSync(join(folder, "host.mjs"), HOST);
  return folder;
}

function activate(folder, settings, { isTrusted = true } = {}) {
  const seen = { clients: [], errors: [], onChange: new Map() };
  const file = (fsPath) => ({ scheme: "file", fsPath, toString: () => pathToFileURL(fsPath).href });
  const ignore = () => {};
  const vscode = {
    Uri: { file },
    RelativePattern: class {
      constructor(_, pattern) {
        this.pattern = pattern;
      }
    },
    commands: { registerCommand: ignore },
    window: { showErrorMessage: (message) => seen.errors.push(message) },
    workspace: {
      isTrusted,
      textDocuments: ["a.cell", "b.cell"].map((name) => ({
        languageId: "protocell",
        uri: file(join(folder, name)),
      })),
      getWorkspaceFolder: () => ({ uri: file(folder) }),
      getConfiguration: () => ({ get: (name, fallback) => settings[name] ?? fallback }),
      createFileSystemWatcher: ({ pattern }) => ({
        onDidChange: (listener) => seen.onChange.set(pattern, listener),
        onDidCreate: ignore,
        dispose: ignore,
      }),
      onDidOpenTextDocument: ignore,
      onDidGrantWorkspaceTrust: ignore,
      onDidChangeWorkspaceFolders: ignore,
      onDidChangeConfiguration: ignore,
    },
  };
  class LanguageClient {
    constructor(_id, _name, server) {
      this.server = server;
      seen.clients.push(this);
    }
    async start() {
      this.running = true;
    }
    async dispose() {
      this.running = false;
    }
  }
  const standIns = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const module = {};
  compileFunction(bundle.text, ["module", "require"])(
    module,
    (name) => standIns[name] ?? require(name),
  );
  module.exports.activate({ subscriptions: [] });
  return seen;
}

test("a folder gets one server, which knows the host in its settings", {
  timeout: 60_000,
}, async (t) => {
  const folder = project(t);
  const { clients } = activate(folder, { host: "host.mjs" });
  assert.equal(clients.length, 1);
  const { command, args, options } = clients[0].server;
  const child = spawn(command, args, options);
  t.after(() => child.kill());
  const server = require("vscode-jsonrpc/node").createMessageConnection(child.stdout, child.stdin);
  const published = new Promise((resolve) =>
    server.onNotification("textDocument/publishDiagnostics", resolve),
  );
  child.stderr.pipe(process.stderr);
  // A server that dies then fails the request, which would otherwise wait for ever.
  server.onClose(() => server.dispose());
  server.listen();
  await server.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  const uri = pathToFileURL(join(folder, "a.cell")).href;
  const textDocument = { uri, languageId: "protocell", version: 1, text: "twice(1) + thrice(1)" };
  await server.sendNotification("textDocument/didOpen", { textDocument });
  const { diagnostics } = await published;
  assert.deepEqual(
    diagnostics.map(({ code, range }) => [code, range.start.character]),
    [["UnknownName", 11]],
  );
});

test("a change to the host file restarts the server", async (t) => {
  const { clients, onChange } = activate(project(t), { host: "host.mjs" });
  await Promise.all([onChange.get("host.mjs")(), onChange.get("host.mjs")()]);
  assert.deepEqual(
    clients.map(({ running }) => running),
    [false, false, true],
  );
});

test("an untrusted workspace gets no server", (t) => {
  assert.deepEqual(activate(project(t), { host: "host.mjs" }, { isTrusted: false }).clients, []);
});

test("a missing package or host file is reported once, with what to do", (t) => {
  const uninstalled = activate(project(t, { installed: false }), {}).errors;
  assert.equal(uninstalled.length, 1);
  assert.match(uninstalled[0], /not installed in .*Install it, or set protocell\.cli/);
  assert.match(
    activate(project(t), { host: "gone.js" }).errors[0],
    /protocell\.host names .*gone\.js/,
  );
});
