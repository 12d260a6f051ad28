function sort(xs, lo, hi) {
  if (lo >= hi) return;
  const p = xs[(lo + hi) >> 1];
  let i = lo,
    j = hi;
  while (i <= j) {
    while (xs[i] < p) i++;
    while (xs[j] > p) j--;
    if (i <= j) {
      const t = xs[i];
      xs[i] = xs[j];
      xs[j] = t;
      i++;
      j--;
    }
  }
  sort(xs, lo, j);
  sort(xs, i, hi);
}

function main(n) {
  let seed = 1,
    t = 0;
  for (let r = 0; r < n; r++) {
    const xs = [];
    for (let i = 0; i < 10000; i++) {
      seed = (seed * 16807) % 2147483647;
      xs.push(seed % 1000);
    }
    sort(xs, 0, xs.length - 1);
    t += xs[5000];
  }
  return t;
}
