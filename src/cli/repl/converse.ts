import { createInterface, type Interface } from "node:readline";
import type { Runtime } from "../../runtime/runtime.js";
import { ScriptError } from "../../source/script-error.js";
import { Source } from "../../source/source.js";
import type { Inputs } from "../inputs.js";
import { rendered, stderr, stdout } from "../output.js";
import { complete } from "./completion.js";
import { continues, isUnfinished } from "./entry-end.js";
import { HISTORY_SIZE, History } from "./history.js";
import { KeyboardSignal } from "./keyboard-signal.js";
import { Workspace } from "./workspace.js";

const HELP = `Type an entry, and press Enter. One that is unfinished goes on in the next line.
  Tab        complete a name or a member
  Up, Down   go through earlier lines
  Ctrl+C     drop the entry, or stop it if it is running
  .help      show this
  .exit      leave, as Ctrl+D does`;
const COMMANDS = [".help", ".exit"];

/** Reads entries from standard input, and runs each, until the input ends. */
export async function converse(runtime: Runtime, inputs: Inputs, version: string): Promise<void> {
  const workspace = new Workspace(runtime, inputs);
  try {
    await new Conversation(workspace).hold(version);
  } finally {
    workspace.close();
  }
}

class Conversation {
  private readonly interactive = process.stdin.isTTY === true;
  private readonly reader: Interface;
  /** The lines that have come, and are not yet part of an entry. */
  private readonly unread: string[] = [];
  private entry: string[] = [];
  private entries = 0;
  private closed = false;
  private wake: (() => void) | undefined;
  private running: KeyboardSignal | undefined;

  constructor(private readonly workspace: Workspace) {
    const history = this.interactive ? new History() : undefined;
    this.reader = createInterface({
      input: process.stdin,
      output: this.interactive ? process.stdout : undefined,
      crlfDelay: Number.POSITIVE_INFINITY,
      history: history?.load(),
      historySize: HISTORY_SIZE,
      completer: (line: string) => (line.trim() ? complete(workspace, line) : [["  "], ""]),
    });
    this.reader.on("SIGINT", () => this.interrupt());
    this.reader.on("line", (line) => {
      history?.add(line);
      this.unread.push(line);
      this.wake?.();
    });
    this.reader.on("close", () => {
      this.closed = true;
      this.wake?.();
    });
  }

  async hold(version: string): Promise<void> {
    if (this.interactive) stdout.print(`Protocell ${version}. Type .help for help.`);
    for (let line = await this.next(); line !== undefined; line = await this.next()) {
      if (line.trim() === ".exit") this.leave();
      else if (line.trim() === ".help") stdout.print(HELP);
      else if (line.trim() || this.entry.length > 0) {
        this.entry.push(line);
        if (!isUnfinished(this.entry.join("\n")) && !this.goesOn()) await this.run();
      }
    }
    if (this.entry.length > 0 && !this.interactive) await this.run();
  }

  private leave(): void {
    this.entry = [];
    this.unread.length = 0;
    this.reader.close();
  }

  /** Whether the text was pasted or piped, and its next line belongs to this entry. */
  private goesOn(): boolean {
    const line = this.unread.find((each) => !/^\s*(\/\/|$)/.test(each));
    return line !== undefined && !COMMANDS.includes(line.trim()) && continues(line);
  }

  private async next(): Promise<string | undefined> {
    if (this.unread.length === 0 && !this.closed) {
      this.prompt();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      if (this.closed && this.interactive) stdout.write("\n");
    }
    return this.unread.shift();
  }

  private prompt(): void {
    if (!this.interactive) return;
    this.reader.setPrompt(this.entry.length > 0 ? "... " : "> ");
    this.reader.prompt(true);
  }

  private async run(): Promise<void> {
    const source = new Source(this.entry.join("\n"), { name: `<entry ${++this.entries}>` });
    this.entry = [];
    this.running = this.interactive ? new KeyboardSignal() : undefined;
    try {
      const text = await this.workspace.run(source, this.running);
      if (text !== undefined) stdout.print(text);
    } catch (thrown) {
      if (!(thrown instanceof ScriptError)) throw thrown;
      stderr.write(`${rendered(thrown, stderr.color)}\n`);
    } finally {
      const typedAhead = this.running?.close();
      if (typedAhead?.length) process.stdin.unshift(typedAhead);
      this.running = undefined;
    }
  }

  private interrupt(): void {
    this.unread.length = 0;
    if (this.running) return this.running.abort();
    const idle = this.entry.length === 0 && this.reader.line === "";
    this.entry = [];
    this.reader.write(null, { ctrl: true, name: "e" });
    this.reader.write(null, { ctrl: true, name: "u" });
    stdout.write(idle ? "\n(to leave, press Ctrl+D or type .exit)\n" : "\n");
    this.prompt();
  }
}
