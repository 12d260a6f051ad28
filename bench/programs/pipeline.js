const COUNTRIES = ["DE", "FR", "US", "PL"];

function main(n) {
  const orders = [];
  for (let id = 0; id < 1000; id++) {
    orders.push({ id, price: id * 37 % 101, count: 1 + id % 5, country: COUNTRIES[id % 4] });
  }
  let total = 0;
  for (let round = 0; round < n; round++) {
    const lines = orders
      .filter((order) => order.country !== "US" && order.price > round % 50)
      .map((order) => ({ id: order.id, sum: order.price * order.count }));
    const best = lines.filter((line) => line.sum > 400).sort((a, b) => b.sum - a.sum).slice(0, 3);
    total += lines.map((line) => line.sum).reduce((a, b) => a + b, 0) + best.reduce((ids, line) => ids + line.id, 0);
  }
  return total;
}
