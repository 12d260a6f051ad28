import { type Command, MODULE_FIELDS, type Module, readCommand } from "./genesis.js";
import { amount, list, optional, optionalList, record, whole, wrong } from "./reading.js";

/** A module that was installed during a block. */
export interface Install extends Module {
  /** How many of the block's commands came before it. */
  readonly after: number;
}

/** All that the host did to a world during one block. It is plain JSON. */
export interface JournalBlock {
  /** Counts up from 1. The genesis is block 0. */
  readonly number: number;
  readonly installs: readonly Install[];
  readonly commands: readonly Command[];
  /** What `update` was given when it sealed the block, or `null` while the block is open. */
  readonly dt: number | null;
}

const readBlocks = list(
  record({
    number: optional(whole, undefined),
    installs: optionalList(record({ ...MODULE_FIELDS, after: optional(whole, 0) })),
    commands: optionalList(readCommand),
    dt: (value, path) => (value === null || value === undefined ? null : amount(value, path)),
  }),
);

/** @internal */
export function readJournal(value: unknown, root: string): JournalBlock[] {
  return readBlocks(value, root).map((block, i, { length }) => {
    const { number = i + 1, installs, commands, dt } = block;
    const path = `${root}[${i}]`;
    if (number !== i + 1) throw wrong(`${path}.number`, `${i + 1}`, number);
    if (dt === null && i < length - 1)
      throw wrong(`${path}.dt`, "a number, since only the last block can be open", dt);
    for (const [j, { after }] of installs.entries()) {
      const least = installs[j - 1]?.after ?? 0;
      if (after < least || after > commands.length)
        throw wrong(`${path}.installs[${j}].after`, `from ${least} to ${commands.length}`, after);
    }
    return { number, installs, commands, dt };
  });
}

/** @internal A journal that is being written. It is given only what has been read, and so frozen. */
export class Journal {
  private readonly sealed: JournalBlock[] = [];
  private installs: Install[] = [];
  private commands: Command[] = [];

  constructor(blocks: readonly JournalBlock[] = []) {
    for (const { installs, commands, dt } of blocks) {
      [this.installs, this.commands] = [[...installs], [...commands]];
      if (dt !== null) this.seal(dt);
    }
  }

  /** The open block comes last. Nothing that happens later changes the list. */
  get blocks(): JournalBlock[] {
    return [...this.sealed, this.block(null)];
  }

  install({ name, source }: Module): void {
    this.installs.push(Object.freeze({ name, source, after: this.commands.length }));
  }

  command(command: Command): void {
    this.commands.push(command);
  }

  seal(dt: number): void {
    this.sealed.push(this.block(dt));
    [this.installs, this.commands] = [[], []];
  }

  private block(dt: number | null): JournalBlock {
    return Object.freeze({
      number: this.sealed.length + 1,
      installs: Object.freeze([...this.installs]),
      commands: Object.freeze([...this.commands]),
      dt,
    });
  }
}
