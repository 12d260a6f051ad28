import { classGuard } from "../linker/guard.js";
import { Prototype } from "../protocol/prototype.js";
import type { Layout } from "../protocol/script-type.js";
import { isTypeOf } from "./data.js";
import { factOfType } from "./facts.js";
import { testedLayout } from "./idioms.js";
import { all, any, type Operands, type Test } from "./operands.js";

/** The fast paths that test a value's type, and take a struct or a variant apart. */

/** A quick test that shows a value to be of a type. That it fails shows nothing. */
function surelyOfType(o: Operands, value: number, type: number): Test {
  const known = o.constant(type);
  if (type >= 0) return all(o.isA(value, "Fields"), `${o.text(value)}.$type===${o.text(type)}`);
  if (!(known instanceof Prototype)) return false;
  const fact =
    factOfType(known) ?? (known.traits.builtin && known.name === "String" ? "string" : undefined);
  if (fact) return o.is(value, fact);
  if (known.traits.builtin && known.name === "Null") return `${o.text(value)}===null`;
  if (known.traits.builtin && known.name === "Record")
    return all(o.isA(value, "Fields"), `${o.text(value)}.$type===undefined`);
  const { class: of } = known.traits;
  return of !== undefined && o.passes(value, classGuard(of, known.traits));
}

export function typeTest(o: Operands): string {
  const { x, y } = o.site;
  const test = surelyOfType(o, x, y);
  const type = o.constant(y);
  if (factOfType(type as Prototype)) return `${o.out}=${test};`;
  // Of these values the quick test is sure either way, unless the type is a family.
  const concrete = type instanceof Prototype ? type.kind !== "abstract" : o.isA(y, "ScriptType");
  const simple = any(
    ...(["number", "string", "boolean"] as const).map((fact) => o.is(x, fact)),
    `${o.x}===null`,
    o.isA(x, "List"),
    all(o.isA(x, "Fields"), y < 0 || `${o.x}.$type?.layout!==${o.y}.layout`),
  );
  return o.compute([
    [test, "true"],
    [all(concrete, simple), "false"],
  ]);
}

/** The layout of the type that the instruction before has left unloaded, if it has. */
function unloaded({ site: { code, pc } }: Operands): Layout | undefined {
  return testedLayout(code.sites[pc - 1]);
}

const hasShape = (o: Operands, shape: unknown): Test =>
  o.having(o.site.x, `$shape===${o.bind(shape)}`);

export function check(o: Operands): string {
  const { x, list, code, pc } = o.site;
  const layout = unloaded(o);
  if (!layout) return o.choose([[any(...list.map((type) => surelyOfType(o, x, type))), ""]]);
  const load = `${o.list[0]}=${o.activation.closure}.scope.slots[${code.sites[pc - 1]?.n}]??null;`;
  return `if(!(${hasShape(o, layout.cases.get(""))})){${load}${o.otherwise}}`;
}

export function isCase(o: Operands): string {
  const { code, shape, name, y } = o.site;
  const known = unloaded(o);
  if (known) return `${o.out}=${hasShape(o, known.cases.get(name))};`;
  const layout =
    shape && code.executable.layouts.find(({ shapes }) => shapes.includes(shape as never));
  return o.compute([[isTypeOf(o, y, layout), `${hasShape(o, shape ?? null)}`]]);
}

export function unpack(o: Operands): string {
  const { shape, n, x } = o.site;
  const key = shape?.keys[n];
  if (key) return o.compute([[hasShape(o, shape), `${o.x}[${o.bind(key)}]`]]);
  return o.compute([[all(o.isA(x, "Fields"), o.holds(`${o.x}[${o.x}.$shape.keys[${n}]]`)), "t"]]);
}
