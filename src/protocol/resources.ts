import { fault } from "../source/fault.js";
import type { Origin } from "../source/source.js";
import { allocate } from "../values/meter.js";
import { Size, type Value } from "../values/value.js";
import type { Prototype } from "./prototype.js";
import { actionOrigin, running } from "./session.js";
import { typeName, typeOf } from "./type-of.js";

/** A resource that was still open when its instance ended. */
export interface Leak {
  readonly type: Prototype;
  /** The call that gave it to the script. */
  readonly origin: Origin;
}

/** @internal Which resources an instance must dispose of, and which it may no longer use. */
export class Resources {
  readonly owned = new Map<object, { type: Prototype; origin: Origin | undefined }>();
  readonly closed = new WeakMap<object, Origin | undefined>();
}

function resources(): Resources {
  running.session.resources ??= new Resources();
  return running.session.resources;
}

/** @internal Makes the script the owner of `value`, if it is a resource. */
export function acquire(value: Value): void {
  const type = typeOf(value);
  if (!type.traits.dispose) return;
  const { owned, closed } = resources();
  // A pool may hand out again what the script closed before.
  closed.delete(value as object);
  if (!owned.has(value as object)) owned.set(value as object, { type, origin: actionOrigin() });
  // Charged last: the host has opened it already, and a refusal must not lose track of it.
  allocate(Size.entry);
}

/** @internal */
export function close(resource: object): void {
  const { owned, closed } = resources();
  if (closed.has(resource)) return;
  closed.set(resource, actionOrigin());
  const entry = owned.get(resource);
  owned.delete(resource);
  if (entry) dispose(resource, entry.type, entry.origin);
}

/** @internal Nothing waits for a `dispose` that is async, so its failure can only be a warning. */
export function dispose(resource: object, type: Prototype, origin: Origin | undefined): void {
  const result: unknown = type.traits.dispose?.(resource as never);
  if (result instanceof Promise) result.catch((thrown) => warnOfDisposal(type, origin, thrown));
}

/** @internal */
export function warnOfDisposal(type: Prototype, origin: Origin | undefined, thrown: unknown): void {
  console.warn("protocell: disposing of %s from %s failed:", type.name, String(origin), thrown);
}

/** @internal */
export function checkOpen(value: Value, part: number): void {
  const closed = running.session.resources?.closed;
  if (!closed?.has(value as object)) return;
  const error = fault("Closed", part, `this ${typeName(value)} is closed`, {
    help: "close it after its last use; defer x.close() does so at the end of the block",
  });
  const origin = closed.get(value as object);
  if (origin) error.labels.push({ origin, message: "closed here" });
  throw error;
}
