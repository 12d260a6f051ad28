import { originalOf } from "../protocol/boundary.js";
import { Cell } from "../protocol/cell.js";
import { toScriptError } from "../protocol/failures.js";
import { Crossing, Misfit } from "../protocol/hint.js";
import { brokenPromise, Native } from "../protocol/overload.js";
import { type Codec, Prototype } from "../protocol/prototype.js";
import { typeName } from "../protocol/type-of.js";
import type { Value } from "../values/value.js";
import { nameOf } from "./declared-names.js";
import type { HeapWriter } from "./heap-writer.js";
import { Kind } from "./image-format.js";
import { type Objection, openResource, pendingPromise, Unsavable } from "./unsavable.js";

/** Writes what is the host's: by its name, by its codec, or as a copy of its data. */
export function saveHosts(w: HeapWriter, thing: unknown): void {
  if (typeof thing === "symbol")
    throw new Unsavable({ what: "a Symbol", why: "it has no content", help: "use a string" });
  const object = thing as object;
  const { realm } = w.machine;
  if (object instanceof Prototype) return saveType(w, object);
  const declared = nameOf(realm, object);
  const original = declared ? undefined : originalOf(object, w.machine);
  if (declared) {
    w.open(Kind.Global, true);
    w.word(declared.module ?? null);
    w.word(declared.name);
  } else if (original !== undefined) {
    w.open(Kind.StandIn, true);
    w.word(original);
  } else if (object instanceof Cell) {
    w.open(Kind.Cell, true);
    w.word(object.held);
    w.origin(object.origin);
  } else {
    const type = realm.typeOfObject(object);
    if (!type.traits.builtin) saveRegistered(w, object, type);
    else if (!hostCode(type, "reading it", () => saveData(w, object, type)))
      throw new Unsavable(objectionTo(object));
  }
}

function saveType(w: HeapWriter, type: Prototype): void {
  if (w.machine.realm.type(type.identifier)?.traits !== type.traits) {
    const what = `the type ${type.identifier}`;
    throw new Unsavable({ what, why: "it is another Runtime's", help: "keep its identifier" });
  }
  w.open(Kind.Type, true);
  w.word(type.identifier);
}

/** Getters and codecs may throw. */
function hostCode<T>(type: Prototype, doing: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Unsavable({
      what: `a value of type ${type.identifier}`,
      why: `${doing} failed: ${toScriptError(cause).reason}`,
      help: "this is a fault in the host's code",
      cause,
    });
  }
}

function saveData(w: HeapWriter, data: object, type: Prototype): boolean {
  const { core } = w.machine.realm;
  if (type === core.Record) {
    const names = Object.keys(data);
    w.open(Kind.HostRecord, true, w.indexOfNames(names));
    for (const name of names) w.word((data as Record<string, unknown>)[name]);
  } else if (type === core.Array) {
    w.open(Kind.HostArray, true);
    w.items(data as unknown[]);
  } else if (type === core.Map || type === core.Set) {
    const entries = [...(data as Map<unknown, unknown>).entries()];
    w.open(type === core.Map ? Kind.HostMap : Kind.HostSet, true);
    w.count(entries.length);
    for (const [key, value] of entries) {
      w.word(key);
      if (type === core.Map) w.word(value);
    }
  } else if (type === core.Bytes) {
    w.open(Kind.HostBytes, true);
    w.raw(data as Uint8Array);
  } else if (data instanceof Date) {
    w.open(Kind.HostDate, true);
    w.word(data.getTime());
  } else return false;
  return true;
}

function objectionTo(object: object): Objection {
  if (object instanceof Promise) return { ...pendingPromise(undefined), what: "a Promise" };
  if (object instanceof Native || typeof object === "function") {
    const help = "declare it with defineFunction, and it is saved by its name";
    return { what: "a Function", why: "it is the host's own code", help };
  }
  const name = typeName(object);
  const help = "register it with defineType, and give it a .codec(hint, save, load)";
  return { what: `a value of type ${name}`, why: "its class is not registered", help };
}

function saveRegistered(w: HeapWriter, object: object, type: Prototype): void {
  const { dispose, codec } = type.traits;
  const { resources } = w.machine;
  if (dispose) {
    if (!resources?.closed.has(object))
      throw new Unsavable(openResource(type, resources?.owned.get(object)?.origin));
    w.open(Kind.Closed, true);
    w.word(type);
    w.origin(resources.closed.get(object));
  } else if (codec) {
    const saved = hostCode(type, "its codec", () => encode(object, type, codec));
    w.externals.push(w.current);
    w.open(Kind.External, true);
    w.word(type);
    w.word(saved);
  } else {
    throw new Unsavable({
      what: `a value of type ${type.identifier}`,
      why: "its type has no codec",
      help: `add .codec(hint, save, load) to the declaration of ${type.name}`,
    });
  }
}

function encode(object: object, type: Prototype, { hint, save }: Codec): Value {
  const saved = hint.give(save(object as never), Crossing.Borrowed);
  if (saved instanceof Misfit) throw brokenPromise(`${type.name}.codec`, saved);
  return saved;
}
