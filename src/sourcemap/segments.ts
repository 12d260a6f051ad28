import type { SourceMapConsumer } from "source-map";
import { type Origin, Source } from "../source/source.js";
import { nameOf } from "./source-map.js";

/** From `start` in a generated line, up to the next segment, the text came from this place. */
interface Segment {
  readonly start: number;
  /** Absent where the map says that it came from nowhere. Its text is empty if the map has none. */
  readonly file: Source | undefined;
  readonly line: number;
  readonly column: number;
}

/** A map's segments. A map says only where each starts, so whole spans are found by their text. */
export class Segments {
  private readonly byLine = new Map<number, Segment[]>();

  constructor(consumer: SourceMapConsumer) {
    const files = new Map<string, Source>();
    consumer.eachMapping(
      ({ source, generatedLine, generatedColumn, originalLine, originalColumn }) => {
        if (source && !files.has(source)) {
          const text = consumer.sourceContentFor(source, true) ?? "";
          files.set(source, new Source(text, { name: nameOf(source) }));
        }
        if (!this.byLine.has(generatedLine)) this.byLine.set(generatedLine, []);
        this.byLine.get(generatedLine)?.push({
          start: generatedColumn,
          file: files.get(source),
          line: originalLine,
          column: originalColumn,
        });
      },
    );
  }

  /** The span in the original that a generated span came from. */
  find(origin: Origin): Origin | undefined {
    const { file, line = 1, column = 0, start = 0 } = this.at(origin) ?? {};
    if (!file) return undefined;
    if (!file.text || line > file.lineStarts.length) {
      const place = { name: file.name, line, column: column + origin.column - start };
      return new Source("", place).span(0, 0);
    }
    const first = this.locate(origin, origin.text) as Located;
    if (first.verbatim) return file.span(first.from, first.to);
    // The span may be of several segments, with something else between them.
    const end = origin.source.span(Math.max(origin.start, origin.end - 1), origin.end);
    const opening = this.locate(origin, origin.text.slice(0, 1), false) as Located;
    const closing = this.locate(end, end.text, false);
    const reaches = closing?.file === file && closing.to > opening.from;
    return file.span(opening.from, reaches ? closing.to : opening.to);
  }

  private at({ line, column }: Origin): Segment | undefined {
    return this.byLine.get(line)?.findLast(({ start }) => start < column);
  }

  /** Where `text`, which starts at `origin`, stands in the original; or failing that, its segment. */
  private locate(origin: Origin, text: string, search = true): Located | undefined {
    const segment = this.at(origin);
    const lineStart = segment?.file?.lineStarts[segment.line - 1];
    if (!segment?.file || lineStart === undefined) return undefined;
    const { file } = segment;
    const from = Math.min(lineStart + segment.column, file.text.length);
    const lead = origin.source.text.slice(
      Math.max(0, origin.start - (origin.column - 1 - segment.start)),
      origin.start,
    );
    const exactly = (at: number): Located => ({
      file,
      from: at,
      to: at + text.length,
      verbatim: true,
    });
    if (file.text.startsWith(lead + text, from)) return exactly(from + lead.length);
    const stretch = file.text.slice(from, lineStart + this.endOf(segment)).replace(/[\r\n].*/s, "");
    // With one segment for a whole line, the text may have been indented or wrapped in more.
    const found = search && text ? stretch.indexOf(text) : -1;
    if (found >= 0 && found === stretch.lastIndexOf(text)) return exactly(from + found);
    return { file, from, to: from + stretch.trimEnd().length, verbatim: false };
  }

  /** The original column at which another segment takes over. */
  private endOf({ file, line, column }: Segment): number {
    let end = Number.POSITIVE_INFINITY;
    for (const segments of this.byLine.values()) {
      for (const other of segments) {
        if (other.file === file && other.line === line && other.column > column) {
          end = Math.min(end, other.column);
        }
      }
    }
    return end;
  }
}

interface Located {
  readonly file: Source;
  readonly from: number;
  readonly to: number;
  readonly verbatim: boolean;
}
