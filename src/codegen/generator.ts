import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Executable } from "../linker/executable.js";
import type { Site } from "../linker/site.js";
import { RETURNED } from "../values/closure.js";
import { Unit } from "./activation.js";
import { walksArray } from "./arrays.js";
import { Bindings, MOST_PARAMETERS } from "./bindings.js";
import { Bodies, unboxing, wholeOf } from "./bodies.js";
import { guess } from "./guesses.js";
import { Inliner, MOST_REGISTERS } from "./inlining.js";
import type { Operands } from "./operands.js";
import { type Line, orNothing, type Stretch } from "./structure.js";
import { IN_METER, IN_VARIABLE } from "./tally.js";
import { Transfer } from "./transfer.js";

/** JavaScript that is ready to be made into a function of `K`, the table, giving a list of functions. */
export interface Generated {
  readonly lines: readonly Line[];
  readonly table: readonly unknown[];
}

/** Engines do not optimise a function much longer than this, and the interpreter is then as good. */
const MOST_INSTRUCTIONS = 2000;
/** Counting fuel in a variable makes the text half as long again, which a long function cannot afford. */
const MOST_WITH_VARIABLE = 700;
/** How many instructions may be inlined, beyond as many as the program has. */
const INLINING_ALLOWANCE = 2000;

/** Writes the functions of one piece of generated code, which share a table. */
class Generator {
  private readonly bindings = new Bindings();

  constructor(private readonly bodies: Bodies) {}

  /** A function with the signature of `Code.run`. */
  plain(code: Code): Line[] {
    const unit = this.unit(code, wholeOf(code));
    const registers = Array.from({ length: code.registers }, (_, i) => `r${i}`);
    const leave = (o: Operands): string => `${exit(o)}return ${o.x};`;
    const body = this.bodies.own(unit, { stretch: wholeOf(code), leave });
    const params = ["c", ...registers.slice(0, code.arguments)];
    const instead = `${this.bindings.of(code)}.interpret(${params})`;
    const primer = code.loops && !code.chunk.topLevel ? prime(code, body) : "";
    return [
      { text: `function f${code.index}(${params}){${primer}${enter(unit, instead)}` },
      { text: `${declare(unit, code.sites[0], registers.slice(code.arguments))}try{` },
      ...body,
      {
        text: `}catch(e){${unit.tally.rescue}throw p.unwind(e);}}${primer && `var w${code.index};`}`,
      },
    ];
  }

  /** A function with the signature of `Code.resume`, for an async chunk. */
  resumable(code: Code): Line[] {
    const stretch = wholeOf(code);
    const unit = this.unit(code, stretch);
    const { store, rescue } = unit.tally;
    const transfer = new Transfer(code, stretch);
    const entries = code.sites.filter(({ op }) => op === Op.Resume).map(({ pc }) => pc);
    const leave = (o: Operands): string =>
      o.site.op === Op.Await
        ? `p=${o.bind(o.site)};t=${o.x};${transfer.spill(o.site.pc + 1)}break out;`
        : `${exit(o)}frame.pc=${RETURNED};frame.outcome=${o.x};return;`;
    const body = this.bodies.own(unit, { stretch, leave, entries });
    const instead = `${this.bindings.of(code)}.interpretFrame(frame)`;
    const locals = ["c=frame.closure", "R=frame.registers", "pc=frame.pc", ...transfer.loads];
    const suspend = `${store}p.suspend(frame,t);meter.depth=d+${code.depth};`;
    return [
      { text: `function f${code.index}(frame){${enter(unit, instead)}` },
      { text: `${declare(unit, code.sites[0], locals)}try{out:{` },
      ...body,
      { text: `}${suspend}}catch(e){${rescue}throw p.unwind(e);}}` },
    ];
  }

  /**
   * A `CompiledLoop`: it takes over from the interpreter at the loop's head, and hands back at its
   * end. It also hands back after each `stint` of fuel, since what an engine makes of a function
   * that is called again is much better than what it makes of one that is still running.
   */
  loop(closer: Site, stint: number): Line[] {
    const { code } = closer;
    const stretch = { start: closer.target.pc, end: closer.pc + 1 };
    const unit = this.unit(code, stretch);
    const { fuel, store, rescue } = unit.tally;
    const transfer = new Transfer(code, stretch);
    const handBack = (pc: number): string => `{${transfer.spill(pc)}pc=${pc};break out;}`;
    const body = this.bodies.own(unit, {
      stretch,
      leave: ({ site }) => handBack(site.pc),
      divert: (target, plainly) => {
        if (target === stretch.start) return `{if(${fuel}<stop)${handBack(target)}${plainly()}}`;
        return target < stretch.start || target >= stretch.end ? handBack(target) : undefined;
      },
    });
    const around = code.chunk.handlers.filter(
      ({ start, end }) => start < stretch.end && end >= stretch.end,
    );
    const failed = `${rescue}pc=exit(p,e);${transfer.spill(...around.map(({ target }) => target))}`;
    const locals = ["pc", `stop=${fuel}-${stint}`, ...transfer.loads];
    const entry = `const d=meter.depth;if(d<${unit.levels})return ${stretch.start};`;
    return [
      { text: `function loop(c,R){${entry}${declare(unit, closer, locals)}` },
      { text: `${transfer.live(stretch.start).map(unboxing).join("")}try{out:{` },
      ...body,
      { text: `}${store}}catch(e){${failed}}return pc;}` },
    ];
  }

  finish(functions: readonly Line[], names: readonly string[]): Generated {
    const lines = [
      { text: `"use strict";${this.bindings.opening()}` },
      ...functions,
      { text: `return [${names}];})(...K.slice(0,${MOST_PARAMETERS}));` },
    ];
    return { lines, table: this.bindings.table };
  }

  private unit(code: Code, { start, end }: Stretch): Unit {
    const repeats = ({ op, name, list }: Site): boolean =>
      op === Op.Loop || walksArray(name, list.length);
    const worthIt = end - start <= MOST_WITH_VARIABLE && code.sites.slice(start, end).some(repeats);
    return new Unit(code, this.bindings, worthIt ? IN_VARIABLE : IN_METER);
  }
}

/**
 * V8 records no types in a function until that has run for a while, by its length. If the first call
 * is a long one, what came before its loop goes unrecorded, and the optimised code is thrown away at
 * once and is long in coming again. So the first call starts with that much idling.
 */
function prime({ index }: Code, body: readonly Line[]): string {
  const length = body.reduce((sum, { text }) => sum + text.length, 0);
  return `if(!w${index})for(w${index}=1;w${index}<${length >> 2};w${index}++)idle();`;
}

/** Close to the limit on depth, the interpreter does the work `instead`, so no inlined call need check. */
function enter({ code, levels }: Unit, instead: string): string {
  return `const d=meter.depth-${code.depth}|0;if(d<${levels})return ${instead};meter.depth=d;`;
}

function exit(o: Operands): string {
  const note = o.site.code.depth ? "meter.depth=d+1|0;" : `c.scope.exit=${o.bind(o.site)};`;
  return o.activation.unit.tally.store + note;
}

/** A function's variables, which are known once its body has been written. */
function declare({ bindings, tally, variables }: Unit, first: unknown, more: string[]): string {
  const inlined = Array.from({ length: variables }, (_, i) => `v${i}`);
  return `var ${[`p=${bindings.of(first)}`, "t", ...tally.locals, ...more, ...inlined]};`;
}

/**
 * The program's functions, for what its sites know now. `codes` are those that it could generate.
 * Code that is `lasting` will not be generated again, and keeps each function on lines of its own.
 */
export function generateProgram(
  executable: Executable,
  { lasting = false } = {},
): Generated & { readonly codes: readonly Code[] } {
  let codes = executable.codes.filter(
    ({ chunk }) =>
      chunk.instructions.length <= MOST_INSTRUCTIONS && chunk.registers <= MOST_REGISTERS,
  );
  for (const { sites } of codes) for (const site of sites) guess(site);
  const size = codes.reduce((sum, { sites }) => sum + sites.length, INLINING_ALLOWANCE);
  for (;;) {
    const inliner = lasting ? undefined : new Inliner(size);
    const generator = new Generator(new Bodies(new Set(codes), inliner));
    const functions = codes.map((code) =>
      orNothing(() => (code.chunk.async ? generator.resumable(code) : generator.plain(code))),
    );
    if (functions.includes(undefined)) codes = codes.filter((_, i) => functions[i]);
    else
      return {
        ...generator.finish(
          functions.flat() as Line[],
          codes.map(({ index }) => `f${index}`),
        ),
        codes,
      };
  }
}

/** The loop that `closer` closes, as one `CompiledLoop`. */
export function generateLoop(closer: Site, stint: number): Generated | undefined {
  if (closer.pc - closer.target.pc > MOST_INSTRUCTIONS) return undefined;
  for (const site of closer.code.sites.slice(closer.target.pc, closer.pc)) guess(site);
  const generator = new Generator(new Bodies(new Set(), new Inliner(INLINING_ALLOWANCE)));
  return orNothing(() => generator.finish(generator.loop(closer, stint), ["loop"]));
}
