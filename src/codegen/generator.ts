import { readBy, writtenBy } from "../bytecode/flow.js";
import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Executable } from "../linker/executable.js";
import type { Site } from "../linker/site.js";
import { RETURNED } from "../values/closure.js";
import { Bindings } from "./bindings.js";
import { Facts } from "./facts.js";
import { guess } from "./guesses.js";
import { instruction } from "./instructions.js";
import { Operands } from "./operands.js";
import { type Line, type Stretch, Structure, Unstructured } from "./structure.js";

/** JavaScript that is ready to be made into a function of `K`, the table, giving a list of functions. */
export interface Generated {
  readonly lines: readonly Line[];
  readonly table: readonly unknown[];
}

/** Engines do not optimise a function much longer than this, and the interpreter is then as good. */
const MOST_INSTRUCTIONS = 2000;
/** Registers are on the engine's stack here, which must hold a thousand frames. */
const MOST_REGISTERS = 80;

/** Writes the functions of one piece of generated code, which share a table. */
class Generator {
  readonly bindings = new Bindings();

  /** `siblings` are the functions that are generated together, and call each other by name. */
  constructor(private readonly siblings: ReadonlySet<Code>) {}

  /** A function with the signature of `Code.run`. */
  plain(code: Code): Line[] {
    const registers = Array.from({ length: code.registers }, (_, i) => `r${i}`);
    const leave = (o: Operands): string => `${this.exit(code, o)}return ${o.x};`;
    return [
      { text: `function f${code.index}(${["c", ...registers.slice(0, code.arguments)]}){` },
      {
        text: `${this.enter(code)}let ${[`p=${this.bindings.of(code.sites[0])}`, "t", ...registers.slice(code.arguments)]};try{`,
      },
      ...this.body(code, { start: 0, end: code.sites.length }, [], leave),
      { text: "}catch(e){throw p.unwind(e);}}" },
    ];
  }

  /** A function with the signature of `Code.resume`, for an async chunk. */
  resumable(code: Code): Line[] {
    const stretch = { start: 0, end: code.sites.length };
    const { load, spill } = transfers(code, stretch);
    const entries = code.sites.filter(({ op }) => op === Op.Resume).map(({ pc }) => pc);
    const leave = (o: Operands): string =>
      o.site.op === Op.Await
        ? `${o.here};t=${o.x};break out;`
        : `${this.exit(code, o)}frame.pc=${RETURNED};frame.outcome=${o.x};return;`;
    return [
      { text: `function f${code.index}(frame){const c=frame.closure,R=frame.registers;` },
      {
        text: `${this.enter(code)}let ${["pc=frame.pc", `p=${this.bindings.of(code.sites[0])}`, "t", ...load]};try{out:{`,
      },
      ...this.body(code, stretch, entries, leave),
      { text: `}${spill}p.suspend(frame,t);meter.depth=d;}catch(e){throw p.unwind(e);}}` },
    ];
  }

  /** A `CompiledLoop`: it takes over from the interpreter at the loop's head, and hands back at its end. */
  loop(closer: Site): Line[] {
    const { code } = closer;
    const stretch = { start: closer.target.pc, end: closer.pc + 1 };
    const { load, spill } = transfers(code, stretch);
    const leave = (o: Operands): string => `pc=${o.site.pc};break out;`;
    return [
      { text: `function loop(c,R){const d=meter.depth+${code.depth};` },
      { text: `let ${["pc", `p=${this.bindings.of(closer)}`, "t", ...load]};try{out:{` },
      ...this.body(code, stretch, [], leave, true),
      { text: `}}catch(e){pc={thrown:e,site:p};}${spill}return pc;}` },
    ];
  }

  finish(functions: readonly Line[], names: readonly string[]): Generated {
    const lines = [
      { text: `"use strict";${this.bindings.declarations()}` },
      ...functions,
      { text: `return [${names}];` },
    ];
    return { lines, table: this.bindings.table };
  }

  private enter({ depth }: Code): string {
    return `const d=meter.depth;${depth ? "if(d<1)throw overflow();meter.depth=d-1;" : ""}`;
  }

  private exit({ depth }: Code, o: Operands): string {
    return depth ? "meter.depth=d;" : `c.scope.exit=${o.bind(o.site)};`;
  }

  private body(
    code: Code,
    stretch: Stretch,
    entries: readonly number[],
    leave: (o: Operands) => string,
    isLoop = false,
  ): Line[] {
    const { sites, chunk } = code;
    for (const site of sites.slice(stretch.start, stretch.end)) guess(site);
    const structure = new Structure(sites, chunk.handlers, stretch, entries);
    const facts = new Facts(sites, stretch, [
      ...entries,
      ...chunk.handlers.map(({ target }) => target),
    ]);
    const surround = {
      leave,
      goto: (target: number) => structure.goto(target),
      callee: (callee: Code) =>
        this.siblings.has(callee) && !callee.chunk.async
          ? `f${callee.index}`
          : `${this.bindings.of(callee)}.run`,
    };
    return structure.lines({
      // A loop hands an `Await` back to the interpreter, which then runs the `Resume` too.
      instruction: (site) =>
        isLoop && site.op === Op.Resume
          ? ""
          : instruction(new Operands(site, this.bindings, facts), surround),
      handler: ({ register, target }) =>
        `r${register}=p.caught(e);meter.depth=d-${code.depth};${structure.goto(target)}`,
    });
  }
}

/** What takes the registers that a stretch uses out of the array `R`, and what puts them back. */
function transfers({ chunk }: Code, { start, end }: Stretch): { load: string[]; spill: string } {
  const used = new Set<number>();
  for (const each of chunk.instructions.slice(start, end))
    for (const register of [...readBy(each), writtenBy(each) ?? -1]) used.add(register);
  for (const handler of chunk.handlers)
    if (handler.end > start && handler.end < end) used.add(handler.register);
  used.delete(-1);
  if (used.size > MOST_REGISTERS) throw new Unstructured();
  return {
    load: [...used].map((i) => `r${i}=R[${i}]`),
    spill: [...used].map((i) => `R[${i}]=r${i};`).join(""),
  };
}

function orNothing<T>(generate: () => T): T | undefined {
  try {
    return generate();
  } catch (thrown) {
    if (thrown instanceof Unstructured) return undefined;
    throw thrown;
  }
}

/** The program's functions, for what its sites know now. `codes` are those that it could generate. */
export function generateProgram(
  executable: Executable,
): Generated & { readonly codes: readonly Code[] } {
  let codes = executable.codes.filter(
    ({ chunk }) =>
      chunk.instructions.length <= MOST_INSTRUCTIONS && chunk.registers <= MOST_REGISTERS,
  );
  for (;;) {
    const generator = new Generator(new Set(codes));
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
export function generateLoop(closer: Site): Generated | undefined {
  if (closer.pc - closer.target.pc > MOST_INSTRUCTIONS) return undefined;
  const generator = new Generator(new Set());
  return orNothing(() => generator.finish(generator.loop(closer), ["loop"]));
}
