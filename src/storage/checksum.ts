import { viewOf } from "./encodings.js";

/** CRC-32, as in zlib and PNG. It is sure to notice any one changed bit, and any burst of up to 32. */

const POLYNOMIAL = 0xedb8_8320;

/** Eight tables of 256: what a byte adds to the sum when 0 to 7 more bytes follow it. */
function makeTables(): Int32Array {
  const made = new Int32Array(8 * 256);
  for (let i = 0; i < made.length; i++) {
    let sum = i < 256 ? i : (made[i - 256] as number);
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? POLYNOMIAL : 0);
    made[i] = sum;
  }
  return made;
}

const TABLES = makeTables();

const part = (following: number, byte: number): number =>
  TABLES[(following << 8) | (byte & 255)] as number;

function advance(before: number, view: DataView, start: number, end: number): number {
  let sum = before;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const low = sum ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    sum = part(7, low) ^ part(6, low >> 8) ^ part(5, low >> 16) ^ part(4, low >> 24);
    sum ^= part(3, high) ^ part(2, high >> 8) ^ part(1, high >> 16) ^ part(0, high >> 24);
  }
  for (; at < end; at++) sum = (sum >>> 8) ^ part(0, sum ^ view.getUint8(at));
  return sum;
}

/** The sum of all but the four bytes at `field`, which are where it is kept. */
function checksum(view: DataView, field: number): number {
  return ~advance(advance(-1, view, 0, field), view, field + 4, view.byteLength);
}

export function seal(bytes: Uint8Array, field: number): Uint8Array {
  const view = viewOf(bytes);
  view.setInt32(field, checksum(view, field), true);
  return bytes;
}

export function isIntact(bytes: Uint8Array, field: number): boolean {
  const view = viewOf(bytes);
  return view.getInt32(field, true) === checksum(view, field);
}
