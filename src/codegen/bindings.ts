import { METHOD } from "../linker/operations.js";
import { adopt } from "../protocol/boundary.js";
import { ScriptType } from "../protocol/script-type.js";
import { running } from "../protocol/session.js";
import { Box, Closure } from "../values/closure.js";
import { Fields } from "../values/fields.js";
import { allocate, meter, overflow, refill } from "../values/meter.js";
import { List, Tuple } from "../values/sequences.js";
import { join } from "../values/text.js";
import { Cursor } from "../values/wrappers.js";

/** What generated code knows by name. */
const KIT = {
  meter,
  running,
  refill,
  allocate,
  overflow,
  adopt,
  join,
  METHOD,
  Box,
  Closure,
  Cursor,
  Fields,
  List,
  ScriptType,
  Tuple,
  PLAIN: Object.prototype,
  prototypeOf: Object.getPrototypeOf,
  isInt: Number.isSafeInteger,
};

/**
 * Everything that generated code refers to. The code holds only indexes into this table, and numbers
 * that are formatted here, so nothing that a script wrote is ever read as JavaScript.
 */
export class Bindings {
  readonly table: unknown[] = Object.values(KIT);
  private readonly names = new Map<unknown, string>();

  /** An expression for any value. */
  of(value: unknown): string {
    if (value === null || typeof value === "boolean") return String(value);
    if (typeof value === "number") return numberLiteral(value);
    let name = this.names.get(value);
    if (name === undefined) {
      name = `k${this.table.push(typeof value === "string" ? interned(value) : value) - 1}`;
      this.names.set(value, name);
    }
    return name;
  }

  /** Names each entry of the table, which is called `K`. Engines fold such constants away. */
  declarations(): string {
    const kit = Object.keys(KIT);
    return `const ${this.table.map((_, i) => `${kit[i] ?? `k${i}`}=K[${i}]`).join(",")};`;
  }
}

function numberLiteral(value: number): string {
  if (Number.isNaN(value)) return "(0/0)";
  if (!Number.isFinite(value)) return value > 0 ? "(1/0)" : "(-1/0)";
  return Object.is(value, -0) ? "(-0)" : `(${value})`;
}

/** The engine's one copy of a string. Only that is fast as a key, and to compare. */
function interned(text: string): string {
  return text.length > 200 ? text : (Object.keys({ __proto__: null, [text]: 0 })[0] as string);
}
