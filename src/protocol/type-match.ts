import { Part } from "../source/blame.js";
import type { ScriptError } from "../source/script-error.js";
import { callerOf, type Origin } from "../source/source.js";
import type { Cell } from "./cell.js";
import { Hint, type HintLike, type Taken, toHint } from "./hint.js";
import { mismatch } from "./mismatch.js";
import { Prototype } from "./prototype.js";
import { running, type Session } from "./session.js";

/** A type, named by a hint, a registered class or its Prototype. */
export type TypeLike = HintLike | Prototype;

/** The one type that `type` stands for. A class that is not registered has none. */
function typeFor({ realm }: Session, type: TypeLike): Prototype | undefined {
  if (type instanceof Prototype) return type;
  const hint = toHint(type, "a type to test for");
  const found = realm.typeOfHint(hint);
  if (found || hint.kind === "class") return found;
  throw new TypeError(`t.${hint.kind} is not one type, so test for each of its types instead`);
}

/** Tests a Cell against one type after another, and remembers them for the error. */
export class TypeMatch {
  readonly cell: Cell;
  readonly #session: Session;
  readonly #tried = new Set<string>();

  /** @internal */
  constructor(session: Session, cell: Cell) {
    this.#session = session;
    this.cell = cell;
  }

  /** Whether the value is of that exact type. */
  is(type: TypeLike): boolean {
    return this.#try(type)?.traits === this.cell.prototype.traits && this.#within(type);
  }

  /** Whether the value is of that type, or of a subtype. */
  isInstance(type: TypeLike): boolean {
    const wanted = this.#try(type);
    return wanted !== undefined && this.cell.prototype.isSubtypeOf(wanted) && this.#within(type);
  }

  /** Whether the value is of any type in that type's family. */
  belongsTo(type: TypeLike): boolean {
    const wanted = typeFor(this.#session, type);
    const family = wanted?.kind === "abstract" ? wanted.name : wanted?.family;
    if (family === undefined) return this.is(type);
    for (const member of this.#session.realm.familyMembers(family)) this.#tried.add(member.name);
    return this.cell.prototype.family === family;
  }

  /** The error that lists every type that was tried. */
  mismatch(origin: Origin | undefined = this.cell.origin): ScriptError {
    return this.mismatchFor(this.mismatch, origin);
  }

  /** @internal With no origin, and no script to give one, the error points at `method`'s caller. */
  mismatchFor(method: object, origin: Origin | undefined): ScriptError {
    const at = origin ?? (running.spans ? undefined : callerOf(method)());
    const error = this.#session.enter(() =>
      mismatch(Part.Action, this.cell.held, [...this.#tried]),
    );
    if (at) error.labels.push({ origin: at, message: error.blame?.labels?.[0]?.[1] ?? "" });
    return error.place(at);
  }

  /** `t.int` stands for Number, but not for all of it. */
  #within(type: TypeLike): boolean {
    return !(type instanceof Hint && type.kind === "int") || Number.isSafeInteger(this.cell.held);
  }

  #try(type: TypeLike): Prototype | undefined {
    const wanted = typeFor(this.#session, type);
    this.#tried.add(wanted?.name ?? (type as { name: string }).name);
    return wanted;
  }
}

const NO_FIT = Symbol();

/** The chain that `matchType` starts. */
export class TypeSwitch<Result> {
  readonly #match: TypeMatch;
  #found: { readonly result: unknown } | undefined;

  /** @internal */
  constructor(cell: Cell) {
    this.#match = cell.typeMatch();
  }

  /** Runs `then` if the value is of that exact type, and no earlier one fitted. */
  when<H extends TypeLike, R>(
    type: H,
    then: (value: H extends Prototype ? unknown : Taken<H>) => R,
  ): TypeSwitch<Result | R> {
    if (this.#found || !this.#match.is(type)) return this;
    const { cell } = this.#match;
    const value = type instanceof Prototype ? cell.value : this.#take(type);
    if (value !== NO_FIT) this.#found = { result: then(value as never) };
    return this;
  }

  otherwise<R>(then: (cell: Cell) => R): Result | R {
    return this.#found ? (this.#found.result as Result) : then(this.#match.cell);
  }

  /** The result, or `TypeMismatch` if no type fitted. */
  orMismatch(origin: Origin | undefined = this.#match.cell.origin): Result {
    if (this.#found) return this.#found.result as Result;
    throw this.#match.mismatchFor(this.orMismatch, origin);
  }

  /** A hint may be narrower than its type, as `t.array(t.int)` is. */
  #take(hint: HintLike): unknown {
    try {
      return this.#match.cell.take(hint);
    } catch (thrown) {
      if ((thrown as ScriptError).code === "TypeMismatch") return NO_FIT;
      throw thrown;
    }
  }
}

/** Chooses by a Cell's exact type: `matchType(cell).when(Vec2, …).otherwise(…)`. */
export function matchType(cell: Cell): TypeSwitch<never> {
  return new TypeSwitch(cell);
}
