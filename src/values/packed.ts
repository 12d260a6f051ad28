/**
 * `items.map(change)`, for an array that hot code will read. V8's own `map` makes one kind of array
 * before its caller is optimised and another after, which throws away the code of every reader.
 */
export function packed<T, U>(items: readonly T[], change: (item: T, index: number) => U): U[] {
  const results: U[] = [];
  for (let i = 0; i < items.length; i++) results.push(change(items[i] as T, i));
  return results;
}
