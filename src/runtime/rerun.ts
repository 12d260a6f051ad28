import type { Code } from "../linker/code.js";
import { anything } from "../protocol/boundary.js";
import type { Hint } from "../protocol/hint.js";
import { running } from "../protocol/session.js";
import { ensureStack } from "../source/call-stack.js";
import type { ScriptError } from "../source/script-error.js";
import type { Closure } from "../values/closure.js";
import { Budget, meter } from "../values/meter.js";
import type { Value } from "../values/value.js";
import type { Inputs } from "./inputs.js";
import { type Fallback, Machine, type Settings, SOMEWHERE } from "./machine.js";

/** What is common to every run of one script. */
export interface Course {
  readonly main: Code;
  readonly inputs: Inputs;
  readonly returns: Hint;
  /** Gives the host the top level's value. */
  result(machine: Machine, value: Value): unknown;
  readonly origin: Fallback;
}

/**
 * A script with no functions cannot let its variables outlive a run. So one machine, with one set of
 * them and one budget, serves run after run. A one-line rule takes less time than making any of
 * those, or than the general `Machine.enter`, of which this is the outermost case written out.
 */
export class Rerun {
  private readonly machine: Machine;
  private readonly budget: Budget;
  private readonly top: Closure;
  private readonly slots: (Value | undefined)[];

  constructor(
    settings: Settings,
    private readonly course: Course,
  ) {
    this.slots = course.inputs.blank();
    this.top = course.main.executable.instantiate(this.slots);
    this.machine = new Machine(settings, settings.limits);
    this.machine.programs = [this.top];
    this.machine.ended = true;
    this.budget = this.machine.budget = new Budget(settings.limits);
  }

  get pristine(): boolean {
    return this.machine.pristine && !this.budget.fatal;
  }

  /** No other run may be in progress. */
  run(inputs: object): unknown {
    const { machine, course, slots, top } = this;
    this.budget.restart();
    machine.entries = 1;
    running.session = machine;
    running.spans = SOMEWHERE;
    try {
      course.inputs.fill(slots, inputs);
      const value = course.main.run(top);
      const plain = typeof value !== "object" && course.returns === anything && meter.fuel >= 0;
      return plain && !machine.scheduler && !machine.resources ? value : this.conclude(value);
    } catch (thrown) {
      throw this.fail(thrown);
    } finally {
      for (let i = 0; i < slots.length; i++) slots[i] = undefined;
      top.scope.exit = meter.budget = running.spans = undefined;
      running.session = undefined as never;
      meter.fuel = meter.bytes = meter.depth = machine.entries = 0;
    }
  }

  private conclude(value: Value): unknown {
    const { machine } = this;
    const result = this.course.result(machine, value);
    machine.finish();
    if (machine.scheduler || machine.resources) machine.leave(undefined);
    return result;
  }

  private fail(thrown: unknown): ScriptError {
    const { machine } = this;
    const failure = machine.recover(machine.abandon(thrown), this.course.origin, false);
    ensureStack(failure, this.run);
    machine.leave(failure);
    return failure;
  }
}
