import { readBy, writtenBy } from "../bytecode/flow.js";
import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Executable } from "../linker/executable.js";
import type { Site } from "../linker/site.js";
import { RETURNED } from "../values/closure.js";
import { Bindings, MOST_PARAMETERS } from "./bindings.js";
import { Facts } from "./facts.js";
import { guess } from "./guesses.js";
import { instruction } from "./instructions.js";
import { Operands } from "./operands.js";
import { canSpeculate, SpeculativeOperands } from "./speculation.js";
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
    const registers = registersOf(code);
    const speculates = canSpeculate(code);
    const leave = (o: Operands): string => `${this.exit(code, o)}return ${o.x};`;
    const locals = [
      `p=${this.bindings.of(code.sites[0])}`,
      "t",
      ...registers.slice(code.arguments),
    ];
    return [
      ...(speculates ? this.speculative(code) : []),
      {
        text: `function ${speculates ? "g" : "f"}${code.index}(${["c", ...registers.slice(0, code.arguments)]}){`,
      },
      { text: `${this.enter(code)}var ${locals};try{` },
      ...this.body(code, wholeOf(code), { leave }),
      { text: "}catch(e){throw p.unwind(e);}}" },
    ];
  }

  /** The form of a function that has only fast paths. On a miss it calls the full one, `g`. */
  private speculative(code: Code): Line[] {
    const args = registersOf(code)
      .slice(0, code.arguments)
      .map((_, i) => `a${i}`);
    const locals = registersOf(code).map((name, i) => (args[i] ? `${name}=${args[i]}` : name));
    const counters = code.sites.some(({ op }) => allocates(op)) ? ["fuel", "bytes"] : ["fuel"];
    const short = counters.map((name) => `${name}<0||`).join("");
    const commit = counters.map((name) => `meter.${name}=${name};`).join("");
    const leave = (o: Operands): string =>
      `if(${short}meter.depth<1)break miss;${commit}return ${o.x};`;
    return [
      { text: `function f${code.index}(${["c", ...args]}){` },
      {
        text: `var ${["t", ...counters.map((name) => `${name}=meter.${name}`), ...locals]};miss:{`,
      },
      ...this.body(code, wholeOf(code), { leave, speculative: true }),
      { text: `}return g${code.index}(${["c", ...args]});}` },
    ];
  }

  /** A function with the signature of `Code.resume`, for an async chunk. */
  resumable(code: Code): Line[] {
    const stretch = wholeOf(code);
    const { load, spill } = transfers(code, stretch);
    const entries = code.sites.filter(({ op }) => op === Op.Resume).map(({ pc }) => pc);
    const leave = (o: Operands): string =>
      o.site.op === Op.Await
        ? `${o.here};t=${o.x};break out;`
        : `${this.exit(code, o)}frame.pc=${RETURNED};frame.outcome=${o.x};return;`;
    return [
      { text: `function f${code.index}(frame){const c=frame.closure,R=frame.registers;` },
      {
        text: `${this.enter(code)}var ${["pc=frame.pc", `p=${this.bindings.of(code.sites[0])}`, "t", ...load]};try{out:{`,
      },
      ...this.body(code, stretch, { leave, entries }),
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
      { text: `var ${["pc", `p=${this.bindings.of(closer)}`, "t", ...load]};try{out:{` },
      ...this.body(code, stretch, { leave }),
      { text: `}}catch(e){pc={thrown:e,site:p};}${spill}return pc;}` },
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

  private enter({ depth }: Code): string {
    return `const d=meter.depth;${depth ? "if(d<1)throw overflow();meter.depth=d-1;" : ""}`;
  }

  private exit({ depth }: Code, o: Operands): string {
    return depth ? "meter.depth=d;" : `c.scope.exit=${o.bind(o.site)};`;
  }

  private body(
    code: Code,
    stretch: Stretch,
    { leave, entries = [], speculative = false }: Form,
  ): Line[] {
    const { sites, chunk } = code;
    const structure = new Structure(sites, chunk.handlers, stretch, entries);
    const fresh = [...entries, ...chunk.handlers.map(({ target }) => target)];
    const facts = new Facts(sites, stretch, fresh, speculative);
    const goto = (target: number): string => structure.goto(target);
    const callee = (other: Code): string =>
      this.siblings.has(other) && !other.chunk.async
        ? `f${other.index}`
        : `${this.bindings.of(other)}.run`;
    return structure.lines({
      instruction: (site) => {
        // A loop hands an `Await` back to the interpreter, which then runs the `Resume` too.
        if (site.op === Op.Resume && entries.length === 0) return "";
        const operands = new (speculative ? SpeculativeOperands : Operands)(
          site,
          this.bindings,
          facts,
          goto,
        );
        return instruction(operands, { leave, callee });
      },
      prelude: (loop) =>
        accumulators(sites, loop)
          .map((r) => `r${r}=typeof r${r}==="number"?+r${r}:same(r${r});`)
          .join(""),
      handler: ({ register, target }) =>
        `r${register}=p.caught(e);meter.depth=d-${code.depth};${goto(target)}`,
    });
  }
}

/** How the forms of a function differ. */
interface Form {
  leave(o: Operands): string;
  readonly entries?: readonly number[];
  readonly speculative?: boolean;
}

const wholeOf = ({ sites }: Code): Stretch => ({ start: 0, end: sites.length });
const registersOf = ({ registers }: Code): string[] =>
  Array.from({ length: registers }, (_, i) => `r${i}`);
const allocates = (op: Op): boolean =>
  [Op.NewArray, Op.NewTuple, Op.NewRecord, Op.NewCase, Op.Closure].includes(op);

/**
 * The registers that a loop adds to, as in `total += x`. An engine that enters an outer loop part way
 * knows nothing of them, and would box each float; showing it a number before the loop spares that.
 */
function accumulators(sites: readonly Site[], { start, end }: Stretch): number[] {
  const written = new Set<number>();
  const found: number[] = [];
  for (const { op, out, x, plans, seen, instruction } of sites.slice(start, end)) {
    const numeric = op >= Op.Add && op <= Op.Div && plans.length === 0 && seen === 0;
    if (numeric && out === x && !written.has(out)) found.push(out);
    written.add(writtenBy(instruction) ?? -1);
  }
  return found;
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
  for (const { sites } of codes) for (const site of sites) guess(site);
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
  for (const site of closer.code.sites.slice(closer.target.pc, closer.pc)) guess(site);
  const generator = new Generator(new Set());
  return orNothing(() => generator.finish(generator.loop(closer), ["loop"]));
}
