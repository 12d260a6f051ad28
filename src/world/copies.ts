import { toHost } from "../protocol/boundary.js";
import { clone } from "../protocol/clone.js";
import { isArray, isBytes, isMap, isRecord, isSet } from "../protocol/containers.js";
import { debug } from "../protocol/display.js";
import { Crossing, Misfit } from "../protocol/hint.js";
import { brokenPromise, Native } from "../protocol/overload.js";
import type { Codec } from "../protocol/prototype.js";
import { traitsOf } from "../protocol/type-of.js";
import { copyError } from "../source/copy-error.js";
import { ScriptError } from "../source/script-error.js";
import { Bound, Closure } from "../values/closure.js";
import { Fields } from "../values/fields.js";
import { deeper } from "../values/meter.js";
import { Bytes, List } from "../values/sequences.js";
import { Table } from "../values/table.js";
import { Task } from "../values/task.js";
import { Rope } from "../values/text.js";
import type { Value } from "../values/value.js";
import { ErrorValue, Lazy } from "../values/wrappers.js";
import { Entity } from "./entity.js";
import { Query } from "./query.js";
import { Clock } from "./world-module.js";

/**
 * A world's value, for the host. Making it leaves no mark on the world, and nothing in it leads
 * back, for a change that went round the journal would be lost to a replay.
 */
export function copyOut(root: Value, viewOf: (id: number) => unknown): unknown {
  const copy = (value: Value): unknown => toHost(value, substitute);

  function substitute(value: object): unknown {
    // Reading it the usual way would note that its copy is paid for, and so save a script fuel.
    if (value instanceof Rope) return value.text;
    if (value instanceof Entity) return viewOf(value.id);
    if (value instanceof Clock) return { ...value };
    if (value instanceof Query) return debug(value);
    if (value instanceof ErrorValue) return toHost(withOwnFault(value));
    if (CODE.some((type) => value instanceof type)) return outOfReach;
    const { codec, builtin, identifier } = traitsOf(value);
    if (builtin) return isHostData(value) ? deeper(() => copy(clone(value))) : undefined;
    return codec && deeper(() => throughCodec(value, codec, identifier));
  }

  function throughCodec(value: object, { hint, save, load }: Codec, type: string): unknown {
    const give = (host: unknown): Value => {
      const given = hint.give(host, Crossing.Input);
      if (given instanceof Misfit) throw brokenPromise(`the codec of ${type}`, given);
      return given;
    };
    // What it saves may hold the host's other objects, which need copies of their own.
    return load(hint.take(give(copy(give(save(value as never))))) as never);
  }

  return copy(root);
}

const CODE = [Closure, Native, Bound, Lazy, Task];

const OWN_CONTAINERS = [List, Fields, Table, Bytes];

/** Whether it is a container of the host's, which `toHost` would hand back as it is. */
function isHostData(value: object): boolean {
  if (OWN_CONTAINERS.some((type) => value instanceof type)) return false;
  return [isArray, isRecord, isMap, isSet, isBytes].some((is) => is(value));
}

/** A caught fault goes out as its ScriptError, which is part of the state while a script holds it. */
function withOwnFault({ code, message, line, column, fault }: ErrorValue): ErrorValue {
  return new ErrorValue(code, message, line, column, fault && copyError(fault));
}

function outOfReach(): never {
  throw new ScriptError("AccessDenied", "a world's functions cannot be called from outside it", {
    help: "export the function and use world.send, so that the call is in the journal",
  });
}
