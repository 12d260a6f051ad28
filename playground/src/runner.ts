import type { Command, Report } from "./messages.js";

/** The page's side of the worker that runs scripts. */
export class Runner {
  private worker: Worker | undefined;
  private busy = false;

  constructor(private readonly onReport: (report: Report) => void) {}

  run(text: string, metered: boolean): void {
    if (this.busy) this.stop();
    this.send({ kind: "run", text, metered });
  }

  answer(id: number, value: boolean | string): void {
    this.send({ kind: "answer", id, value });
  }

  /** A busy worker reads no messages, so the only way to stop it is to end it. */
  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.busy = false;
  }

  private send(command: Command): void {
    this.worker ??= this.spawn();
    this.busy = true;
    this.worker.postMessage(command);
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("run-worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if (worker !== this.worker) return;
      if ("fuel" in data) this.busy = false;
      this.onReport(data);
    };
    worker.onerror = ({ message = "it could not be loaded" }) => {
      if (worker !== this.worker) return;
      this.stop();
      const rendered = `The worker that runs scripts failed: ${message}`;
      this.onReport({ kind: "failed", fuel: undefined, errors: [{ rendered }] });
    };
    return worker;
  }
}
