function distance(a, b) {
  let prev = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, prev[j + 1] + 1, prev[j] + (a[i] === b[j] ? 0 : 1)));
    prev = row;
  }
  return prev[b.length];
}

function main(n) {
  const a = "kitten sat on".repeat(15),
    b = "sitting at an".repeat(15);
  let t = 0;
  for (let i = 0; i < n; i++) t += distance(a, b);
  return t;
}
