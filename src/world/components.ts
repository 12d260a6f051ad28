import type { Prototype } from "../protocol/prototype.js";
import { ScriptError } from "../source/script-error.js";
import type { Origin } from "../source/source.js";

/** The module that every world gives its scripts. */
export const WORLD = "world";

/** Whether an entity can hold its values: it is a struct, or a host type that can be saved. */
export function isComponentType({ kind, identifier, traits }: Prototype): boolean {
  if (kind === "struct") return true;
  return kind === "host" && traits.codec !== undefined && !isOwn(identifier, traits.name);
}

const isOwn = (identifier: string, name: string): boolean => identifier === `${WORLD}.${name}`;

export function checkComponentType(type: Prototype, origin?: Origin): Prototype {
  if (isComponentType(type)) return type;
  const { name, kind, traits } = type;
  const unsaved = kind === "host" && !traits.codec;
  throw new ScriptError(
    "TypeMismatch",
    `${name} cannot be a component${unsaved ? ", because it has no codec" : ""}`,
    {
      origin,
      help: unsaved
        ? "the host must say how to save it, with .codec(…) on its defineType"
        : "a component is a struct, or a host type with a codec; put the value in a struct",
    },
  );
}
