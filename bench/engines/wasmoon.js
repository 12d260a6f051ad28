// Default options. Records go in as wasmoon's proxies; Vec2 is a type extension with its own metatable.

function bindVec({ LuaTypeExtension }, state, Vec2) {
  const { lua, address } = state;
  class VecType extends LuaTypeExtension {
    pushValue(thread, value) {
      return value.target instanceof Vec2 && super.pushValue(thread, value);
    }
    close() {
      lua.module.removeFunction(release);
    }
  }
  const release = lua.module.addFunction((L) => {
    lua.unref(lua.module.getValue(lua.lua_touserdata(L, 1), "*"));
    return 0;
  }, "ii");
  lua.luaL_newmetatable(address, "Vec2");
  state.setField(-1, "__add", (a, b) => a.add(b));
  state.setField(-1, "__mul", (a, k) => a.scale(k));
  state.setField(-1, "__index", (a, key) => a[key]);
  lua.lua_pushcclosure(address, release, 0);
  lua.lua_setfield(address, -2, "__gc");
  state.pop();
  state.registerTypeExtension(10, new VecType(state, "Vec2"));
  state.set("vec", (x, y) => new Vec2(x, y));
}

export default {
  ext: "lua",
  rule: '(order.total > 100 and order.country == "DE") or order.items * 2 >= 10',
  async open() {
    const { default: wasmoon } = await import("wasmoon");
    const factory = new wasmoon.LuaFactory();
    return {
      async compile(expression) {
        return (await factory.createEngine()).doStringSync(
          `return function(order) return ${expression} end`,
        );
      },
      async load(source, { add, Vec2 } = {}) {
        const engine = await factory.createEngine();
        if (add) engine.global.set("add", add);
        if (Vec2) bindVec(wasmoon, engine.global, Vec2);
        engine.doStringSync(source);
        return { main: engine.global.get("main"), close: () => engine.global.close() };
      },
    };
  },
};
