import type { Origin } from "../source/source.js";
import type { Value } from "./value.js";

/** A variable that closures share. It holds `undefined` until its `let` has run. */
export class Box {
  value: Value | undefined = undefined;
}

/** A top-level variable of a program that was started earlier in the same instance. */
export interface Link {
  readonly scope: Scope;
  readonly slot: number;
}

/** The top-level variables of one program, in one instance. */
export class Scope {
  /** The instruction by which a top level last returned, for an error about its result. */
  exit: { originOf(part: number): Origin | undefined } | undefined = undefined;

  constructor(
    readonly slots: (Value | undefined)[],
    readonly links: readonly Link[],
  ) {}
}

/** A function's code. It belongs to the Script, and either tier may stand behind it. */
export interface Routine {
  readonly name: string;
  /** Whether its first argument is the receiver. The counts below leave that one out. */
  readonly takesSelf: boolean;
  readonly required: number;
  /** The parameters, other than a `...rest`. */
  readonly params: number;
  readonly hasRest: boolean;
  /** The number of arguments with which `run` can be called as it is, or -1 if there is none. */
  readonly arity: number;
  /** Takes one argument for each parameter: `undefined` for a default, and a List for the rest. */
  run(closure: Closure, ...args: (Value | undefined)[]): Value;
  /** Runs an async call's frame until it returns or waits. */
  resume(frame: Frame): void;
  /** The span that stands for it, such as its name. */
  readonly origin: Origin;
  /** Where one of its instructions stands in the text. */
  originAt(pc: number): Origin;
}

/** A function as a value: its code, and the variables that it captured, boxed or as they are. */
export class Closure {
  constructor(
    readonly routine: Routine,
    readonly scope: Scope,
    readonly captures: readonly Value[],
  ) {}
}

/** A function together with its receiver. */
export class Bound {
  constructor(
    readonly target: Value,
    readonly receiver: Value,
  ) {}
}

/** A call in progress, on the heap, from which either tier can go on. */
export class Frame {
  /** The next instruction. */
  pc = 0;
  /** The task that it stopped for, or the value that it returned. */
  outcome: Value = null;

  constructor(
    readonly routine: Routine,
    readonly closure: Closure,
    readonly registers: (Value | undefined)[],
  ) {}
}

/** The `pc` of a frame that has returned. */
export const RETURNED = -1;
