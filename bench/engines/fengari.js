// Records go in through fengari-interop. It has no operators, so add and Vec2 use fengari's own C-style API.

export default {
  ext: "lua",
  rule: '(order.total > 100 and order.country == "DE") or order.items * 2 >= 10',
  async open() {
    const { lua, lauxlib, lualib, to_luastring: bytes } = (await import("fengari")).default;
    const interop = (await import("fengari-interop")).default;
    const VEC = bytes("Vec2");

    function newState() {
      const L = lauxlib.luaL_newstate();
      lualib.luaL_openlibs(L);
      return L;
    }
    function ok(L, status) {
      if (status !== lua.LUA_OK) throw new Error(lua.lua_tojsstring(L, -1));
    }
    function run(L, source) {
      ok(L, lauxlib.luaL_loadstring(L, bytes(source)));
      ok(L, lua.lua_pcall(L, 0, 1, 0));
    }
    function call(L) {
      ok(L, lua.lua_pcall(L, 1, 1, 0));
      const value = interop.tojs(L, -1);
      lua.lua_pop(L, 1);
      return value;
    }
    function number(L, value) {
      lua.lua_pushnumber(L, value);
      return 1;
    }
    function bindVec(L, Vec2) {
      const get = (i) => lauxlib.luaL_checkudata(L, i, VEC).value;
      const give = (value) => {
        lua.lua_newuserdata(L, 0).value = value;
        lauxlib.luaL_setmetatable(L, VEC);
        return 1;
      };
      lauxlib.luaL_newmetatable(L, VEC);
      lauxlib.luaL_setfuncs(
        L,
        {
          __add: () => give(get(1).add(get(2))),
          __mul: () => give(get(1).scale(lua.lua_tonumber(L, 2))),
          __index: () => number(L, get(1)[lua.lua_tojsstring(L, 2)]),
        },
        0,
      );
      lua.lua_register(L, bytes("vec"), () =>
        give(new Vec2(lua.lua_tonumber(L, 1), lua.lua_tonumber(L, 2))),
      );
    }

    return {
      compile(expression) {
        const L = newState();
        lauxlib.luaL_requiref(L, bytes("js"), interop.luaopen_js, 0);
        run(L, `return function(order) return ${expression} end`);
        return (order) => {
          lua.lua_pushvalue(L, -1);
          interop.push(L, order);
          return call(L);
        };
      },
      load(source, { add, Vec2 } = {}) {
        const L = newState();
        if (add) {
          lua.lua_register(L, bytes("add"), () =>
            number(L, add(lua.lua_tonumber(L, 1), lua.lua_tonumber(L, 2))),
          );
        }
        if (Vec2) bindVec(L, Vec2);
        run(L, source);
        return {
          main(n) {
            lua.lua_getglobal(L, bytes("main"));
            lua.lua_pushinteger(L, n);
            return call(L);
          },
          close() {},
        };
      },
    };
  },
};
