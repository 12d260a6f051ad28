function build(depth, seed) {
  if (depth === 0) return seed % 3 === 0 ? { kind: "variable" } : { kind: "num", value: seed % 5 };
  switch (seed % 4) {
    case 0: return { kind: "mul", left: build(depth - 1, seed + 1), right: { kind: "num", value: 0.5 } };
    case 1: return { kind: "neg", inner: build(depth - 1, seed + 2) };
    default: return { kind: "add", left: build(depth - 1, seed + 3), right: build(depth - 1, seed * 3 + 1) };
  }
}

function evaluate(expr, x) {
  switch (expr.kind) {
    case "num": return expr.value;
    case "variable": return x;
    case "add": return evaluate(expr.left, x) + evaluate(expr.right, x);
    case "mul": return evaluate(expr.left, x) * evaluate(expr.right, x);
    default: return -evaluate(expr.inner, x);
  }
}

function main(n) {
  const tree = build(12, 2);
  let total = 0;
  for (let x = 0; x < n; x++) total += evaluate(tree, x);
  return total;
}
