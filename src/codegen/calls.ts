import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Guard } from "../linker/guard.js";
import type { Plan } from "../linker/plan.js";
import { Seen } from "../linker/seen.js";
import { MOST_CALLEES } from "../linker/site.js";
import { isPure, NativeOverload } from "../protocol/overload.js";
import type { ScriptOverload } from "../protocol/script-type.js";
import { SERIAL, type Shape } from "../values/fields.js";
import { arrayMember } from "./arrays.js";
import { all, any, type Operands, type Path, type Test } from "./operands.js";

/** Calls of closures, and of whatever a site's plans have found. */

/**
 * One path for each plan. The host's own callback is called, so the engine can inline it. With
 * `aside`, the result is left in `t`.
 */
export function planPaths(o: Operands, operands: readonly number[], aside = false): Path[] {
  const { plans, op } = o.site;
  const byShape =
    op === Op.CallMethod &&
    plans.length > 1 &&
    plans.every(
      ({ guards }) =>
        guards[0]?.kind === "shape" && guards.slice(1).every(({ kind }) => kind === "any"),
    );
  return plans.map((plan, index) => {
    const texts = operands.map((operand) => o.text(operand));
    const given = texts.map((text, i) => (plan.opens(i) ? `${text}.text` : text));
    const ordered = plan.reflected ? given.toReversed() : given;
    const guards = plan.guards.map((guard, i) => o.passes(operands[i] as number, guard));
    if (byShape) guards[0] = hasSerial(o, plan.shape as Shape, index === 0);
    const test = all(...guards, !plan.annotated || `${ordered[0]}.$type.annotations!==undefined`);
    const out = aside || plan.inPlace ? "t" : o.out;
    const call =
      plan.overload instanceof NativeOverload
        ? (arrayMember(o, plan) ?? nativeCall(o, plan, plan.overload, ordered, out))
        : scriptCall(o, plan, ordered, out);
    return [test, plan.inPlace ? `${call}${o.out}=${texts[0]};` : call];
  });
}

/** Reading a shape dispatches on the engine's own map, so among several, only the `first` test does. */
function hasSerial(o: Operands, { serial }: Shape, first: boolean): string {
  const read = first ? `(t=${o.x}===null?0:${o.x}[${o.bind(SERIAL)}])` : "t";
  return `${read}===${o.activation.unit.bindings.entry(serial)}`;
}

function nativeCall(
  o: Operands,
  plan: Plan,
  overload: NativeOverload,
  operands: readonly string[],
  out: string,
): string {
  const { run, terms, trusted } = overload;
  const [self, value] = operands;
  let call = `${o.bind(run)}(${operands.slice(terms.takesSelf ? 0 : 1)})`;
  if (isPure(overload)) return `${out}=${call};`;
  if (terms.field !== undefined)
    call = `(${self}[${o.bind(terms.field)}]${value ? `=${value}` : ""})`;
  // A built-in may come upon a Promise or a function of the host's, which asks where it is.
  if (trusted) return o.calling(`running.spans=p;${out}=${call};`);
  const admit = `p.admit(${o.bind(plan)},t)`;
  const result = plan.result ? `${o.guardText("t", plan.result)}&&meter.fuel>=0?t:${admit}` : admit;
  return o.calling(`t=${call};${out}=${result};`);
}

function scriptCall(o: Operands, plan: Plan, args: readonly string[], out: string): string {
  const { index } = plan.overload as ScriptOverload;
  const closure = `${args[0]}.$type.closures[${index}]`;
  const { layouts, program, codes } = o.site.code.executable;
  const shape = plan.guards[Number(plan.reflected)]?.of;
  const layout = layouts.findIndex(({ shapes }) => shapes.includes(shape as never));
  const code = codes[program.layouts[layout]?.members[index]?.chunk ?? -1];
  // The type may be another program's, whose code is not known here.
  if (!code) return o.calling(`t=${closure};${out}=t.routine.run(t,${args});`);
  return o.invoke({
    code,
    closure: usesClosure(code) ? closure : "null",
    args,
    out,
    onFields: true,
  });
}

const CLOSURE_OPS: ReadonlySet<Op> = new Set([
  Op.Capture,
  Op.Closure,
  Op.CallDirect,
  Op.InitSlot,
  Op.LoadSlot,
  Op.StoreSlot,
  Op.LoadLink,
  Op.StoreLink,
]);

function usesClosure({ chunk }: Code): boolean {
  return chunk.async || chunk.topLevel || chunk.instructions.some(({ op }) => CLOSURE_OPS.has(op));
}

/**
 * The paths for when `closure` is one, as `test` shows: one for each function that the site has
 * met, and one for any other that takes just its arguments.
 */
function closurePaths(o: Operands, test: Test, closure: string, self: string): Path[] {
  const { list, out, site } = o;
  const known = site.callees.length > MOST_CALLEES ? [] : site.callees;
  const direct = known
    .filter(({ required, params, hasRest }) => {
      return !hasRest && required <= list.length && list.length <= params;
    })
    .map((code): Path => {
      const args = code.takesSelf ? [self, ...list] : list;
      return [
        all(test, `${closure}.routine===${o.bind(code)}`),
        o.invoke({ code, closure, args, out }),
      ];
    });
  const run = `${o.learning(closure)}${out}=${closure}.routine.run(${[closure, ...list]});`;
  return [...direct, [all(test, `${closure}.routine.arity===${list.length}`), o.calling(run)]];
}

export function call(o: Operands): string {
  const { x, list } = o.site;
  const closures = x < 0 ? [] : closurePaths(o, o.isA(x, "Closure"), o.x, "null");
  return o.choose([...planPaths(o, [x, ...list]), ...closures]);
}

export function callMethod(o: Operands): string {
  const { op, x, y, list, key, seen, plans } = o.site;
  const paths = planPaths(o, [x, ...list]);
  if (op === Op.CallMethod) {
    const inField = all(o.isA(x, "Fields"), `(t=${o.x}[${o.bind(key)}])?.constructor===Closure`);
    return o.choose(seen & Seen.Fields ? [...paths, ...closurePaths(o, inField, "t", o.x)] : paths);
  }
  if (plans.length === 0) return o.choose(closurePaths(o, o.isA(y, "Closure"), o.y, o.x));
  return o.choose(paths.map(([test, statement]) => [all(`${o.y}===METHOD`, test), statement]));
}

export function probe(o: Operands): string {
  const { x, target, key } = o.site;
  const isMethod = any(...target.plans.map(({ guards }) => o.passes(x, guards[0] as Guard)));
  const inField =
    target.plans.length === 0 && all(o.isA(x, "Fields"), o.holds(`${o.x}[${o.bind(key)}]`));
  return o.compute([
    [isMethod, "METHOD"],
    [inField, "t"],
  ]);
}
