function main(n) {
  let t = 0;
  for (let r = 0; r < n; r++) {
    let head = null;
    for (let i = 0; i < 5000; i++) head = { value: i, next: head };
    let node = head;
    while (node !== null) {
      t += node.next?.value ?? 0;
      node = node.next;
    }
  }
  return t;
}
