/** One Machine as bytes, and back. An instance's image and a world's differ only in their roots. */

export { readHeap } from "./read-heap.js";
export { writeHeap } from "./write-heap.js";
