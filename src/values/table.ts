import { allocate, spend } from "./meter.js";
import { pair } from "./sequences.js";
import { Size, type Value } from "./value.js";
import { Stepper } from "./wrappers.js";

export class Entry {
  next: Entry | undefined = undefined;
  removed = false;

  constructor(
    readonly key: Value,
    public value: Value,
    /** What the table files it under: the key itself if that is simple, or else its hash. */
    readonly token: Value,
    readonly hashed: boolean,
    public previous: Entry | undefined,
  ) {}
}

/**
 * The storage of a Map or a Set: entries linked in the order of their insertion, so that a loop
 * keeps its place whatever is added or removed. Which keys are equal is for the protocol to say.
 */
export class Table {
  frozen = false;
  size = 0;
  /** Comes before the first entry, and holds nothing. */
  readonly head: Entry = new Entry(null, null, null, false, undefined);
  readonly simple = new Map<Value, Entry>();
  buckets: Map<Value, Entry[]> | undefined = undefined;
  private tail: Entry = this.head;

  constructor() {
    spend(8);
    allocate(Size.table);
  }

  add(key: Value, value: Value, token: Value, hashed: boolean): void {
    spend(32);
    allocate(Size.entry);
    const entry = new Entry(key, value, token, hashed, this.tail);
    if (hashed) {
      allocate(2 * Size.array);
      this.buckets ??= new Map();
      this.buckets.set(token, [...(this.buckets.get(token) ?? []), entry]);
    } else this.simple.set(token, entry);
    this.tail.next = entry;
    this.tail = entry;
    this.size++;
  }

  remove(entry: Entry): void {
    if (entry.removed) return;
    const { token, next } = entry;
    const previous = entry.previous as Entry;
    const others = entry.hashed && this.buckets?.get(token)?.filter((other) => other !== entry);
    if (!others) this.simple.delete(token);
    else if (others.length > 0) this.buckets?.set(token, others);
    else this.buckets?.delete(token);
    previous.next = next;
    if (next) next.previous = previous;
    else this.tail = previous;
    entry.removed = true;
    entry.next = undefined;
    this.size--;
  }

  /** The entries as they are now. The caller pays. */
  entries(): Entry[] {
    const entries: Entry[] = [];
    for (let entry = this.head.next; entry; entry = entry.next) entries.push(entry);
    return entries;
  }
}

export class ScriptMap extends Table {}
export class ScriptSet extends Table {}

/** A loop's place in a table. As in JavaScript, it goes on to entries that were added since. */
export class TableWalk extends Stepper {
  private last: Entry;

  constructor(readonly table: Table) {
    super();
    this.last = table.head;
  }

  /** The last entry that was given and is still in the table. */
  get place(): Entry {
    let live = this.last;
    while (live.removed) live = live.previous as Entry;
    // Shortens the way for other loops that stopped among the same removed entries.
    for (let entry = this.last; entry !== live; ) {
      const previous = entry.previous as Entry;
      entry.previous = live;
      entry = previous;
    }
    return live;
  }

  set place(entry: Entry) {
    this.last = entry;
  }

  next(): Value | undefined {
    const entry = this.place.next;
    if (!entry) return undefined;
    this.last = entry;
    return this.table instanceof ScriptMap ? pair(entry.key, entry.value) : entry.key;
  }
}
