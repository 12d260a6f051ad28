function make(n, k) {
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i * j + k) / 7));
}

function main(n) {
  const a = make(n, 1),
    b = make(n, 2),
    c = [];
  for (let i = 0; i < n; i++) {
    const row = new Array(n).fill(0);
    for (let j = 0; j < n; j++) for (let k = 0; k < n; k++) row[j] += a[i][k] * b[k][j];
    c.push(row);
  }
  return c[n - 1][n - 1];
}
