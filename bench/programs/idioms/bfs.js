function main(n) {
  let t = 0;
  const size = 100;
  for (let r = 0; r < n; r++) {
    const seen = new Set([0]),
      dist = new Map([[0, 0]]),
      queue = [[0, 0]];
    while (queue.length > 0) {
      const [x, y] = queue.shift();
      for (const [dx, dy] of [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ]) {
        const nx = x + dx,
          ny = y + dy,
          key = nx * size + ny;
        if (nx >= 0 && nx < size && ny >= 0 && ny < size && !seen.has(key)) {
          seen.add(key);
          dist.set(key, dist.get(x * size + y) + 1);
          queue.push([nx, ny]);
        }
      }
    }
    t += dist.get(size * size - 1);
  }
  return t;
}
