import { captureCaller } from "./call-stack.js";

/** Where a script's text came from. `line` and `column` place it inside a larger file. */
export interface SourceOptions {
  readonly name?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

/** A script's text and its name. */
export class Source {
  readonly text: string;
  readonly name: string;
  /** The line of the larger file on which the text starts. */
  readonly line: number;
  /** The column at which the text's first line starts. */
  readonly column: number;
  #lineStarts: number[] | undefined;

  constructor(text: string, { name = "script", line = 1, column = 1 }: SourceOptions = {}) {
    if (typeof text !== "string") throw new TypeError("a script's text must be a string");
    if (typeof name !== "string") throw new TypeError("a script's name must be a string");
    if (!(Number.isInteger(line) && Number.isInteger(column) && line >= 1 && column >= 1)) {
      throw new RangeError("a Source's line and column are whole numbers, from 1");
    }
    this.text = text;
    this.name = name;
    this.line = line;
    this.column = column;
  }

  /** The characters from `start` up to `end`, counted in UTF-16 units from 0. */
  span(start: number, end: number): Origin {
    const whole = Number.isInteger(start) && Number.isInteger(end);
    if (!whole || start < 0 || start > end || end > this.text.length) {
      throw new RangeError(`${start}..${end} is not a span of ${this.text.length} characters`);
    }
    return new Origin(this, start, end);
  }

  /** @internal The offset at which each line starts. A byte-order mark belongs to no line. */
  get lineStarts(): readonly number[] {
    if (!this.#lineStarts) {
      this.#lineStarts = [this.text.startsWith("\ufeff") ? 1 : 0];
      for (const { index, 0: ending } of this.text.matchAll(/\r\n?|\n/g)) {
        this.#lineStarts.push(index + ending.length);
      }
    }
    return this.#lineStarts;
  }

  /** @internal The index in `lineStarts` of the line that holds `offset`. */
  rowAt(offset: number): number {
    const starts = this.lineStarts;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** A span of a script, or a line of the host's own code. */
export class Origin {
  /** @internal */
  constructor(source: Source, start: number, end: number) {
    this.source = source;
    this.start = start;
    this.end = end;
  }

  readonly source: Source;
  readonly start: number;
  readonly end: number;

  /** The line of the host's code that calls this. It has a position but no text. */
  static here(): Origin {
    return callerOf(Origin.here)();
  }

  /** Counted from 1. */
  get line(): number {
    return this.source.line + this.source.rowAt(this.start);
  }

  /** Counted from 1, in UTF-16 units. */
  get column(): number {
    const row = this.source.rowAt(this.start);
    const offset = Math.max(0, this.start - (this.source.lineStarts[row] as number));
    return offset + (row === 0 ? this.source.column : 1);
  }

  /** The characters that it covers. */
  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  /** `name:line:column` */
  toString(): string {
    return `${this.source.name}:${this.line}:${this.column}`;
  }

  toJSON(): { source: string; start: number; end: number; line: number; column: number } {
    const { start, end, line, column } = this;
    return { source: this.source.name, start, end, line, column };
  }
}

/** Notes who called `callee`. Formatting a stack is dear, so the Origin is made on demand. */
export function callerOf(callee: object): () => Origin {
  const position = captureCaller(callee);
  let origin: Origin | undefined;
  return () => {
    origin ??= new Source("", position()).span(0, 0);
    return origin;
  };
}
