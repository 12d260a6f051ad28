import type { Origin } from "../source/source.js";
import type { Class, Hint } from "./hint.js";
import type { ArithmeticName, OperatorName } from "./operators.js";
import { ARITHMETIC_NAMES, COMPOUND } from "./operators.js";
import type { Native, Overload } from "./overload.js";

/** What sort of type it is. Families, `Any` and `Resource` are `"abstract"`. */
export type TypeKind =
  "primitive" | "container" | "struct" | "enum" | "host" | "resource" | "abstract" | "other";

/** A property or a method that a type declares. */
export interface Component {
  readonly name: string;
  readonly kind: "property" | "method";
  readonly doc: string | undefined;
}

/** @internal */
export interface Property {
  readonly get: Overload;
  readonly set: Overload | undefined;
}

/** @internal A method is a `Native`, whose overloads take the receiver first. */
export type Member = Property | Native;

/** @internal */
export type Guard = (self: never, name: string, access: "read" | "write") => boolean;

/** @internal How an image stores a host value. */
export interface Codec {
  readonly hint: Hint;
  readonly save: (self: never) => unknown;
  readonly load: (saved: never) => unknown;
}

/** @internal */
interface Tables {
  init: Native | undefined;
  readonly members: Map<string, Member>;
  readonly statics: Map<string, Member>;
  readonly operators: Map<OperatorName, readonly Overload[]>;
  readonly reflected: Map<ArithmeticName, readonly Overload[]>;
}

/**
 * @internal All that is known of a type. A struct's Traits belong to the Script, so the Prototypes
 * that its instances make of one declaration are the same type.
 */
export class Traits {
  family: string | undefined = undefined;
  doc: string | undefined = undefined;
  origin: (() => Origin) | undefined = undefined;
  parent: Traits | undefined = undefined;
  hasSubtypes = false;
  /** Whether it ships with the language, and so pays its own way and keeps its own hints. */
  builtin = false;
  /** A class whose direct instances are all of this type. */
  class: Class | undefined = undefined;
  /** Declares the tables, for a built-in type that no script has used yet. */
  pending: (() => void) | undefined = undefined;
  private readonly declared: Tables = {
    init: undefined,
    members: new Map(),
    statics: new Map(),
    operators: new Map(),
    reflected: new Map(),
  };
  guards: readonly Guard[] = [];
  downcasts: readonly Hint[] = [];
  dispose: ((self: never) => void) | undefined = undefined;
  codec: Codec | undefined = undefined;

  constructor(
    readonly name: string,
    public kind: TypeKind,
    public identifier: string = name,
  ) {}

  private get tables(): Tables {
    const { pending } = this;
    if (pending) {
      this.pending = undefined;
      pending();
    }
    return this.declared;
  }

  get init(): Native | undefined {
    return this.tables.init;
  }

  set init(init: Native | undefined) {
    this.tables.init = init;
  }

  get members(): Tables["members"] {
    return this.tables.members;
  }

  get statics(): Tables["statics"] {
    return this.tables.statics;
  }

  get operators(): Tables["operators"] {
    return this.tables.operators;
  }

  get reflected(): Tables["reflected"] {
    return this.tables.reflected;
  }

  isSubtypeOf(other: Traits): boolean {
    if (other.kind === "abstract") {
      const { name } = other;
      if (name === "Any" || name === this.family || name === this.identifier) return true;
      return name === "Resource" && this.kind === "resource";
    }
    let traits: Traits | undefined = this;
    while (traits && traits !== other) traits = traits.parent;
    return traits === other;
  }
}

/** A type, as the host sees it. In a script, the same object is a value of type `Type`. */
export class Prototype {
  /** @internal */
  readonly traits: Traits;

  /** @internal */
  constructor(traits: Traits) {
    this.traits = traits;
  }

  get name(): string {
    return this.traits.name;
  }

  /** The name with its module, such as `geometry.Vec2`. */
  get identifier(): string {
    return this.traits.identifier;
  }

  get kind(): TypeKind {
    return this.traits.kind;
  }

  /** The name of the family that it belongs to. */
  get family(): string | undefined {
    return this.traits.family;
  }

  get doc(): string | undefined {
    return this.traits.doc;
  }

  /** Where it was declared. A built-in type has no origin. */
  get origin(): Origin | undefined {
    return this.traits.origin?.();
  }

  /** Its properties and methods, inherited ones included. */
  get components(): readonly Component[] {
    return [...this.traits.members].map(([name, member]) =>
      "get" in member
        ? { name, kind: "property", doc: member.get.meta.doc }
        : { name, kind: "method", doc: member.overloads[0]?.meta.doc },
    );
  }

  /** Whether it has that very operator, fallbacks aside. */
  implements(operator: OperatorName): boolean {
    const { operators, kind } = this.traits;
    if (operators.has(operator)) return true;
    // A primitive cannot change, so assigning to one replaces it.
    const base = ARITHMETIC_NAMES.find((name) => COMPOUND[name] === operator);
    return kind === "primitive" && (base ? operators.has(base) : operator === "assign");
  }

  isSubtypeOf(other: Prototype): boolean {
    return this.traits.isSubtypeOf(other.traits);
  }

  toString(): string {
    return this.identifier;
  }

  toJSON(): string {
    return this.identifier;
  }
}
