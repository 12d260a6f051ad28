import type { HeapView } from "./heap-view.js";
import { Kind } from "./image-format.js";

/** What a codec's `load` may look into, and so must be whole by then. A function is only wrapped. */
const READABLE: ReadonlySet<Kind> = new Set([
  ...[Kind.External, Kind.Cell, Kind.Array, Kind.Tuple, Kind.Record, Kind.Dictionary],
  ...[Kind.Struct, Kind.Variant, Kind.Map, Kind.Set],
  ...[Kind.HostArray, Kind.HostRecord, Kind.HostMap, Kind.HostSet],
]);

const PLACED = -1;

/**
 * The externals and all that their codecs saved, each after what it holds. Containers may hold each
 * other, since they can be made empty; an external that holds itself is given to `circular`.
 * This is Gabow's search for strongly connected components, with a list in place of recursion.
 */
export function codecOrder(
  heap: HeapView,
  externals: readonly number[],
  circular: (external: number) => Error,
): number[] {
  const order: number[] = [];
  /** For each object: 0 until it is met, then its height in `open`, and at last `PLACED`. */
  const heights = new Int32Array(externals.length > 0 ? heap.count : 0);
  const open: number[] = [];
  /** The heights at which a component may start. */
  const starts: number[] = [];
  const path: { index: number; word: number }[] = [];

  function meet(index: number): void {
    const height = heights[index] as number;
    if (height === 0) {
      heights[index] = open.push(index);
      starts.push(open.length);
      path.push({ index, word: 0 });
    } else if (height !== PLACED) while ((starts.at(-1) as number) > height) starts.pop();
  }

  function leave(index: number): void {
    if (starts.at(-1) !== heights[index]) return;
    const component = open.splice((starts.pop() as number) - 1);
    for (const member of component) {
      const cyclic = component.length > 1 || heap.referenceAt(member, 1) === member;
      if (cyclic && heap.kindOf(member) === Kind.External) throw circular(member);
      heights[member] = PLACED;
      order.push(member);
    }
  }

  for (const external of externals) {
    meet(external);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.word < heap.wordCount(top.index)) {
        const held = heap.referenceAt(top.index, top.word++);
        if (held !== undefined && READABLE.has(heap.kindOf(held))) meet(held);
      } else {
        path.pop();
        leave(top.index);
      }
    }
  }
  return order;
}
