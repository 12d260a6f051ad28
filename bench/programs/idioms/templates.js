function main(n) {
  let t = 0;
  for (let i = 0; i < n; i++) t += `item ${i}: ${i % 7} of ${"box"}`.length;
  return t;
}
