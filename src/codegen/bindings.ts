import { METHOD } from "../linker/operations.js";
import { adopt } from "../protocol/boundary.js";
import { wrongResult } from "../protocol/call.js";
import { asText } from "../protocol/display.js";
import { ScriptType } from "../protocol/script-type.js";
import { running } from "../protocol/session.js";
import { Part } from "../source/blame.js";
import { Box, Closure } from "../values/closure.js";
import { Fields, interned } from "../values/fields.js";
import { allocate, meter, refill, spend } from "../values/meter.js";
import { List, Range, Tuple } from "../values/sequences.js";
import { join, Rope } from "../values/text.js";
import type { Value } from "../values/value.js";
import { Cursor } from "../values/wrappers.js";
import { NestedSite } from "./nested-site.js";

/** What generated code knows by name. */
const KIT = {
  meter,
  running,
  refill,
  spend,
  allocate,
  adopt,
  join,
  asText,
  METHOD,
  Box,
  Closure,
  Cursor,
  Fields,
  List,
  Range,
  Rope,
  ScriptType,
  Tuple,
  PLAIN: Object.prototype,
  prototypeOf: Object.getPrototypeOf,
  notBool: (result: Value) => wrongResult(Part.Right, result, "Bool"),
  exit: NestedSite.exit,
  /** Passes the time by showing an engine the constructors that a function is likely to start with. */
  idle: () => [new List([]), new Tuple([]), new Box()],
  same: (value: unknown) => value,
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
    return this.entry(value);
  }

  /** The name of an entry of the table, even for a number, which then does not show in the text. */
  entry(value: unknown): string {
    let name = this.names.get(value);
    if (name === undefined) {
      name = `k${this.table.push(typeof value === "string" ? interned(value) : value) - 1}`;
      this.names.set(value, name);
    }
    return name;
  }

  /**
   * Opens a function that names each entry of the table, `K`. Engines fold such names away. They are
   * parameters as far as possible, since each use of a `const` is also a check that it has been set.
   */
  opening(): string {
    const kit = Object.keys(KIT);
    const names = this.table.map((_, i) => kit[i] ?? `k${i}`);
    const further = names
      .slice(MOST_PARAMETERS)
      .map((name, i) => `const ${name}=K[${MOST_PARAMETERS + i}];`);
    return `return (function(${names.slice(0, MOST_PARAMETERS)}){${further.join("")}`;
  }
}

export const MOST_PARAMETERS = 4000;

function numberLiteral(value: number): string {
  if (Number.isNaN(value)) return "(0/0)";
  if (!Number.isFinite(value)) return value > 0 ? "(1/0)" : "(-1/0)";
  return Object.is(value, -0) ? "(-0)" : `(${value})`;
}
