import { readBy, writtenBy } from "../bytecode/flow.js";
import type { Code } from "../linker/code.js";
import { MOST_REGISTERS } from "./inlining.js";
import { type Stretch, Unstructured } from "./structure.js";

/** Takes the registers that a stretch uses out of the array `R`, and puts them back. */
export class Transfer {
  private readonly used = new Set<number>();

  constructor(
    private readonly code: Code,
    { start, end }: Stretch,
  ) {
    const { used } = this;
    for (const each of code.chunk.instructions.slice(start, end))
      for (const register of [...readBy(each), writtenBy(each) ?? -1]) used.add(register);
    for (const handler of code.chunk.handlers)
      if (handler.end > start && handler.end < end) used.add(handler.register);
    used.delete(-1);
    if (used.size > MOST_REGISTERS) throw new Unstructured();
  }

  get loads(): string[] {
    return [...this.used].map((i) => `r${i}=R[${i}]`);
  }

  /** Those that are live at any of these instructions. */
  live(...pcs: number[]): number[] {
    return [...this.used].filter((i) => pcs.some((pc) => !this.code.isDead(i, pc)));
  }

  /** Only what is live: to keep any other for this, an engine would box it in every pass. */
  spill(...pcs: number[]): string {
    return this.live(...pcs)
      .map((i) => `R[${i}]=r${i};`)
      .join("");
  }
}
