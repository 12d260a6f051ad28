import type { Code } from "../linker/code.js";
import { Executable } from "../linker/executable.js";
import { componentOf } from "../protocol/members.js";
import type { Native } from "../protocol/overload.js";
import { Prototype } from "../protocol/prototype.js";
import { ScriptType } from "../protocol/script-type.js";
import { traitsOf } from "../protocol/type-of.js";
import { Part } from "../source/blame.js";
import { ScriptError } from "../source/script-error.js";
import { Source } from "../source/source.js";
import { variantOf } from "../values/case-shape.js";
import { Bound, Box, Closure, Frame, Scope } from "../values/closure.js";
import { type FieldKey, Fields, Lock } from "../values/fields.js";
import { Bytes, List, Range, Tuple } from "../values/sequences.js";
import { ScriptMap, Table } from "../values/table.js";
import { Task } from "../values/task.js";
import { Rope } from "../values/text.js";
import { Cursor, ErrorValue, Instant, Lazy } from "../values/wrappers.js";
import { blueprintOf } from "./blueprint.js";
import { magnitudeOf } from "./encodings.js";
import { Asked, type HeapWriter, Names } from "./heap-writer.js";
import { Kind } from "./image-format.js";
import { saveHosts } from "./save-hosts.js";
import { saveCursor, saveFault, saveFrame, saveRequest, saveTask } from "./save-tasks.js";
import { Unsavable } from "./unsavable.js";

/** Writes one object. The commonest kinds are tried first. */
export function saveObject(w: HeapWriter, thing: unknown): void {
  if (thing instanceof Fields) saveFields(w, thing);
  else if (typeof thing === "string") {
    w.open(Kind.String);
    w.text(thing);
  } else if (typeof thing === "number") {
    w.open(Kind.Float);
    w.float(thing);
  } else if (thing instanceof List) {
    w.open(Kind.Array, thing.frozen);
    w.items(thing.items);
  } else if (thing instanceof Tuple) {
    w.open(Kind.Tuple);
    w.items(thing.items);
  } else if (thing instanceof Table) saveTable(w, thing);
  else if (thing instanceof Closure) saveClosure(w, thing);
  else if (!saveRareValue(w, thing) && !saveMachinery(w, thing)) saveHosts(w, thing);
}

function words(w: HeapWriter, kind: Kind, ...values: unknown[]): void {
  w.open(kind);
  for (const value of values) w.word(value);
}

function saveRareValue(w: HeapWriter, thing: unknown): boolean {
  if (typeof thing === "bigint") {
    w.open(Kind.BigInt, false, Number(thing < 0n));
    w.raw(magnitudeOf(thing));
  } else if (thing instanceof Rope) {
    w.open(Kind.Rope, false, Number(thing.paid));
    w.word(thing.text);
  } else if (thing instanceof Bytes) {
    w.open(Kind.Bytes, thing.frozen);
    w.raw(thing.data);
  } else if (thing instanceof Range) words(w, Kind.Range, thing.start, thing.end);
  else if (thing instanceof Instant) words(w, Kind.Date, thing.time);
  else if (thing instanceof Lazy) words(w, Kind.Lazy, thing.state === "done", thing.value);
  else if (thing instanceof ErrorValue) {
    const { code, message, line, column, fault } = thing;
    words(w, Kind.Error, code, message, line, column, fault ?? null);
  } else if (thing instanceof Bound) {
    const { target, receiver } = thing;
    words(w, Kind.Bound, receiver, target instanceof Closure ? target : methodName(thing));
  } else if (thing instanceof ScriptType) saveScriptType(w, thing);
  else if (thing instanceof Task) saveTask(w, thing);
  else return false;
  return true;
}

function saveMachinery(w: HeapWriter, thing: unknown): boolean {
  if (thing instanceof Box) words(w, Kind.Box, thing.value);
  else if (thing instanceof Names) {
    w.open(Kind.Shape);
    for (const name of thing.names) w.word(name);
  } else if (thing instanceof Executable) {
    w.open(Kind.Program);
    w.raw(blueprintOf(thing.program));
  } else if (thing instanceof Source) saveSource(w, thing);
  else if (thing instanceof Scope) saveScope(w, thing);
  else if (thing instanceof Frame) saveFrame(w, thing);
  else if (thing instanceof Cursor) saveCursor(w, thing);
  else if (thing instanceof Asked) saveRequest(w, thing.request);
  else if (thing instanceof ScriptError) saveFault(w, thing);
  else return false;
  return true;
}

function saveFields(w: HeapWriter, object: Fields): void {
  const { $shape: shape, $type: type, $table: table } = object;
  const frozen = object.$lock === Lock.Frozen;
  if (table) {
    w.open(Kind.Dictionary, frozen);
    w.count(table.size);
    for (const [name, value] of table) {
      w.word(name);
      w.word(value);
    }
    return;
  }
  if (type) {
    const kind = variantOf(object) === undefined ? Kind.Struct : Kind.Variant;
    w.open(kind, frozen, w.indexOf(type), w.memberOf(object));
  } else w.open(Kind.Record, frozen, w.indexOfShape(shape));
  const { keys } = shape;
  for (let i = 0; i < keys.length; i++) w.word(object[keys[i] as FieldKey]);
}

function saveTable(w: HeapWriter, table: Table): void {
  const isMap = table instanceof ScriptMap;
  w.open(isMap ? Kind.Map : Kind.Set, table.frozen);
  w.count(table.size);
  for (let entry = table.head.next; entry; entry = entry.next) {
    w.word(entry.key);
    if (isMap) w.word(entry.value);
  }
}

function saveClosure(w: HeapWriter, { routine, scope, captures }: Closure): void {
  const { chunk, index, executable } = routine as Code;
  w.open(chunk.topLevel ? Kind.TopLevel : Kind.Closure, false, index, w.indexOfProgram(executable));
  w.word(scope);
  for (const captured of captures) w.word(captured);
}

function saveScope(w: HeapWriter, { slots, links, exit }: Scope): void {
  w.open(Kind.Scope, false, slots.length, links.length);
  for (const value of slots) w.word(value);
  for (const { scope, slot } of links) {
    w.word(scope);
    w.word(slot);
  }
  w.origin(exit?.originOf(Part.Action));
}

function saveScriptType(w: HeapWriter, type: ScriptType): void {
  const { layout, closures, annotations } = type;
  if (closures[0]) w.indexOfProgram((closures[0].routine as Code).executable);
  const place = w.places.get(layout);
  if (!place) {
    const what = `the type ${type.identifier}`;
    throw new Unsavable({ what, why: "it is another instance's", help: "keep its identifier" });
  }
  w.open(Kind.ScriptType, false, place.index, place.program);
  for (const closure of closures) w.word(closure);
  w.word(annotations ?? null);
  w.list(
    layout.members.flatMap(({ bare }, i) =>
      bare && type.bareVariant(i).$lock === Lock.Frozen ? i : [],
    ),
  );
}

function saveSource(w: HeapWriter, source: Source): void {
  const place = w.places.get(source);
  if (place) w.open(Kind.Source, false, place.index, place.program);
  else words(w, Kind.Source, source.name, source.line, source.column, source.text);
}

/** The name under which the receiver has the declared method. */
function methodName({ target, receiver }: Bound): string {
  const statics = receiver instanceof Prototype ? receiver.traits.statics.keys() : [];
  for (const names of [statics, traitsOf(receiver).members.keys()])
    for (const name of names) if (componentOf(receiver, name) === target) return name;
  throw new Unsavable({
    what: `the method ${(target as Native).name}`,
    why: "its receiver does not declare it",
    help: "keep the receiver, and read the method when it is needed",
  });
}
