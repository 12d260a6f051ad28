// Shares the host's heap, so host objects go in as they are.
import { mainOf, RULE } from "../lib/js-source.js";

export default {
  ext: "js",
  rule: RULE,
  async open() {
    const { default: Sval } = await import("sval");
    function evaluate(expression, { add, Vec2 } = {}) {
      const sval = new Sval({ ecmaVer: "latest", sourceType: "script", sandBox: true });
      if (add) sval.import({ add });
      if (Vec2) sval.import({ vec: (x, y) => new Vec2(x, y) });
      sval.run(`exports.value = ${expression};`);
      return sval.exports.value;
    }
    return {
      compile: (expression) => evaluate(`(order) => ${expression}`),
      load: (source, host) => ({ main: evaluate(mainOf(source), host), close() {} }),
    };
  },
};
