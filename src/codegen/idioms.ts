import { readBy, writtenBy } from "../bytecode/flow.js";
import { Op } from "../bytecode/opcodes.js";
import type { Executable } from "../linker/executable.js";
import type { Site } from "../linker/site.js";
import type { Layout } from "../protocol/script-type.js";

/** What the instructions around a site show about it. */

/** How far ahead a look goes. */
const HORIZON = 16;

const TAKES_NO_NUMBER: ReadonlySet<Op> = new Set([
  ...[Op.Get, Op.GetOptional, Op.Set, Op.Index, Op.SetIndex, Op.Iterate, Op.FindField],
  ...[Op.Call, Op.CallMethod, Op.Probe, Op.IsCase, Op.IsTuple, Op.IsArray, Op.NewCase],
  ...[Op.JumpIfFalse, Op.JumpIfTrue, Op.SkipAnd, Op.SkipOr, Op.Not],
]);

/** Whether its result may well be a Number, going by the first use that is made of it. */
export function mayGiveNumber({ code, pc, out }: Site): boolean {
  const ahead = code.sites.slice(pc + 1, pc + HORIZON);
  const use = ahead.find(({ instruction }) => readBy(instruction).includes(out));
  if (!use) return true;
  const withNull = use.y < 0 && code.executable.constants[~use.y] === null;
  return !withNull && !(use.x === out && TAKES_NO_NUMBER.has(use.op));
}

/**
 * Whether the counter of the loop that starts here can be stepped at the end of each pass, as
 * engines like it. An `await` would show the counter to the interpreter, which steps it at once.
 */
export function stepsLate(head: Site): boolean {
  const { op, code, pc, target } = head;
  const closer = code.sites[target.pc - 1];
  if (op !== Op.CountNext || closer?.op !== Op.Loop || closer.target !== head) return false;
  return code.sites.slice(pc, target.pc).every((inner) => inner.op !== Op.Await);
}

const typeSlots = new WeakMap<Executable, ReadonlyMap<number, Layout | undefined>>();

/** For each slot that the program writes, the struct or enum that is all it ever puts there. */
function typesBySlot(executable: Executable): ReadonlyMap<number, Layout | undefined> {
  const known = typeSlots.get(executable);
  if (known) return known;
  const types = new Map<number, Layout | undefined>();
  for (const { instructions } of executable.program.chunks) {
    instructions.forEach(({ op, args: [slot = 0, value] }, pc) => {
      if (op !== Op.InitSlot && op !== Op.StoreSlot) return;
      const maker = instructions[pc - 1];
      const made = maker?.op === Op.NewType && writtenBy(maker) === value && !types.has(slot);
      const declared = executable.program.layouts[maker?.args[1] ?? -1]?.slot === slot;
      types.set(slot, made && declared ? executable.layouts[maker.args[1] as number] : undefined);
    });
  }
  typeSlots.set(executable, types);
  return types;
}

/**
 * The layout of the type that a `LoadSlot` gives, if only the next instruction wants it, and just to
 * test a value. That test can go by the value's shape, and the type need not be loaded at all.
 */
export function testedLayout(load: Site | undefined): Layout | undefined {
  if (load?.op !== Op.LoadSlot) return undefined;
  const { code, next, out } = load;
  const layout = typesBySlot(code.executable).get(load.n);
  if (!layout || next.x === out || code.isLabel(next.pc)) return undefined;
  // A `Check` has no name, and neither has a struct's one case.
  const shape = layout.cases.get(next.name);
  const tests =
    next.op === Op.IsCase
      ? next.y === out && (next.n < 0 || next.n === shape?.names.length)
      : next.op === Op.Check && next.list.length === 1 && next.list[0] === out;
  if (!shape || !tests) return undefined;
  return writtenBy(next.instruction) === out || code.isDead(out, next.pc + 1) ? layout : undefined;
}
