import type { LoopExit } from "../linker/executable.js";
import type { Plan } from "../linker/plan.js";
import type { Site } from "../linker/site.js";
import { toScriptError } from "../protocol/failures.js";
import type { Spans } from "../protocol/session.js";
import { isLimit, type ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import { meter } from "../values/meter.js";
import type { Value } from "../values/value.js";

/** What generated code keeps in `p`: where it is, for its slow paths and its `catch`. */
export type Spot = Site | NestedSite;

/**
 * Stands for a site in code that was written into its caller. That has no frame and no `catch` of
 * its own, so this makes up for both: depth, traces and fuel are the same as after a real call.
 */
export class NestedSite implements Spans {
  constructor(
    private readonly site: Site,
    /** How many calls deep it is, within the generated function. */
    private readonly level: number,
    private readonly caller: Spot,
    /** What an error undergoes on its way from here to the caller. */
    private readonly pass: (thrown: unknown) => unknown = (thrown) => site.unwind(thrown),
  ) {}

  run(x?: unknown, y?: unknown, z?: unknown, w?: unknown): Value | undefined {
    // After a failure, whoever catches it sets the depth.
    meter.depth -= this.level;
    const result = this.site.run(x, y, z, w);
    meter.depth += this.level;
    return result;
  }

  admit(plan: Plan, result: unknown): Value {
    return this.site.admit(plan, result);
  }

  originOf(part: number): Origin | undefined {
    return this.site.originOf(part);
  }

  unwind(thrown: unknown): ScriptError {
    return this.caller.unwind(this.pass(thrown));
  }

  caught(thrown: unknown): ScriptError {
    const error = toScriptError(thrown);
    if (isLimit(error)) throw error;
    return this.unwind(error);
  }

  /** A failure as the interpreter must see it, which knows only the outermost function's sites. */
  static exit(spot: Spot, thrown: unknown): LoopExit {
    return spot instanceof NestedSite
      ? NestedSite.exit(spot.caller, spot.pass(thrown))
      : { thrown, site: spot };
  }
}
