import { quote } from "../source/wording.js";
import {
  checkCallback,
  checkKeys,
  checkMeta,
  checkName,
  Declaration,
  overloadOf,
} from "./declarations.js";
import {
  type Class,
  Crossing,
  type Given,
  type Hint,
  type HintLike,
  isClass,
  TAKEN_CLASSES,
  type Taken,
  type TakenAll,
} from "./hint.js";
import { type Bare, type OneHint, operatorParts, type TwoHints } from "./operator-forms.js";
import {
  type ArithmeticName,
  isArithmetic,
  OPERAND_COUNTS,
  type OperatorName,
} from "./operators.js";
import { type Meta, Native, type NativeOverload, type NativeTerms, pure } from "./overload.js";
import { type Member, Traits, type TypeKind } from "./prototype.js";
import { close } from "./resources.js";
import { isHintRecord, t, toSingle } from "./t.js";
import type { TypeMatch } from "./type-match.js";

type Hints = readonly HintLike[];

type FieldHints<T> = { readonly [K in keyof T]?: HintLike };

/** Each hint must be for a field that the class has, and must fit that field's type. */
type Fitting<T, F> = {
  readonly [K in keyof F]: K extends keyof T
    ? T[K] extends Given<F[K]>
      ? unknown
      : Hint<T[K]>
    : never;
};

/** `invoke` is a call, and `field` and `index` read members. Other operators only lend resources. */
const CROSSINGS: Partial<Record<OperatorName, Crossing>> = {
  invoke: Crossing.Owned,
  field: Crossing.Input,
  index: Crossing.Input,
};

/** Declares a class to scripts. Each call adds to the declaration, and gives it back. */
export class TypeBuilder<T> extends Declaration {
  /** @internal What has been declared so far. Each Runtime makes its own Traits from these. */
  readonly traits: Traits;
  /** @internal The classes whose instances are of this type. */
  readonly classes: readonly Class[];
  readonly #self: Hint;

  /** @internal */
  constructor(
    name: string,
    kind: TypeKind,
    self: Hint,
    classes: readonly Class[],
    doc: string | undefined,
  ) {
    super(name, kind === "host" ? defineType : undefined);
    this.traits = new Traits(name, kind);
    this.traits.doc = doc;
    this.classes = classes;
    this.#self = self;
  }

  /**
   * @internal Puts the rest of a built-in's declaration off, so that importing the package is quick.
   * Give `declare` braces: engines only skim such a function until it is called.
   */
  onFirstUse(declare: (type: this) => void): this {
    this.traits.pending = () => declare(this);
    return this;
  }

  /** `Vec2(1, 2)` */
  init<const P extends Hints>(
    params: P,
    make: NoInfer<(...args: TakenAll<P>) => T>,
    meta?: Meta<TakenAll<P>>,
  ): this {
    const terms = { title: this.name, crossing: Crossing.Owned, takesSelf: false };
    const overload = overloadOf(terms, params, this.#self, make, meta);
    this.traits.init = new Native(this.name, [...(this.traits.init?.overloads ?? []), overload]);
    return this;
  }

  /** `Vec2.polar(r, a)` */
  static<const P extends Hints, R extends HintLike>(
    name: string,
    params: P,
    returns: R,
    run: NoInfer<(...args: TakenAll<P>) => Given<R>>,
    meta?: Meta<TakenAll<P>>,
  ): this {
    const terms = { ...this.#terms(name, Crossing.Owned), takesSelf: false };
    return this.#method(this.traits.statics, name, overloadOf(terms, params, returns, run, meta));
  }

  /** @internal `Math.PI` */
  constant(name: string, value: number, doc: string): this {
    const get = overloadOf(
      this.#terms(name),
      [],
      t.number,
      pure(() => value),
      { doc },
    );
    this.traits.statics.set(name, { get, set: undefined });
    return this;
  }

  /** `v.x`. With no setter, assigning to it falls back to the `assign` operator of its value. */
  property<H extends HintLike>(
    name: string,
    hint: H,
    get: NoInfer<(self: T) => Given<H>>,
    meta?: Meta<[T]>,
  ): this;
  property<H extends HintLike>(
    name: string,
    hint: H,
    get: NoInfer<(self: T) => Given<H>>,
    set: ((self: T, value: Taken<H>) => void) | undefined,
    meta?: Meta<[T]>,
  ): this;
  property(
    name: string,
    hint: HintLike,
    get: unknown,
    setOrMeta?: unknown,
    lastMeta?: unknown,
  ): this {
    const hasMeta = typeof setOrMeta === "object" && setOrMeta !== null;
    const [set, meta] = hasMeta ? [undefined, setOrMeta] : [setOrMeta, lastMeta];
    return this.#property(this.#terms(name), name, hint, get, set, meta);
  }

  /** Properties that are simply the object's fields. `writable` is for all of them, or lists some. */
  fields<F extends FieldHints<T>>(
    hints: F & Fitting<T, F>,
    options: { readonly writable?: boolean | readonly (keyof F & string)[] } = {},
  ): this {
    const where = `${this.name}.fields`;
    if (!isHintRecord(hints) || !isHintRecord(options))
      throw new TypeError(`${where}: write fields({ x: t.number }), or add { writable: true }`);
    checkKeys(Object.keys(options), ["writable"], `${where}: there is no option`);
    const { writable = false } = options;
    const settable: readonly string[] =
      typeof writable === "boolean" ? Object.keys(writable ? hints : {}) : writable;
    checkKeys(settable, Object.keys(hints), `${where}: there is no field`);
    for (const [name, hint] of Object.entries(hints)) {
      const get = (self: Record<string, unknown>): unknown => self[name];
      const set = (self: Record<string, unknown>, value: unknown): void => {
        self[name] = value;
      };
      this.#property(
        { ...this.#terms(name), field: name },
        name,
        hint,
        get,
        settable.includes(name) ? set : undefined,
        undefined,
      );
    }
    return this;
  }

  /** `v.scale(2)` */
  method<const P extends Hints, R extends HintLike>(
    name: string,
    params: P,
    returns: R,
    run: NoInfer<(self: T, ...args: TakenAll<P>) => Given<R>>,
    meta?: Meta<[T, ...TakenAll<P>]>,
  ): this {
    const overload = overloadOf(this.#terms(name, Crossing.Owned), params, returns, run, meta);
    return this.#method(this.traits.members, name, overload);
  }

  /** Says what else is accepted wherever this class is the hint. */
  downcast(convert: (match: TypeMatch) => T): this {
    checkCallback(convert, `${this.name}.downcast`);
    this.traits.downcasts = [...this.traits.downcasts, t.custom(this.name, convert)];
    return this;
  }

  /** Declares an operator. Repeating one adds an overload, and the first that fits wins. */
  op<N extends keyof Bare<T>>(name: N, run: Bare<T>[N], meta?: Meta<[T]>): this;
  /** The hint is the right operand's; the result's for `neg`, `not` and `field`; an item's for `iterate`. */
  op<N extends keyof OneHint<T, H>, H extends HintLike>(
    name: N,
    hint: H,
    run: NoInfer<OneHint<T, H>[N]>,
    meta?: NoInfer<Meta<Parameters<OneHint<T, H>[N]>>>,
  ): this;
  /** The hints are the right operand's and the result's; for `setIndex`, the key's and the value's. */
  op<
    N extends keyof TwoHints<T, A, B>,
    const A extends N extends "invoke" ? Hints : HintLike,
    B extends HintLike,
  >(
    name: N,
    first: A,
    second: B,
    run: NoInfer<TwoHints<T, A, B>[N]>,
    meta?: NoInfer<Meta<Parameters<TwoHints<T, A, B>[N]>>>,
  ): this;
  op(name: OperatorName, ...rest: unknown[]): this {
    if (!OPERAND_COUNTS.has(name))
      checkKeys([String(name)], [...OPERAND_COUNTS.keys()], `${this.name}: there is no operator`);
    const title = `op ${name} of ${this.name}`;
    const terms = {
      title,
      crossing: CROSSINGS[name] ?? Crossing.Borrowed,
      takesSelf: true,
      evenIfClosed: name === "isNull",
    };
    const [params, returns, run, meta] = operatorParts(name, title, this.#self, rest);
    const overload = overloadOf(terms, params, returns, run, meta);
    const { operators } = this.traits;
    operators.set(name, [...(operators.get(name) ?? []), overload]);
    return this;
  }

  /** Declares an operator for when this type is on the right, as in `2 * v`. */
  reflected<H extends HintLike, R extends HintLike>(
    name: ArithmeticName,
    lhs: H,
    returns: R,
    run: NoInfer<(lhs: Taken<H>, self: T) => Given<R>>,
    meta?: Meta<[Taken<H>, T]>,
  ): this {
    const title = `reflected ${name} of ${this.name}`;
    if (!isArithmetic(name))
      throw new TypeError(`${title}: only the arithmetic and bit operators have a reflected form`);
    const turn = (callback: (...args: unknown[]) => unknown) => (self: unknown, left: unknown) =>
      callback(left, self);
    const checked = checkMeta(meta, title);
    const fuel =
      typeof checked.fuel === "function" ? turn(checked.fuel as () => number) : checked.fuel;
    const terms = { title, crossing: Crossing.Borrowed, takesSelf: true };
    const overload = overloadOf(terms, [lhs], returns, turn(checkCallback(run, title)), {
      ...checked,
      fuel,
    });
    const { reflected } = this.traits;
    reflected.set(name, [...(reflected.get(name) ?? []), overload]);
    return this;
  }

  /** Is asked before every access to a member or an element. `false` is `AccessDenied`. */
  guard(allow: (self: T, name: string, access: "read" | "write") => boolean): this {
    checkCallback(allow, `${this.name}.guard`);
    this.traits.guards = [...this.traits.guards, allow];
    return this;
  }

  /** Joins a family, such as `Numeric`. A new name makes a new family. */
  family(name: string): this {
    if (this.traits.family !== undefined && this.traits.family !== name) {
      throw new TypeError(`${this.name} already belongs to the family ${this.traits.family}`);
    }
    this.traits.family = checkName(name, `${this.name}.family`);
    return this;
  }

  /** Gives the type `close()`. What a script leaves open is disposed of when its instance ends. */
  resource(dispose: (self: T) => unknown): this {
    checkCallback(dispose, `${this.name}.resource`);
    if (this.traits.members.has("close"))
      throw new TypeError(`${this.name}: a resource gets its own close(), so declare none`);
    const terms = { ...this.#terms("close"), evenIfClosed: true };
    const meta = { doc: "Ends the use of this resource. It is safe to repeat." };
    this.#method(this.traits.members, "close", overloadOf(terms, [], t.void, close, meta));
    this.traits.kind = "resource";
    this.traits.dispose = dispose;
    return this;
  }

  /** Says how an image stores a value: as what `save` gives, which `hint` describes. */
  codec<H extends HintLike>(
    hint: H,
    save: NoInfer<(self: T) => Given<H>>,
    load: (saved: Taken<H>) => T,
  ): this {
    const where = `${this.name}.codec`;
    this.traits.codec = {
      hint: toSingle(hint, where),
      save: checkCallback(save, where),
      load: checkCallback(load, where),
    };
    return this;
  }

  /** A copy of what a member holds is read-only, since a change to it would be lost. */
  #terms(name: string, crossing: Crossing = Crossing.Input): NativeTerms {
    return { title: `${this.name}.${checkName(name, this.name, true)}`, crossing, takesSelf: true };
  }

  #property(
    terms: NativeTerms,
    name: string,
    hint: unknown,
    get: unknown,
    set: unknown,
    meta: unknown,
  ): this {
    if (this.traits.members.has(name)) throw new TypeError(`${terms.title} is declared twice`);
    this.traits.members.set(name, {
      get: overloadOf(terms, [], hint, get, meta),
      set: set === undefined ? undefined : overloadOf(terms, [hint], t.void, set, meta),
    });
    return this;
  }

  #method(members: Map<string, Member>, name: string, overload: NativeOverload): this {
    const { title } = overload.terms;
    const earlier = members.get(name) ?? new Native(title, []);
    if (!(earlier instanceof Native))
      throw new TypeError(`${title} is declared both as a property and as a method`);
    if (name === "close" && this.traits.dispose && members === this.traits.members) {
      throw new TypeError(`${this.name}: a resource gets its own close(), so declare none`);
    }
    members.set(name, new Native(title, [...earlier.overloads, overload]));
    return this;
  }
}

/** Starts the declaration of a class. It does not change the class, and registers nothing yet. */
export function defineType<T extends object>(
  name: string,
  type: Class<T>,
  meta?: Pick<Meta, "doc">,
): TypeBuilder<T> {
  checkName(name, "defineType");
  if (!isClass(type))
    throw new TypeError(
      `defineType: ${name} needs a class, as in defineType(${quote(name)}, ${name})`,
    );
  if (TAKEN_CLASSES.has(type))
    throw new TypeError(`defineType: scripts already have a type for ${type.name}`);
  return new TypeBuilder(name, "host", toSingle(type, name), [type], checkMeta(meta, name).doc);
}

/**
 * @internal `defineType`, for a type of the language itself. Its values may be primitives, or of
 * several classes: the script's own, and the host's.
 */
export function defineBuiltin<T>(
  name: string,
  kind: TypeKind,
  self: Hint<T, unknown>,
  classes: readonly Class[],
  doc: string,
): TypeBuilder<T> {
  const builder = new TypeBuilder<T>(name, kind, self, classes, doc);
  builder.traits.builtin = true;
  return builder;
}
