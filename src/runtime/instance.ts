import type { Code } from "../linker/code.js";
import { anything, callFromHost, toHost } from "../protocol/boundary.js";
import { ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import { didYouMean, listOf, quote } from "../source/wording.js";
import { Closure } from "../values/closure.js";
import { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { drive } from "./drive.js";
import type { OpenRequest, Request } from "./host-tasks.js";
import type { Machine } from "./machine.js";
import { Retention } from "./retention.js";
import type { Script } from "./script.js";

/** What an entry from the host spent. */
export interface Usage {
  readonly fuel: number;
  /** In bytes. */
  readonly allocation: number;
}

/** A script that has been started: its variables, its exports, and whatever it is waiting for. */
export class Instance<Result = unknown> {
  /** @internal */
  readonly script: Script;
  /** @internal */
  readonly machine: Machine;
  /** @internal What the top level gave, or while it is async, its task. */
  outcome: Value | undefined = undefined;
  /** @internal Whether the top level, and all that it started, has ended well. */
  concluded = false;
  #result: Result | undefined = undefined;
  #error: ScriptError | undefined = undefined;

  /** @internal */
  constructor(script: Script, machine: Machine) {
    this.script = script;
    this.machine = machine;
    machine.retention = new Retention();
    machine.watcher = this;
  }

  /** @internal */
  get disposed(): boolean {
    return this.machine.disposed;
  }

  /** `"waiting"` while any task is, and `"failed"` once the top level has failed. */
  get status(): "done" | "waiting" | "failed" {
    if (this.#error) return "failed";
    return this.machine.scheduler?.pending.size ? "waiting" : "done";
  }

  /** The top level's value, once it is done. */
  get result(): Result | undefined {
    return this.#result;
  }

  /** Why it failed. A failure after a Promise has settled is thrown to nobody, but shows here. */
  get error(): ScriptError | undefined {
    return this.#error;
  }

  /** What the last entry spent. */
  get usage(): Usage {
    const { fuel = 0, bytes = 0 } = this.machine.budget ?? {};
    const { limits } = this.machine;
    return { fuel: Math.min(fuel, limits.fuel), allocation: Math.min(bytes, limits.allocation) };
  }

  /** The effects that wait for an answer, oldest first. */
  get requests(): Request[] {
    return [...(this.machine.scheduler?.requests.values() ?? [])].map(({ id, name, args }) => ({
      id,
      name,
      args,
    }));
  }

  /** The present value of an export. */
  get(name: string): unknown {
    const value = this.#exported(name);
    const { machine } = this;
    const { budget } = machine;
    try {
      return machine.enter(() => toHost(value));
    } finally {
      // Looking runs no script code, so `usage` still tells of the entry before.
      machine.budget = budget;
    }
  }

  /** Calls an exported function. An async one gives a Promise. */
  call(name: string, ...args: unknown[]): unknown {
    const callee = this.#exported(name);
    const { machine } = this;
    return machine.enter(
      () => machine.export(callFromHost(callee, args)),
      () => originOf(callee),
    );
  }

  /** Calls an exported function, and waits for its result on one budget. */
  async callAsync(name: string, ...args: unknown[]): Promise<unknown> {
    const callee = this.#exported(name);
    const start = (): Value => callFromHost(callee, args);
    return drive(this.machine, {
      start,
      returns: anything,
      origin: () => originOf(callee),
      whole: false,
      signal: undefined,
    });
  }

  /** Answers a request, and runs on. A value of the wrong type is refused, and the request stays open. */
  answer(id: number, value?: unknown): void {
    const request = this.#request(id);
    this.#settle(request, () => this.machine.tasks.answer(request, value));
  }

  /** Fails a request, and runs on. The script can catch it, as a `Host` error. */
  fail(id: number, error: unknown): void {
    const request = this.#request(id);
    this.#settle(request, () => this.machine.tasks.reject(request.task, error));
  }

  /** Ends the instance. Its tasks are dropped, and the resources that it still owns are disposed of. */
  dispose(): void {
    if (this.disposed) return;
    this.machine.disposed = true;
    const { machine } = this;
    const { budget } = machine;
    const interruption = (): ScriptError =>
      new ScriptError("Interrupted", "the instance was disposed of");
    machine.enter(() => machine.end(interruption));
    if (!this.concluded) this.#error ??= interruption();
    machine.budget = budget;
    machine.programs = undefined;
  }

  /** @internal */
  begin(inputs: unknown): this {
    const { machine, script } = this;
    const start = (): void => {
      this.outcome = script.begin(machine, inputs);
      if (this.#top) this.#top.observed = true;
    };
    machine.enter(start, () => script.resultOrigin(machine));
    if (this.#error) throw this.#error;
    return this;
  }

  /** @internal Notes that the top level, and all that it started, has ended with this result. */
  conclude(result: unknown): void {
    this.#result = result as Result;
    this.concluded = true;
  }

  /** @internal Settles the instance's status, if the top level has come to an end. */
  entryEnded(failure: ScriptError | undefined): void {
    if (this.concluded || this.#error || this.disposed) return;
    const { machine, script } = this;
    const { scheduler } = machine;
    const top = this.#top;
    const waits = scheduler !== undefined && scheduler.pending.size > 0;
    try {
      if (top?.error) throw top.error;
      // While the top level waits, a call or an answer that fails is its own affair.
      if (failure && (!waits || this.outcome === undefined)) throw failure;
      if (waits && !scheduler.moving && scheduler.requests.size === 0) throw scheduler.suspended();
      if (waits) return;
      this.conclude(
        machine.export(top ? top.value : (this.outcome ?? null), script.contract.returns),
      );
    } catch (thrown) {
      const error = machine.surface(thrown, () => script.resultOrigin(machine));
      this.#error = error;
      machine.end(() => error);
    }
  }

  /** The top level's task, if it is async. */
  get #top(): Task | undefined {
    const { chunks, mainIndex } = this.script.program;
    return chunks[mainIndex]?.async && this.outcome instanceof Task ? this.outcome : undefined;
  }

  #settle(request: OpenRequest, work: () => void): void {
    this.machine.enter(work, () => request.task.origin);
    if (this.#error && !this.disposed) throw this.#error;
  }

  #checkAlive(): void {
    if (!this.disposed && !this.#error) return;
    const reason = this.disposed
      ? "this instance has been disposed of"
      : `this instance has failed: ${this.#error?.reason}`;
    throw new ScriptError("Closed", reason, { cause: this.#error, help: "start the script again" });
  }

  #request(id: number): OpenRequest {
    this.#checkAlive();
    const request = this.machine.scheduler?.requests.get(id);
    if (request) return request;
    const open = this.requests.slice(0, 10).map((each) => String(each.id));
    const help = open.length > 0 ? `the open ones are ${listOf(open, "and")}` : "none is open";
    throw new ScriptError(
      "UnknownName",
      `there is no open request with the id ${JSON.stringify(id)}`,
      { help },
    );
  }

  #exported(name: string): Value {
    this.#checkAlive();
    const { exports } = this.script.program.data;
    const found = exports.find((each) => each.name === name);
    const value = found && this.machine.programs?.[0]?.scope.slots[found.slot];
    if (value !== undefined) return value;
    if (found) throw new ScriptError("Uninitialized", `${quote(name)} has no value yet`);
    const help =
      didYouMean(
        String(name),
        exports.map((each) => each.name),
      ) ?? "write export before its declaration";
    throw new ScriptError("UnknownName", `the script does not export ${quote(String(name))}`, {
      help,
    });
  }
}

function originOf(callee: Value): Origin | undefined {
  return callee instanceof Closure ? (callee.routine as Code).origin : undefined;
}
