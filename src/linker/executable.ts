import {
  type Chunk,
  type External,
  isExternal,
  type ProgramData,
  type TypeLayout,
} from "../bytecode/chunk.js";
import type { Realm } from "../protocol/realm.js";
import { Layout } from "../protocol/script-type.js";
import { ScriptError } from "../source/script-error.js";
import type { Origin, Source } from "../source/source.js";
import { listOf } from "../source/wording.js";
import { Closure, type Link, Scope } from "../values/closure.js";
import { Shape } from "../values/fields.js";
import { packed } from "../values/packed.js";
import type { Value } from "../values/value.js";
import { Code } from "./code.js";
import type { Site } from "./site.js";

/** How a loop that runs as generated code ends: the instruction to go on at, or a failure. */
export type LoopExit = number | { readonly thrown: unknown; readonly site: Site };
export type CompiledLoop = (closure: Closure, registers: (Value | undefined)[]) => LoopExit;

/** Decides which tier runs what. Neither tier knows the other; both report here. */
export interface Tiering {
  /** The interpreter has been entered often. */
  heated(executable: Executable): void;
  /** The loop that `site` closes has gone round often. */
  heatedLoop(site: Site): CompiledLoop | undefined;
  /** Generated code keeps taking slow paths for which there are now fast ones. */
  strained(executable: Executable): void;
  /** What a function runs on until it has generated code. */
  readonly interpreter: Pick<Code, "run" | "resume">;
}

/** A count that never comes down to zero in practice, and stays a small integer. */
export const NEVER = 2 ** 30 - 1;

const NO_CAPTURES: readonly Value[] = [];
const NO_LINKS: readonly Link[] = [];

/** A program, linked to a Runtime's declarations by name. It holds code and caches, but no state. */
export class Executable {
  readonly constants: Value[] = [null];
  readonly codes: readonly Code[];
  readonly layouts: readonly Layout[];
  /** How many times code has been generated for it. */
  generation = 0;
  /** These count down to a call of `tiering`. */
  callsLeft = NEVER;
  missesLeft = NEVER;
  /** How many passes make a loop hot, for each of its instructions. */
  loopPatience = NEVER;
  private readonly shapes: Shape[] = [];

  constructor(
    readonly program: ProgramData,
    readonly realm: Realm,
    readonly tiering: Tiering,
  ) {
    const missing: External[] = [];
    // It started with `null` so that the engine holds numbers in it as they are, and never as floats.
    program.constants.forEach((constant, index) => {
      const global = isExternal(constant) ? find(realm, constant) : { value: constant };
      if (!global) missing.push(constant as External);
      this.constants[index] = global?.value ?? null;
    });
    if (missing.length > 0) {
      const names = missing.map(({ module, name }) =>
        module === undefined ? name : `${module}.${name}`,
      );
      throw new ScriptError(
        "BadBlueprint",
        `this Runtime does not declare ${listOf(names, "and")}`,
        {
          help: 'add what is missing to "use"',
        },
      );
    }
    this.codes = packed(program.chunks, (chunk, index) => new Code(this, chunk, index));
    this.layouts = packed(program.layouts, (layout) => this.link(layout));
  }

  shape(index: number): Shape {
    this.shapes[index] ??= Shape.of(this.program.shapes[index] as string[]);
    return this.shapes[index];
  }

  origin(source: number, start: number, end: number): Origin {
    return (this.program.sources[source] as Source).span(start, end);
  }

  /** The top level, ready to run, over fresh variables. `slots` holds the inputs, and has room for the rest. */
  instantiate(slots: (Value | undefined)[], links = NO_LINKS): Closure {
    return new Closure(
      this.codes[this.program.mainIndex] as Code,
      new Scope(slots, links),
      NO_CAPTURES,
    );
  }

  private link({ name, identifier, kind, members, source, span }: TypeLayout): Layout {
    const outlines = members.map((member) => {
      const { params, required, hasRest } = this.program.chunks[member.chunk] as Chunk;
      return { ...member, params, required, hasRest };
    });
    return new Layout(name, identifier, kind, outlines, () => this.origin(source, ...span));
  }
}

function find(realm: Realm, { module, name }: External): { readonly value: Value } | undefined {
  return module === undefined ? realm.global(name) : realm.modules.get(module)?.get(name);
}
