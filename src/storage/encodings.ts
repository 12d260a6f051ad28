/** Strings and numbers as bytes. A string is kept by its UTF-16 units, so a lone surrogate survives. */

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isWide(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 255) return true;
  return false;
}

export function putText(bytes: Uint8Array, at: number, text: string, wide: boolean): void {
  for (let i = 0, to = at; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    bytes[to++] = unit;
    if (wide) bytes[to++] = unit >> 8;
  }
}

/** How many units are passed to the engine at once. They go on its stack. */
const BATCH = 4096;

export function getText(bytes: Uint8Array, at: number, length: number, wide: boolean): string {
  let text = "";
  for (let done = 0, from = at; done < length; done += BATCH) {
    const units = new Array<number>(Math.min(BATCH, length - done));
    for (let i = 0; i < units.length; i++)
      units[i] = (bytes[from++] as number) | (wide ? (bytes[from++] as number) << 8 : 0);
    text += String.fromCharCode.apply(null, units);
  }
  return text;
}

/** The bytes of its absolute value, lowest first. Hex is the one form that engines convert in linear time. */
export function magnitudeOf(value: bigint): Uint8Array {
  const hex = (value < 0n ? -value : value).toString(16);
  const bytes = new Uint8Array((hex.length + 1) >> 1);
  for (let i = 0, end = hex.length; end > 0; i++, end -= 2)
    bytes[i] = Number.parseInt(hex.slice(Math.max(0, end - 2), end), 16);
  return bytes;
}

export function bigintOf(magnitude: Uint8Array, negative: boolean): bigint {
  const pairs = Array.from(magnitude, (byte) => byte.toString(16).padStart(2, "0"));
  const value = BigInt(`0x0${pairs.reverse().join("")}`);
  return negative ? -value : value;
}

/** Engines keep the bits of a NaN, which differ with how it was made. Equal states must not. */
export function putFloat(view: DataView, at: number, value: number): void {
  if (Number.isNaN(value)) view.setBigUint64(at, 0x7ff8_0000_0000_0000n, true);
  else view.setFloat64(at, value, true);
}
