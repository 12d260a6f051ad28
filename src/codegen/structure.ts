import type { Handler } from "../bytecode/chunk.js";
import { Op, signatureOf } from "../bytecode/opcodes.js";
import type { Site } from "../linker/site.js";

/** A line of generated code, with the instruction that it is for. */
export interface Line {
  readonly text: string;
  readonly site?: Site | undefined;
}

/** What the structure is filled with. */
export interface Writer {
  instruction(site: Site): string;
  /** What comes just before a loop. */
  prelude(loop: Stretch): string;
  /** The body of a `catch (e)`. */
  handler(handler: Handler): string;
}

/** The instructions from `start` up to `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** A loop, a guarded range, or the whole. */
interface Region extends Stretch {
  readonly kind: "loop" | Handler | "whole";
  readonly children: Region[];
}

/** Some whole statements, which a block may yet be put round. */
interface Piece {
  readonly start: number;
  readonly depth: number;
  readonly lines: Lines;
}

type Lines = Line | readonly Lines[];

/** Engines parse nested statements by recursion. */
const DEEPEST = 150;

/** Says that a chunk's flow has no form as JavaScript, so that it must stay interpreted. */
export class Unstructured extends Error {}

export function orNothing<T>(generate: () => T): T | undefined {
  try {
    return generate();
  } catch (thrown) {
    if (thrown instanceof Unstructured) return undefined;
    throw thrown;
  }
}

/**
 * Turns jumps into loops, labelled blocks and `try`, which engines optimise far better than a
 * `switch` in a loop. A jump forwards is a `break` out of a block that ends at its target.
 */
export class Structure {
  /** For each target that is still ahead, the first instruction that jumps to it. */
  private readonly pending = new Map<number, number>();
  private readonly loops: number[] = [];
  private pc = 0;

  constructor(
    private readonly sites: readonly Site[],
    private readonly handlers: readonly Handler[],
    private readonly stretch: Stretch,
    /** Where a frame may come in. The variable `pc` then says where, until it has got there. */
    private readonly entries: readonly number[],
    /** What its labels start with, to keep them apart from those around it. */
    private readonly prefix = "",
  ) {}

  /** The statement that goes to an instruction of the stretch. */
  goto(target: number): string {
    if (target <= this.pc && this.loops.includes(target))
      return `continue ${this.prefix}l${target};`;
    if (!this.pending.has(target)) this.pending.set(target, this.pc);
    return `break ${this.prefix}b${target};`;
  }

  lines(writer: Writer): Line[] {
    const { lines } = this.region(this.regions(), writer);
    if (this.pending.size > 0) throw new Unstructured();
    return ([lines] as Line[]).flat(Number.POSITIVE_INFINITY);
  }

  private regions(): Region {
    const { start, end } = this.stretch;
    const found: Region[] = [];
    for (const site of this.sites.slice(start, end)) {
      if (site.op === Op.Loop)
        found.push({ start: site.target.pc, end: site.pc + 1, kind: "loop", children: [] });
      else if (signatureOf(site.op).jumps && site.target.pc <= site.pc) throw new Unstructured();
    }
    // A handler round the whole of a loop is its caller's, if the loop is all that is generated.
    const inside = (handler: Handler): boolean => handler.end > start && handler.end < end;
    for (const handler of this.handlers.filter(inside))
      found.push({ ...handler, kind: handler, children: [] });
    const whole: Region = { start, end, kind: "whole", children: [] };
    const open = [whole];
    // Of two with one extent, the later in the list is the outer.
    for (const region of found.toReversed().sort((a, b) => a.start - b.start || b.end - a.end)) {
      while (open.length > 1 && (open.at(-1) as Region).end <= region.start) open.pop();
      const parent = open.at(-1) as Region;
      if (region.start < parent.start || region.end > parent.end || open.length > DEEPEST)
        throw new Unstructured();
      parent.children.push(region);
      open.push(region);
    }
    return whole;
  }

  private region(region: Region, writer: Writer): Piece {
    const { start, end, kind, children } = region;
    if (kind === "loop" && this.loops.includes(start)) throw new Unstructured();
    if (kind === "loop") this.loops.push(start);
    const pieces: Piece[] = [{ start, depth: 0, lines: this.dispatch(region) }];
    for (let pc = start, child = 0; pc < end; ) {
      if (pc > start) this.closeBlock(pieces, pc, start);
      this.pc = pc;
      const inner = children[child];
      if (inner?.start === pc) {
        pieces.push(this.region(inner, writer));
        [pc, child] = [inner.end, child + 1];
      } else {
        const site = this.sites[pc] as Site;
        pieces.push({ start: pc++, depth: 0, lines: { text: writer.instruction(site), site } });
      }
    }
    if (kind === "whole") return wrap(pieces, "", "");
    if (kind !== "loop") return wrap(pieces, "try{", `}catch(e){${writer.handler(kind)}}`);
    this.loops.pop();
    return wrap(pieces, `${writer.prelude(region)}${this.prefix}l${start}:for(;;){`, "}");
  }

  /** If anything jumps to `pc`, puts a block round all that has come since the first such jump. */
  private closeBlock(pieces: Piece[], pc: number, regionStart: number): void {
    const source = this.pending.get(pc);
    if (source === undefined) return;
    if (source < regionStart) throw new Unstructured();
    this.pending.delete(pc);
    // The first piece is the dispatch, which has the same start as the one after it.
    const first = source === regionStart ? 0 : pieces.findLastIndex(({ start }) => start <= source);
    pieces.push(wrap(pieces.splice(first), `${this.prefix}b${pc}:{`, "}"));
  }

  /** Sends a frame that is coming in on to its entry, or to the inner region that holds it. */
  private dispatch({ start, end, children }: Region): Lines {
    const cases: string[] = [];
    this.pc = start;
    for (const entry of this.entries) {
      if (entry < start || entry >= end) continue;
      const target =
        children.find((child) => child.start <= entry && entry < child.end)?.start ?? entry;
      if (target > start) cases.push(`case ${entry}:${this.goto(target)}`);
    }
    return cases.length > 0 ? { text: `switch(pc){${cases.join("")}}` } : [];
  }
}

function wrap(pieces: readonly Piece[], open: string, close: string): Piece {
  const depth = 1 + pieces.reduce((deepest, piece) => Math.max(deepest, piece.depth), 0);
  if (depth > DEEPEST) throw new Unstructured();
  return {
    start: (pieces[0] as Piece).start,
    depth,
    lines: [{ text: open }, pieces.map(({ lines }) => lines), { text: close }],
  };
}
