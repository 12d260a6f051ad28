import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The extension's settings. Each is a path, or empty. */
export interface Settings {
  readonly host: string;
  readonly cli: string;
}

export interface Launch {
  /** The arguments for `node`. */
  readonly args: string[];
  readonly host: string | undefined;
}

/** How to start the server for a folder. If that cannot be done, the error says what to put right. */
export function launchIn(folder: string, settings: Settings): Launch {
  const existing = (setting: keyof Settings): string | undefined => {
    if (!settings[setting]) return undefined;
    const path = resolve(folder, settings[setting]);
    if (existsSync(path)) return path;
    throw new Error(`the setting protocell.${setting} names ${path}, which does not exist.`);
  };
  const host = existing("host");
  // The host's declarations mean something only to the copy of Protocell that made them.
  const cli = existing("cli") ?? (host && installedAbove(dirname(host))) ?? installedAbove(folder);
  if (!cli) {
    throw new Error(
      `the protocell package is not installed in ${folder}. Install it, or set protocell.cli.`,
    );
  }
  return { args: [cli, "lsp", "--stdio", ...(host ? ["--host", host] : [])], host };
}

function installedAbove(folder: string): string | undefined {
  const home = join(folder, "node_modules", "protocell");
  const manifest = join(home, "package.json");
  if (existsSync(manifest)) {
    const { bin } = JSON.parse(readFileSync(manifest, "utf8")) as { bin?: { protocell?: string } };
    if (bin?.protocell) return join(home, bin.protocell);
  }
  return dirname(folder) === folder ? undefined : installedAbove(dirname(folder));
}
