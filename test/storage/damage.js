import { crc32 } from "node:zlib";

/** Damaging bytes, and mending their checksums as docs/formats.md describes, with zlib's CRC. */

function repair(bytes, field) {
  if (field + 4 > bytes.length) return bytes;
  const sum = crc32(bytes.subarray(field + 4), crc32(bytes.subarray(0, field)));
  new DataView(bytes.buffer, bytes.byteOffset).setUint32(field, sum, true);
  return bytes;
}

export const repairBlueprint = (bytes) => repair(bytes, 3 + (bytes[2] & 3) + 6);
export const repairImage = (bytes) => repair(bytes, 12);

export function withBitFlipped(bytes, bit) {
  const copy = new Uint8Array(bytes);
  copy[bit >> 3] ^= 1 << (bit & 7);
  return copy;
}
