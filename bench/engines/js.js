// Plain JS through `new Function`: the speed limit. It is not isolated and has no boundary to cross.
import { mainOf, RULE } from "../lib/js-source.js";

export default {
  ext: "js",
  awaits: true,
  rule: RULE,
  async open() {
    return {
      compile: (expression) => new Function("order", `return ${expression};`),
      load(source, { add, Vec2 } = {}) {
        const main = new Function("add", "vec", `return ${mainOf(source)};`)(
          add,
          (x, y) => new Vec2(x, y),
        );
        return { main, close() {} };
      },
    };
  },
};
