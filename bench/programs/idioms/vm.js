const CODE = [
  ["push", 3],
  ["push", 4],
  ["add", 0],
  ["dup", 0],
  ["mul", 0],
  ["pop", 0],
];

function main(n) {
  const stack = [];
  let t = 0;
  for (let i = 0; i < n; i++) {
    const [op, v] = CODE[i % 6];
    switch (op) {
      case "push":
        stack.push(v);
        break;
      case "add":
        stack.push(stack.pop() + stack.pop());
        break;
      case "mul":
        stack.push(stack.pop() * stack.pop());
        break;
      case "dup":
        stack.push(stack.at(-1));
        break;
      default:
        t += stack.pop();
    }
  }
  return t;
}
