// Runs one script at a time, away from the page, which stops it by ending this worker.
import { type Instance, Runtime, ScriptError, t } from "protocell";
import { loadImage, saveImage } from "protocell/storage";
import { declarations, inputHints, inputs } from "./host.js";
import type { Command, Failure, Report } from "./messages.js";

const FUEL = 100_000_000;
// A loop can print far faster than a page can draw, and would leave no time for the Stop button.
const MOST_LINES = 2000;
const MOST_CHARACTERS = 200_000;
const MOST_CARDS = 10;

const report = (message: Report): void => postMessage(message);
const asText = t.custom("Any", ({ cell }) => (cell.equals(null) ? [] : [cell.toString()]));

class Run {
  private readonly runtime: Runtime;
  /** All that is kept of a paused script, as a server would keep it in a database. */
  private image: Uint8Array = new Uint8Array();
  private fuel = 0;
  private lines = 0;
  private characters = 0;

  constructor(metered: boolean) {
    this.runtime = new Runtime({
      use: declarations,
      limits: { fuel: metered ? FUEL : Number.POSITIVE_INFINITY },
      print: (line) => this.print(line),
    });
  }

  start(text: string): void {
    try {
      const options = { name: "playground.cell", inputs: inputHints, returns: asText };
      const script = this.runtime.compile(text, options);
      report({ kind: "compiled", bytecode: cut(script.program.disassemble()) });
      this.settle(script.start(inputs));
    } catch (thrown) {
      this.fail(thrown, undefined);
    }
  }

  answer(id: number, value: unknown): void {
    let instance: Instance<string[]> | undefined;
    try {
      instance = loadImage(this.runtime, this.image, { returns: asText });
      instance.answer(id, value);
      this.settle(instance);
    } catch (thrown) {
      this.fail(thrown, instance?.usage.fuel);
    }
  }

  private settle(instance: Instance<string[]>): void {
    const { usage, requests, status, result: [result] = [] } = instance;
    if (status === "waiting") this.image = saveImage(instance);
    this.fuel += usage.fuel;
    const { fuel } = this;
    if (status !== "waiting") return report({ kind: "done", fuel, result: result && cut(result) });
    // Any others are asked as these are answered.
    const questions = requests.slice(0, MOST_CARDS).map(({ id, name, args }) => ({
      id,
      text: cut(String(args[0])),
      yesOrNo: name === "approve",
    }));
    report({ kind: "paused", fuel, questions, imageSize: this.image.length });
  }

  private fail(thrown: unknown, measured: number | undefined): void {
    if (!(thrown instanceof ScriptError)) throw thrown;
    // A start that fails leaves no instance to ask, but OutOfFuel speaks for itself.
    const spent = measured ?? (thrown.code === "OutOfFuel" ? FUEL : undefined);
    const errors = thrown.diagnostics.slice(0, MOST_CARDS).map(failure);
    report({ kind: "failed", fuel: spent === undefined ? undefined : this.fuel + spent, errors });
  }

  private print(line: string): void {
    if (this.full) return;
    report({ kind: "print", line: cut(line) });
    this.lines++;
    this.characters += line.length;
    if (this.full) report({ kind: "note", text: "Any further output is left out." });
  }

  private get full(): boolean {
    return this.lines >= MOST_LINES || this.characters >= MOST_CHARACTERS;
  }
}

function cut(text: string): string {
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}

function failure(error: ScriptError): Failure {
  const { origin } = error;
  // The host's types are declared in a bundle here, and a place in that would help nobody.
  const rendered = error
    .render({ color: true })
    .replace(/\n.* is declared at .*run-worker\.js:\d+/g, "");
  return {
    rendered,
    span: origin?.source.text ? { start: origin.start, end: origin.end } : undefined,
  };
}

let run: Run | undefined;
addEventListener("message", ({ data }: MessageEvent<Command>) => {
  if (data.kind === "answer") return run?.answer(data.id, data.value);
  run = new Run(data.metered);
  run.start(data.text);
});
