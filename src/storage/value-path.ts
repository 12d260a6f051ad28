import type { Code } from "../linker/code.js";
import { ScriptError } from "../source/script-error.js";
import { quote } from "../source/wording.js";
import { Bound, Box, Closure, Frame, Scope } from "../values/closure.js";
import { Fields, fieldNames } from "../values/fields.js";
import { List, Tuple } from "../values/sequences.js";
import { ScriptMap, Table } from "../values/table.js";
import { Task } from "../values/task.js";
import { Cursor, Lazy } from "../values/wrappers.js";
import { Asked, type HeapWriter } from "./heap-writer.js";

/** Saying where a value that cannot be saved is held. None of this runs unless a save fails. */

/** A step either goes on from the last, or has a name of its own, from which the path starts again. */
type Step = string | { readonly start: string };

const MOST_STEPS = 24;

/** The shortest way to an object from a variable, such as `state.orders[2].socket`. */
export function pathTo(
  writer: HeapWriter,
  target: number,
  rootName: (thing: unknown) => string | undefined,
): string {
  const steps: string[] = [];
  for (let index = target; index > 0; [index] = writer.holderOf(index)) {
    const [holder, position] = writer.holderOf(index);
    const held = writer.things[index];
    const step =
      holder === 0 ? { start: rootName(held) ?? "" } : stepInto(writer, holder, held, position);
    steps.push(typeof step === "string" ? step : step.start);
    if (typeof step !== "string") break;
  }
  if (steps.length > MOST_STEPS) steps.splice(MOST_STEPS / 2, steps.length - MOST_STEPS, "…");
  return steps.reverse().join("").replace(/^ → /, "");
}

function stepInto(writer: HeapWriter, index: number, held: unknown, position: number): Step {
  const holder = writer.things[index];
  const { realm } = writer.machine;
  const type = realm.typeOfObject(holder as object);
  if (type.traits.codec) return " → what its codec saved";
  if (holder instanceof List || holder instanceof Tuple || Array.isArray(holder))
    return `[${position}]`;
  if (holder instanceof Fields)
    return member(fieldNames(holder)[holder.$table ? position >> 1 : position]);
  if (holder instanceof ScriptMap) return entry(holder.entries()[position >> 1]?.key, position);
  if (holder instanceof Map) return entry([...holder.keys()][position >> 1], position);
  if (holder instanceof Table || holder instanceof Set) return ` → item ${position}`;
  if (holder instanceof Scope) return { start: slotName(writer, holder, position) };
  if (holder instanceof Frame) return { start: registerName(holder, position - 2) };
  if (holder instanceof Asked) {
    const { id, name } = holder.request;
    return { start: `request ${id} (${name}) → args[${position - 2}]` };
  }
  if (holder instanceof Closure)
    return ` → captured ${(holder.routine as Code).chunk.captured[position - 1]}`;
  if (holder instanceof Task) return held === holder.value ? " → a task's result" : "";
  if (holder instanceof Lazy) return holder.state === "done" ? ".force()" : "";
  if (holder instanceof Bound) return position === 0 ? " → its receiver" : "";
  if (holder instanceof ScriptError) return " → what was thrown";
  if (holder instanceof Box || holder instanceof Cursor) return "";
  return type === realm.core.Record ? member(Object.keys(holder as object)[position]) : "";
}

function member(name = ""): string {
  return /^[\p{IDS}_$][\p{IDC}$]{0,60}$/u.test(name) ? `.${name}` : `[${quote(name)}]`;
}

function entry(key: unknown, position: number): string {
  if (position % 2 === 0) return ` → key ${position >> 1}`;
  if (typeof key === "string") return `[${quote(key)}]`;
  return Object(key) === key ? ` → value ${position >> 1}` : `[${String(key)}]`;
}

function slotName({ things }: HeapWriter, scope: Scope, slot: number): string {
  const owner = things
    .filter((each) => each instanceof Closure)
    .find((each) => each.scope === scope);
  return (owner?.routine as Code | undefined)?.executable.program.slots[slot] ?? "a variable";
}

function registerName({ routine, pc }: Frame, register: number): string {
  const { chunk } = routine as Code;
  const wait = routine.originAt(pc);
  const local = chunk.locals.find(
    (each) => each.register === register && each.start <= wait.start && wait.end <= each.end,
  );
  const params = chunk.takesSelf ? ["self", ...chunk.params] : chunk.params;
  const name = local?.name ?? params[register];
  if (name === undefined) return `(a value in use at ${wait})`;
  return chunk.topLevel ? name : `${chunk.name} → ${name}`;
}
