import type { ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import type { Frame } from "./closure.js";
import { allocate, spend } from "./meter.js";
import { Size, type Value } from "./value.js";

const NO_WAITERS: Task[] = [];

/** A result that may not be there yet: of an async call, `Task.all`, a Promise or an effect. */
export class Task {
  state: "pending" | "done" | "failed" = "pending";
  value: Value = null;
  error: ScriptError | undefined = undefined;
  /** Whether anything has asked for its outcome. A failure that nothing did fails the run. */
  observed = false;
  /** The tasks that wait for this one, in the order in which they began to. */
  waiters: Task[] = NO_WAITERS;
  /** For an async call, where it has got to. */
  frame: Frame | undefined = undefined;
  /** For `Task.all`: what it gathers, and how many of those are still to finish. */
  parts: readonly Value[] | undefined = undefined;
  remaining = 0;
  /** The task whose outcome will be this one's, once an async call has returned it. */
  follows: Task | undefined = undefined;
  /** For a Promise or an effect, the call that made it. */
  origin: Origin | undefined = undefined;
  /** The scheduler's own: its place among the pending tasks, and the entry that last ran it. */
  among: object | undefined = undefined;
  earlier: Task | undefined = undefined;
  later: Task | undefined = undefined;
  entry = -1;

  constructor() {
    spend(16);
    allocate(Size.task);
  }

  addWaiter(waiter: Task): void {
    // Most have just one, and an engine would make room for seventeen.
    if (this.waiters.length === 0) this.waiters = [waiter];
    else this.waiters.push(waiter);
  }

  /** Gives the waiters, and forgets them. */
  takeWaiters(): readonly Task[] {
    const { waiters } = this;
    this.waiters = NO_WAITERS;
    return waiters;
  }
}
