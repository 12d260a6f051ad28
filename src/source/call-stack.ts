/** Everything that depends on how an engine reports its own call stack. */

const engine: {
  stackTraceLimit?: number;
  captureStackTrace?(target: object, above?: never): void;
} = Error;

// Hardened realms freeze `Error`, and some engines have no limit to set.
const adjustable = Object.getOwnPropertyDescriptor(Error, "stackTraceLimit")?.writable === true;

/** Runs `work` while the engine records at most `frames` frames for each new error. */
export function withStackLimit<T>(frames: number, work: () => T): T {
  if (!adjustable) return work();
  const limit = engine.stackTraceLimit;
  engine.stackTraceLimit = frames;
  try {
    return work();
  } finally {
    engine.stackTraceLimit = limit;
  }
}

/** Gives `target` the present stack, from the caller of `above` outwards. */
function captureStack(target: { stack?: string }, above?: object): void {
  if (engine.captureStackTrace) engine.captureStackTrace(target, above as never);
  else target.stack = new Error().stack?.split("\n").slice(4).join("\n");
}

/** Gives an error that was made with no stack the present one, from the caller of `above`. */
export function ensureStack(error: Error, above: object): void {
  if (!error.stack?.includes("\n    at ")) captureStack(error, above);
}

/** Records the caller of `callee`, and gives a function that works out its file and position. */
export function captureCaller(
  callee: object,
): () => { name: string; line?: number; column?: number } {
  const holder: { stack?: string } = {};
  withStackLimit(2, () => captureStack(holder, callee));
  return () => {
    for (const frame of String(holder.stack).split("\n")) {
      const match = /^(?:\s*at (?:.*? \(|async )?|.*?@)(.+):(\d+):(\d+)\)?$/.exec(frame);
      if (!match) continue;
      const [, file = "", line, column] = match;
      return { name: shorten(file), line: Number(line) || 1, column: Number(column) || 1 };
    }
    return { name: "host" };
  };
}

function shorten(file: string): string {
  let path = file;
  try {
    if (path.startsWith("file://")) path = decodeURIComponent(path.slice("file://".length));
    const folder = `${globalThis.process.cwd()}/`;
    return path.startsWith(folder) ? path.slice(folder.length) : path;
  } catch {
    return path; // No working folder here, or no permission to ask for it.
  }
}

/** Whether the engine threw this because its own stack was full. */
export function isStackOverflow(thrown: unknown): boolean {
  if (!(thrown instanceof Error)) return false;
  if (thrown.name === "InternalError") return true;
  return thrown.name === "RangeError" && thrown.message.startsWith("Maximum call stack");
}
