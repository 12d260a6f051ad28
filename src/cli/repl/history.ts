import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { printable } from "../../source/terminal-text.js";
import { causeOf } from "../call-error.js";
import { stderr } from "../output.js";

export const HISTORY_SIZE = 1000;

/** The lines of earlier prompts. Each is appended as it comes, so two prompts lose none of each other's. */
export class History {
  private path = process.env.PROTOCELL_HISTORY ?? join(homedir(), ".protocell_history");

  /** Newest first. */
  load(): string[] {
    let lines: string[] = [];
    this.attempt(() => {
      lines = readFileSync(this.path, "utf8").split(/\r?\n/).filter(Boolean);
      if (lines.length < 2 * HISTORY_SIZE) return;
      writeFileSync(this.path, `${lines.slice(-HISTORY_SIZE).join("\n")}\n`);
    }, "ENOENT");
    return lines.slice(-HISTORY_SIZE).reverse();
  }

  add(line: string): void {
    if (line.trim()) this.attempt(() => appendFileSync(this.path, `${line}\n`, { mode: 0o600 }));
  }

  private attempt(work: () => void, harmless?: string): void {
    try {
      if (this.path) work();
    } catch (thrown) {
      if (harmless && (thrown as NodeJS.ErrnoException).code === harmless) return;
      stderr.write(`${printable(`history is not kept in ${this.path}: ${causeOf(thrown)}`)}\n`);
      this.path = "";
    }
  }
}
