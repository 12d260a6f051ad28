function main(n) {
  let s = { x: 0, y: 0, name: "a", hp: 10 };
  for (let i = 0; i < n; i++) {
    s = { ...s, x: s.x + 1 };
    const { x, hp } = s;
    s.y = x + hp;
  }
  return s.y;
}
