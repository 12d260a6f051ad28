import type { Code } from "../linker/code.js";
import type { Site } from "../linker/site.js";
import type { Bindings } from "./bindings.js";
import { NestedSite, type Spot } from "./nested-site.js";
import type { Tally } from "./tally.js";

/** One function of generated code: what its body shares with those that are inlined into it. */
export class Unit {
  /** The most variables that inlined code has needed at once. */
  variables = 0;
  /** How many instructions have been inlined. */
  inlined = 0;
  /** How many calls deep they go. */
  levels = 0;
  private labels = 0;

  constructor(
    readonly code: Code,
    readonly bindings: Bindings,
    readonly tally: Tally,
  ) {}

  /** A prefix for labels, which no others have. */
  label(): string {
    return `i${this.labels++}`;
  }
}

/** A call that is being written in place. */
export interface Inlining {
  readonly caller: Activation;
  /** Where the call is made. */
  readonly spot: Spot;
  /** The expression for the callee's closure. */
  readonly closure: string;
  /** Of the block that holds the callee's body. */
  readonly label: string;
  /** Whether the first argument is sure to be a struct or a variant. */
  readonly onFields: boolean;
}

/**
 * One function's body within a Unit: the Unit's own, or a callee's. The former has its registers in
 * `r0`…, and all else is in `v0`…, which are given out as a stack.
 */
export class Activation {
  /** How many calls deep it is. */
  readonly level: number;
  readonly closure: string;
  private readonly base: number;
  /** The first `v` that is free. */
  private top: number;
  private readonly spots = new Map<Site, Spot>();

  constructor(
    readonly unit: Unit,
    readonly code: Code,
    readonly inlining?: Inlining,
  ) {
    this.level = inlining ? inlining.caller.level + 1 : 0;
    unit.levels = Math.max(unit.levels, this.level);
    this.closure = inlining?.closure ?? "c";
    this.base = this.top = inlining?.caller.top ?? 0;
    if (inlining) this.reserve(code.registers);
  }

  /** How many variables the generated function needs here. */
  get width(): number {
    return this.unit.code.registers + this.top;
  }

  register(index: number): string {
    return this.inlining ? `v${this.base + index}` : `r${index}`;
  }

  /** Lends so many variables to `write`. */
  borrow(count: number, write: (...names: string[]) => string): string {
    const { top } = this;
    this.reserve(count);
    try {
      return write(...Array.from({ length: count }, (_, i) => `v${top + i}`));
    } finally {
      this.top = top;
    }
  }

  spot(site: Site): Spot {
    if (!this.inlining) return site;
    const spot = this.spots.get(site) ?? new NestedSite(site, this.level, this.inlining.spot);
    this.spots.set(site, spot);
    return spot;
  }

  /** How many times a function is among this one and those that it is inside. */
  occurrences(code: Code): number {
    return Number(code === this.code) + (this.inlining?.caller.occurrences(code) ?? 0);
  }

  private reserve(count: number): void {
    this.top += count;
    this.unit.variables = Math.max(this.unit.variables, this.top);
  }
}
