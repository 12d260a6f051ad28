import type { Hint } from "../protocol/hint.js";
import type { ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import type { Signal } from "../values/meter.js";
import { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { settling } from "./host-tasks.js";
import type { Machine } from "./machine.js";

/** One `runAsync` or `callAsync`. */
export interface AsyncEntry {
  /** Starts it, and gives its result or a task for that. */
  start(): Value;
  readonly returns: Hint;
  /** Where an error about the result, or with no other place, points. */
  origin(): Origin | undefined;
  /** Whether the instance ends with it. If not, it may wait for requests to be answered. */
  readonly whole: boolean;
  readonly signal: Signal | undefined;
}

/** A timer cannot wait longer than this. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Sees an entry through its waits, on one budget, and settles a Promise with its outcome. */
export function drive(machine: Machine, entry: AsyncEntry): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const { signal, whole, origin } = entry;
    const { tasks } = machine;
    // Inside a run of the same instance there is no entry of its own to open, so it draws on that one.
    if (machine.running) {
      resolve(machine.enter(() => settling(machine.export(entry.start(), entry.returns)), origin));
      return;
    }
    const budget = machine.freshBudget(signal);
    let outcome: Value | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;

    const interrupt = (): void =>
      machine.running
        ? undefined
        : machine.proceed(budget, () => {
            const error = budget.interruption();
            if (error) throw budget.end(error.place(tasks.waitingAt()));
            watchClock();
          });

    function watchClock(): void {
      if (budget.deadline === undefined) return;
      timer = setTimeout(
        interrupt,
        Math.min(budget.deadline - performance.now() + 1, LONGEST_TIMER),
      );
    }

    function stop(error?: ScriptError): void {
      tasks.drivers.delete(budget);
      clearTimeout(timer);
      signal?.removeEventListener("abort", interrupt);
      if (whole) machine.end(error && (() => error));
      else if (error)
        tasks.abort(
          error,
          [...tasks.promised].flatMap(([task, payer]) => (payer === budget ? task : [])),
        );
      if (error) reject(error);
    }

    function check(failure: ScriptError | undefined): void {
      try {
        if (failure) throw failure;
        const task = outcome instanceof Task ? outcome : undefined;
        if (task?.error) throw task.error;
        const waits = whole
          ? tasks.pending.size > 0
          : task?.state === "pending" || [...tasks.promised.values()].includes(budget);
        if (waits && !tasks.moving && (whole || tasks.requests.size === 0)) throw tasks.suspended();
        if (waits) return;
        resolve(settling(machine.export(task ? task.value : (outcome ?? null), entry.returns)));
        stop();
      } catch (thrown) {
        stop(machine.surface(thrown, origin));
      }
    }

    tasks.drivers.set(budget, check);
    signal?.addEventListener("abort", interrupt);
    watchClock();
    const begin = (): void => {
      budget.refill(0, 0);
      outcome = entry.start();
      if (outcome instanceof Task) outcome.observed = true;
    };
    try {
      machine.enter(begin, origin, budget);
    } catch {
      // `check` has had the error.
    }
  });
}
