const VALUES = [1, "a", [1, 2], null, true, { a: 1 }];

function weight(v) {
  return typeof v === "number"
    ? v
    : typeof v === "string"
      ? v.length
      : Array.isArray(v)
        ? v.length
        : v === null
          ? 0
          : 2;
}

function main(n) {
  let t = 0;
  for (let i = 0; i < n; i++) t += weight(VALUES[i % 6]);
  return t;
}
