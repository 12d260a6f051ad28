import { type Chunk, isExternal, type ProgramData, type TypeLayout } from "./chunk.js";
import { disassemble } from "./disassembler.js";
import { optimise } from "./optimiser.js";

/** A script's bytecode, with that of the scripts that it imports. Both tiers run it. */
export class Program {
  /** @internal */
  readonly data: ProgramData;

  /** @internal */
  constructor(data: ProgramData) {
    this.data = data;
  }

  /** One for each function, and one for each script's top level. */
  get chunks(): readonly Chunk[] {
    return this.data.chunks;
  }

  /** The chunk that a run starts with. */
  get mainIndex(): number {
    return this.data.mainIndex;
  }

  /** The built-ins and the host's declarations that it uses. A module's are `module.name`. */
  get globals(): readonly string[] {
    return this.data.constants
      .filter(isExternal)
      .map(({ module, name }) => (module === undefined ? name : `${module}.${name}`));
  }

  get structs(): readonly TypeLayout[] {
    return this.data.layouts.filter(({ kind }) => kind === "struct");
  }

  get enums(): readonly TypeLayout[] {
    return this.data.layouts.filter(({ kind }) => kind === "enum");
  }

  /** The instructions as text, the same on every run. */
  disassemble(): string {
    return disassemble(this.data);
  }

  /** A program that gives the same results for the same fuel. Optimising that changes nothing. */
  optimize(): Program {
    return new Program(optimise(this.data));
  }
}
