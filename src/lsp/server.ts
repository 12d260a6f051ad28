import {
  CodeActionKind,
  type Connection,
  DidChangeWatchedFilesNotification,
  DocumentHighlightKind,
  type Position,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { Runtime } from "../runtime/runtime.js";
import type { Inspection } from "../tooling/inspection.js";
import { completions } from "./completion.js";
import { diagnosticsOf, quickFixes } from "./diagnostics.js";
import { formatting } from "./formatting.js";
import { hover } from "./hover.js";
import { inlayHints } from "./inlay-hints.js";
import { definitions, meaningsAt, occurrencesIn, references } from "./navigation.js";
import type { LanguageServerOptions } from "./options.js";
import { outline } from "./outline.js";
import { offsetOf, rangeOf, spanOf } from "./positions.js";
import { prepareRename, rename } from "./rename.js";
import { LEGEND, semanticTokens } from "./semantic-tokens.js";
import { signatureHelp } from "./signature-help.js";
import { nameOf } from "./uris.js";
import { type Document, Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ["."] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  inlayHintProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true, range: true },
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** Keys that are typed within this many milliseconds are checked together. */
const PAUSE = 4;

/**
 * Serves the scripts of `runtime` to an editor, and starts to listen on `connection`. It uses
 * nothing of Node's, so it runs in a browser's worker too.
 */
export function startLanguageServer(
  runtime: Runtime,
  connection: Connection,
  options: LanguageServerOptions = {},
): void {
  if (!(runtime instanceof Runtime))
    throw new TypeError("startLanguageServer takes a Runtime, and then a connection");
  if (typeof options.inputs !== "function") runtime.contract({ inputs: options.inputs });
  const complaints = new Set<string>();
  const workspace = new Workspace(runtime, options, (message) => {
    if (!complaints.has(message)) connection.window.showErrorMessage(message);
    complaints.add(message);
  });
  greet(connection, workspace);
  followDocuments(connection, workspace);
  answerRequests(connection, workspace);
  connection.listen();
}

function greet(connection: Connection, workspace: Workspace): void {
  let watches = false;
  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = uris.map(nameOf);
    watches = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    return { capabilities: CAPABILITIES, serverInfo: { name: "protocell" } };
  });
  connection.onInitialized(() => {
    if (!watches) return;
    const watchers = [{ globPattern: "**/*.cell" }];
    // Without the watch, an import that changes on disk is read again at the next edit.
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => {});
  });
}

function followDocuments(connection: Connection, workspace: Workspace): void {
  const published = new WeakMap<Document, Inspection>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const send = async (document: Document): Promise<void> => {
    const inspection = workspace.inspect(document);
    if (published.get(document) === inspection) return;
    published.set(document, inspection);
    const { uri, version } = document;
    const diagnostics = diagnosticsOf(workspace, inspection);
    await connection.sendDiagnostics({ uri, version, diagnostics });
  };
  const publish = (): void => {
    timer = undefined;
    for (const document of workspace.all()) {
      send(document)
        .catch((thrown) => connection.console.error(`cannot check ${document.uri}: ${thrown}`))
        .catch(() => {}); // The editor has gone.
    }
  };
  const changed = (): void => {
    timer ??= setTimeout(publish, PAUSE);
  };
  const reread = (): void => {
    workspace.forget();
    changed();
  };
  connection.onDidOpenTextDocument(({ textDocument: { uri, version, text } }) => {
    workspace.open(uri, version, text);
    changed();
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    workspace.change(uri, version, contentChanges);
    changed();
  });
  connection.onDidCloseTextDocument(async ({ textDocument: { uri } }) => {
    workspace.close(uri);
    changed();
    await connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onDidSaveTextDocument(reread);
  connection.onDidChangeWatchedFiles(reread);
  connection.onShutdown(() => clearTimeout(timer));
}

function answerRequests(connection: Connection, workspace: Workspace): void {
  /** A handler for a request about an open document, and perhaps about a place in it. */
  const about =
    <P extends { textDocument: TextDocumentIdentifier; position?: Position }, R>(
      answer: (inspection: Inspection, offset: number, params: P) => R,
    ) =>
    (params: P): R | null => {
      const document = workspace.find(params.textDocument.uri);
      if (!document) return null;
      const offset = params.position ? offsetOf(document.source, params.position) : 0;
      return answer(workspace.inspect(document), offset, params);
    };
  const { inlayHint, semanticTokens: tokens } = connection.languages;

  connection.onCompletion(about(completions));
  connection.onHover(about(hover));
  connection.onSignatureHelp(about(signatureHelp));
  connection.onDefinition(about((it, offset) => definitions(workspace, it, offset)));
  connection.onReferences(
    about((it, offset, { context }) =>
      references(workspace, it, offset, context?.includeDeclaration ?? true),
    ),
  );
  connection.onDocumentHighlight(
    about((it, offset) => {
      const [meaning] = meaningsAt(it, offset);
      return (meaning ? occurrencesIn(it, meaning) : []).map(({ name, declares }) => ({
        range: rangeOf(it.source, name),
        kind: declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
      }));
    }),
  );
  connection.onPrepareRename(about(prepareRename));
  connection.onRenameRequest(
    about((it, offset, { newName }) => rename(workspace, it, offset, newName)),
  );
  connection.onDocumentSymbol(about(({ source, root }) => outline(source, root.parsed.tree)));
  connection.onDocumentFormatting(about(({ source }) => formatting(source)));
  connection.onCodeAction(
    about((it, _, { range }) => quickFixes(workspace, it, spanOf(it.source, range))),
  );
  inlayHint.on(about((it, _, { range }) => inlayHints(it, spanOf(it.source, range))));
  const noTokens = { data: [] };
  tokens.on((params) => about((it) => semanticTokens(it))(params) ?? noTokens);
  tokens.onRange(
    (params) =>
      about((it) => semanticTokens(it, spanOf(it.source, params.range)))(params) ?? noTokens,
  );
}
