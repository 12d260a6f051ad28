function main(n) {
  let total = 0;
  for (let round = 0; round < n; round++) {
    for (const order of orders) {
      if (order.country !== "US") total += order.total * order.items;
    }
    total += orders.filter((order) => order.total > 200).length + orders[round % 1000].id;
  }
  return total;
}
