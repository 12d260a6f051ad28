import { Part } from "../source/blame.js";
import type { Origin } from "../source/source.js";
import type { Frame } from "../values/closure.js";
import type { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import type { FunctionDeclaration } from "./declarations.js";
import type { Crossing, Hint } from "./hint.js";
import type { Prototype } from "./prototype.js";
import type { Realm } from "./realm.js";
import type { Resources } from "./resources.js";

/** The state of one instance, as far as operators and built-ins need it. */
export interface Session {
  readonly realm: Realm;
  readonly settings: { readonly repeatable?: boolean };
  /** Made when the first resource is taken or closed. */
  resources: Resources | undefined;
  readonly tasks: Tasks;
  /** Whether an entry from the host is under way. */
  readonly running: boolean;
  /** Whether the host has called `dispose`, after which none of its code may run. */
  readonly disposed: boolean;
  /** Whether the host has been given a way back in: a function, or a Cell. */
  lent: boolean;
  /** Makes the host the owner of the resources that it gets with a result. */
  handOver(result: Value, hint: Hint): void;
  /** Runs `work` as an entry from the host: metered, and with only ScriptErrors coming out. */
  enter<T>(work: () => T, fallback?: () => Origin | undefined): T;
  print(line: string): void;
  /** From 0 up to 1. */
  random(): number;
  /** The struct or enum that the instance's scripts declared under this identifier. */
  scriptType(identifier: string): Prototype | undefined;
}

/** The instance's scheduler. */
export interface Tasks {
  /** Runs an async call as far as its first `await`. */
  spawn(frame: Frame): Task;
  all(parts: readonly Value[]): Task;
  /** A task that the host will answer. */
  request(effect: FunctionDeclaration, args: readonly unknown[]): Task;
  fromPromise(promise: PromiseLike<unknown>, hint: Hint, crossing: Crossing): Task;
  toPromise(task: Task, hint: Hint): Promise<unknown>;
}

/** Where the parts of an operation stand in the text. */
export interface Spans {
  originOf(part: number): Origin | undefined;
}

/**
 * What is running now. Scripts run one at a time, to completion or to a wait, so this spares
 * every operator a context parameter. `Session.enter` sets it, and puts it back.
 */
export const running = {
  session: undefined as unknown as Session,
  /** The operation that last asked the protocol for help. */
  spans: undefined as Spans | undefined,
  /** Which of its operands is being converted. */
  part: Part.Action as number,
};

/** The span of the operand that is being handed to the host. */
export function operandOrigin(): Origin | undefined {
  return running.spans?.originOf(running.part) ?? actionOrigin();
}

export function actionOrigin(): Origin | undefined {
  return running.spans?.originOf(Part.Action);
}
