function main(n) {
  let a = 1n;
  for (let i = 1; i < n; i++) a = (a * 6364136223846793005n + BigInt(i)) % 18446744073709551616n;
  return Number(a % 1000n);
}
