const NAMES = ["alpha", "beta", "gamma", "delta", "eps"];

function main(n) {
  const counts = {};
  for (let i = 0; i < n; i++) {
    const k = NAMES[(i * 7) % 5];
    if (k in counts) counts[k] += 1;
    else counts[k] = 1;
  }
  return counts.beta + counts.eps;
}
