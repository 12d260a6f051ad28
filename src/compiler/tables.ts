import type { Chunk, External, TypeLayout } from "../bytecode/chunk.js";
import { ConstantPool } from "../bytecode/constant-pool.js";
import type { TypeDeclaration } from "../syntax/tree.js";
import type { Binding, FunctionKey } from "./bindings.js";

/** Gives each key the next free index, so that a thing can be referred to before it is made. */
class Numbering<Key, Item> {
  readonly items: Item[] = [];
  private readonly indexes = new Map<Key, number>();

  indexOf(key: Key, item?: Item): number {
    const index = this.indexes.get(key) ?? this.indexes.size;
    this.indexes.set(key, index);
    if (item !== undefined) this.items[index] = item;
    return index;
  }
}

/** The tables of a program while it is being compiled. All its scripts share them. */
export class Tables {
  readonly pool = new ConstantPool();
  /** A top level's key is its tree. */
  readonly chunks = new Numbering<FunctionKey | object, Chunk>();
  readonly layouts = new Numbering<TypeDeclaration, TypeLayout>();
  readonly shapes = new Numbering<string, readonly string[]>();
  readonly links = new Numbering<string, External>();

  constructor(readonly slots: string[]) {}

  giveSlot(binding: Binding): void {
    binding.slot = this.slots.push(binding.name) - 1;
  }

  shape(names: readonly string[]): number {
    return this.shapes.indexOf(JSON.stringify(names), names);
  }

  link(external: External): number {
    return this.links.indexOf(`${external.name} ${external.module}`, external);
  }
}
