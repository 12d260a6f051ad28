import type { Native, Overload } from "../../protocol/overload.js";
import type { Traits } from "../../protocol/prototype.js";
import type { Value } from "../../values/value.js";
import { type Catalogue, isBuiltin } from "./catalogue.js";
import { type DeclaredType, memberIndex } from "./script-types.js";
import type { Signature } from "./signature.js";
import { guess, type Option, type Type, UNKNOWN, unionOf } from "./type.js";

/** What a program may do to containers after making them. Any alias may be the one that does it. */
export interface Changes {
  /** The names that are assigned to, after a dot. */
  readonly fields: Set<string>;
  /** Those of them that a plain `=` assigns to, which may add a field. */
  readonly added: Set<string>;
  /** Whether a field may be assigned whose name only the run knows. */
  anyField: boolean;
  /** Whether an array, a map or a set may be given an item. */
  items: boolean;
}

const PLAIN_VALUES: Readonly<Record<string, Value>> = {
  Null: null,
  Bool: true,
  Number: 0,
  BigInt: 0n,
  String: "",
};

/** All the types that one program can meet: the realm's, and those that its scripts declare. */
export class Universe {
  readonly declared = new Map<Traits, DeclaredType>();

  private readonly methods = new Map<Native, Type>();

  constructor(
    readonly catalogue: Catalogue,
    readonly changes: Changes,
  ) {}

  signatures(owner: Traits, name: string, overloads: readonly Overload[] = []): Signature[] {
    return overloads.map((overload) => {
      const index = memberIndex(overload);
      const declared = this.declared.get(owner);
      return declared && index !== undefined
        ? declared.signature(index)
        : this.catalogue.signature(name, overload);
    });
  }

  method(owner: Traits, native: Native): Type {
    const known = this.methods.get(native);
    if (known) return known;
    const signatures = this.signatures(owner, native.name, native.overloads);
    const type = this.catalogue.builtin("Function", { signatures });
    // A script's type is declared anew each time that a loop around it is walked.
    if (!this.declared.has(owner)) this.methods.set(native, type);
    return type;
  }

  /** What a field that the value was made with holds by now. */
  field({ fields, frozen }: Option, name: string): Type | undefined {
    const type = fields?.get(name);
    const assigned = this.changes.anyField || this.changes.fields.has(name);
    return type && assigned && !frozen ? guess(type) : type;
  }

  /** Whether a record certainly has no such field. */
  lacks({ fields, partial, frozen }: Option, name: string): boolean {
    if (!fields || partial || fields.has(name)) return false;
    return frozen === true || !(this.changes.anyField || this.changes.added.has(name));
  }

  /** What a container holds by now: its items, or a map's keys. */
  contents(option: Option, part: "item" | "key" = "item"): Type {
    const { traits, items, frozen } = option;
    if (isBuiltin(traits, "Range")) return this.catalogue.number;
    if (isBuiltin(traits, "Tuple")) return items ? unionOf(items) : UNKNOWN;
    const type = option[part] ?? UNKNOWN;
    return this.changes.items && !frozen ? guess(type) : type;
  }

  /**
   * A hollow value of the type, so that the protocol can word an error as the run would. It is
   * never given to an overload.
   */
  specimen({ traits, value, fields, variant, denotes }: Option): Value {
    if (value !== undefined || denotes) return value ?? (denotes as Value);
    const declared = this.declared.get(traits)?.prototype;
    if (declared) {
      const { cases } = declared.layout;
      const shape = cases.get(variant ?? "") ?? [...cases.values()][0];
      if (!shape) return null;
      return Object.assign(shape.make(shape.names.map(() => null)), { $type: declared });
    }
    if (isBuiltin(traits, "Type")) return this.catalogue.realm.core.Any;
    if (isBuiltin(traits, "Record"))
      return Object.fromEntries([...(fields?.keys() ?? [])].map((name) => [name, null]));
    const plain = traits.builtin ? PLAIN_VALUES[traits.name] : undefined;
    return plain === undefined ? Object.create((traits.class?.prototype ?? null) as object) : plain;
  }
}
