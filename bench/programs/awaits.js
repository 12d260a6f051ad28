async function double(x) { return 2 * await x; }

async function worker(from, to) {
  let sum = 0;
  for (let i = from; i < to; i++) sum += await double(i);
  return sum;
}

async function main(n) {
  const [low, high] = await Promise.all([worker(0, n / 2), worker(n / 2, n)]);
  return low + high;
}
