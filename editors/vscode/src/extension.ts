import { basename, dirname } from "node:path";
import {
  commands,
  type Disposable,
  type ExtensionContext,
  RelativePattern,
  type TextDocument,
  Uri,
  window,
  workspace,
} from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { launchIn } from "./launch.js";

interface Server {
  readonly client: LanguageClient;
  readonly watchers: readonly Disposable[];
}

/** One server for each folder, since each may have its own host. A folder that failed has none. */
const servers = new Map<string, Server | undefined>();
let restarting = Promise.resolve();

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(
    commands.registerCommand("protocell.restart", restart),
    workspace.onDidOpenTextDocument(serve),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("protocell")) void restart();
    }),
  );
  for (const document of workspace.textDocuments) serve(document);
}

export async function deactivate(): Promise<void> {
  const running = [...servers.values()].filter((server) => server !== undefined);
  servers.clear();
  for (const watcher of running.flatMap(({ watchers }) => watchers)) watcher.dispose();
  await Promise.allSettled(running.map(({ client }) => client.dispose()));
}

/** Saving a file can raise several events, so restarts wait for one another. */
function restart(): Promise<void> {
  restarting = restarting.then(async () => {
    await deactivate();
    for (const document of workspace.textDocuments) serve(document);
  });
  return restarting;
}

function serve({ languageId, uri }: TextDocument): void {
  if (languageId !== "protocell" || uri.scheme !== "file" || !workspace.isTrusted) return;
  const home = workspace.getWorkspaceFolder(uri);
  const folder = home?.uri.fsPath ?? dirname(uri.fsPath);
  if (servers.has(folder)) return;
  servers.set(folder, undefined);
  try {
    servers.set(folder, start(Uri.file(folder), home ? "**/*" : "*"));
  } catch (thrown) {
    void window.showErrorMessage(`Protocell: ${thrown instanceof Error ? thrown.message : thrown}`);
  }
}

function start(folder: Uri, files: string): Server {
  const settings = workspace.getConfiguration("protocell", folder);
  const { args, host } = launchIn(folder.fsPath, {
    host: settings.get("host", ""),
    cli: settings.get("cli", ""),
  });
  const scripts = workspace.createFileSystemWatcher(new RelativePattern(folder, `${files}.cell`));
  const client = new LanguageClient(
    "protocell",
    "Protocell",
    // The project's own Node, and not the editor's: a host may load native modules built for it.
    { command: "node", args, options: { cwd: folder.fsPath } },
    {
      documentSelector: [
        {
          scheme: "file",
          language: "protocell",
          pattern: { baseUri: folder.toString(), pattern: files },
        },
      ],
      workspaceFolder: workspace.getWorkspaceFolder(folder),
      synchronize: { fileEvents: scripts },
    },
  );
  // The client shows the user why it could not start.
  client.start().catch(() => {});
  return { client, watchers: host ? [scripts, restartOnChange(host)] : [scripts] };
}

function restartOnChange(path: string): Disposable {
  const watcher = workspace.createFileSystemWatcher(
    new RelativePattern(Uri.file(dirname(path)), basename(path)),
  );
  watcher.onDidChange(restart);
  watcher.onDidCreate(restart);
  return watcher;
}
