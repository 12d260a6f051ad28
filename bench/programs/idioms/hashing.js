function main(n) {
  let x = 12345,
    h = 0;
  for (let i = 0; i < n; i++) {
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    h = (h + (x & 255)) & 0xffff;
  }
  return h;
}
