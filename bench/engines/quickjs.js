// quickjs-emscripten's core with only the release sync variant. A context gets its own runtime.
import { mainOf, RULE, VEC_BINDER } from "../lib/js-source.js";

const CORE = "quickjs-emscripten-core";
const VARIANT = "@jitl/quickjs-wasmfile-release-sync";

function bind(vm, { add, Vec2 }) {
  if (add) {
    const fn = vm.newFunction("add", (a, b) => vm.newNumber(add(vm.getNumber(a), vm.getNumber(b))));
    fn.consume((handle) => vm.setProp(vm.global, "add", handle));
  }
  if (Vec2) {
    const wrap = (value) => vm.newHostRef(value).handle;
    const fns = [
      (x, y) => wrap(new Vec2(vm.getNumber(x), vm.getNumber(y))),
      (a, b) => wrap(vm.unwrapHostRef(a).add(vm.unwrapHostRef(b))),
      (a, k) => wrap(vm.unwrapHostRef(a).scale(vm.getNumber(k))),
      (a, key) => vm.newNumber(vm.unwrapHostRef(a)[vm.getString(key)]),
    ].map((fn) => vm.newFunction(fn));
    vm.evalCode(VEC_BINDER)
      .unwrap()
      .consume((binder) => vm.callFunction(binder, vm.undefined, fns).unwrap().dispose());
    for (const fn of fns) fn.dispose();
  }
}

// Field by field, which measured faster than going through JSON.
function copyIn(vm, record) {
  const object = vm.newObject();
  for (const key in record) {
    const value =
      typeof record[key] === "number" ? vm.newNumber(record[key]) : vm.newString(record[key]);
    vm.setProp(object, key, value);
    value.dispose();
  }
  return object;
}

function call(vm, fn, argument) {
  const result = vm.callFunction(fn, vm.undefined, argument);
  argument.dispose();
  return result.unwrap();
}

export default {
  ext: "js",
  rule: RULE,
  async open() {
    const core = await import(CORE);
    const quickjs = await core.newQuickJSWASMModuleFromVariant((await import(VARIANT)).default);
    return {
      compile(expression) {
        const vm = quickjs.newContext();
        const fn = vm.evalCode(`(order) => ${expression}`).unwrap();
        return (order) => call(vm, fn, copyIn(vm, order)).consume((result) => vm.getNumber(result));
      },
      load(source, host = {}) {
        const vm = quickjs.newContext();
        bind(vm, host);
        const main = vm.evalCode(mainOf(source), "script.js").unwrap();
        return {
          main: (n) => call(vm, main, vm.newNumber(n)).consume(vm.dump),
          close() {
            main.dispose();
            vm.dispose();
          },
        };
      },
    };
  },
};
