import { writtenBy } from "../bytecode/flow.js";
import { Op } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import { classGuard, type Sample, sampleOf } from "../linker/guard.js";
import { learn } from "../linker/planner.js";
import { Seen } from "../linker/seen.js";
import type { Site } from "../linker/site.js";
import { callable } from "../protocol/call.js";
import type { Class, Hint } from "../protocol/hint.js";
import { Native } from "../protocol/overload.js";
import { Prototype } from "../protocol/prototype.js";
import type { Realm } from "../protocol/realm.js";
import { Closure, Scope } from "../values/closure.js";
import { List } from "../values/sequences.js";
import { walksArray } from "./arrays.js";

/**
 * Gives a site that has never run the plans that it is likely to need, going by the declarations.
 * A wrong guess costs a test that fails, and nothing else.
 */
export function guess(site: Site): void {
  const { op, x, name, list, code } = site;
  const { constants, layouts, realm, program } = code.executable;
  if (site.callees.length === 0) guessCallee(site);
  if (site.attempts > 0 || site.plans.length > 0 || site.seen !== 0) return;
  const constant = x < 0 ? constants[~x] : undefined;
  if (op === Op.Unpack) {
    const isTest = (other: Site): boolean => other.op === Op.IsCase && other.x === x;
    site.shape = before(site).findLast(isTest)?.shape;
    return;
  }
  if (op === Op.IsCase) {
    const shape = name ? layouts.find(({ cases }) => cases.has(name))?.cases.get(name) : undefined;
    if (site.n < 0 || site.n === shape?.names.length) site.shape = shape;
    return;
  }
  if (op !== Op.Call && op !== Op.Get && op !== Op.CallMethod && op !== Op.CallProbed) return;
  if (op === Op.Get && program.inputs > 0 && constant === undefined && name.length < 64)
    site.seen = Seen.HostRecord | Seen.Fields;

  const receivers: Sample[] = [];
  if (constant !== undefined) receivers.push(sampleOf(constant));
  else if (op !== Op.Call) {
    for (const { traits, cases } of op === Op.Get ? [] : layouts.slice(0, MOST_LAYOUTS)) {
      if (traits.members.has(name))
        for (const of of cases.values()) receivers.push({ guard: { kind: "shape", of }, traits });
    }
    if (receivers.length === 0) receivers.push(sampleOf(new List([])));
  }
  for (const receiver of receivers) {
    const { value, traits } = receiver;
    const own = value instanceof Prototype ? value.traits : undefined;
    const callee =
      op === Op.Call ? (own?.init ?? value) : (own?.statics.get(name) ?? traits.members.get(name));
    const overload =
      callee instanceof Native
        ? callee.overloads.find(({ fewest, most }) => list.length >= fewest && list.length <= most)
        : undefined;
    const args = list.map((_, i) => {
      const hint = overload?.params[i] ?? overload?.params.at(-1);
      return hint === callable ? anyClosure(code) : likely(hint, realm);
    });
    learn(site, [receiver, ...args]);
  }
  if (op === Op.Get && site.plans.length > 0) site.seen |= Seen.Fields;
}

const MOST_LAYOUTS = 200;

/** The instructions shortly before a site. */
const before = ({ code, pc }: Site): Site[] => code.sites.slice(Math.max(0, pc - 64), pc);

/** Notes the function that a site calls, or calls back, if its closure is made just before. */
function guessCallee(site: Site): void {
  const { op, x, name, list, code } = site;
  const walks = (op === Op.CallMethod || op === Op.CallProbed) && walksArray(name, list.length);
  if (!walks && op !== Op.Call) return;
  const register = walks ? list[0] : x;
  const maker = before(site).findLast(({ instruction }) => writtenBy(instruction) === register);
  if (maker?.op === Op.Closure) site.callees = [code.executable.codes[maker.n] as Code];
}

const anyClosure = (code: Code): Sample => sampleOf(new Closure(code, new Scope([], []), []));

/** The likeliest argument for a hint. */
function likely(hint: Hint | undefined, realm: Realm): Sample {
  const type = hint?.kind === "class" ? realm.typeOfHint(hint) : undefined;
  if (hint && type)
    return { guard: classGuard(hint.detail as Class, type.traits), traits: type.traits };
  if (hint?.kind === "optional" || hint?.kind === "rest" || hint?.kind === "union")
    return likely(hint.parts[0], realm);
  return sampleOf(hint?.kind === "string" ? "" : hint?.kind === "bool" ? true : 0);
}
