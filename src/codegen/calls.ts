import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Guard } from "../linker/guard.js";
import type { Plan } from "../linker/plan.js";
import { Seen } from "../linker/seen.js";
import { callable } from "../protocol/call.js";
import { NativeOverload } from "../protocol/overload.js";
import type { ScriptOverload } from "../protocol/script-type.js";
import { all, any, holds, type Operands, type Path, type Test } from "./operands.js";

/** Calls of closures, and of whatever a site's plans have found. */

/** The expression that calls a function of the program, given its closure and its arguments. */
export type Callee = (code: Code) => string;

/** One path for each plan. The host's own callback is called, so the engine can inline it. */
export function planPaths(
  o: Operands,
  callee: Callee,
  operands: readonly number[],
  stores = false,
): Path[] {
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
    const ordered = plan.reflected ? texts.toReversed() : texts;
    const guards = plan.guards.map((guard, i) => o.passes(operands[i] as number, guard));
    // Reading the shape dispatches on the engine's own map, so with several it is read just once.
    if (byShape)
      guards[0] = `${index === 0 ? `(t=${texts[0]}?.$shape)` : "t"}===${o.bind(plan.guards[0]?.of)}`;
    const test = all(...guards, !plan.annotated || `${ordered[0]}.$type.annotations!==undefined`);
    const call =
      plan.overload instanceof NativeOverload
        ? nativeCall(o, plan, plan.overload, ordered)
        : scriptCall(o, plan, callee, ordered);
    return [
      test,
      `${o.mark}${stores ? call : `${o.out}=${plan.inPlace ? `(${call},${texts[0]})` : call}`};`,
    ];
  });
}

function nativeCall(
  o: Operands,
  plan: Plan,
  { run, terms, trusted, params }: NativeOverload,
  operands: readonly string[],
): string {
  const [self, value] = operands;
  let call = `${o.bind(run)}(${operands.slice(terms.takesSelf ? 0 : 1)})`;
  if (terms.field !== undefined)
    call = `(${self}[${o.bind(terms.field)}]${value ? `=${value}` : ""})`;
  // A built-in's callback may be the host's, which can ask where it was called from.
  if (params.some((hint) => hint === callable || hint.parts.includes(callable)))
    call = `(running.spans=p,${call})`;
  if (trusted) return call;
  const admit = `p.admit(${o.bind(plan)},t)`;
  return `(t=${call},${plan.result ? `${o.guardText("t", plan.result)}&&meter.fuel>=0?t:${admit}` : admit})`;
}

function scriptCall(o: Operands, plan: Plan, callee: Callee, operands: readonly string[]): string {
  const { index } = plan.overload as ScriptOverload;
  const closure = `${operands[0]}.$type.closures[${index}]`;
  const { layouts, program, codes } = o.site.code.executable;
  const shape = plan.guards[Number(plan.reflected)]?.of;
  const layout = layouts.findIndex(({ shapes }) => shapes.includes(shape as never));
  const code = codes[program.layouts[layout]?.members[index]?.chunk ?? -1];
  // The type may be another program's, whose code is not known here.
  if (!code) return `(t=${closure}).routine.run(t,${operands})`;
  return `${callee(code)}(${usesClosure(code) ? closure : "null"},${operands})`;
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

/** The path for when `text` is a closure that takes just the site's arguments. */
function closurePath(o: Operands, test: Test, text: string): Path {
  const { list } = o;
  return [
    all(!o.speculative, test, `${text}.routine.arity===${list.length}`),
    `${o.here};${o.out}=${text}.routine.run(${[text, ...list]});`,
  ];
}

export function call(o: Operands, callee: Callee): string {
  const { x, list } = o.site;
  return o.compute(
    [],
    [...planPaths(o, callee, [x, ...list]), closurePath(o, x >= 0 && o.isA(x, "Closure"), o.x)],
  );
}

export function callMethod(o: Operands, callee: Callee): string {
  const { op, x, y, list, key, seen } = o.site;
  const paths = planPaths(o, callee, [x, ...list]);
  if (op === Op.CallMethod) {
    const inField =
      (seen & Seen.Fields) !== 0 &&
      all(o.isA(x, "Fields"), `(t=${o.x}[${o.bind(key)}])?.constructor===Closure`);
    return o.compute([], [...paths, closurePath(o, inField, "t")]);
  }
  const probed = paths.map(([test, statement]): Path => [all(`${o.y}===METHOD`, test), statement]);
  return o.compute([], [...probed, closurePath(o, paths.length === 0 && o.isA(y, "Closure"), o.y)]);
}

export function probe(o: Operands): string {
  const { x, target, key } = o.site;
  const isMethod = any(...target.plans.map(({ guards }) => o.passes(x, guards[0] as Guard)));
  const inField =
    target.plans.length === 0 && all(o.isA(x, "Fields"), holds(`${o.x}[${o.bind(key)}]`));
  return o.compute([
    [isMethod, "METHOD"],
    [inField, "t"],
  ]);
}
