import type { External } from "../bytecode/chunk.js";
import type {
  Annotation,
  FunctionNode,
  Literal,
  Name,
  Span,
  TypeDeclaration,
  Variant,
} from "../syntax/tree.js";
import { requiredCount } from "../syntax/walk.js";

export type BindingKind =
  | "let"
  | "const"
  | "parameter"
  | "self"
  | "function"
  | "type"
  | "namespace"
  /** Given by the host for each run. */
  | "input"
  /** A built-in, or something that the host declared. */
  | "external"
  /** A variable of an earlier program in the same instance. */
  | "link";

/** One variable, and what the script does with it. */
export class Binding {
  /** The function whose frame holds it. */
  owner: FunctionInfo | undefined = undefined;
  topLevel = false;
  /** The offset in the text from which it has its value. */
  readyAt = -1;
  node: FunctionNode | TypeDeclaration | undefined = undefined;
  annotation: Annotation | undefined = undefined;
  /** For a link: the annotation that an earlier program gave it, as if written at `at`. */
  annotationAt: ((at: Span) => Annotation) | undefined = undefined;
  /** The value of a `const` that is a plain literal. */
  literal: Literal | undefined = undefined;
  /** Whether no code at all runs before it has its value. */
  alwaysReady = false;
  external: External | undefined = undefined;
  members: ReadonlyMap<string, Binding> | undefined = undefined;
  /** How deep among operands it was declared. */
  operandDepth = 0;

  writable: boolean;
  assigned = false;
  /** Whether an operand may assign to it while an earlier operand still needs its old value. */
  volatile = false;
  /** Whether another function, or the host, reaches it. */
  shared = false;
  /** Whether it may be reached before it has its value, so that only a run can tell. */
  reachedEarly = false;
  /** Whether a function or a namespace is ever needed as a value. */
  needsValue = false;

  /** Where the compiler has put it: a register, or for a top-level variable perhaps a slot. */
  register = -1;
  slot = -1;

  constructor(
    readonly name: string,
    readonly kind: BindingKind,
    readonly declaration: Name | undefined = undefined,
  ) {
    this.writable = kind === "let" || kind === "parameter";
  }

  /** A closure copies what can no longer change. All else that it shares goes in a Box. */
  get boxed(): boolean {
    return !this.topLevel && (this.reachedEarly || (this.shared && this.assigned));
  }
}

/** What makes a chunk: a function, a constructor, or the name of a type, for its annotations. */
export type FunctionKey = FunctionNode | TypeDeclaration | Variant | Name;

export class FunctionInfo {
  /** The variables that it needs from the functions around it, each with its index. */
  readonly captures = new Map<Binding, number>();
  self: Binding | undefined = undefined;
  /** Whether it is async; for a top level, whether it turned out to await. */
  async = false;
  /** How many loops, and how many `defer`s, are around the present place in it. */
  loops = 0;
  defers = 0;

  constructor(
    readonly parent: FunctionInfo | undefined,
    /** The offset in the text at which its closure is made. A hoisted one's is its block's start. */
    readonly createdAt: number,
    /** Whether `self` in it is its own, is that of the function around it, or is an error. */
    readonly selfRule: "own" | "outer" | "none",
  ) {}
}

/** The names that a stretch of text declares. */
export interface LexicalScope extends Span {
  readonly parent: LexicalScope | undefined;
  names: Map<string, Binding>;
}

/** Whether a call of this function with so many arguments needs neither a closure nor a check. */
export function callsDirectly({ params, async }: FunctionNode, count: number): boolean {
  const required = requiredCount(params);
  return !async && !params.at(-1)?.rest && count >= required && count <= params.length;
}
