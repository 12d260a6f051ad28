function main(n) {
  let seed = 1,
    t = 0;
  for (let r = 0; r < n; r++) {
    const xs = [];
    for (let i = 0; i < 10000; i++) {
      seed = (seed * 48271) % 2147483647;
      xs.push(seed % 1000);
    }
    xs.sort((a, b) => a - b);
    t += xs[5000];
  }
  return t;
}
