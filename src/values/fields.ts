import { allocate, spend } from "./meter.js";
import { payToScan } from "./text.js";
import { Size, type Value } from "./value.js";

/** What a store into an object must look at first. */
export const Lock = { Open: 0, Checked: 1, Frozen: 2 } as const;

/**
 * A record, a struct or a variant. Each field is a real property, under the key that `keyOf` gives
 * its name, so the engine's own hidden classes and inline caches serve the script's fields. The
 * prefix keeps every name away from the members below, and from `Object.prototype`.
 */
export class Fields {
  // These live on the prototype of the shape's class, until one object comes to differ.
  declare $shape: Shape;
  declare $lock: number;
  /** The type of a struct or variant. */
  declare $type: object | undefined;
  /** Whether its type may count as null, or as equal to a value of another type. */
  declare $custom: boolean;
  /** Whether it is a bare variant with no equality of its own, so that its shape is all that it is. */
  declare $tag: true | undefined;
  /** Holds the fields of a record that has outgrown shapes. */
  declare $table: Map<string, Value> | undefined;
  declare [SERIAL]: number;
  [key: FieldKey]: Value | undefined;
}

export type FieldKey = `.${string}`;

export const keyOf = (name: string): FieldKey => interned<FieldKey>(`.${name}`);

/** The engine's one copy of a string. Only that is fast as a key, and to compare. */
export function interned<T extends string>(text: T): T {
  if (text.length > 200) return text;
  const holder: Record<string, 0> = Object.create(null);
  holder[text] = 0;
  return Object.keys(holder)[0] as T;
}

/** Past these, a record becomes a dictionary. */
export const MOST_SHAPED_FIELDS = 32;
const LONGEST_SHAPED_NAME = 64;
const LARGE_TABLE = 2 ** 16;

/** Scripts can make up names without end, so the tree of shapes is cut down when it gets this big. */
const MOST_TRANSITIONS = 4096;
let transitions = 0;
let branching: Shape[] = [];

/** The key under which a struct or a variant gives its shape's `serial`. No host's data can have it. */
export const SERIAL = Symbol();

/** The names of an object's fields, in order. Records that grew alike share one. */
export class Shape {
  static readonly empty: Shape = new Shape([]);
  /** For the shape of a struct or a variant, a number that no other has. */
  readonly serial: number = 0;
  #indexes: Map<string, number> | undefined;
  #next: Map<string, Shape> | undefined;
  #class: typeof Fields | undefined;

  constructor(
    readonly names: readonly string[],
    private readonly lock: number = Lock.Open,
    protected readonly custom = false,
    readonly keys: readonly FieldKey[] = names.map(keyOf),
  ) {}

  /** The shape of a record with these fields, which are distinct. */
  static of(names: readonly string[]): Shape {
    return names.reduce((shape, name) => shape.with(name), Shape.empty);
  }

  /** A class for each shape lets the engine size its objects, and unbox their numbers. */
  get class(): typeof Fields {
    if (!this.#class) {
      function Shaped(): void {}
      Shaped.prototype = {
        __proto__: Fields.prototype,
        $shape: this,
        [SERIAL]: this.serial,
        $lock: this.lock,
        $custom: this.custom,
      };
      this.#class = Shaped as unknown as typeof Fields;
    }
    return this.#class;
  }

  get size(): number {
    return Size.object + Size.slot * (this.names.length + 1);
  }

  keyFor(name: string): FieldKey | undefined {
    const { names, keys } = this;
    if (names.length > MOST_SHAPED_FIELDS)
      this.#indexes ??= new Map(names.map((each, i) => [each, i]));
    const index = this.#indexes ? (this.#indexes.get(name) ?? -1) : names.indexOf(name);
    return index < 0 ? undefined : keys[index];
  }

  with(name: string): Shape {
    let shape = this.#next?.get(name);
    if (shape) return shape;
    if (++transitions > MOST_TRANSITIONS) {
      for (const parent of branching) parent.#next = undefined;
      [transitions, branching] = [0, []];
    }
    if (!this.#next) branching.push(this);
    shape = new Shape([...this.names, name], Lock.Open, false, [...this.keys, keyOf(name)]);
    this.#next = (this.#next ?? new Map()).set(name, shape);
    return shape;
  }

  /** An object of this shape. The caller has paid for it. */
  make(values: readonly Value[]): Fields {
    const { keys } = this;
    const object = new this.class();
    for (let i = 0; i < keys.length; i++) object[keys[i] as FieldKey] = values[i];
    return object;
  }
}

function emptyRecord(): Fields {
  allocate(Size.object);
  return Shape.empty.make([]);
}

/**
 * A record for names that come from data. It starts as a dictionary, because making a shape for
 * each new name would cost the engine far more than the script is charged.
 */
export function dictionary(): Fields {
  const record = emptyRecord();
  tableOf(record);
  return record;
}

export function fitsShape(name: string): boolean {
  return name.length <= LONGEST_SHAPED_NAME;
}

/** V8 hashes a longer string by its length alone, so such keys may all collide. */
export const LONGEST_HASHED = 16383;

function payForName(object: Fields, name: string): void {
  const rivals = name.length > LONGEST_HASHED ? 1 + fieldCount(object) : 1;
  if (!fitsShape(name)) payToScan(name.length * rivals);
}

export function getField(object: Fields, name: string): Value | undefined {
  payForName(object, name);
  if (object.$table) return object.$table.get(name);
  const key = object.$shape.keyFor(name);
  return key && object[key];
}

/** Stores a field, adding it if need be. `written` says that its name stands in the script. */
export function putField(object: Fields, name: string, value: Value, written: boolean): void {
  payForName(object, name);
  const shape = object.$shape;
  const key = shape.keyFor(name);
  if (key) object[key] = value;
  else if (
    written &&
    !object.$table &&
    shape.names.length < MOST_SHAPED_FIELDS &&
    fitsShape(name)
  ) {
    spend(24 + 7 * shape.names.length);
    allocate(3 * Size.slot);
    object.$shape = shape.with(name);
    object[object.$shape.keys.at(-1) as FieldKey] = value;
  } else {
    const table = tableOf(object);
    spend(4);
    if (!table.has(name)) {
      // Mostly for the collector, which is slow over a large table.
      spend(table.size < LARGE_TABLE ? 12 : 64);
      allocate(6 * Size.slot);
    }
    table.set(name, value);
  }
}

export function removeField(object: Fields, name: string): boolean {
  return getField(object, name) !== undefined && tableOf(object).delete(name);
}

export function fieldCount(object: Fields): number {
  return object.$table?.size ?? object.$shape.names.length;
}

export function fieldNames(object: Fields): readonly string[] {
  return object.$table ? [...object.$table.keys()] : object.$shape.names;
}

export function fieldValues(object: Fields): Value[] {
  if (object.$table) return [...object.$table.values()];
  return object.$shape.keys.map((key) => object[key] as Value);
}

function tableOf(object: Fields): Map<string, Value> {
  if (object.$table) return object.$table;
  const { names, keys } = object.$shape;
  spend(8 + 4 * names.length);
  allocate(Size.table + 2 * Size.slot * names.length);
  const table = new Map<string, Value>();
  keys.forEach((key, i) => {
    table.set(names[i] as string, object[key] as Value);
    object[key] = undefined;
  });
  if (names.length > 0) object.$shape = Shape.empty;
  object.$table = table;
  return table;
}
