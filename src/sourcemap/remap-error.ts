import { type RawSourceMap, SourceMapConsumer } from "source-map";
import { copyError } from "../source/copy-error.js";
import { ScriptError } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import { Segments } from "./segments.js";
import type { SourceMap } from "./source-map.js";

/**
 * A copy of an error, with its spans moved to the files that the script was generated from.
 * `map` is for the script that its `file` names, or with no `file`, for the one that was run.
 * A span that it does not cover stays where it is.
 */
export async function remapError(
  error: ScriptError,
  map: SourceMap | string,
): Promise<ScriptError> {
  if (!(error instanceof ScriptError)) throw new TypeError("remapError takes a ScriptError");
  const { segments, file } = await read(map);
  const generated = generatedSource(error, file);
  return copyError(
    error,
    (origin) => (origin.source === generated && segments.find(origin)) || origin,
  );
}

async function read(
  map: SourceMap | string,
): Promise<{ segments: Segments; file: string | undefined }> {
  try {
    // Going through JSON also takes a generator, or a bundler's own class of map.
    const raw: RawSourceMap = JSON.parse(typeof map === "string" ? map : JSON.stringify(map));
    const segments = await SourceMapConsumer.with(raw, null, (consumer) => new Segments(consumer));
    return { segments, file: raw.file };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new TypeError(`remapError cannot read this as a version 3 source map: ${reason}`, {
      cause,
    });
  }
}

function generatedSource(
  { diagnostics }: ScriptError,
  file: string | undefined,
): Source | undefined {
  // The script that was run is outermost in a trace, and last among the faults of a compile.
  const sources = diagnostics
    .flatMap(({ labels, origin, trace }) => [...labels, { origin }, ...trace])
    .flatMap(({ origin }) => (origin?.source.text ? [origin.source] : []));
  const last = sources.at(-1);
  if (!file) return last;
  return (
    sources.findLast(({ name }) => name === file) ??
    sources.findLast(({ name }) => stem(name) === stem(file)) ??
    (last?.name === "script" ? last : undefined)
  );
}

function stem(path: string): string {
  return path.replace(/^.*[\\/]|\.\w+$/g, "");
}
