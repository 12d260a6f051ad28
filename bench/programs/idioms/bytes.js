function main(n) {
  const b = new Uint8Array(20000);
  let t = 0;
  for (let r = 0; r < n; r++)
    for (let i = 0; i < b.length; i++) {
      b[i] = (b[i] + i + r) & 255;
      t += b[i];
    }
  return t;
}
