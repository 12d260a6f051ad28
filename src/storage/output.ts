import { viewOf } from "./encodings.js";

/** Bytes that grow at the end. What has not been written is zero. */
export class Output {
  bytes = new Uint8Array(2048);
  view = viewOf(this.bytes);
  length = 0;

  /** Makes room for so many bytes, and gives their offset. It may replace `bytes` and `view`. */
  reserve(count: number): number {
    const at = this.length;
    this.length = at + count;
    if (this.length > this.bytes.length) this.grow(at);
    return at;
  }

  protected grow(used: number): void {
    const bytes = new Uint8Array(Math.max(this.length, 2 * this.bytes.length));
    bytes.set(this.bytes.subarray(0, used));
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  append(bytes: ArrayLike<number>): void {
    const at = this.reserve(bytes.length);
    this.bytes.set(bytes, at);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }
}
