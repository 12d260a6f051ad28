import type { Code } from "../linker/code.js";
import { Native } from "../protocol/overload.js";
import type { Variables } from "../runtime/linking.js";
import type { Origin, Source } from "../source/source.js";
import { type ParseLimits, parse } from "../syntax/parser.js";
import { Bound, Closure } from "../values/closure.js";
import type { Value } from "../values/value.js";

/** What a world needs to know of a module, from the closure of its top level. */

export function sourceOf({ routine }: Closure): Source {
  return (routine as Code).executable.program.sources[0] as Source;
}

/** The identifiers of the structs at its top level. */
export function structsOf({ routine }: Closure): string[] {
  return (routine as Code).executable.program.layouts
    .filter(({ kind, slot }) => kind === "struct" && slot >= 0)
    .map(({ identifier }) => identifier);
}

/** The value that an exported variable starts with. Bytecode keeps no span for it. */
export function originOfVariable(main: Closure, name: string, limits: ParseLimits): Origin {
  const source = sourceOf(main);
  for (const statement of parse(source, limits).tree.body) {
    if (statement.kind !== "Export" || statement.declaration.kind !== "Let") continue;
    const { pattern, value = pattern } = statement.declaration;
    if (pattern.kind === "Name" && pattern.name === name)
      return source.span(value.start, value.end);
  }
  return main.routine.origin;
}

export function valueIn(variables: Variables | undefined, name: string): Value | undefined {
  const link = variables?.get(name);
  return link?.scope.slots[link.slot];
}

export function functionIn(variables: Variables | undefined, name: string): Value | undefined {
  const value = valueIn(variables, name);
  return [Closure, Bound, Native].some((type) => value instanceof type) ? value : undefined;
}
