// JS numbers are CEL doubles, so the literals are doubles too.

export default {
  rule: '(order.total > 100.0 && order.country == "DE") || order.items * 2.0 >= 10.0',
  async open() {
    const { Environment } = await import("@marcbachmann/cel-js");
    return {
      compile(expression) {
        const compiled = new Environment().registerVariable("order", "map").parse(expression);
        return (order) => compiled({ order });
      },
    };
  },
};
