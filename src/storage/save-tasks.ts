import type { External } from "../bytecode/chunk.js";
import type { Code } from "../linker/code.js";
import { payloadOf } from "../protocol/failures.js";
import { typeName } from "../protocol/type-of.js";
import type { OpenRequest } from "../runtime/host-tasks.js";
import { ScriptError } from "../source/script-error.js";
import type { Frame } from "../values/closure.js";
import { TableWalk } from "../values/table.js";
import type { Task } from "../values/task.js";
import type { Cursor } from "../values/wrappers.js";
import { lookUp, nameOf } from "./declared-names.js";
import { frameLayout } from "./frame-layout.js";
import type { HeapWriter } from "./heap-writer.js";
import { Kind, TASK_STATES } from "./image-format.js";
import { pendingPromise, Unsavable } from "./unsavable.js";

/** Writing what is under way: tasks, their frames and loops, requests, and errors on their way up. */

export function saveTask(w: HeapWriter, task: Task): void {
  if (w.machine.scheduler?.promised.has(task)) throw new Unsavable(pendingPromise(task.origin));
  const id = w.taskIds.get(task) ?? 0;
  if (task.state === "pending" && id === 0) {
    const why = "another instance is running it";
    throw new Unsavable({ what: "a Task", why, help: "save once it has ended" });
  }
  w.open(Kind.Task, false, id, TASK_STATES.indexOf(task.state));
  w.word(task.observed);
  w.word(task.value);
  w.word(task.error ?? null);
  w.word(task.frame ?? null);
  w.word(task.follows ?? null);
  w.origin(task.origin);
  w.list(task.parts ?? []);
  w.word(task.parts ? task.remaining : 0);
  w.list(task.waiters.filter(({ state }) => state === "pending"));
}

export function saveFrame(
  w: HeapWriter,
  { routine, closure, pc, outcome, registers }: Frame,
): void {
  w.open(Kind.Frame, false, pc);
  w.word(closure);
  w.word(outcome);
  for (const [register, holds] of (frameLayout(routine as Code, pc) as Uint8Array).entries())
    w.word(holds ? registers[register] : undefined);
}

export function saveCursor(w: HeapWriter, { source, stepper, index }: Cursor): void {
  if (w.machine.resources?.closed.has(source as object)) {
    const what = `a loop over a ${typeName(source)}`;
    throw new Unsavable({ what, why: "that is closed", help: "collect its items first" });
  }
  w.open(Kind.Cursor);
  w.word(source);
  w.word(stepper instanceof TableWalk ? entriesBehind(stepper) : index);
}

/** Not how many it has given, since some of those may have been removed. */
function entriesBehind({ place }: TableWalk): number {
  let count = 0;
  for (let entry = place.previous; entry; entry = entry.previous) count++;
  return count;
}

export function saveRequest(w: HeapWriter, { id, effect, task, args }: OpenRequest): void {
  const { realm } = w.machine;
  w.open(Kind.Request, false, id % 2 ** 32, Math.floor(id / 2 ** 32));
  w.word(lookUp(realm, nameOf(realm, effect) as External)?.value);
  w.word(task);
  for (const arg of args) w.word(arg);
}

export function saveFault(w: HeapWriter, error: ScriptError): void {
  w.open(Kind.Fault);
  w.word(error.code);
  w.word(error.reason);
  w.origin(error.origin);
  w.word(error.help ?? null);
  w.word(error.operator ?? null);
  w.word(error.expected !== undefined);
  w.list(error.expected ?? []);
  w.list(error.labels, ({ message, origin }) => {
    w.word(message);
    w.origin(origin);
  });
  w.list(error.trace, ({ name, origin }) => {
    w.word(name);
    w.origin(origin);
  });
  w.word(payloadOf(error, w.machine));
  w.word(error.value);
  for (const part of causeOf(error)) w.word(part);
}

/** No script can see a cause, so one that is the host's own must not stand in the way of a save. */
function causeOf({ cause }: ScriptError): [name: string | null, content: unknown] {
  if (cause instanceof ScriptError) return [null, cause];
  if (cause instanceof Error) return [String(cause.name), String(cause.message)];
  return [null, Object(cause) === cause || typeof cause === "symbol" ? undefined : cause];
}
