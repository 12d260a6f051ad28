import { ESCAPE, PLAIN } from "../source/json-strings.js";
import type { Origin, Source } from "../source/source.js";
import { quote } from "../source/wording.js";
import { CallError } from "./call-error.js";

/**
 * Parses JSON. Between its tokens, any Unicode space is white space, as it is in a script.
 * `onRounded` is told of each integer that has more digits than a Number keeps.
 */
export function parseJson(source: Source, onRounded?: (integer: Origin) => void): unknown {
  try {
    if (!LONG_INTEGER.test(source.text)) return JSON.parse(source.text);
  } catch {
    // The engine's message differs from release to release, and may give no position.
  }
  return JSON.parse(new Scanner(source, onRounded).tidied());
}

/** It may match inside a string too, which costs only the slower reading. */
const LONG_INTEGER = /(?<![\w."])\d{16}/;
const SPACE = /\s*/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;

/** Walks JSON, without recursion, to its first fault. */
class Scanner {
  private at = 0;
  private readonly tokens: string[] = [];

  constructor(
    private readonly source: Source,
    private readonly onRounded?: (integer: Origin) => void,
  ) {}

  /** The text without its white space. */
  tidied(): string {
    const closers: string[] = [];
    for (;;) {
      if (closers.at(-1) === "}") this.key();
      const closer = this.accept("[") ? "]" : this.accept("{") ? "}" : undefined;
      if (!closer) this.scalar();
      else if (!this.accept(closer)) {
        closers.push(closer);
        continue;
      }
      while (closers.length > 0 && !this.accept(",")) {
        const wanted = closers.pop() as string;
        if (!this.accept(wanted)) this.fail(`a comma or ${wanted}`);
      }
      if (closers.length > 0) continue;
      if (this.peek() !== undefined) this.fail("nothing more");
      return this.tokens.join("");
    }
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.source.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private peek(): string | undefined {
    this.skip(SPACE);
    return this.source.text[this.at];
  }

  private accept(sign: string): boolean {
    if (this.peek() !== sign) return false;
    this.tokens.push(sign);
    this.at++;
    return true;
  }

  private key(): void {
    if (this.peek() !== '"') this.fail("a name in double quotes");
    this.scalar();
    if (!this.accept(":")) this.fail("a colon");
  }

  private scalar(): void {
    const { text } = this.source;
    const quoted = this.peek() === '"';
    const start = this.at;
    if (quoted) {
      this.at++;
      while (this.skip(PLAIN) && this.skip(ESCAPE));
      if (text[this.at] === "\\") this.fail("an escape", "write \\\\ for a backslash");
      if (text[this.at] !== '"') this.fail("a closing quote", "write \\n or \\t in a string");
      this.at++;
    } else if (!this.skip(SCALAR)) this.fail("a value");
    const token = text.slice(start, this.at);
    this.tokens.push(token);
    if (/^-?\d{16,}$/.test(token) && String(Number(token)) !== token)
      this.onRounded?.(this.source.span(start, this.at));
  }

  private fail(wanted: string, help?: string): never {
    const { source, at } = this;
    const found = /^(?:[\w.+-]+|\\.|.)/su.exec(source.text.slice(at, at + 40))?.[0];
    const { line, column } = source.span(at, at);
    throw new CallError(
      `${source.name} is not valid JSON at line ${line}, column ${column}: expected ${wanted}, but ${found ? `found ${quote(found)}` : "it ends"}`,
      found && (help ?? this.advice(found)),
    );
  }

  private advice(found: string): string | undefined {
    if (this.tokens.at(-1) === "," && "]}".includes(found)) return "remove the last comma";
    if ("'“”‘’„".includes(found)) return 'write straight double quotes: "';
    return "/#".includes(found) ? "JSON has no comments" : undefined;
  }
}
