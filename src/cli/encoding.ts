import { Source } from "../source/source.js";
import { CallError } from "./call-error.js";

export type Encoding = "UTF-8" | "UTF-16LE" | "UTF-16BE";

export interface Decoded {
  /** Without its byte-order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly marked: boolean;
}

const ADVICE = "save it as UTF-8";

/** Whether it starts as a blueprint does, which no text can. */
export const isStored = (bytes: Uint8Array): boolean => bytes[0] === 0xfe && bytes[1] === 0x71;

/** Reads bytes as UTF-8 or UTF-16. It never guesses a code page, and never replaces a byte. */
export function decode(bytes: Uint8Array, name: string): Decoded {
  const opens = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (opens(0xff, 0xfe, 0, 0) || opens(0, 0, 0xfe, 0xff)) {
    throw new CallError(`cannot read ${name}: it is in UTF-32`, ADVICE);
  }
  if (isStored(bytes)) {
    throw new CallError(
      `cannot read ${name}: it is a blueprint or an image, and not text`,
      "only run, disasm and build take a blueprint, in place of their script",
    );
  }
  const encoding = opens(0xff, 0xfe)
    ? "UTF-16LE"
    : opens(0xfe, 0xff)
      ? "UTF-16BE"
      : unmarkedEncoding(bytes);
  let text: string;
  try {
    text = decoder(encoding).decode(bytes);
  } catch (thrown) {
    throw thrown instanceof TypeError ? invalid(bytes, encoding, name) : thrown;
  }
  // Tools that each add a mark of their own can leave several.
  const bare = text.replace(/^\ufeff+/, "");
  return { text: bare, encoding, marked: bare !== text };
}

/** The bytes that `decode` would read as this. */
export function encode({ text, encoding, marked }: Decoded): Uint8Array {
  const bytes = Buffer.from(
    marked ? `\ufeff${text}` : text,
    encoding === "UTF-8" ? "utf8" : "utf16le",
  );
  return encoding === "UTF-16BE" ? bytes.swap16() : bytes;
}

function decoder(encoding: Encoding): InstanceType<typeof TextDecoder> {
  return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
}

/** Scripts and JSON are rich in ASCII, which in UTF-16 leaves zeros on one side of the byte pairs. */
function unmarkedEncoding(bytes: Uint8Array): Encoding {
  const sample = bytes.subarray(0, 4096);
  const zeros = (side: number): number =>
    sample.filter((byte, i) => !byte && i % 2 === side).length;
  const [first, second] = [zeros(0), zeros(1)];
  if (Math.max(first, second) <= 4 * Math.min(first, second) + sample.length / 32) return "UTF-8";
  return second > first ? "UTF-16LE" : "UTF-16BE";
}

function invalid(bytes: Uint8Array, encoding: Encoding, name: string): CallError {
  // A decoder does not say where it failed, so this searches for the longest start that it takes.
  let before = "";
  for (let good = 0, bad = bytes.length + 1; bad - good > 1; ) {
    const middle = Math.floor((good + bad) / 2);
    try {
      before = decoder(encoding).decode(bytes.subarray(0, middle), { stream: true });
      good = middle;
    } catch {
      bad = middle;
    }
  }
  const { line, column } = new Source(before).span(before.length, before.length);
  const byte = bytes[encode({ text: before, encoding, marked: false }).length] ?? 0;
  const where = `at line ${line}, column ${column}`;
  if (encoding !== "UTF-8") {
    return new CallError(
      `cannot read ${name}: it is not valid ${encoding}, since half a character stands ${where}`,
      `it may have been cut short; if not, ${ADVICE}`,
    );
  }
  return new CallError(
    `cannot read ${name}: the byte 0x${byte.toString(16).toUpperCase()} ${where} is not valid UTF-8`,
    `it may be in an older encoding, such as Windows-1252; ${ADVICE}`,
  );
}
