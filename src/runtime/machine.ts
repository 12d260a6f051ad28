import type { Code } from "../linker/code.js";
import { anything, toHost } from "../protocol/boundary.js";
import { debug } from "../protocol/display.js";
import { payloadOf, toScriptError } from "../protocol/failures.js";
import { type Hint, Misfit } from "../protocol/hint.js";
import { misfitError } from "../protocol/overload.js";
import type { Prototype } from "../protocol/prototype.js";
import type { Realm } from "../protocol/realm.js";
import { dispose, type Leak, type Resources, warnOfDisposal } from "../protocol/resources.js";
import { running, type Session, type Spans } from "../protocol/session.js";
import { typeName } from "../protocol/type-of.js";
import { Part } from "../source/blame.js";
import { ensureStack } from "../source/call-stack.js";
import { locate, reblame } from "../source/fault.js";
import { isLimit, type ScriptError } from "../source/script-error.js";
import { Origin } from "../source/source.js";
import type { Closure } from "../values/closure.js";
import type { Limits } from "../values/limits.js";
import { Budget, exceeded, meter, refill, type Signal } from "../values/meter.js";
import { isText, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { ErrorValue } from "../values/wrappers.js";
import { HostTasks } from "./host-tasks.js";
import { nextRandom, type RandomState, seeded } from "./random.js";
import { visitResult } from "./result-reach.js";
import type { Retention } from "./retention.js";

/** What a Runtime gives each of its instances. */
export interface Settings {
  readonly realm: Realm;
  readonly limits: Limits;
  readonly print: (line: string) => void;
  readonly seed: number | undefined;
  readonly onLeak: (leak: Leak) => void;
  /** Whether a run must give the same results, for the same fuel, in every process. */
  readonly repeatable?: boolean;
}

/** Where an error points if nothing else has given it a place. */
export type Fallback = (machine: Machine) => Origin | undefined;

/** Says that a script is running, before any of its operations has said where. */
export const SOMEWHERE: Spans = { originOf: () => undefined };
const LONGEST_REASON = 1000;

/** The state of one instance, and the way in from the host. It is small until it is used. */
export class Machine implements Session {
  readonly realm: Realm;
  resources: Resources | undefined = undefined;
  /** The top level of each program that runs in it. All its variables hang from these. */
  programs: readonly Closure[] | undefined = undefined;
  randomState: RandomState | undefined = undefined;
  scheduler: HostTasks | undefined = undefined;
  /** Present if the instance lives on between entries. */
  retention: Retention | undefined = undefined;
  /** The budget of the present entry, or of the last. */
  budget: Budget | undefined = undefined;
  /** Is told how each entry ended, while that is still in force. */
  watcher: { entryEnded(error: ScriptError | undefined): void } | undefined = undefined;
  /** Whether the instance is over, so that it disposes of whatever it still comes to own. */
  ended = false;
  disposed = false;
  lent = false;
  /** How many entries are under way, one inside another. */
  entries = 0;
  /** What the budget had allocated when the present entry began. */
  private bytesBefore = 0;

  constructor(
    readonly settings: Settings,
    readonly limits: Limits,
  ) {
    this.realm = settings.realm;
  }

  get tasks(): HostTasks {
    this.scheduler ??= new HostTasks(this);
    return this.scheduler;
  }

  get running(): boolean {
    return this.entries > 0;
  }

  /** Whether nothing has happened in it that a later run could notice. */
  get pristine(): boolean {
    return !this.scheduler && !this.resources && !this.randomState && !this.lent;
  }

  print(line: string): void {
    const { print } = this.settings;
    print(line);
  }

  random(): number {
    this.randomState ??= seeded(this.settings.seed ?? Math.random());
    return nextRandom(this.randomState);
  }

  scriptType(identifier: string): Prototype | undefined {
    for (const { routine, scope } of this.programs?.toReversed() ?? []) {
      const layout = (routine as Code).executable.program.layouts.find(
        (each) => each.slot >= 0 && each.identifier === identifier,
      );
      if (layout) return scope.slots[layout.slot] as Prototype | undefined;
    }
    return undefined;
  }

  freshBudget(signal?: Signal): Budget {
    return new Budget(this.retention ? this.retention.limitsFor(this.limits) : this.limits, signal);
  }

  /** `continuing` is the budget of an entry that had to wait. Otherwise the entry gets a fresh one. */
  enter<T>(work: () => T, fallback?: Fallback, continuing?: Budget): T {
    if (this.entries > 0) return this.reenter(work, fallback);
    const { session, spans } = running;
    const budget = continuing ?? this.freshBudget();
    this.budget = budget;
    this.entries = 1;
    this.bytesBefore = budget.bytes;
    budget.open();
    running.session = this;
    running.spans = SOMEWHERE;
    let failure: ScriptError | undefined;
    try {
      const result = work();
      this.finish();
      return result;
    } catch (thrown) {
      failure = this.recover(thrown, fallback, spans !== undefined && !fallback);
      throw failure;
    } finally {
      if (this.watcher || this.scheduler || this.resources) this.leave(failure);
      budget.close();
      running.session = session;
      running.spans = spans;
      this.entries = 0;
    }
  }

  /** An entry inside another of the same instance, on whose budget it draws. */
  private reenter<T>(work: () => T, fallback: Fallback | undefined): T {
    const { session, spans, part } = running;
    const { depth } = meter;
    this.entries++;
    running.session = this;
    running.spans = SOMEWHERE;
    try {
      if (meter.fuel < 0) refill();
      return work();
    } catch (thrown) {
      throw this.surface(thrown, fallback, true);
    } finally {
      meter.depth = depth;
      Object.assign(running, { session, spans, part });
      this.entries--;
    }
  }

  /** Goes on after a wait. No caller is there to throw to, so only the watcher and the drivers hear of a failure. */
  proceed(budget: Budget | undefined, work: () => void): void {
    try {
      this.enter(work, () => this.scheduler?.waitingAt(), budget);
    } catch {
      // `leave` has told them.
    }
  }

  /** Runs what the entry has made ready, and checks what it leaves behind. */
  finish(): void {
    this.scheduler?.drain();
    const failure = this.scheduler?.unawaited();
    if (failure) throw failure;
    if (this.keepsTooMuch()) {
      throw (this.budget as Budget).end(
        exceeded("OutOfMemory", `keeps more than ${this.limits.retained} bytes`, "retained"),
      );
    }
    if (meter.fuel < 0) refill();
  }

  private keepsTooMuch(): boolean {
    if (!this.retention || this.ended) return false;
    const bytes = (this.budget as Budget).bytes - meter.bytes - this.bytesBefore;
    const roots = (): unknown[] => [
      ...(this.programs ?? []).map(({ scope }) => scope),
      ...(this.scheduler?.pending ?? []),
    ];
    return !this.retention.allows(bytes, this.limits.retained, roots);
  }

  recover(thrown: unknown, fallback: Fallback | undefined, inScript: boolean): ScriptError {
    const error = this.surface(thrown, fallback, inScript);
    if (isLimit(error)) this.scheduler?.abort(error);
    // What a failed entry leaves behind counts too, or failing would be a way to grow.
    this.keepsTooMuch();
    return error;
  }

  leave(failure: ScriptError | undefined): void {
    this.watcher?.entryEnded(failure);
    const { scheduler } = this;
    for (const [budget, check] of scheduler?.drivers ?? [])
      check(budget === this.budget ? failure : undefined);
    scheduler?.deliver();
    scheduler?.rest();
    // A function that the host kept may be waiting, with a resource in hand.
    if (this.ended && !scheduler?.pending.size) this.disposeOwned();
  }

  /** A result, for the host. The resources that it can reach become the host's. */
  export(value: Value, hint: Hint = anything): unknown {
    if (hint === anything && typeof value !== "object") return value;
    const host = hint.take(value);
    if (host instanceof Misfit)
      throw misfitError([host], { part: Part.Action, subject: host.path && "result" });
    if (this.resources) this.handOver(value, hint);
    return host;
  }

  handOver(result: Value, hint: Hint): void {
    const owned = this.resources?.owned;
    // An instance that lives on is still in charge of its top-level variables.
    if (owned?.size) visitResult(result, hint, !this.retention, (object) => owned.delete(object));
  }

  /** Makes whatever was thrown fit to show the host. An error that a script's call is around gets that call's span. */
  surface(thrown: unknown, fallback?: Fallback, inScript = false): ScriptError {
    let error = toScriptError(thrown);
    try {
      this.describeThrown(error);
    } catch (failure) {
      if (isLimit(toScriptError(failure))) error = toScriptError(failure);
    }
    if (inScript) reblame(error, Part.Action);
    else {
      const origin = error.trace[0]?.origin ?? fallback?.(this);
      locate(error, (part) => (part === Part.Action ? origin : undefined));
      ensureStack(error, this.enter);
    }
    return error;
  }

  private describeThrown(error: ScriptError): void {
    const value = error.value === undefined ? payloadOf(error, this) : undefined;
    if (value === undefined) return;
    const say = (reason: string): void => {
      error.reason =
        reason.length > LONGEST_REASON ? `${reason.slice(0, LONGEST_REASON)}…` : reason;
      error.place(error.origin);
    };
    say(`${typeName(value)} was thrown`);
    error.value = toHost(value);
    if (value instanceof ErrorValue && value.fault) error.cause = value.fault;
    say(
      value instanceof ErrorValue
        ? value.message || "Error"
        : isText(value)
          ? read(value)
          : debug(value),
    );
  }

  /** Ends the instance: its tasks fail with `error`, and what it still owns is disposed of. */
  end(error?: () => ScriptError): void {
    this.ended = true;
    const { scheduler } = this;
    if (error && scheduler && scheduler.pending.size > 0)
      scheduler.abort(error(), scheduler.pending);
  }

  /** Ends a run that has failed, so that no task of it goes on when its Promise settles. */
  abandon(thrown: unknown): ScriptError {
    const error = toScriptError(thrown);
    this.end(() => error);
    return error;
  }

  private disposeOwned(): void {
    const { resources } = this;
    for (const [resource, { type, origin = Origin.here() }] of [
      ...(resources?.owned ?? []),
    ].reverse()) {
      resources?.owned.delete(resource);
      resources?.closed.set(resource, undefined);
      for (const step of [
        () => dispose(resource, type, origin),
        () => this.settings.onLeak({ type, origin }),
      ]) {
        try {
          step();
        } catch (thrown) {
          // The others must still be disposed of, and the run's own outcome must not be lost.
          warnOfDisposal(type, origin, thrown);
        }
      }
    }
  }
}
