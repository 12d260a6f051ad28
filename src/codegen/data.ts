import { Op } from "../bytecode/opcodes.js";
import { Seen } from "../linker/seen.js";
import type { Layout } from "../protocol/script-type.js";
import { Lock, Shape } from "../values/fields.js";
import { Bytes } from "../values/sequences.js";
import { planPaths } from "./calls.js";
import { all, any, type Operands, type Path, type Test } from "./operands.js";

/** The fast paths that make, read and change containers. */

function make(o: Operands, shape: Shape, values = o.list): string {
  const stores = values.map((value, i) => `t[${o.bind(shape.keys[i])}]=${value};`);
  return `${o.pay(shape.size)}t=new ${o.bind(shape.class)}();${stores.join("")}`;
}

export function newRecord(o: Operands): string {
  return `${make(o, o.site.code.executable.shape(o.site.n))}${o.out}=t;`;
}

/** Whether the first input is a record that a literal may go on filling. */
const isUnfinished = (o: Operands): Test =>
  all(o.isA(o.site.x, "Fields"), `${o.x}.$type===undefined&&${o.x}.$lock===${Lock.Open}`);

export function put(o: Operands): string {
  const field = `${o.x}[${o.bind(o.site.key)}]`;
  return o.choose([[all(isUnfinished(o), o.holds(field)), `${field}=${o.y};${o.out}=${o.x};`]]);
}

/** A spread that starts a record copies its source whole, shape and all. */
export function putAll(o: Operands): string {
  const { shape, y } = o.site;
  if (!shape?.names.length) return o.otherwise;
  const empty = `${o.x}.$shape===${o.bind(Shape.empty)}&&${o.x}.$table===undefined`;
  const values = shape.keys.map((key) => `${o.y}[${o.bind(key)}]`);
  return o.choose([
    [
      all(isUnfinished(o), empty, o.having(y, `$shape===${o.bind(shape)}`)),
      `${o.spend(values.length)}${make(o, shape, values)}${o.out}=t;`,
    ],
  ]);
}

export function isTypeOf(o: Operands, operand: number, layout: Layout | undefined): Test {
  return (
    layout !== undefined &&
    all(o.isA(operand, "ScriptType"), `${o.text(operand)}.layout===${o.bind(layout)}`)
  );
}

export function newCase(o: Operands): string {
  const { code, n, m, x } = o.site;
  const layout = code.executable.layouts[n] as Layout;
  const made = layout.members[m]?.bare
    ? `t=${o.x}.bareVariant(${m});`
    : `${make(o, layout.shapes[m] as Shape)}t.$type=${o.x};`;
  return o.compute([], [[isTypeOf(o, x, layout), `${made}${o.out}=t;`]]);
}

/** Whether the first input has the site's field. The field's value is then in `t`. */
export function hasField(o: Operands): Test {
  return all(o.isA(o.site.x, "Fields"), o.holds(`${o.x}[${o.bind(o.site.key)}]`));
}

/** Whether to test for a script's own record: by default, but not where only others have come by. */
function expectsFields({ site: { seen, plans } }: Operands): boolean {
  return (seen & Seen.Fields) !== 0 || (seen === 0 && plans.length === 0);
}

export function get(o: Operands): string {
  const { x, seen, name } = o.site;
  const paths: Path[] = planPaths(o, [x]);
  if (seen & Seen.HostRecord) {
    const key = o.bind(name);
    // What `Object.prototype` lacks, a plain object can only have as its own.
    const plain = all(o.isPlain(x), `PLAIN[${key}]===undefined`, `${key} in ${o.x}`);
    const value = `typeof t==="number"||typeof t==="string"?t:(running.spans=p,adopt(t,${o.x}))`;
    paths.unshift([plain, o.calling(`t=${o.x}[${key}];${o.out}=${value};`)]);
  }
  const ofRope = (seen & Seen.Text) !== 0 && name === "length" && o.isA(x, "Rope");
  return o.compute(
    [
      [expectsFields(o) && hasField(o), "t"],
      [ofRope, `${o.x}.text.length`],
    ],
    paths,
  );
}

export function set(o: Operands): string {
  const { x, y, key } = o.site;
  const field = `${o.x}[${o.bind(key)}]`;
  const open =
    expectsFields(o) && all(o.isA(x, "Fields"), `${o.x}.$lock===${Lock.Open}`, o.holds(field));
  // An annotation that allowed one value allows any other of the same type.
  const alike = any(
    ...(["number", "string", "boolean"] as const).map((fact) =>
      all(o.is(y, fact), `typeof t==="${fact}"`),
    ),
    all(o.isA(y, "Fields"), `t!==null&&t.constructor===Fields&&t.$type===${o.y}.$type`),
  );
  const checked =
    (o.site.seen & Seen.Fields) !== 0 &&
    all(
      o.isA(x, "Fields"),
      `${o.x}.$lock===${Lock.Checked}`,
      `${o.x}.$shape.variant===undefined`,
      `${o.x}.$type.annotations!==undefined`,
      o.holds(field),
      alike,
    );
  return o.choose([
    [open, `${field}=${o.y};`],
    [checked, `${field}=${o.y};`],
    ...planPaths(o, [x, y], true),
  ]);
}

export function index(o: Operands): string {
  const { op, x, y, z, seen, plans } = o.site;
  const item = `${o.x}.items[${o.y}]`;
  const within = (type: string): Test => all(o.isA(x, type), o.is(y, "number"), o.holds(item));
  const byte = `${o.x}.data[${o.y}]`;
  const inBytes =
    plans.some(({ guards }) => guards[0]?.of === Bytes) &&
    all(o.having(x, `constructor===${o.bind(Bytes)}`), o.is(y, "number"), o.holds(byte));
  if (op === Op.Index) {
    return o.compute(
      [
        [inBytes, "t"],
        [within("List"), "t"],
        [(seen & Seen.Tuple) !== 0 && within("Tuple"), "t"],
      ],
      planPaths(o, [x, y]),
    );
  }
  const [open, value] = [`${o.x}.frozen===false`, o.text(z)];
  return o.choose([
    [all(inBytes, open, o.is(z, "number"), `(${value}&255)===${value}`), `${byte}=${value};`],
    [all(within("List"), open), `${item}=${value};`],
    ...planPaths(o, [x, y, z], true),
  ]);
}
