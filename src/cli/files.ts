import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  fstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, normalize } from "node:path";
import type { RuntimeOptions } from "../runtime/runtime.js";
import { Source } from "../source/source.js";
import { CallError, causeOf } from "./call-error.js";
import { decode } from "./encoding.js";

/** The path that stands for standard input. */
export const STDIN = "-";
const EXTENSION = ".cell";

/** What messages call the file. */
export function nameOf(path: string): string {
  return path === STDIN ? "<stdin>" : normalize(path);
}

/** A file's bytes, or for `-`, those of standard input. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    if (path !== STDIN) return readFileSync(path);
    // Node would hand over an empty stream.
    if (fstatSync(0).isDirectory()) throw new Error("it is a folder");
    const chunks: Buffer[] = [];
    for await (const chunk of process.stdin) chunks.push(chunk);
    return Buffer.concat(chunks);
  } catch (thrown) {
    throw new CallError(`cannot read ${nameOf(path)}: ${causeOf(thrown)}`);
  }
}

/** A file's text, however it was saved. */
export async function readSource(path: string): Promise<Source> {
  return sourceFrom(await readBytes(path), nameOf(path));
}

export function sourceFrom(bytes: Uint8Array, name: string): Source {
  return new Source(decode(bytes, name).text, { name });
}

/** Writes a file, and makes its folder if need be. */
export function writeFile(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (thrown) {
    throw new CallError(`cannot write ${path}: ${causeOf(thrown)}`);
  }
}

/** Writes beside the file and then renames, so that a full disk cannot cut a script short. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  let draft: string | undefined;
  try {
    const real = realpathSync(path);
    accessSync(real, constants.W_OK);
    draft = join(dirname(real), `.${crypto.randomUUID()}.tmp`);
    writeFileSync(draft, bytes, { flag: "wx", mode: 0o600 });
    const { mode, uid, gid } = statSync(real);
    if (process.getuid?.() === 0) chownSync(draft, uid, gid);
    chmodSync(draft, mode);
    renameSync(draft, real);
  } catch (thrown) {
    if (draft) rmSync(draft, { force: true });
    throw new CallError(`cannot write ${path}: ${causeOf(thrown)}`);
  }
}

/** The paths, each folder replaced by the scripts in it, apart from hidden and installed ones. */
export function findScripts(paths: readonly string[]): string[] {
  const found = paths.flatMap((path) => {
    try {
      if (path === STDIN) return [path];
      if (!statSync(path).isDirectory()) return [normalize(path)];
      const scripts = scriptsIn(path);
      if (scripts.length > 0) return scripts;
    } catch (thrown) {
      throw new CallError(`cannot read ${path}: ${causeOf(thrown)}`);
    }
    throw new CallError(`there is no ${EXTENSION} file in the folder ${path}`);
  });
  return [...new Set(found)];
}

function scriptsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? scriptsIn(path) : path.endsWith(EXTENSION) ? [path] : [];
    });
}

/** Finds an import beside the script that names it. Only `.cell` files can be imported. */
export function fileResolver(): NonNullable<RuntimeOptions["resolve"]> {
  // Scripts with one name are one module, so a file keeps the name by which it was first reached.
  const names = new Map<string, string>();
  const settle = (path: string): string | undefined => {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
    const real = realpathSync(path);
    if (!names.has(real)) names.set(real, path);
    return names.get(real);
  };
  return (specifier, importer) => {
    const file = specifier.endsWith(EXTENSION) ? specifier : specifier + EXTENSION;
    try {
      settle(importer);
      const name = settle(isAbsolute(file) ? normalize(file) : join(dirname(importer), file));
      return name === undefined ? undefined : sourceFrom(readFileSync(name), name);
    } catch (thrown) {
      throw new Error(causeOf(thrown), { cause: thrown });
    }
  };
}
