import { operandKind } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import { copyItems, fieldOf, hasFields, isSequence } from "../protocol/containers.js";
import type { Hint } from "../protocol/hint.js";
import { Closure } from "../values/closure.js";
import { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { walk } from "./heap.js";

/**
 * Visits each object that the host can reach from a result, once that has passed its hint. With
 * `variables`, a function reaches the top-level variables that its code names.
 */
export function visitResult(
  result: Value,
  hint: Hint,
  variables: boolean,
  visit: (object: object) => void,
): void {
  const known = new Set<Code>();
  const reach = (object: object, parts: readonly unknown[]): readonly unknown[] => {
    // A task's value is handed over when its Promise settles, and its frame never is.
    if (object instanceof Task) return [];
    if (!(variables && object instanceof Closure)) return parts;
    const code = object.routine as Code;
    if (known.has(code)) return parts;
    known.add(code);
    return [...parts, ...slotsNamedBy(code).map((slot) => object.scope.slots[slot])];
  };
  walk(listedParts(result, hint), visit, undefined, reach);
}

/** The parts of a value that a hint lets out. */
function listedParts(value: Value, { kind, parts, detail }: Hint): Value[] {
  const hintAt = (index: number): Hint => parts[Math.min(index, parts.length - 1)] as Hint;
  if (kind === "void") return [];
  if (kind === "optional") return listedParts(value, hintAt(0));
  if ((kind === "array" || kind === "tuple") && isSequence(value))
    return copyItems(value).flatMap((item, i) => listedParts(item, hintAt(i)));
  if (kind !== "record" || !hasFields(value)) return [value];
  return (detail as string[]).flatMap((name, i) =>
    listedParts(fieldOf(value, name) ?? null, hintAt(i)),
  );
}

/** The top-level variables that a function, or one inside it, reads or writes. */
function slotsNamedBy({ chunk, executable }: Code): number[] {
  const slots: number[] = [];
  const chunks = new Set([chunk]);
  for (const { instructions } of chunks) {
    for (const { op, args } of instructions) {
      args.forEach((arg, i) => {
        const { role } = operandKind(op, i);
        if (role === "slot") slots.push(arg);
        else if (role === "chunk") chunks.add((executable.codes[arg] as Code).chunk);
      });
    }
  }
  return slots;
}
