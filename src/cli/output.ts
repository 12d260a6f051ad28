import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { ScriptError } from "../source/script-error.js";
import { printable } from "../source/terminal-text.js";
import { CallError, causeOf } from "./call-error.js";

export const Exit = { Fault: 1, WrongCall: 2 } as const;

/** Standard output or standard error. */
class Stream {
  readonly terminal: boolean;

  constructor(private readonly descriptor: 1 | 2) {
    this.terminal = isatty(descriptor);
  }

  get color(): boolean {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    if (NO_COLOR) return false;
    if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
    return this.terminal && TERM !== "dumb";
  }

  /** The text in an ANSI style, where colour is wanted. */
  paint(style: string, text: string): string {
    return this.color ? `\x1b[${style}m${text}\x1b[0m` : text;
  }

  /** A line that a script made. A pipe gets it exactly, but it cannot command a terminal. */
  print(text: string): void {
    this.write(`${this.terminal ? text.replace(/[^\n\t]+/g, printable) : text}\n`);
  }

  /** A script never lets the event loop turn, so this waits for the reader instead of buffering. */
  write(content: string | Uint8Array): void {
    if (this.terminal) {
      (this.descriptor === 1 ? process.stdout : process.stderr).write(content);
      return;
    }
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (thrown) {
        if ((thrown as NodeJS.ErrnoException).code !== "EAGAIN") this.fail(thrown);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
  }

  /** Ends the command. A reader that has had enough, as `head` does, is no fault. */
  fail(thrown: unknown): never {
    const { code } = thrown as NodeJS.ErrnoException;
    const closed = code === "EPIPE" || code === "ECONNRESET" || code === "EOF";
    if (!closed && this.descriptor === 1) {
      report(new CallError(`cannot write the output: ${causeOf(thrown)}`));
    }
    process.exit();
  }
}

export const stdout = new Stream(1);
export const stderr = new Stream(2);

const MOST_FAULTS = 20;
const FLAGGED_LIMITS = /\blimits\.(fuel|allocation|timeout)\b/g;

/** Every fault of a script's error, rendered. */
export function rendered(error: ScriptError, color: boolean): string {
  const { diagnostics } = error;
  const shown = diagnostics.slice(0, MOST_FAULTS).map((fault) => {
    fault.help = fault.help?.replace(FLAGGED_LIMITS, "limits.$1 (--$1)");
    return fault.render({ color });
  });
  if (diagnostics.length > MOST_FAULTS) shown.push(`and ${diagnostics.length - MOST_FAULTS} more`);
  return shown.join("\n\n");
}

/** Tells the user of a failure, with no stack, and sets the exit code. */
export function report(thrown: unknown): void {
  if (thrown instanceof ScriptError) {
    process.exitCode ||= Exit.Fault;
    stderr.write(`${rendered(thrown, stderr.color)}\n`);
    return;
  }
  process.exitCode = Exit.WrongCall;
  tell(
    stderr.paint("1;31", "error"),
    causeOf(thrown),
    thrown instanceof CallError ? thrown.help : undefined,
  );
}

export function warn(message: string, help?: string): void {
  tell(stderr.paint("1;33", "warning"), message, help);
}

function tell(heading: string, message: string, help: string | undefined): void {
  const text = help ? `${message}\n  = help: ${help}` : message;
  stderr.write(`${heading}: ${text.replace(/[^\n]+/g, printable)}\n`);
}
