import { writtenBy } from "../bytecode/flow.js";
import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Site } from "../linker/site.js";
import { Activation, type Unit } from "./activation.js";
import { Facts } from "./facts.js";
import type { Inliner } from "./inlining.js";
import { instruction } from "./instructions.js";
import { type Invocation, Operands, type Surround } from "./operands.js";
import { type Line, orNothing, type Stretch, Structure } from "./structure.js";

/** How the forms of a function differ. */
export interface Form {
  readonly stretch: Stretch;
  readonly leave: Surround["leave"];
  /** The statement for a jump, if that is not just what `plainly` gives. */
  readonly divert?: (target: number, plainly: () => string) => string | undefined;
  /** Where a frame may come in. */
  readonly entries?: readonly number[];
}

export const wholeOf = ({ sites }: Code): Stretch => ({ start: 0, end: sites.length });

/** Changes nothing, but shows an engine that a register holds a number, so that a loop need not box it. */
export const unboxing = (register: number): string =>
  `r${register}=typeof r${register}==="number"?+r${register}:same(r${register});`;

/** Writes the bodies of functions, and of the calls in them that are inlined. */
export class Bodies {
  constructor(
    /** The functions that are generated together, and call each other by name. */
    private readonly siblings: ReadonlySet<Code>,
    /** Absent for code that will not be generated again. */
    private readonly inliner: Inliner | undefined,
  ) {}

  /** A generated function's own instructions. */
  own(unit: Unit, form: Form): Line[] {
    return this.lines(new Activation(unit, unit.code), form);
  }

  private lines(activation: Activation, { stretch, leave, divert, entries = [] }: Form): Line[] {
    const { sites, chunk } = activation.code;
    const { inlining } = activation;
    const { rescue, load } = activation.unit.tally;
    const structure = new Structure(sites, chunk.handlers, stretch, entries, inlining?.label);
    const fresh = [...entries, ...chunk.handlers.map(({ target }) => target)];
    const goto = (target: number): string =>
      divert?.(target, () => structure.goto(target)) ?? structure.goto(target);
    const surround: Surround = {
      activation,
      facts: new Facts(sites, stretch, fresh, inlining?.onFields),
      learns: this.inliner !== undefined,
      goto,
      leave,
      invoke: (o, invocation) => this.inline(o, invocation) ?? this.call(o, invocation),
    };
    return structure.lines({
      // A loop hands an `Await` back to the interpreter, which then runs the `Resume` too.
      instruction: (site) =>
        site.op === Op.Resume && entries.length === 0
          ? ""
          : withOwnCaches(instruction(new Operands(site, surround))),
      prelude: (loop) => accumulators(sites, loop).map(unboxing).join(""),
      handler: ({ register, target }) =>
        `${rescue}r${register}=p.caught(e);${load}meter.depth=d;${goto(target)}`,
    });
  }

  private call(o: Operands, { code, closure, args, out, spot }: Invocation): string {
    const named = this.siblings.has(code) && !code.chunk.async;
    const callee = named ? `f${code.index}` : `${o.bind(code)}.run`;
    return o.calling(`${out}=${callee}(${[closure, ...args]});`, spot);
  }

  private inline(o: Operands, invocation: Invocation): string | undefined {
    const { code, closure, args, out, spot = o.spot, onFields = false } = invocation;
    const { activation: caller } = o;
    if (!this.inliner?.admits(caller, o.site, code)) return undefined;
    const label = caller.unit.label();
    const leave = ({ x }: Operands): string => `{${out}=${x};break ${label};}`;
    return orNothing(() =>
      caller.borrow(1, (held) => {
        const callee = new Activation(caller.unit, code, {
          caller,
          spot,
          closure: held,
          label,
          onFields,
        });
        const passed = Array.from(
          { length: code.arguments },
          (_, i) => `${callee.register(i)}=${args[i]};`,
        );
        const body = this.lines(callee, { stretch: wholeOf(code), leave });
        return `${held}=${closure};${passed.join("")}${label}:{${body.map(({ text }) => text).join("")}}`;
      }),
    );
  }
}

/**
 * V8 gives every `r1.items` in a function one inline cache, but a register holds many unrelated
 * things in turn. Only a plain variable is treated so, and `(0,r1)` is not one.
 */
const withOwnCaches = (text: string): string => text.replace(/\b([rv]\d+|t)(?=\??\.)/g, "(0,$1)");

/**
 * The registers that a loop adds to, as in `total += x`. An engine that enters an outer loop part way
 * knows nothing of them.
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
