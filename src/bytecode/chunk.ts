import type { Source } from "../source/source.js";
import type { Op } from "./opcodes.js";

export interface Instruction {
  readonly op: Op;
  readonly args: readonly number[];
  /** A start and an end for each `Part`, or -1 twice. They become Origins only in an error. */
  readonly spans: readonly number[];
}

/** A failure from `start` up to `end` puts its error in `register`, and goes on at `target`. */
export interface Handler {
  readonly start: number;
  readonly end: number;
  readonly target: number;
  readonly register: number;
}

/** @internal A variable's register, and the span of its scope. */
export interface Local {
  readonly name: string;
  readonly register: number;
  readonly start: number;
  readonly end: number;
}

/** One function, or the top level of one script. */
export interface Chunk {
  readonly name: string;
  /** @internal An index into the program's sources, and the span there that stands for it. */
  readonly source: number;
  /** @internal */
  readonly span: readonly [start: number, end: number];
  /** @internal A top level is no call, so it does not count towards `depth`. */
  readonly topLevel: boolean;
  readonly async: boolean;
  /** @internal The first registers hold the receiver, if it takes one, the parameters, and the rest. */
  readonly takesSelf: boolean;
  /** The parameters' names, other than a `...rest`. */
  readonly params: readonly string[];
  /** @internal */
  readonly required: number;
  /** @internal */
  readonly hasRest: boolean;
  /** @internal For each variable that it captures, whether that comes in a box. */
  readonly captures: readonly boolean[];
  /** @internal The names of those, and if it is async, its locals: for saying where a value is held. */
  readonly captured: readonly string[];
  /** @internal */
  readonly locals: readonly Local[];
  /** @internal */
  readonly registers: number;
  /** @internal */
  readonly instructions: readonly Instruction[];
  /** @internal Innermost first. */
  readonly handlers: readonly Handler[];
}

/** @internal A name from outside the program: a global, or with `module`, a module's member. */
export interface External {
  readonly module: string | undefined;
  readonly name: string;
}

/** @internal */
export type Constant = null | boolean | number | bigint | string | External;

/** A struct or an enum. */
export interface TypeLayout {
  readonly name: string;
  readonly identifier: string;
  readonly kind: "struct" | "enum";
  /** @internal */
  readonly source: number;
  /** @internal The span of its name. */
  readonly span: readonly [start: number, end: number];
  /** @internal The slot that holds it, or -1 if it is not declared at a top level. */
  readonly slot: number;
  /** @internal */
  readonly members: readonly LayoutMember[];
  /** @internal The chunk that lists the members' annotations, or -1. */
  readonly annotations: number;
}

/** @internal */
export interface LayoutMember {
  readonly role: "constructor" | "method" | "operator" | "reflected";
  readonly name: string;
  readonly chunk: number;
  readonly annotated: boolean;
  readonly bare: boolean;
}

/** @internal A top-level variable that the host, or a later program, can reach. */
export interface Export {
  readonly name: string;
  readonly slot: number;
  readonly writable: boolean;
}

/** @internal Everything in a Program. It is plain data, and names what it needs from outside. */
export interface ProgramData {
  /** The script itself comes first, and then what it imports. */
  readonly sources: readonly Source[];
  readonly chunks: readonly Chunk[];
  readonly mainIndex: number;
  readonly constants: readonly Constant[];
  /** The field names of each record literal. */
  readonly shapes: readonly (readonly string[])[];
  readonly layouts: readonly TypeLayout[];
  /** The name of each top-level variable that is not simply a register. The inputs come first. */
  readonly slots: readonly string[];
  readonly inputs: number;
  readonly exports: readonly Export[];
  /** The variables of earlier programs in the same instance that it uses. */
  readonly links: readonly External[];
}

/** @internal */
export function isExternal(constant: Constant | undefined): constant is External {
  return typeof constant === "object" && constant !== null;
}

/** @internal How many of a chunk's registers hold arguments on entry. */
export function argumentCount({ takesSelf, params, hasRest }: Chunk): number {
  return Number(takesSelf) + params.length + Number(hasRest);
}

/** @internal A Charge covers instructions of at most this weight for each unit of its fuel. */
export const WEIGHT_PER_FUEL = 32;
/** @internal A function's first Charge also covers its registers, at this many for each unit. */
export const REGISTERS_PER_FUEL = 32;
/** @internal With the default depth, the frames of a runaway recursion stay within 128 MiB. */
export const MOST_REGISTERS = 2 ** 14;

/** @internal */
export function weightOf({ args }: Instruction): number {
  return 4 + args.length;
}
