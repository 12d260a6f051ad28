import { writtenBy } from "../bytecode/flow.js";
import { endsFlow, isArithmeticOp, Op, signatureOf } from "../bytecode/opcodes.js";
import type { Site } from "../linker/site.js";
import { Prototype } from "../protocol/prototype.js";
import type { Value } from "../values/value.js";
import type { Stretch } from "./structure.js";

/** A `typeof` that a register is sure to have, or that it holds a record, a struct or a variant. */
export type Fact = "number" | "boolean" | "string" | "bigint" | "Fields";
type Known = ReadonlyMap<number, Fact>;

const NOTHING: Known = new Map();
const TYPE_FACTS: Readonly<Record<string, Fact>> = {
  Number: "number",
  Bool: "boolean",
  BigInt: "bigint",
};

/**
 * What is sure about each register before each instruction, so that its test can be left out. One
 * pass is enough: at the head of a loop, all that the loop writes is forgotten.
 */
export class Facts {
  private readonly before = new Map<number, Known>();

  constructor(
    sites: readonly Site[],
    { start, end }: Stretch,
    fresh: readonly number[],
    /** Whether the first register holds a struct or a variant on entry. */
    onFields = false,
  ) {
    const loopEnds = new Map<number, number>();
    for (const { op, target, pc } of sites.slice(start, end))
      if (op === Op.Loop) loopEnds.set(target.pc, pc);
    for (const pc of [start, ...fresh]) this.before.set(pc, NOTHING);
    if (onFields) this.before.set(start, new Map([[0, "Fields"]]));
    for (const site of sites.slice(start, end)) {
      const { op, pc, instruction } = site;
      const known = new Map(this.before.get(pc));
      for (const inner of sites.slice(pc, loopEnds.get(pc) ?? pc))
        known.delete(writtenBy(inner.instruction) ?? -1);
      this.before.set(pc, new Map(known));
      const written = writtenBy(instruction);
      const result = this.result(site);
      const checked = this.checked(site);
      if (checked && site.x >= 0) known.set(site.x, checked);
      if (written !== undefined) known.delete(written);
      if (signatureOf(op).jumps && op !== Op.Loop) this.merge(site.target.pc, new Map(known));
      if (written !== undefined && result) known.set(written, result);
      if (!endsFlow(op)) this.merge(pc + 1, known);
    }
  }

  of(site: Site, operand: number): Fact | "other" | undefined {
    if (operand >= 0) return this.before.get(site.pc)?.get(operand);
    const value = site.code.executable.constants[~operand];
    return typeof value === "object" || typeof value === "symbol"
      ? "other"
      : (typeof value as Fact);
  }

  private merge(pc: number, known: Known): void {
    const other = this.before.get(pc);
    this.before.set(
      pc,
      other
        ? new Map([...known].filter(([register, fact]) => other.get(register) === fact))
        : known,
    );
  }

  private result(site: Site): Fact | undefined {
    const { op } = site;
    const x = this.of(site, site.x);
    if (op === Op.Move) return x === "other" ? undefined : x;
    if (op === Op.CountNext) return "number";
    if (op === Op.NewRecord || op === Op.NewCase) return "Fields";
    if ((op >= Op.Equal && op <= Op.Is) || (op >= Op.IsCase && op <= Op.IsBetween))
      return "boolean";
    if (op === Op.Not || op === Op.And || op === Op.Or) return x === "boolean" ? x : undefined;
    if (op === Op.Negate) return x === "number" ? x : undefined;
    return isArithmeticOp(op) && x === "number" && this.of(site, site.y) === "number"
      ? x
      : undefined;
  }

  /** What an instruction that did not fail has shown about its first input. */
  private checked({ op, list, code }: Site): Fact | undefined {
    if (op === Op.JumpIfFalse || op === Op.JumpIfTrue) return "boolean";
    if (op === Op.Count) return "number";
    const [only = 0, more] = list;
    return op === Op.Check && only < 0 && more === undefined
      ? factOfType(code.executable.constants[~only])
      : undefined;
  }
}

/** The `typeof` that all values of a type have, and no others. */
export function factOfType(type: Value | undefined): Fact | undefined {
  return type instanceof Prototype && type.traits.builtin ? TYPE_FACTS[type.name] : undefined;
}
