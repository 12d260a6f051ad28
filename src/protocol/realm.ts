import { quote } from "../source/wording.js";
import { packed } from "../values/packed.js";
import type { Value } from "../values/value.js";
import { adopt } from "./boundary.js";
import {
  ConstantDeclaration,
  clash,
  type Declaration,
  FunctionDeclaration,
  ModuleDeclaration,
} from "./declarations.js";
import { overloadsOf, trust } from "./declared-overloads.js";
import type { TypeBuilder } from "./define-type.js";
import { type Class, type Hint, TAKEN_CLASSES } from "./hint.js";
import { Native, type Overload } from "./overload.js";
import { type Member, Prototype, Traits } from "./prototype.js";

type CoreName =
  | "Null"
  | "Bool"
  | "Number"
  | "BigInt"
  | "String"
  | "Array"
  | "Record"
  | "Map"
  | "Set"
  | "Bytes"
  | "Foreign"
  | "Any";

/** A name that scripts can use. A family has no declaration of its own. */
export interface Global {
  readonly value: Value;
  readonly declaration: Declaration | undefined;
}

/** The hints that stand for one built-in type, whose name is not simply their own. */
const HINT_TYPES: Readonly<Record<string, string>> = {
  int: "Number",
  bigint: "BigInt",
  fn: "Function",
  void: "Null",
  cell: "Any",
  value: "Any",
};

/** All that one Runtime's scripts can see: its declarations, over those of the library. */
export class Realm {
  /** The built-in types that the protocol itself must know. */
  readonly core: Readonly<Record<CoreName, Prototype>>;
  readonly globals = new Map<string, Global>();
  readonly modules = new Map<string, Map<string, Global>>();
  /** By identifier. */
  readonly types = new Map<string, Prototype>();
  /** By the `prototype` of their class. */
  private readonly classes = new Map<unknown, Prototype>();
  /** The library's types, by the classes that no host has. Asking for a prototype is far slower. */
  private readonly ownClasses: Map<unknown, Prototype>;
  /** The host's types that have no subtypes, by their class. */
  private readonly namedClasses = new Map<unknown, Prototype>();
  private readonly moduleDeclarations = new Map<string, Declaration>();

  /** For the hints of classes, which come before the boundary in the order of imports. */
  readonly adopt = adopt;

  constructor(
    /** The library's realm, which all Runtimes share. The library itself has none. */
    readonly library: Realm | undefined,
    declarations: readonly Declaration[],
    /** A Runtime's realm that this one adds to. Its types and functions stay the same objects. */
    base?: Realm,
  ) {
    this.ownClasses = library?.ownClasses ?? new Map();
    if (base) this.inherit(base);
    const builders = new Map<TypeBuilder<unknown>, Traits>();
    for (const declaration of declarations) this.declare(declaration, this.globals, "", builders);
    this.core = library?.core ?? (Object.fromEntries(this.types) as Realm["core"]);
    // A class with fewer ancestors comes first, so that a parent is whole before its children.
    const ordered = packed([...builders], ([builder, traits]) => ({
      builder,
      traits,
      depth: depthOf(builder),
    }));
    for (const { builder, traits } of ordered.sort((a, b) => a.depth - b.depth))
      this.fill(traits, builder);
    for (const declaration of declarations) this.finish(declaration, this.globals);
    for (const type of library ? this.classes.values() : [])
      if (!type.traits.hasSubtypes) this.namedClasses.set(type.traits.class, type);
  }

  global(name: string): Global | undefined {
    return this.globals.get(name) ?? this.library?.globals.get(name);
  }

  globalNames(): string[] {
    return [...this.globals.keys(), ...(this.library?.globals.keys() ?? [])];
  }

  type(identifier: string): Prototype | undefined {
    return this.types.get(identifier) ?? this.library?.types.get(identifier);
  }

  familyMembers(family: string): Prototype[] {
    const own = [...this.types.values()].filter((type) => type.family === family);
    return [...(this.library?.familyMembers(family) ?? []), ...own];
  }

  typeOfClass(type: Class): Prototype | undefined {
    return this.classes.get(type.prototype) ?? this.library?.classes.get(type.prototype);
  }

  /** The one type that a hint stands for, if there is one. */
  typeOfHint({ kind, detail }: Hint): Prototype | undefined {
    if (kind === "class") return this.typeOfClass(detail as Class);
    const name =
      kind === "builtin"
        ? String(detail)
        : (HINT_TYPES[kind] ?? kind[0]?.toUpperCase() + kind.slice(1));
    return (this.library ?? this).types.get(name);
  }

  /** The type of the nearest class that is known. A host's `constructor` is only a clue. */
  typeOfObject(object: object): Prototype {
    const own = this.ownClasses.get(object.constructor);
    if (own) return own;
    const named = this.namedClasses.get(object.constructor);
    if (named && object instanceof (named.traits.class as typeof Object)) return named;
    const first: unknown = Object.getPrototypeOf(object);
    if (first === Object.prototype || first === null) return this.core.Record;
    const known = this.nearest(first);
    if (known) return known;
    // These came from another JavaScript realm, as data does under some test runners.
    if (Array.isArray(object)) return this.core.Array;
    const plain =
      Object.getPrototypeOf(first) === null && Object.hasOwn(first as object, "isPrototypeOf");
    return plain ? this.core.Record : this.core.Foreign;
  }

  isRegistered(object: object): boolean {
    return this.nearest(Object.getPrototypeOf(object))?.traits.builtin === false;
  }

  private inherit(base: Realm): void {
    for (const [name, global] of base.globals) this.globals.set(name, global);
    for (const [name, members] of base.modules) this.modules.set(name, members);
    for (const [name, module] of base.moduleDeclarations) this.moduleDeclarations.set(name, module);
    for (const [identifier, type] of base.types) this.types.set(identifier, type);
    for (const [prototype, type] of base.classes) this.classes.set(prototype, type);
  }

  private nearest(start: unknown): Prototype | undefined {
    for (let link = start; link; link = Object.getPrototypeOf(link)) {
      const type = this.library?.classes.get(link) ?? this.classes.get(link);
      if (type) return type;
    }
    return undefined;
  }

  private declare(
    declaration: Declaration,
    names: Map<string, Global>,
    prefix: string,
    builders: Map<TypeBuilder<unknown>, Traits>,
  ): void {
    const { name } = declaration;
    if (declaration instanceof ModuleDeclaration) {
      const other = this.moduleDeclarations.get(name);
      if (other) throw clash(declaration, `at ${other.origin}`);
      const members = new Map<string, Global>();
      this.modules.set(name, members);
      this.moduleDeclarations.set(name, declaration);
      for (const member of declaration.declarations)
        this.declare(member, members, `${name}.`, builders);
      return;
    }
    const other = prefix ? undefined : this.global(name);
    if (other)
      throw clash(
        declaration,
        this.globals.has(name) ? `at ${other.declaration?.origin}` : "as a built-in",
      );
    let value: Value;
    if (declaration instanceof FunctionDeclaration)
      value = new Native(prefix + name, [declaration.overload]);
    else if (declaration instanceof ConstantDeclaration) value = null;
    else value = this.register(declaration as TypeBuilder<unknown>, prefix + name, builders);
    names.set(name, { value, declaration });
  }

  private register(
    builder: TypeBuilder<unknown>,
    identifier: string,
    builders: Map<TypeBuilder<unknown>, Traits>,
  ): Prototype {
    // One declaration may be both a global and a member of a module. Its first name identifies it.
    const registered = builders.get(builder);
    if (registered) return this.types.get(registered.identifier) as Prototype;
    const traits = this.library
      ? new Traits(builder.name, builder.traits.kind, identifier)
      : builder.traits;
    const type = new Prototype(traits);
    traits.class = builder.classes[0];
    for (const each of builder.classes) {
      const { prototype, name } = each;
      if (!this.library && !TAKEN_CLASSES.has(each)) this.ownClasses.set(each, type);
      const other = this.classes.get(prototype);
      const rival = other && [...builders].find(([, each]) => each === other.traits)?.[0];
      if (rival) {
        throw new TypeError(
          `the class ${name} is declared twice: as ${rival.name} at ${rival.origin}, and as ${builder.name} at ${builder.origin}`,
        );
      }
      this.classes.set(prototype, type);
    }
    this.types.set(identifier, type);
    builders.set(builder, traits);
    return type;
  }

  /** Gives a host type what was declared for it, and after that what it inherits. */
  private fill(traits: Traits, builder: TypeBuilder<unknown>): void {
    const own = builder.traits;
    if (own === traits) return;
    const parent = this.nearest(Object.getPrototypeOf(builder.classes[0]?.prototype))?.traits;
    const inherited = parent?.builtin ? undefined : parent;
    if (inherited) inherited.hasSubtypes = true;
    const { doc, init, downcasts, codec } = own;
    Object.assign(traits, {
      doc,
      init,
      downcasts,
      codec,
      parent: inherited,
      origin: builder.declaredAt,
    });
    for (const from of inherited ? [own, inherited] : [own]) {
      traits.family ??= from.family;
      traits.dispose ??= from.dispose;
      traits.guards = [...traits.guards, ...from.guards];
      mergeMembers(traits.members, from.members);
      mergeMembers(traits.statics, from.statics);
      mergeOverloads(traits.operators, from.operators);
      mergeOverloads(traits.reflected, from.reflected);
    }
    if (traits.dispose) traits.kind = "resource";
    if (traits.family !== undefined) this.ensureFamily(traits.family, builder);
  }

  private ensureFamily(name: string, member: Declaration): void {
    const known = this.global(name)?.value;
    if (
      known instanceof Prototype &&
      known.kind === "abstract" &&
      name !== "Any" &&
      name !== "Resource"
    )
      return;
    if (known !== undefined) {
      throw new TypeError(
        `${member.name}, at ${member.origin}: ${quote(name)} is taken, so it cannot name a family`,
      );
    }
    const family = new Prototype(new Traits(name, "abstract"));
    this.types.set(name, family);
    this.globals.set(name, { value: family, declaration: undefined });
  }

  /** Does what needs every class to be known: lets constants in, and checks a host's hints. */
  private finish(declaration: Declaration, names: Map<string, Global>): void {
    if (declaration instanceof ModuleDeclaration) {
      const members = this.modules.get(declaration.name) as Map<string, Global>;
      for (const member of declaration.declarations) this.finish(member, members);
    } else if (declaration instanceof ConstantDeclaration) {
      const { name, value } = declaration;
      const registered = value instanceof Date && this.isRegistered(value);
      names.set(name, { value: registered ? value : adopt(value), declaration });
    }
    if (!this.library) return trust(declaration);
    for (const { params, returns, terms } of overloadsOf(declaration)) {
      for (const hint of [...params, returns])
        this.checkHint(hint, () => `${terms.title}, at ${declaration.origin}`);
    }
    if (declaration instanceof FunctionDeclaration && declaration.answer) {
      this.checkHint(declaration.answer, () => `${declaration.name}, at ${declaration.origin}`);
    }
  }

  checkHint(hint: Hint, where: () => string): void {
    for (const part of hint.parts) this.checkHint(part, where);
    const type = hint.detail as Class<object>;
    if (hint.kind !== "class" || this.nearest(type.prototype)?.traits.builtin === false) return;
    throw new TypeError(
      `${where()}: the class ${type.name} is not registered; add defineType(${quote(type.name)}, ${type.name}) to "use"`,
    );
  }
}

function depthOf({ classes }: TypeBuilder<unknown>): number {
  let depth = 0;
  for (let link = classes[0]?.prototype; link; link = Object.getPrototypeOf(link)) depth++;
  return depth;
}

function mergeOverloads<K>(
  into: Map<K, readonly Overload[]>,
  from: Map<K, readonly Overload[]>,
): void {
  for (const [name, overloads] of from) into.set(name, [...(into.get(name) ?? []), ...overloads]);
}

function mergeMembers(into: Map<string, Member>, from: Map<string, Member>): void {
  for (const [name, member] of from) {
    const own = into.get(name);
    if (!own) into.set(name, member);
    else if (own instanceof Native && member instanceof Native) {
      into.set(name, new Native(own.name, [...own.overloads, ...member.overloads]));
    }
  }
}
