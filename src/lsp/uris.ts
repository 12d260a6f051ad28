/** Editors name files by URI, and scripts and origins name them by path. */

const HAS_SCHEME = /^[a-z][a-z\d+.-]+:/i;

/** A file's path. Any other URI is its own name. */
export function nameOf(uri: string): string {
  if (!uri.startsWith("file:")) return uri;
  try {
    const { host, pathname } = new URL(uri);
    const path = decodeURIComponent(pathname).replace(/^\/([a-z]:)/i, (_, drive: string) =>
      drive.toUpperCase(),
    );
    return host ? `//${host}${path}` : path;
  } catch {
    return uri;
  }
}

/** A relative path starts from the working folder, as the origins in the host's code do. */
export function uriOf(name: string): string {
  if (HAS_SCHEME.test(name)) return name;
  const absolute = /^([a-z]:)?[\\/]/i.test(name) ? name : `${workingFolder()}/${name}`;
  const path = absolute.replaceAll("\\", "/").replace(/[%#?]/g, encodeURIComponent);
  return new URL(path.startsWith("//") ? `file:${path}` : `file:///${path.replace(/^\//, "")}`)
    .href;
}

/** The same for all the ways to write one file's name. */
export const keyOf = (name: string): string => nameOf(uriOf(name));

function workingFolder(): string {
  try {
    return globalThis.process.cwd().replace(/\/$/, "");
  } catch {
    return ""; // A browser has none.
  }
}
