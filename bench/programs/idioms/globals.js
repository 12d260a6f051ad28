let seed = 1,
  calls = 0;
const config = { scale: 3, limit: 1000 };

function random() {
  calls++;
  seed = (seed * 1103 + 12345) % 65536;
  return seed;
}

function main(n) {
  seed = 1;
  calls = 0;
  let t = 0;
  for (let i = 0; i < n; i++) t = (t + random() * config.scale) % config.limit;
  return t + calls;
}
