import { ascend, descend, spend } from "./meter.js";
import type { Value } from "./value.js";

/**
 * The containers that an operation is inside, outermost first, so that it can tell a cycle. It is
 * entered and left by hand, and takes no callback: the engine's stack must hold a thousand levels.
 */
export class Trail {
  private readonly firsts: Value[] = [];
  private readonly seconds: Value[] = [];

  /** Goes into a container, or a pair of them. It gives false, and does not, if it is inside already. */
  enter(first: Value, second: Value = null): boolean {
    const { firsts, seconds } = this;
    spend(firsts.length >> 4);
    for (let i = 0; i < firsts.length; i++)
      if (firsts[i] === first && seconds[i] === second) return false;
    descend();
    firsts.push(first);
    seconds.push(second);
    return true;
  }

  leave(): void {
    ascend();
    this.firsts.pop();
    this.seconds.pop();
  }
}
