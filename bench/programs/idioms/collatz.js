function main(n) {
  let best = 0;
  for (let i = 1; i < n; i++) {
    let x = i,
      steps = 0;
    while (x !== 1) {
      x = x % 2 === 0 ? Math.floor(x / 2) : 3 * x + 1;
      steps++;
    }
    best = Math.max(best, steps);
  }
  return best;
}
