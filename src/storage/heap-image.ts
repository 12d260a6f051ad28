/** One Machine as bytes, and back. An instance's image and a world's differ only in their roots. */

export { type Heap, type ReadOptions, readHeap } from "./read-heap.js";
export { type Roots, writeHeap } from "./write-heap.js";
