import type { Binding } from "../../compiler/bindings.js";
import { type Type, union } from "../types/type.js";

/** How one path through a branch left things. */
export interface Path {
  readonly changed: ReadonlyMap<Binding, Type>;
  /** Whether its end is never reached. */
  readonly dead: boolean;
}

/** What one function's variables hold at the present place in it. */
export class Flow {
  /** Whether the present place is never reached. */
  dead = false;
  /** Every assignment so far, on any path. A loop or a `catch` may see any of them. */
  readonly stores: [Binding, Type][] = [];
  private readonly current = new Map<Binding, Type>();
  /** The earlier values, so that a branch costs what it changes and not what is in scope. */
  private readonly trail: [Binding, Type | undefined][] = [];

  /** `outer` is where a closure is made. What holds there of a fixed variable holds inside it. */
  constructor(private readonly outer?: Flow) {
    this.dead = outer?.dead ?? false;
  }

  get(binding: Binding): Type | undefined {
    return this.current.get(binding) ?? (binding.assigned ? undefined : this.outer?.get(binding));
  }

  set(binding: Binding, type: Type): void {
    this.trail.push([binding, this.current.get(binding)]);
    this.current.set(binding, type);
  }

  /** Follows one path, and then goes back to where it began. */
  branch(work: () => void): Path {
    const { dead, trail, current } = this;
    const mark = trail.length;
    work();
    const path = { changed: new Map<Binding, Type>(), dead: this.dead };
    while (trail.length > mark) {
      const [binding, before] = trail.pop() as (typeof trail)[number];
      if (!path.changed.has(binding)) path.changed.set(binding, current.get(binding) as Type);
      if (before) current.set(binding, before);
      else current.delete(binding);
    }
    this.dead = dead;
    return path;
  }

  /** Allows for any of the stores since `mark`, made by code that may have stopped anywhere. */
  mayHaveStored(mark: number): void {
    for (const [binding, type] of this.stores.slice(mark)) {
      const before = this.get(binding);
      if (before) this.set(binding, union(before, type));
    }
  }

  /** Follows a path that may not be taken, and goes on from either its end or its start. */
  perhaps(work: () => void): void {
    this.join([this.branch(work), this.branch(() => {})]);
  }

  /** Goes on from the end of any of these paths. */
  join(paths: readonly Path[]): void {
    const live = paths.filter(({ dead }) => !dead);
    if (live.length === 0) this.dead = true;
    const merged = new Map<Binding, { type: Type; paths: number }>();
    for (const { changed } of live) {
      for (const [binding, type] of changed) {
        const { type: earlier = type, paths = 0 } = merged.get(binding) ?? {};
        merged.set(binding, { type: union(earlier, type), paths: paths + 1 });
      }
    }
    for (const [binding, { type, paths }] of merged) {
      const untouched = paths < live.length ? this.get(binding) : type;
      if (untouched) this.set(binding, union(untouched, type));
    }
  }
}
