import { ScriptType } from "../protocol/script-type.js";
import { wordsIn } from "../values/bigint.js";
import { Bound, Box, Closure, Frame, Scope } from "../values/closure.js";
import { Fields, fieldValues } from "../values/fields.js";
import { Bytes, List, Tuple } from "../values/sequences.js";
import { Table, TableWalk } from "../values/table.js";
import { Task } from "../values/task.js";
import { Rope } from "../values/text.js";
import { Size } from "../values/value.js";
import { Cursor, ErrorValue, Lazy } from "../values/wrappers.js";

/** Walking all that some values can reach. The host's own objects are leaves, and take no room. */

const NONE: readonly unknown[] = [];

/** What an object refers to, and its size apart from a slot for each of those. */
function partsOf(object: object): [size: number, parts: readonly unknown[]] {
  if (object instanceof List) return [Size.array, object.items];
  if (object instanceof Tuple) return [Size.tuple, object.items];
  if (object instanceof Fields) {
    const { $table: table, $type: type } = object;
    const parts: unknown[] = table ? [...table.keys(), ...table.values()] : fieldValues(object);
    if (type) parts.push(type);
    return [table ? Size.table : Size.object, parts];
  }
  if (object instanceof Table) {
    return [
      Size.table + (Size.entry - 2 * Size.slot) * object.size,
      object.entries().flatMap(({ key, value }) => [key, value]),
    ];
  }
  if (object instanceof Rope) return [Size.object + Size.character * object.text.length, NONE];
  if (object instanceof Bytes) return [Size.bytes + object.data.length, NONE];
  if (object instanceof Closure) return [Size.closure, object.captures];
  if (object instanceof Box || object instanceof Lazy) return [Size.slot, [object.value]];
  if (object instanceof Bound) return [Size.object, [object.target, object.receiver]];
  if (object instanceof Scope) return [Size.object, object.slots];
  if (object instanceof ScriptType) return [Size.array, object.closures];
  if (object instanceof ErrorValue)
    return [object.fault ? 64 * Size.object : Size.array, [object.message]];
  if (object instanceof Cursor) return [Size.object, [object.source, object.stepper]];
  if (object instanceof TableWalk) return [Size.object, [object.table]];
  if (object instanceof Frame)
    return [Size.object, [object.closure, object.outcome, ...object.registers]];
  if (object instanceof Task)
    return [Size.task, [object.value, object.frame, object.follows, ...(object.parts ?? NONE)]];
  return [0, NONE];
}

/**
 * Visits each object that the roots reach, and gives the bytes that they keep. A string has no
 * identity to tell a copy by, so it counts wherever it is held. It stops once past `enough`.
 * `reach` may change which parts of an object are followed.
 */
export function walk(
  roots: readonly unknown[],
  visit?: (object: object) => void,
  enough = Number.POSITIVE_INFINITY,
  reach?: (object: object, parts: readonly unknown[]) => readonly unknown[],
): number {
  const seen = new Set<object>();
  const waiting = [roots];
  let bytes = 0;
  for (let parts = waiting.pop(); parts && bytes <= enough; parts = waiting.pop()) {
    for (const part of parts) {
      if (typeof part === "string") bytes += part.length > 1 ? Size.character * part.length : 0;
      else if (typeof part === "bigint") bytes += Size.slot * wordsIn(part);
      else if (typeof part === "object" && part !== null && !seen.has(part)) {
        seen.add(part);
        visit?.(part);
        const [size, inner] = partsOf(part);
        bytes += size + Size.slot * inner.length;
        if (reach) waiting.push(reach(part, inner));
        else if (inner.length > 0) waiting.push(inner);
      }
    }
  }
  return bytes;
}
