function sort(xs) {
  if (xs.length <= 1) return xs;
  const mid = xs.length >> 1,
    a = sort(xs.slice(0, mid)),
    b = sort(xs.slice(mid)),
    out = [];
  let i = 0,
    j = 0;
  while (i < a.length && j < b.length) {
    if (a[i] <= b[j]) out.push(a[i++]);
    else out.push(b[j++]);
  }
  return [...out, ...a.slice(i), ...b.slice(j)];
}

function main(n) {
  let t = 0;
  for (let r = 0; r < n; r++)
    t += sort(Array.from({ length: 5000 }, (_, i) => (i * 7919) % 1009))[2500];
  return t;
}
