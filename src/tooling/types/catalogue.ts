import { FunctionDeclaration } from "../../protocol/declarations.js";
import type { Class, Hint } from "../../protocol/hint.js";
import { Native, type Overload } from "../../protocol/overload.js";
import { Prototype, type Traits } from "../../protocol/prototype.js";
import type { Global, Realm } from "../../protocol/realm.js";
import type { Signature } from "./signature.js";
import { guess, keeping, type Option, only, type Type, UNKNOWN, union, unionOf } from "./type.js";

/** How much of a constant's data is looked into, to guess at its members. */
const SAMPLED = { depth: 3, items: 8, fields: 200 };

const catalogues = new WeakMap<Realm, Catalogue>();

/** A realm's declarations, as types. It reads them, and never runs the host's callbacks. */
export class Catalogue {
  /** The library's types, and then the host's. */
  readonly prototypes: readonly Prototype[];
  readonly null: Type;
  readonly bool: Type;
  readonly number: Type;
  readonly string: Type;
  private readonly plain = new Map<string, Type>();
  private readonly results = new WeakMap<Hint, Type>();
  private readonly globals = new Map<Global, Type>();
  private readonly overloads = new WeakMap<Overload, Signature>();
  private cells: boolean | undefined;

  static of(realm: Realm): Catalogue {
    const catalogue = catalogues.get(realm) ?? new Catalogue(realm);
    catalogues.set(realm, catalogue);
    return catalogue;
  }

  private constructor(readonly realm: Realm) {
    const library = [...(realm.library?.types.values() ?? [])];
    this.prototypes = [...library, ...realm.types.values()];
    for (const { name, traits } of library) this.plain.set(name, only({ traits }));
    this.null = this.builtin("Null");
    this.bool = this.builtin("Bool");
    this.number = this.builtin("Number");
    this.string = this.builtin("String");
  }

  builtin(name: string, details?: Omit<Option, "traits">): Type {
    const type = this.plain.get(name) as Type;
    return details ? only({ traits: (type.options[0] as Option).traits, ...details }) : type;
  }

  literal(value: Option["value"] | null): Type {
    if (value === null || value === undefined) return this.null;
    const name = PRIMITIVES[typeof value] as string;
    return only({ traits: (this.builtin(name).options[0] as Option).traits, value });
  }

  /** The values for which `x is type` holds: its own, and those of its registered subtypes. */
  instancesOf({ traits }: Prototype): Type {
    if (traits.builtin && (traits.name === "Any" || traits.name === "Foreign")) return UNKNOWN;
    if (traits.kind !== "abstract" && !isHost(traits)) return only({ traits });
    return this.concrete((each) => each.isSubtypeOf(traits));
  }

  private concrete(test: (traits: Traits) => boolean): Type {
    const all = this.prototypes.filter(({ kind, traits }) => kind !== "abstract" && test(traits));
    return { options: all.map(({ traits }) => ({ traits })), open: false };
  }

  /** What a script gets through a hint. An input's containers are `frozen`. */
  given(hint: Hint, frozen = false): Type {
    if (frozen) return this.convert(hint, true);
    const type = this.results.get(hint) ?? this.convert(hint, false);
    this.results.set(hint, type);
    return type;
  }

  private convert(hint: Hint, frozen: boolean): Type {
    const parts = hint.parts.map((part) => this.given(part, frozen));
    const [first = UNKNOWN, second] = parts;
    switch (hint.kind) {
      case "optional":
        return union(first, this.null);
      case "union":
      case "rest":
      case "absent":
      case "iterable":
        return unionOf(parts);
      case "literal":
        return unionOf((hint.detail as Option["value"][]).map((value) => this.literal(value)));
      case "array":
        return this.builtin("Array", { item: first, frozen });
      case "set":
        return this.builtin("Set", { item: first, frozen });
      case "map":
        return this.builtin("Map", { key: first, item: second, frozen });
      case "tuple":
        return this.builtin("Tuple", { items: parts });
      case "task":
        return this.builtin("Task", { item: this.given(hint.parts[0] as Hint) });
      case "record": {
        const fields = new Map(
          (hint.detail as string[]).map((name, i) => [name, parts[i] as Type]),
        );
        return this.builtin("Record", { fields, frozen });
      }
      case "fn":
        // The host may hand back a script's own function, which keeps to no hint.
        return guess(this.builtin("Function", { signatures: [this.signatureOfHint(hint)] }));
      case "class":
        return this.instancesOfClass(hint.detail as Class<object>);
      case "custom":
        return UNKNOWN;
    }
    const type = this.realm.typeOfHint(hint);
    return type ? this.instancesOf(type) : UNKNOWN;
  }

  /** An unregistered class acts as its nearest registered ancestor. */
  private instancesOfClass({ prototype }: Class<object>): Type {
    const { traits } = this.realm.typeOfObject(Object.create(prototype));
    return this.concrete((each) => each === traits || descends(each.class?.prototype, prototype));
  }

  private signatureOfHint({ parts }: Hint): Signature {
    const params = parts.slice(0, -1).map((hint) => paramOf(hint, undefined));
    const result = (): Type => this.given(parts.at(-1) as Hint);
    return { name: "", params, fewest: 0, most: Number.POSITIVE_INFINITY, result };
  }

  signature(name: string, overload: Overload): Signature {
    let signature = this.overloads.get(overload);
    if (!signature) {
      const { params, returns, meta, fewest, most } = overload;
      signature = {
        ...{ name, overload, fewest, most, doc: meta.doc },
        params: params.map((hint, i) => paramOf(hint, meta.names?.[i])),
        result: () => this.given(returns),
      };
      this.overloads.set(overload, signature);
    }
    return signature;
  }

  /** A member of a host's module, or with no module, a global. */
  find(module: string | undefined, name: string): Global | undefined {
    const { realm } = this;
    return module === undefined ? realm.global(name) : realm.modules.get(module)?.get(name);
  }

  /** The type of a global, or of a member of a host's module. */
  global(global: Global): Type {
    const type = this.globals.get(global) ?? this.declared(global);
    this.globals.set(global, type);
    return type;
  }

  private declared({ value, declaration }: Global): Type {
    if (!(declaration instanceof FunctionDeclaration && value instanceof Native))
      return this.constant(value, 0);
    const { answer } = declaration;
    const signatures = value.overloads.map((overload) => {
      const signature = this.signature(value.name, overload);
      if (!answer) return signature;
      return { ...signature, result: () => this.builtin("Task", { item: this.given(answer) }) };
    });
    return this.builtin("Function", { signatures });
  }

  /** A constant's data is not copied, so the host may change it: what is inside is a guess. */
  private constant(value: unknown, depth: number): Type {
    if (value === null || (typeof value) in PRIMITIVES) return this.literal(value as string);
    if (value instanceof Prototype) return this.builtin("Type", { denotes: value });
    if (typeof value !== "object" || depth > SAMPLED.depth) return UNKNOWN;
    const { traits } = this.realm.typeOfObject(value);
    // Descriptors, so that no getter of the host's runs.
    const inside = (key: string): Type =>
      guess(this.constant(Object.getOwnPropertyDescriptor(value, key)?.value, depth + 1));
    if (Array.isArray(value)) {
      const count = Math.min(value.length, SAMPLED.items);
      const item = unionOf(Array.from({ length: count }, (_, i) => inside(String(i))));
      return only({ traits, item: guess(item) });
    }
    if (isBuiltin(traits, "Foreign")) return UNKNOWN;
    if (!isBuiltin(traits, "Record")) return only({ traits });
    const names = Object.keys(value).slice(0, SAMPLED.fields);
    return only({ traits, fields: new Map(names.map((key) => [key, inside(key)])), partial: true });
  }

  /** Whether the host can be handed a Cell, through which it could change a script's own data. */
  get takesCells(): boolean {
    this.cells ??= this.hostOverloads().some(
      ({ params, returns }) => params.some(holdsCell) || callsWithCell(returns),
    );
    return this.cells;
  }

  private hostOverloads(): Overload[] {
    const { globals, modules, types } = this.realm;
    const names = [globals, ...modules.values()].flatMap((table) => [...table.values()]);
    const all = [...types.values()].map(({ traits }) => traits);
    const natives = [...names.map(({ value }) => value), ...all.map(({ init }) => init)];
    const members = all.flatMap(({ members, statics }) => [
      ...members.values(),
      ...statics.values(),
    ]);
    return [
      ...natives.flatMap((each) => (each instanceof Native ? each.overloads : [])),
      ...members.flatMap((each) =>
        each instanceof Native ? each.overloads : [each.get, each.set ?? []].flat(),
      ),
      ...all.flatMap(({ operators, reflected }) =>
        [...operators.values(), ...reflected.values()].flat(),
      ),
    ];
  }
}

const PRIMITIVES: Readonly<Record<string, string>> = {
  boolean: "Bool",
  number: "Number",
  bigint: "BigInt",
  string: "String",
};

const holdsCell = ({ kind, parts }: Hint): boolean => kind === "cell" || parts.some(holdsCell);

/** Whether what comes through a hint may be, or hold, a function of the host's that takes a Cell. */
export const callsWithCell = ({ kind, parts }: Hint): boolean =>
  parts.some(kind === "fn" ? holdsCell : callsWithCell);

export const isHost = ({ kind }: Traits): boolean => kind === "host" || kind === "resource";

export const isBuiltin = (traits: Traits, name: string): boolean =>
  traits.builtin && traits.name === name;

export const isNull = ({ traits }: Option): boolean => isBuiltin(traits, "Null");

export const withoutNull = (type: Type): Type => keeping(type, (option) => !isNull(option));

/** Whether one class's `prototype` is another's, or inherits from it. */
export function descends(child: unknown, parent: unknown): boolean {
  return child === parent || Object.prototype.isPrototypeOf.call(parent, child as object);
}

function paramOf(hint: Hint, name: string | undefined): Signature["params"][number] {
  return { name, hint, optional: hint.kind === "optional", rest: hint.kind === "rest" };
}
