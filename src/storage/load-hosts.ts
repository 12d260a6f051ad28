import type { External } from "../bytecode/chunk.js";
import { define, toHost } from "../protocol/boundary.js";
import { Cell } from "../protocol/cell.js";
import { Misfit } from "../protocol/hint.js";
import type { Codec, Prototype } from "../protocol/prototype.js";
import { Resources } from "../protocol/resources.js";
import { listOf } from "../source/wording.js";
import { lookUp } from "./declared-names.js";
import { type Builders, builder, type HeapReader } from "./heap-reader.js";
import { Kind } from "./image-format.js";
import type { Outline } from "./load-data.js";
import { undeclared } from "./refusals.js";

/** Rebuilding what is the host's. Its data comes back as plain JavaScript, which scripts cannot change. */

export function globalName(r: HeapReader): External {
  return { module: r.optional(() => r.text()), name: r.text() };
}

/** What the host gets in place of these is a function, a Promise or an Error that stands for it. */
const STOOD_FOR: ReadonlySet<Kind | undefined> = new Set([
  ...[Kind.Closure, Kind.Bound, Kind.Global, Kind.Lazy, Kind.Task, Kind.Error],
]);

/** `codecOrder` has seen to it that all which the codec saved is whole. */
function decode(r: HeapReader): object {
  const type = r.reference<Prototype>(Kind.Type);
  const { hint, load } = type.traits.codec as Codec;
  const saved = hint.take(r.value());
  if (saved instanceof Misfit) {
    const wanted = listOf(saved.expected);
    throw new Error(
      `the codec of ${type.identifier} takes ${wanted} for what was saved${saved.path}`,
    );
  }
  const object = load(saved as never);
  if (Object(object) === object && r.machine.realm.typeOfObject(object as object).isSubtypeOf(type))
    return object as object;
  throw new Error(`the codec of ${type.identifier} gave a value of another type`);
}

/** Nothing can be done with a closed resource, so an empty object of its class will serve. */
function husk(r: HeapReader): object {
  const { identifier, traits } = r.reference<Prototype>(Kind.Type);
  if (!traits.dispose || !traits.class) throw undeclared([`${identifier} as a resource`]);
  const object: object = Object.create(traits.class.prototype as object);
  r.machine.resources ??= new Resources();
  r.machine.resources.closed.set(object, r.origin());
  return object;
}

export const HOST_BUILDERS: Builders = {
  [Kind.External]: { make: decode },
  [Kind.Closed]: { make: husk },
  [Kind.Global]: { make: (r) => lookUp(r.machine.realm, globalName(r))?.value },
  [Kind.Type]: { make: (r) => r.machine.realm.type(r.text()) },
  [Kind.HostArray]: builder<unknown[]>({
    make: (r) => r.packedItems(),
    fill(r, array) {
      while (r.left > 0) array.push(r.host());
    },
  }),
  [Kind.HostRecord]: builder<Record<string, unknown>>({
    make: () => ({}),
    fill(r, record) {
      for (const name of r.object<Outline>(r.low, Kind.Shape).names) define(record, name, r.host());
    },
  }),
  [Kind.HostMap]: builder<Map<unknown, unknown>>({
    make: () => new Map(),
    fill(r, map) {
      while (r.left > 0) map.set(r.host(), r.host());
    },
  }),
  [Kind.HostSet]: builder<Set<unknown>>({
    make: () => new Set(),
    fill(r, set) {
      while (r.left > 0) set.add(r.host());
    },
  }),
  [Kind.HostBytes]: { make: (r) => r.heap.bytesOf(r.index).slice() },
  [Kind.HostDate]: { make: (r) => new Date(r.number()) },
  [Kind.StandIn]: {
    make(r: HeapReader) {
      r.require(STOOD_FOR.has(r.nextKind));
      return toHost(r.value());
    },
  },
  [Kind.Cell]: { make: (r) => new Cell(r.machine, r.value(), r.origin()) },
};
