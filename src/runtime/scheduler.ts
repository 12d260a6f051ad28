import { toScriptError } from "../protocol/failures.js";
import { Part } from "../source/blame.js";
import { isLimit, type ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import { type Frame, RETURNED } from "../values/closure.js";
import { meter, spend } from "../values/meter.js";
import { List, payForItems } from "../values/sequences.js";
import { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { PendingTasks } from "./pending-tasks.js";

/** How many tasks that have run may stay at the front of the queue, as empty places. */
const SLACK = 32;

/** Runs an instance's tasks, each in the order in which it became ready. */
export class Scheduler {
  /** The tasks that have not ended, oldest first. */
  readonly pending = new PendingTasks();
  /** The failures that nothing has awaited yet. */
  failures: Task[] = [];
  private ready: (Task | undefined)[] = [];
  private head = 0;
  /** Counts the entries, so that each task can say which last started or resumed it. */
  private entry = 0;

  get hasReady(): boolean {
    return this.head < this.ready.length;
  }

  /** The tasks that are ready to run. An entry that failed may leave some for the next. */
  get queue(): Task[] {
    return this.ready.slice(this.head) as Task[];
  }

  set queue(tasks: Task[]) {
    [this.ready, this.head] = [tasks, 0];
  }

  spawn(frame: Frame): Task {
    const task = new Task();
    task.frame = frame;
    this.step(task);
    // An argument that breaks an annotation is the caller's fault, and fails the call itself.
    if (task.error && !task.error.origin && (task.error.blame?.part ?? 0) >= Part.Right) {
      task.observed = true;
      throw task.error;
    }
    return task;
  }

  all(parts: readonly Value[]): Task {
    const task = this.open();
    task.parts = parts;
    let failure: ScriptError | undefined;
    for (const part of parts) {
      if (!(part instanceof Task)) continue;
      part.observed = true;
      failure ??= part.error;
      if (part.state !== "pending") continue;
      part.addWaiter(task);
      task.remaining++;
    }
    if (failure) this.settle(task, null, failure);
    else if (task.remaining === 0) this.settle(task, gather(parts));
    return task;
  }

  /** A new task that something else will settle. */
  protected open(): Task {
    const task = new Task();
    task.entry = this.entry;
    this.pending.add(task);
    return task;
  }

  /** Runs the next task that is ready. */
  runNext(): void {
    const task = this.ready[this.head] as Task;
    this.ready[this.head++] = undefined;
    if (this.head >= SLACK && 2 * this.head >= this.ready.length) {
      this.ready = this.ready.slice(this.head);
      this.head = 0;
    }
    if (task.state === "pending") this.step(task);
  }

  private step(task: Task): void {
    const frame = task.frame as Frame;
    const { depth } = meter;
    task.entry = this.entry;
    try {
      frame.routine.resume(frame);
    } catch (thrown) {
      const error = toScriptError(thrown);
      meter.depth = depth;
      if (isLimit(error)) throw error;
      this.settle(task, null, error);
      return;
    }
    const { outcome } = frame;
    const waits = outcome instanceof Task && outcome.state === "pending";
    if (outcome instanceof Task) outcome.observed = true;
    if (frame.pc === RETURNED) {
      task.frame = undefined;
      if (!(outcome instanceof Task)) return this.settle(task, outcome);
      if (!waits) return this.settle(task, outcome.value, outcome.error);
      task.follows = outcome;
    }
    this.pending.add(task);
    if (waits) outcome.addWaiter(task);
    else this.ready.push(task);
  }

  /** Ends a task, and with it those that only pass its outcome on. */
  protected settle(first: Task, value: Value, error?: ScriptError): void {
    const ended = [this.end(first, value, error)];
    for (const task of ended) {
      for (const waiter of task.takeWaiters()) {
        if (waiter.state !== "pending") continue;
        if (waiter.frame && !(error && isLimit(error))) this.ready.push(waiter);
        else if (error || !waiter.parts) ended.push(this.end(waiter, task.value, error));
        else if (--waiter.remaining === 0) ended.push(this.end(waiter, gather(waiter.parts)));
      }
    }
    for (const task of ended) this.ended(task);
  }

  private end(task: Task, value: Value, error?: ScriptError): Task {
    task.state = error ? "failed" : "done";
    task.value = value;
    task.error = error;
    task.frame = task.parts = task.follows = undefined;
    this.pending.delete(task);
    if (error && !task.observed && !isLimit(error)) this.failures.push(task);
    return task;
  }

  /** Is told of each task that ends. */
  protected ended(_task: Task): void {}

  /** After a limit no script code runs, so all that the entry had under way fails with it. */
  abort(error: ScriptError, tasks: Iterable<Task> = this.underWay()): void {
    const doomed = [...tasks];
    for (const task of doomed) task.observed = true;
    for (const task of doomed) if (task.state === "pending") this.settle(task, null, error);
    [this.ready, this.head] = [[], 0];
  }

  private underWay(): Task[] {
    return [...[...this.pending].filter(({ entry }) => entry === this.entry), ...this.queue];
  }

  /** Marks the end of an entry. */
  rest(): void {
    this.entry++;
  }

  /** The error of a task that nothing awaited, once no task is left that still could. */
  unawaited(): ScriptError | undefined {
    if (this.pending.size > 0 || this.failures.length === 0) return undefined;
    const failure = this.failures.find(({ observed }) => !observed);
    this.failures = [];
    return failure?.error;
  }

  /** The `await` at which things are held up, or failing that, the call whose task is pending. */
  waitingAt(): Origin | undefined {
    const tasks = [...this.pending];
    const frames = tasks.flatMap(({ frame }) => frame ?? []);
    const frame =
      frames.find(({ outcome }) => outcome instanceof Task && outcome.origin) ?? frames[0];
    return frame?.routine.originAt(frame.pc) ?? tasks.find(({ origin }) => origin)?.origin;
  }
}

function gather(parts: readonly Value[]): List {
  spend(parts.length);
  payForItems(parts.length);
  return new List(parts.map((part) => (part instanceof Task ? part.value : part)));
}
