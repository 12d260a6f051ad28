import { closeSync, constants, openSync, readSync } from "node:fs";
import type { Signal } from "../../values/meter.js";

const CTRL_C = 3;
const POLL_MS = 50;

/**
 * Aborts an entry on Ctrl+C. While a script computes, the event loop does not turn and no key
 * event arrives. But the meter asks for `aborted` now and then, and this then reads the terminal.
 */
export class KeyboardSignal implements Signal {
  private readonly controller = new AbortController();
  private readonly typedAhead: Buffer[] = [];
  private terminal: number | undefined;
  private lastPoll = performance.now();

  get aborted(): boolean {
    if (performance.now() - this.lastPoll > POLL_MS) this.poll();
    return this.controller.signal.aborted;
  }

  abort(): void {
    this.controller.abort();
  }

  addEventListener(type: "abort", listener: () => void): void {
    this.controller.signal.addEventListener(type, listener);
  }

  removeEventListener(type: "abort", listener: () => void): void {
    this.controller.signal.removeEventListener(type, listener);
  }

  /** Gives back the other keys that it has read. */
  close(): Buffer {
    if (this.terminal !== undefined) closeSync(this.terminal);
    // A task that outlives its entry still asks, and must not take the next entry's keys.
    this.lastPoll = Number.POSITIVE_INFINITY;
    return Buffer.concat(this.typedAhead);
  }

  private poll(): void {
    this.lastPoll = performance.now();
    try {
      this.terminal ??= openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
      const buffer = Buffer.alloc(1024);
      const keys = buffer.subarray(0, readSync(this.terminal, buffer));
      if (!keys.includes(CTRL_C)) this.typedAhead.push(keys);
      else {
        this.typedAhead.length = 0;
        this.abort();
      }
    } catch {
      // No key was pressed, or the system has no such device. The limits still end the entry.
    }
  }
}
