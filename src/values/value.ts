/**
 * Anything that a script can hold. Values travel unboxed: a number is a number, and a host object
 * is itself. `undefined` is never a value, so it is free to mean "absent" or "not yet set".
 */
export type Value = null | boolean | number | bigint | string | symbol | object;

/** What the meter charges for memory, in bytes. */
export const Size = {
  object: 16,
  slot: 8,
  character: 2,
  array: 48,
  tuple: 32,
  closure: 48,
  table: 208,
  entry: 160,
  bytes: 128,
  task: 256,
} as const;
