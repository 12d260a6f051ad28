function divide(a, b) {
  return b === 0 ? { ok: false, reason: "zero" } : { ok: true, value: a / b };
}

function pair(i) {
  return [i % 5, i % 3];
}

function main(n) {
  let t = 0;
  for (let i = 0; i < n; i++) {
    const [a, b] = pair(i);
    const r = divide(a, b);
    if (r.ok) t += r.value;
    else t -= 1;
  }
  return t;
}
