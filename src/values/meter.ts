import { type ErrorCode, type ScriptError, stackless } from "../source/script-error.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";

/** The part of an `AbortSignal` that a run needs. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** The most that is issued at once. It keeps the counters within every engine's small integers. */
const SLICE = 2 ** 29;
const FIRST_TIMED_SLICE = 64;
const LAST_TIMED_SLICE = 2 ** 14;

/**
 * What one entry from the host may spend. Hot code never looks here: it counts down the small
 * integers in `meter`, and comes back for another slice when one runs out.
 */
export class Budget {
  /** Spent so far; while the budget is in force, this includes the slice in `meter`. */
  fuel = 0;
  bytes = 0;
  /** The limit error that ended the run. Once set, every charge throws it again. */
  fatal: ScriptError | undefined = undefined;
  /** When time runs out, on the clock of `performance.now()`. */
  readonly deadline: number | undefined;
  /** The budget that was in force when this one was opened, which pays for all that it spends. */
  private outer: Budget | undefined = undefined;
  private outerDepth = 0;
  private slice = SLICE;
  private lastLook = 0;
  private readonly firstFuel: number;
  private readonly firstBytes: number;
  private readonly depth: number;

  constructor(
    readonly limits: Limits,
    readonly signal: Signal | undefined = undefined,
  ) {
    const timed = limits.timeout !== Number.POSITIVE_INFINITY;
    this.deadline = timed ? performance.now() + limits.timeout : undefined;
    if (timed || signal) this.slice = FIRST_TIMED_SLICE;
    this.firstFuel = Math.min(limits.fuel, this.slice) | 0;
    this.firstBytes = Math.min(limits.allocation, SLICE) | 0;
    this.depth = Math.min(limits.depth, SLICE) | 0;
  }

  /** Puts it in force as if nothing had been spent, where no other budget is. */
  restart(): void {
    meter.budget = this;
    meter.depth = this.depth;
    meter.fuel = this.fuel = this.firstFuel;
    meter.bytes = this.bytes = this.firstBytes;
  }

  /** Puts the budget in force until `close`. */
  open(): void {
    const outer = meter.budget;
    this.outerDepth = meter.depth;
    if (!outer && this.fuel === 0 && this.bytes === 0 && !this.fatal) return this.restart();
    meter.budget = this;
    this.outer = outer;
    outer?.settle(0, 0);
    meter.depth = outer ? Math.min(this.depth, meter.depth) : this.depth;
    this.issue();
  }

  close(): void {
    const { outer } = this;
    if (outer) this.settle(0, 0);
    else {
      this.fuel -= meter.fuel;
      this.bytes -= meter.bytes;
      meter.fuel = meter.bytes = 0;
    }
    meter.budget = outer;
    meter.depth = this.outerDepth;
    if (!outer) return;
    this.outer = undefined;
    outer.issue();
  }

  /** Takes a charge that the slice could not cover. It is also when the clock is looked at. */
  refill(fuel: number, bytes: number): void {
    this.settle(fuel, bytes);
    for (let budget: Budget | undefined = this; budget; budget = budget.outer) {
      const error = budget.fatal ?? budget.check();
      if (!error) continue;
      // What was refused was never taken, so it is not held against the budgets further out.
      this.settle(-fuel, -bytes);
      throw this.end(error, budget);
    }
    this.issue();
  }

  /** Ends the run for good, and every run out to the one whose limit it was. */
  end(error: ScriptError, owner: Budget = this): ScriptError {
    this.settle(0, 0);
    for (let budget: Budget | undefined = this; budget; budget = budget.outer) {
      budget.fatal ??= error;
      if (budget === owner) break;
    }
    this.issue();
    return error;
  }

  /** The error for going too deep. It ends the runs further out if the depth was theirs. */
  overflow(reason = `calls went more than ${this.limits.depth} deep`): ScriptError {
    let owner: Budget = this;
    while (owner.outer && owner.outerDepth <= owner.limits.depth) owner = owner.outer;
    const help = "look for a recursion that never ends, or raise limits.depth";
    return this.fatal ?? this.end(stackless("StackOverflow", reason, { help }), owner);
  }

  /** The error for a run that was aborted or is out of time, if it is. */
  interruption(): ScriptError | undefined {
    const { signal, deadline } = this;
    if (signal?.aborted)
      return stackless("Interrupted", "the run was aborted", { cause: signal.reason });
    if (deadline === undefined) return undefined;
    const now = performance.now();
    if (now >= deadline) {
      return exceeded("Interrupted", `took longer than ${this.limits.timeout} ms`, "timeout");
    }
    // Slow host functions use little fuel, so a slice is sized by the time that the last one took.
    const quick = now - this.lastLook < 1;
    this.slice = quick ? Math.min(this.slice * 2, LAST_TIMED_SLICE) : FIRST_TIMED_SLICE;
    this.lastLook = now;
    return undefined;
  }

  private check(): ScriptError | undefined {
    const { fuel, allocation } = this.limits;
    if (!(this.fuel <= fuel)) return exceeded("OutOfFuel", `used all its ${fuel} fuel`, "fuel");
    if (this.bytes <= allocation) return this.interruption();
    return exceeded("OutOfMemory", `needs more than ${allocation} bytes`, "allocation");
  }

  /** Takes back what is left of the slices, and books a further charge. */
  private settle(fuel: number, bytes: number): void {
    this.book(fuel - meter.fuel, bytes - meter.bytes);
    meter.fuel = 0;
    meter.bytes = 0;
  }

  private issue(): void {
    let fuel = SLICE;
    let bytes = SLICE;
    for (let budget: Budget | undefined = this; budget; budget = budget.outer) {
      fuel = budget.fatal ? -1 : Math.min(fuel, budget.slice, budget.limits.fuel - budget.fuel);
      bytes = Math.min(bytes, budget.limits.allocation - budget.bytes);
    }
    meter.fuel = Math.max(fuel, -1) | 0;
    meter.bytes = Math.max(bytes, -1) | 0;
    this.book(meter.fuel, meter.bytes);
  }

  private book(fuel: number, bytes: number): void {
    for (let budget: Budget | undefined = this; budget; budget = budget.outer) {
      budget.fuel += fuel;
      budget.bytes += bytes;
    }
  }
}

export function exceeded(code: ErrorCode, what: string, limit: keyof Limits): ScriptError {
  const help = `look for work that never ends, or raise limits.${limit}`;
  return stackless(code, `the script ${what}`, { help });
}

/** What is left to spend. One run is in progress at a time, so one meter serves them all. */
export const meter = {
  fuel: 0,
  bytes: 0,
  /** How many more calls may nest. */
  depth: 0,
  /** How far the running operation has gone into data. */
  dataDepth: 0,
  budget: undefined as Budget | undefined,
};

/** Gets a new slice, or throws. For callers that have counted `meter` down below zero. */
export function refill(): void {
  meter.budget?.refill(0, 0);
}

/** Pays for work, before it is done. Outside a run, the host works for free. */
export function spend(fuel: number): void {
  if (fuel <= meter.fuel) meter.fuel = (meter.fuel - fuel) | 0;
  else meter.budget?.refill(Math.ceil(fuel), 0);
}

/** Pays for memory, before it is taken: V8 would abort rather than throw on a huge allocation. */
export function allocate(bytes: number): void {
  if (bytes <= meter.bytes) meter.bytes = (meter.bytes - bytes) | 0;
  else meter.budget?.refill(0, Math.ceil(bytes));
}

export function overflow(reason?: string): ScriptError {
  return (meter.budget ?? new Budget(DEFAULT_LIMITS)).overflow(reason);
}

/** Goes one level further into nested data. `ascend` must follow, however the work there ends. */
export function descend(): void {
  const { depth } = meter.budget?.limits ?? DEFAULT_LIMITS;
  if (meter.dataDepth >= depth) throw overflow(`the data is nested more than ${depth} deep`);
  spend(8);
  meter.dataDepth++;
}

export function ascend(): void {
  meter.dataDepth--;
}

/** Does work one level further into nested data. */
export function deeper<T>(work: () => T): T {
  descend();
  try {
    return work();
  } finally {
    ascend();
  }
}
