export default {
  rule: '(total of order > 100 and country of order == "DE") or items of order * 2 >= 10',
  async open() {
    const { compileExpression } = await import("filtrex");
    return {
      compile(expression) {
        const compiled = compileExpression(expression);
        return (order) => compiled({ order });
      },
    };
  },
};
