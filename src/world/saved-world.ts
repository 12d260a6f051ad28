import { sha256 } from "@noble/hashes/sha2.js";
import { ScriptError } from "../source/script-error.js";
import { viewOf } from "../storage/encodings.js";
import { type Beginning, readGenesis } from "./genesis.js";
import { type JournalBlock, readJournal } from "./journal.js";
import { amount, record } from "./reading.js";
import type { Snapshot } from "./snapshot.js";

/** The bytes of a saved world: a preamble, its history as JSON, an image, and a checksum. */

export interface Saved {
  readonly genesis: Beginning;
  readonly journal: readonly JournalBlock[];
  readonly snapshot: Snapshot;
}

const MAGIC = new TextEncoder().encode("PCWD");
const FORMAT = 1;
const Offset = { format: 4, length: 8, history: 12 } as const;
const CHECKSUM_SIZE = 32;

const readHistory = record({
  genesis: readGenesis,
  journal: readJournal,
  tally: record({ size: amount, allocated: amount, ceiling: amount }),
});

export function writeSaved({ genesis, journal, snapshot: { image, tally } }: Saved): Uint8Array {
  const history = new TextEncoder().encode(JSON.stringify({ genesis, journal, tally }));
  const end = Offset.history + history.length + image.length;
  const bytes = new Uint8Array(end + CHECKSUM_SIZE);
  const view = viewOf(bytes);
  bytes.set(MAGIC);
  view.setUint32(Offset.format, FORMAT, true);
  view.setUint32(Offset.length, history.length, true);
  bytes.set(history, Offset.history);
  bytes.set(image, Offset.history + history.length);
  bytes.set(sha256(bytes.subarray(0, end)), end);
  return bytes;
}

export function readSaved(bytes: Uint8Array): Saved {
  const holds = (offset: number, wanted: Uint8Array): boolean =>
    wanted.every((byte, i) => bytes[offset + i] === byte);
  const end = bytes.length - CHECKSUM_SIZE;
  if (!holds(0, MAGIC)) throw refusal("these bytes are not a saved world", 0);
  if (end < Offset.history) throw refusal("the saved world is cut off", bytes.length);

  const view = viewOf(bytes);
  const format = view.getUint32(Offset.format, true);
  if (format !== FORMAT) {
    const reason = `the saved world has format ${format}, but this release reads format ${FORMAT}`;
    throw refusal(reason, Offset.format, "open it with a newer release");
  }
  if (!holds(end, sha256(bytes.subarray(0, end))))
    throw refusal("the saved world is damaged or cut off: its checksum is wrong", end);
  const imageStart = Offset.history + view.getUint32(Offset.length, true);
  if (imageStart > end) throw refusal("the saved world's history runs past its end", Offset.length);

  try {
    const text = new TextDecoder().decode(bytes.subarray(Offset.history, imageStart));
    const { genesis, journal, tally } = readHistory(JSON.parse(text), "history");
    return { genesis, journal, snapshot: { image: bytes.subarray(imageStart, end), tally } };
  } catch (thrown) {
    const reason = `the saved world's history cannot be read: ${(thrown as Error).message}`;
    throw refusal(reason, Offset.history);
  }
}

function refusal(reason: string, offset: number, help?: string): ScriptError {
  return new ScriptError("BadImage", `${reason} (at byte ${offset})`, { help });
}
