import type { FunctionDeclaration } from "../protocol/declarations.js";
import { toScriptError } from "../protocol/failures.js";
import { type Crossing, type Hint, Misfit } from "../protocol/hint.js";
import { brokenPromise, misfitError } from "../protocol/overload.js";
import { actionOrigin, running, type Tasks } from "../protocol/session.js";
import { Part } from "../source/blame.js";
import { fault, locate } from "../source/fault.js";
import { isLimit, ScriptError } from "../source/script-error.js";
import { allocate, type Budget, meter, spend } from "../values/meter.js";
import type { Task } from "../values/task.js";
import { Size, type Value } from "../values/value.js";
import type { Machine } from "./machine.js";
import { Scheduler } from "./scheduler.js";

/** A call of an effect that waits for the host's answer. */
export interface Request {
  /** Counts up from 1 in each instance, and is the same after a save and a load. */
  readonly id: number;
  readonly name: string;
  readonly args: readonly unknown[];
}

/** @internal */
export interface OpenRequest extends Request {
  readonly effect: FunctionDeclaration;
  readonly task: Task;
}

/** How long scripts may keep the event loop to themselves, in milliseconds. */
const TURN = 10;

/** @internal The tasks that the host settles or waits for: Promises both ways, and effects. */
export class HostTasks extends Scheduler implements Tasks {
  readonly requests = new Map<number, OpenRequest>();
  lastRequestId = 0;
  /** The tasks for the host's Promises, each with the budget that pays when it settles. */
  readonly promised = new Map<Task, Budget>();
  /** The async entries that are under way. Each is asked, after every entry, whether it is done. */
  readonly drivers = new Map<Budget, (error: ScriptError | undefined) => void>();
  private readonly listeners = new Map<Task, (() => void)[]>();
  private readonly requestIds = new Map<Task, number>();
  /** What is waiting for the event loop to turn. */
  private inbox: (() => void)[] | undefined;
  private busy = 0;

  constructor(private readonly machine: Machine) {
    super();
  }

  request(effect: FunctionDeclaration, args: readonly unknown[]): Task {
    spend(16);
    allocate(Size.task);
    const task = this.open();
    task.origin = actionOrigin();
    this.reopen({ id: ++this.lastRequestId, name: effect.name, args, effect, task });
    return task;
  }

  reopen(request: OpenRequest): void {
    this.requests.set(request.id, request);
    this.requestIds.set(request.task, request.id);
  }

  /** Settles a request. A value of the wrong type is refused before anything changes. */
  answer({ effect, task, name }: OpenRequest, host: unknown): void {
    running.spans = { originOf: () => task.origin };
    const value = (effect.answer as Hint).give(host, effect.overload.terms.crossing);
    if (value instanceof Misfit)
      throw misfitError([value], { part: Part.Action, subject: `the answer to ${name}` }).place(
        task.origin,
      );
    this.settle(task, value);
  }

  /** Fails a task with what the host threw. */
  reject(task: Task, thrown: unknown): void {
    const error = toScriptError(thrown);
    locate(error, (part) => (part === Part.Action ? task.origin : undefined));
    if (isLimit(error)) throw error;
    if (task.state === "pending") this.settle(task, null, error);
  }

  fromPromise(promise: PromiseLike<unknown>, hint: Hint, crossing: Crossing): Task {
    const budget = meter.budget as Budget;
    const origin = actionOrigin();
    let task: Task | undefined;
    // What arrives after the end is let in on a budget of its own, only to be disposed of.
    const payer = (): Budget | undefined =>
      this.machine.ended && task?.state !== "pending" ? undefined : budget;
    const arrive = (work: () => Value): void =>
      this.soon(payer, () => {
        if (task) this.promised.delete(task);
        running.spans = { originOf: () => origin };
        try {
          const value = work();
          if (task?.state === "pending") this.settle(task, value);
        } catch (thrown) {
          if (task?.state === "pending") this.reject(task, thrown);
        }
      });
    // Listened to before anything is charged, so that a refusal leaves no rejection unhandled.
    Promise.resolve(promise).then(
      (host) =>
        arrive(() => {
          const value = hint.give(host, crossing);
          if (value instanceof Misfit) throw brokenPromise("the Promise", value);
          return value;
        }),
      (thrown) =>
        arrive(() => {
          throw thrown;
        }),
    );
    spend(32);
    allocate(2 * Size.task);
    task = this.open();
    task.origin = origin;
    this.promised.set(task, budget);
    return task;
  }

  toPromise(task: Task, hint: Hint): Promise<unknown> {
    task.observed = true;
    const promise = new Promise((resolve, reject) => {
      const deliver = (): void => {
        try {
          if (task.error) throw task.error;
          resolve(settling(this.machine.export(task.value, hint)));
        } catch (thrown) {
          reject(this.machine.surface(thrown));
        }
      };
      // Later, in a turn of its own: a result may hold its own task, or another's, to any depth.
      if (task.state !== "pending") this.deliveries.push(deliver);
      else this.listeners.set(task, [...(this.listeners.get(task) ?? []), deliver]);
    });
    // A script must not be able to end the process with a Promise that the host never looks at.
    promise.catch(() => {});
    return promise;
  }

  /** The Promises whose tasks have ended, and whose values are still to be exported. */
  private readonly deliveries: (() => void)[] = [];

  protected override ended(task: Task): void {
    if (this.promised.size > 0) this.promised.delete(task);
    if (this.requestIds.size > 0) {
      this.requests.delete(this.requestIds.get(task) ?? 0);
      this.requestIds.delete(task);
    }
    if (this.listeners.size === 0) return;
    for (const deliver of this.listeners.get(task) ?? []) this.deliveries.push(deliver);
    this.listeners.delete(task);
  }

  /** Settles the Promises of the tasks that have ended. */
  deliver(): void {
    for (const deliver of this.deliveries) deliver();
    this.deliveries.length = 0;
  }

  /** Runs what is ready. An async entry stops now and then, to let the event loop turn. */
  drain(): void {
    const budget = meter.budget as Budget;
    const patient = this.drivers.has(budget);
    let started: number | undefined;
    for (let steps = 1; this.hasReady; steps++) {
      this.runNext();
      if (!patient || steps % 64 !== 0) continue;
      started ??= performance.now();
      if (performance.now() - started < TURN) continue;
      this.busy = Number.POSITIVE_INFINITY;
      this.soon(
        () => budget,
        () => {},
      );
      break;
    }
    this.deliver();
  }

  /** Does `work` as a further part of the entry whose budget pays: now, or after the event loop turns. */
  private soon(payer: () => Budget | undefined, work: () => void): void {
    const proceed = (): void => {
      const started = performance.now();
      this.machine.proceed(payer(), work);
      // The least bit counts, since a coarse clock may show none at all.
      this.busy += Math.max(performance.now() - started, 0.002);
    };
    if (!this.inbox && this.busy < TURN) return proceed();
    if (!this.inbox) {
      const inbox: (() => void)[] = [];
      this.inbox = inbox;
      (globalThis.setImmediate ?? setTimeout)(() => {
        [this.inbox, this.busy] = [undefined, 0];
        for (const each of inbox) each();
      });
    }
    this.inbox.push(proceed);
  }

  /** Whether anything can still happen without the host's answering a request. */
  get moving(): boolean {
    return this.hasReady || this.promised.size > 0;
  }

  /** The error for a run that would have to wait, where it cannot. */
  suspended(): ScriptError {
    const [request] = this.requests.values();
    let [reason, help] = [
      "this waits for a task that can never end",
      "look for tasks that await each other",
    ];
    if (request)
      [reason, help] = [
        `this waits for the effect ${request.name}`,
        "the host must use script.start, and answer its requests",
      ];
    else if (this.moving)
      [reason, help] = [
        "this waits for the host",
        "the host must use runAsync, evalAsync or callAsync",
      ];
    return new ScriptError("Suspended", reason, { origin: this.waitingAt(), help });
  }
}

/** @internal Refuses a value that a Promise would call instead of taking. */
export function settling(host: unknown): unknown {
  if (
    host instanceof Promise ||
    typeof (host as PromiseLike<unknown> | undefined)?.then !== "function"
  )
    return host;
  const help = "rename the field, or put the value inside another";
  throw fault(
    "TypeMismatch",
    Part.Action,
    'a value with a function called "then" cannot settle a Promise',
    { help },
  );
}
