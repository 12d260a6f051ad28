import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { checkBytes } from "./arguments.js";
import { isMarkedAsImage } from "./image-format.js";
import { badBlueprint } from "./refusals.js";

/** The parts of an ERC-5202 container. They are views of its bytes, not copies. */
export interface BlueprintParts {
  readonly version: number;
  /** `null` where there are no length bytes. */
  readonly preambleData: Uint8Array | null;
  readonly initcode: Uint8Array;
}

const PREAMBLE = [0xfe, 0x71] as const;
const RESERVED = 3;

export const hasPreamble = (bytes: Uint8Array): boolean =>
  PREAMBLE.every((byte, i) => bytes[i] === byte);

/** Takes any ERC-5202 container apart, whether or not it holds a script. */
export function parseBlueprint(bytes: Uint8Array): BlueprintParts {
  checkBytes(bytes, "parseBlueprint");
  if (!hasPreamble(bytes)) {
    const help = isMarkedAsImage(bytes) ? "this is an image; open it with loadImage" : undefined;
    throw badBlueprint(0, "the preamble FE 71 is missing", help);
  }
  const flags = bytes[2];
  if (flags === undefined) throw badBlueprint(2, "the version is cut off");
  const lengthBytes = flags & 3;
  if (lengthBytes === RESERVED) throw badBlueprint(2, "the reserved length bits are set");
  const start = 3 + lengthBytes;
  const end = start + bytes.subarray(3, start).reduce((length, byte) => length * 256 + byte, 0);
  if (end > bytes.length) throw badBlueprint(bytes.length, "the data is cut off");
  if (end === bytes.length) throw badBlueprint(end, "there is no initcode");
  const view = (from: number, to: number): Uint8Array =>
    new Uint8Array(bytes.buffer, bytes.byteOffset + from, to - from);
  return {
    version: flags >> 2,
    preambleData: lengthBytes === 0 ? null : view(start, end),
    initcode: view(end, bytes.length),
  };
}

/** What comes before so many bytes of data, in a container of version 0. */
export function preambleFor(length: number): number[] {
  return [...PREAMBLE, ...(length < 256 ? [1, length] : [2, length >> 8, length & 255])];
}

/** The SHA-256 of the bytes, in lower-case hex: a name for a blueprint or an image, by its content. */
export function addressOf(bytes: Uint8Array): string {
  checkBytes(bytes, "addressOf");
  return bytesToHex(sha256(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)));
}
