// Each mistake must be a type error, and the message must have the words that follow the directive.
import { defineFunction, defineType, Runtime, t } from "protocell";

class Vec2 {
  x = 0;
  y = 0;
}
const vec2 = defineType("Vec2", Vec2);

// @ts-expect-error 'string' is not assignable to type 'number'
defineFunction("f", [], t.number, () => "1");
// @ts-expect-error 'length' does not exist on type 'number'
defineFunction("f", [t.number], t.number, (n) => n.length);
// @ts-expect-error 'HintLike'
defineFunction("f", ["number"], t.void, () => {});
// @ts-expect-error 'Promise<number>' is not assignable to type 'number'
defineFunction("f", [], t.number, async () => 1);
// @ts-expect-error possibly 'undefined'
defineFunction("f", [t.optional(t.int)], t.int, (n) => n + 1);
// @ts-expect-error 'doc'
defineFunction("f", [], t.void, () => {}, { docs: "" });

// @ts-expect-error 'y' is missing
vec2.init([t.number], (x) => ({ x }));
// @ts-expect-error 'z' does not exist on type 'Vec2'
vec2.property("z", t.number, (v) => v.z);
// @ts-expect-error 'number' is not assignable to type 'string'
vec2.property("x", t.string, (v) => v.x);
// @ts-expect-error 'z' does not exist
vec2.fields({ z: t.number });
// @ts-expect-error 'string' is not assignable to type 'number'
vec2.fields({ x: t.string });
// @ts-expect-error '"y"' is not assignable
vec2.fields({ x: t.number }, { writable: ["y"] });
// @ts-expect-error '"plus"' is not assignable
vec2.op("plus", Vec2, Vec2, (a: Vec2) => a);
// @ts-expect-error 'number' is not assignable to type 'Vec2'
vec2.op("add", Vec2, Vec2, (a, b) => a.x + b.x);
// @ts-expect-error '"add"' is not assignable
vec2.op("add", Vec2, (a: Vec2) => a);
// @ts-expect-error 'boolean' is not assignable to type 'number'
vec2.op("ord", Vec2, (a, b) => a.x < b.x);
// @ts-expect-error 'number' is not assignable to type 'string'
vec2.op("display", (v) => v.x);
// @ts-expect-error '"ord"' is not assignable
vec2.reflected("ord", t.number, t.number, (n) => n);

const script = new Runtime().compile("v", { inputs: { v: Vec2 }, returns: t.int });
// @ts-expect-error 'number' is not assignable to type 'Vec2'
script.run({ v: 1 });
// @ts-expect-error 'v' is missing
script.run({});
// @ts-expect-error Expected 1-2 arguments
script.run();
// @ts-expect-error 'length' does not exist on type 'number'
script.run({ v: new Vec2() }).length;
// @ts-expect-error 'b' is missing
new Runtime().compile("a", { inputs: ["a", "b"] }).run({ a: 1 });
// @ts-expect-error 'feul' does not exist
new Runtime({ limits: { feul: 1 } });
// @ts-expect-error 'executable' does not exist
script.executable;
