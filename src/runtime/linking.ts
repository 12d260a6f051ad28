import { Program } from "../bytecode/program.js";
import { compile } from "../compiler/compile.js";
import type { Code } from "../linker/code.js";
import type { Source } from "../source/source.js";
import type { Closure, Link } from "../values/closure.js";
import type { Runtime } from "./runtime.js";
import { Script } from "./script.js";

/** Adding programs to a living instance, each able to use the variables of those before it. */

export type Variables = ReadonlyMap<string, Link & { readonly writable: boolean }>;

export interface Earlier {
  /** Those that the new program may import, by module. */
  readonly modules?: ReadonlyMap<string, Variables>;
  /** Those that it sees as globals. With these, it exports every top-level name, as a prompt does. */
  readonly prompt?: Variables;
}

/** What a program that has been instantiated exports. */
export function exportsOf({ routine, scope }: Closure): Variables {
  const { exports } = (routine as Code).executable.program;
  return new Map(exports.map(({ name, slot, writable }) => [name, { scope, slot, writable }]));
}

/** Compiles a script against earlier programs, and gives its top level, which has not yet run. */
export function linkTo(runtime: Runtime, source: Source, { modules, prompt }: Earlier): Closure {
  const environment = { ...runtime.environment([]), linkedModules: modules, prompt };
  const program = new Program(compile(source, environment)).optimize();
  const { executable } = new Script(runtime.host, program, runtime.contract({}));
  const { links, slots } = program.data;
  return executable.instantiate(
    slots.map(() => undefined),
    links.map(
      ({ module, name }) =>
        (module === undefined ? prompt : modules?.get(module))?.get(name) as Link,
    ),
  );
}
