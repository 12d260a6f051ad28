import type { ProgramData } from "../bytecode/chunk.js";
import { Op } from "../bytecode/opcodes.js";
import type { Executable } from "../linker/executable.js";
import { adopt, anything } from "../protocol/boundary.js";
import { Crossing, type Hint, Misfit } from "../protocol/hint.js";
import { misfitError } from "../protocol/overload.js";
import type { Realm } from "../protocol/realm.js";
import { toSingle } from "../protocol/t.js";
import { Part } from "../source/blame.js";
import { fault, locate } from "../source/fault.js";
import { ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";
import { didYouMean, listOf, quote } from "../source/wording.js";
import { packed } from "../values/packed.js";
import type { Value } from "../values/value.js";

/** A script's inputs, by name. One that was only named takes any value. */
export function inputHints(declared: unknown, realm: Realm): Map<string, Hint> {
  const hints = new Map<string, Hint>();
  if (Array.isArray(declared) && declared.every((name) => typeof name === "string")) {
    for (const name of declared) hints.set(name, anything);
  } else if (typeof declared === "object" && declared !== null && !Array.isArray(declared)) {
    for (const [name, hint] of Object.entries(declared))
      hints.set(name, checkedHint(hint, `input ${name}`, realm));
  } else if (declared !== undefined)
    throw new TypeError('"inputs" must be a list of names, or a record of hints');
  return hints;
}

export function checkedHint(like: unknown, where: string, realm: Realm): Hint {
  const hint = toSingle(like, where);
  realm.checkHint(hint, () => where);
  return hint;
}

/** For a stored program: the host's list says what it may read, whatever else `run` is given. */
export function checkListed(
  { slots, inputs }: ProgramData,
  listed: ReadonlyMap<string, Hint>,
): void {
  const unlisted = slots.slice(0, inputs).filter((name) => !listed.has(name));
  if (unlisted.length === 0) return;
  const reason = `the script takes ${listOf(unlisted.map(quote), "and")}, which "inputs" does not list`;
  throw new ScriptError("BadBlueprint", reason, { help: 'add what is missing to "inputs"' });
}

/** Where the program first reads each input that it uses, by the input's index. */
export function inputUses(executable: Executable): Map<number, Origin> {
  const uses = new Map<number, Origin>();
  for (const { instructions, source } of executable.program.chunks) {
    for (const {
      op,
      args: [, slot = 0],
      spans: [start = 0, end = 0],
    } of instructions) {
      if (op !== Op.LoadSlot || slot >= executable.program.inputs) continue;
      if (start < (uses.get(slot)?.start ?? Number.POSITIVE_INFINITY))
        uses.set(slot, executable.origin(source, start, end));
    }
  }
  return uses;
}

interface Input {
  readonly name: string;
  readonly hint: Hint;
  /** Whether the name is one that every object has, and so counts only as an own property. */
  readonly universal: boolean;
}

type Given = Readonly<Record<string, unknown>>;

/** Lets a run's inputs in. */
export class Inputs {
  private readonly all: readonly Input[];
  private readonly unset: readonly undefined[];

  constructor(
    private readonly executable: Executable,
    hints: ReadonlyMap<string, Hint>,
  ) {
    const { slots, inputs } = executable.program;
    this.unset = packed(slots, () => undefined);
    this.all = packed(slots.slice(0, inputs), (name) => ({
      name,
      hint: hints.get(name) ?? anything,
      universal: name in Object.prototype,
    }));
  }

  /** The top-level variables of a fresh instance. */
  blank(): (Value | undefined)[] {
    return this.unset.slice();
  }

  /** Puts the inputs in their places among those. */
  fill(slots: (Value | undefined)[], inputs: object): void {
    const { all } = this;
    for (let i = 0; i < all.length; i++) {
      const { name, hint, universal } = all[i] as Input;
      const host = universal && !Object.hasOwn(inputs, name) ? undefined : (inputs as Given)[name];
      slots[i] =
        hint === anything && host !== undefined ? adopt(host) : this.checked(i, host, inputs);
    }
  }

  private checked(index: number, host: unknown, inputs: object): Value {
    const { name, hint } = this.all[index] as Input;
    if (host === undefined && hint.kind !== "optional" && !Object.hasOwn(inputs, name))
      throw this.missing(index, inputs);
    const value = hint.give(host, Crossing.Input);
    if (!(value instanceof Misfit)) return value;
    throw this.placed(index, misfitError([value], { part: Part.Action, subject: name }));
  }

  private missing(index: number, given: object): ScriptError {
    const { name, hint } = this.all[index] as Input;
    const help = didYouMean(name, Object.keys(given))
      ?.replace("did you mean", "the host gave")
      .replace(/\?$/, "");
    const expected = hint.expected();
    return this.placed(
      index,
      fault("TypeMismatch", Part.Action, `the input ${quote(name)} is missing`, { help, expected }),
    );
  }

  private placed(index: number, error: ScriptError): ScriptError {
    const origin = inputUses(this.executable).get(index);
    error.blame = { part: Part.Action };
    error.help = error.help?.startsWith("the host") ? error.help : undefined;
    locate(error, () => origin);
    return error;
  }
}
