import { argument, Part } from "../source/blame.js";
import { locate } from "../source/fault.js";
import { callerOf, type Origin } from "../source/source.js";
import type { Value } from "../values/value.js";
import { Holder } from "../values/wrappers.js";
import {
  arithmetic,
  compoundError,
  logical,
  operandError,
  tryArithmetic,
  unary,
} from "./arithmetic.js";
import { adopt, toHost } from "./boundary.js";
import { call } from "./call.js";
import { clone } from "./clone.js";
import { equals, sortOrder } from "./compare.js";
import { checkWritable } from "./containers.js";
import { debug, display } from "./display.js";
import { toScriptError } from "./failures.js";
import { askGuards } from "./guards.js";
import { Hasher } from "./hasher.js";
import { type HintLike, Misfit, type Taken, toHint } from "./hint.js";
import { getIndex, getMember } from "./members.js";
import { mismatch, undefinedOperator } from "./mismatch.js";
import { ARITHMETIC_NAMES, type ArithmeticName, COMPOUND, type OperatorName } from "./operators.js";
import { firstFit, misfitError } from "./overload.js";
import { setIndex, setMember, storeIndex, storeMember } from "./places.js";
import type { Prototype } from "./prototype.js";
import { running, type Session } from "./session.js";
import { type TypeLike, TypeMatch } from "./type-match.js";
import { traitsOf, typeOf } from "./type-of.js";

/** The member or element that a Cell was read from. */
interface Place {
  readonly owner: Value;
  readonly key: Value;
  readonly indexed: boolean;
  /** Reads it again. */
  read(): Value;
}

/** `add` … `shr`, `addAssign` … `shrAssign`, and `addAssignFallback` … `shrAssignFallback`. */
type Operators = Record<ArithmeticName, (rhs: unknown, origin?: Origin) => Cell> &
  Record<`${ArithmeticName}Assign${"" | "Fallback"}`, (rhs: unknown, origin?: Origin) => void>;

export interface Cell extends Operators {}

/**
 * A value, its type and its origin, on which a host can use the operators as a script does. An
 * operand is a Cell or a host's value, and the last parameter is the operator's own origin.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the static block defines those methods
export class Cell extends Holder {
  /** Where the value came from, if that is known. */
  readonly origin: Origin | undefined;
  /** @internal */
  held: Value;
  readonly #session: Session;
  readonly #place: Place | undefined;

  /** @internal */
  constructor(session: Session, held: Value, origin: Origin | undefined, place?: Place) {
    super();
    this.held = held;
    this.origin = origin;
    this.#session = session;
    session.lent = true;
    this.#place = place;
  }

  static {
    const methods: Operators = Cell.prototype;
    for (const name of ARITHMETIC_NAMES) {
      const assign = `${name}Assign` as const;
      const fallback = `${assign}Fallback` as const;
      methods[name] = function (this: Cell, rhs, origin) {
        return this.#derive(methods[name], [rhs], origin, (right) =>
          arithmetic(name, this.held, right),
        );
      };
      methods[assign] = function (this: Cell, rhs, origin) {
        this.#run(methods[assign], [rhs], origin, (right) => this.#update(name, right, false));
      };
      methods[fallback] = function (this: Cell, rhs, origin) {
        this.#run(methods[fallback], [rhs], origin, (right) => this.#update(name, right, true));
      };
    }
  }

  get prototype(): Prototype {
    return this.#session.enter(() => typeOf(this.held));
  }

  /** The value, as a script's result would reach the host. */
  get value(): unknown {
    return this.#session.enter(() => toHost(this.held));
  }

  /** Both operands are given, so unlike `&&`, this leaves neither out. */
  and(rhs: unknown, origin?: Origin): Cell {
    return this.#derive(this.and, [rhs], origin, (right) => logical("and", this.held, right));
  }

  or(rhs: unknown, origin?: Origin): Cell {
    return this.#derive(this.or, [rhs], origin, (right) => logical("or", this.held, right));
  }

  not(origin?: Origin): Cell {
    return this.#derive(this.not, [], origin, () => unary("not", this.held));
  }

  neg(origin?: Origin): Cell {
    return this.#derive(this.neg, [], origin, () => unary("neg", this.held));
  }

  clone(origin?: Origin): Cell {
    return this.#derive(this.clone, [], origin, () => clone(this.held));
  }

  /** The element, as a place that writes through. */
  index(key: unknown, origin?: Origin): Cell {
    return this.#run(this.index, [key], origin, (at) => {
      const owner = this.held;
      const read = (): Value => getIndex(owner, at) as Value;
      return new Cell(this.#session, read(), origin, { owner, key: at, indexed: true, read });
    });
  }

  /** A declared property or method, as a place that writes through. */
  component(name: string, origin?: Origin): Cell {
    return this.#member(this.component, name, origin, "component");
  }

  /** A member that the `field` operator resolves, as a place that writes through. */
  field(name: string, origin?: Origin): Cell {
    return this.#member(this.field, name, origin, "field");
  }

  /** As `a.b` in a script. */
  componentOrField(name: string, origin?: Origin): Cell {
    return this.#member(this.componentOrField, name, origin);
  }

  bind(receiver: unknown, origin?: Origin): Cell {
    return this.#derive(this.bind, [receiver], origin, (right) => this.#exactly("bind", right));
  }

  invoke(args: readonly unknown[] = [], origin?: Origin): Cell {
    return this.#derive(this.invoke, args, origin, (...values) => call(this.held, values));
  }

  /** Changes the value through its `assign` operator. A primitive is replaced by one of its type. */
  assign(rhs: unknown, origin?: Origin): void {
    this.#run(this.assign, [rhs], origin, (right) => {
      const type = typeOf(this.held);
      if (type.kind !== "primitive") {
        this.#checkPlace();
        this.#exactly("assign", right);
      } else if (
        this.#place ||
        typeOf(right) === type ||
        (type.family && typeOf(right).family === type.family)
      ) {
        this.#replace(right);
      } else throw mismatch(Part.Right, right, [type.name], { operator: "assign" });
    });
  }

  partialEq(rhs: unknown, origin?: Origin): boolean {
    return this.#run(
      this.partialEq,
      [rhs],
      origin,
      (right) => this.#exactly("partialEq", right) as boolean,
    );
  }

  ord(rhs: unknown, origin?: Origin): -1 | 0 | 1 {
    return this.#run(
      this.ord,
      [rhs],
      origin,
      (right) => signOf(this.#exactly("ord", right)) ?? (signOf(sortOrder(this.held, right)) as 0),
    );
  }

  /** Gives `undefined` if the two are unordered. */
  partialOrd(rhs: unknown, origin?: Origin): -1 | 0 | 1 | undefined {
    return this.#run(this.partialOrd, [rhs], origin, (right) =>
      signOf(this.#exactly("partialOrd", right)),
    );
  }

  /** As `==` in a script. */
  equals(rhs: unknown, origin?: Origin): boolean {
    return this.#run(this.equals, [rhs], origin, (right) => equals(this.held, right));
  }

  /** The order that `sort` goes by. */
  ordFallback(rhs: unknown, origin?: Origin): -1 | 0 | 1 {
    return this.#run(
      this.ordFallback,
      [rhs],
      origin,
      (right) => signOf(sortOrder(this.held, right)) as 0,
    );
  }

  hash(hasher: Hasher = new Hasher(), origin?: Origin): number {
    return this.#run(this.hash, [], origin, () =>
      this.#having("hash", () => hasher.feed(this.held).finish()),
    );
  }

  display(origin?: Origin): string {
    return this.#run(this.display, [], origin, () => this.#having("display", display));
  }

  debug(origin?: Origin): string {
    return this.#run(this.debug, [], origin, () => this.#having("debug", debug));
  }

  /** As `String(a)` in a script. */
  override toString(): string {
    return this.#run(this.toString, [], undefined, () => display(this.held));
  }

  /** The value as the hint's type, or `TypeMismatch`. */
  take<H extends HintLike>(hint: H, origin?: Origin): Taken<H> {
    const checked = toHint(hint, "the argument of take");
    const at = origin ? this.at(origin) : this;
    return at.#run(this.take, [], at.origin, () => {
      running.part = Part.Left;
      const taken = checked.take(this.held);
      if (taken instanceof Misfit) throw misfitError([taken], { part: Part.Left });
      return taken as Taken<H>;
    });
  }

  /** As `is` in a script: subtypes and families count. */
  isInstance(type: TypeLike): boolean {
    return this.typeMatch().isInstance(type);
  }

  /** The same value, from another origin. */
  at(origin: Origin): Cell {
    return new Cell(this.#session, this.held, origin, this.#place);
  }

  typeMatch(): TypeMatch {
    return new TypeMatch(this.#session, this);
  }

  /** Runs one operation. Where an error has no origin to go to, it points at `method`'s caller. */
  #run<T>(
    method: object,
    operands: readonly unknown[],
    origin: Origin | undefined,
    work: (...values: Value[]) => T,
  ): T {
    const cells = [this, ...operands];
    const originOf = (part: number): Origin | undefined => {
      const cell = cells[part === Part.Target ? 0 : part - argument(-1)];
      return cell instanceof Cell ? cell.origin : part < Part.Left ? origin : undefined;
    };
    const nested = running.spans !== undefined;
    return this.#session.enter(() => {
      running.spans = { originOf };
      try {
        return work(...operands.map((operand) => adopt(operand)));
      } catch (thrown) {
        const error = toScriptError(thrown);
        // Inside a script's call, that call will do; otherwise the host's own line must.
        const caller = nested || error.origin ? undefined : callerOf(method)();
        const { blame, origin: placed } = error;
        locate(error, (part) => originOf(part) ?? (part === Part.Action ? caller : undefined));
        // These origins may be far apart, so the operator's shows even if an operand is at fault.
        if (origin && blame && !placed && error.origin !== origin)
          error.labels.push({ origin, message: "in this operation" });
        throw error;
      }
    });
  }

  #derive(
    method: object,
    operands: readonly unknown[],
    origin: Origin | undefined,
    work: (...values: Value[]) => Value,
  ): Cell {
    return new Cell(this.#session, this.#run(method, operands, origin, work), origin);
  }

  #member(
    method: object,
    name: string,
    origin: Origin | undefined,
    only?: "component" | "field",
  ): Cell {
    const owner = this.held;
    const read = (): Value => getMember(owner, name, only);
    const value = this.#run(method, [], origin, read);
    return new Cell(this.#session, value, origin, { owner, key: name, indexed: false, read });
  }

  /** Runs that very operator, with no fallback. */
  #exactly(name: OperatorName, right: Value): Value {
    const misfits: Misfit[] = [];
    const result = firstFit(traitsOf(this.held).operators.get(name), this.held, [right], misfits);
    if (result !== undefined) return result;
    throw operandError(name, "", `apply ${name} to $1 and $2`, this.held, right, misfits);
  }

  #having<T>(name: OperatorName, work: (value: Value) => T): T {
    if (!traitsOf(this.held).operators.has(name)) throw undefinedOperator(name, [this.held]);
    return work(this.held);
  }

  #checkPlace(): void {
    if (!this.#place) return;
    const { owner, key } = this.#place;
    checkWritable(owner);
    askGuards(owner, traitsOf(owner), key, "write");
  }

  #replace(value: Value): void {
    const place = this.#place;
    if (place?.indexed) setIndex(place.owner, place.key, value);
    else if (place) setMember(place.owner, place.key as string, value);
    this.held = value;
  }

  #update(name: ArithmeticName, right: Value, fallback: boolean): void {
    const place = this.#place;
    // The owner may have changed since this Cell was made, and that change must not be undone.
    if (place) this.held = place.read();
    const { held } = this;
    const { operators, kind } = traitsOf(held);
    const misfits: Misfit[] = [];
    if (operators.has(COMPOUND[name])) this.#checkPlace();
    if (firstFit(operators.get(COMPOUND[name]), held, [right], misfits) !== undefined) return;
    const primitive = kind === "primitive";
    const storable = primitive || (fallback && (operators.has("assign") || place));
    const result = storable ? tryArithmetic(name, held, right, misfits) : undefined;
    if (result === undefined) throw compoundError(name, held, right, misfits);
    if (primitive) this.#replace(result);
    else if (operators.has("assign") || !place) {
      this.#checkPlace();
      this.#exactly("assign", result);
    } else if (
      place.indexed
        ? storeIndex(place.owner, place.key, result, [])
        : storeMember(place.owner, place.key as string, result, [])
    ) {
      this.held = result;
    } else throw compoundError(name, held, right, []);
  }
}

function signOf(order: Value): -1 | 0 | 1 | undefined {
  if (typeof order !== "number" || Number.isNaN(order)) return undefined;
  return order < 0 ? -1 : order > 0 ? 1 : 0;
}
