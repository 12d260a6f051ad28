const POSITIONS = new Set(["start", "end", "sign"]);

/** Whether two syntax trees differ in nothing but their positions. */
export function sameTree(left: unknown, right: unknown): boolean {
  const pairs = [left, right];
  while (pairs.length > 0) {
    const [a, b] = [pairs.pop(), pairs.pop()];
    if (!isObject(a) || !isObject(b)) {
      if (!Object.is(a, b)) return false;
    } else {
      const keys = Object.keys(a);
      if (keys.length !== Object.keys(b).length) return false;
      for (const key of keys) if (!POSITIONS.has(key)) pairs.push(a[key], b[key]);
    }
  }
  return true;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
