import type { Binding } from "../../compiler/bindings.js";
import type { Block, Expression, If, Let, Loop, Match, Statement, Try } from "../../syntax/tree.js";
import { declarationOf } from "../../syntax/walk.js";
import { condition } from "../types/operators.js";
import { general, guess, isNever, NEVER, sole, type Type, UNKNOWN, union } from "../types/type.js";
import { type Context, newFrame } from "./context.js";
import { closure, hoist, isHoisted } from "./declarations.js";
import { Flow, type Path } from "./flow.js";
import { assume, loosen } from "./narrowing.js";
import { bindPattern } from "./patterns.js";

/** Blocks, branches and loops. */

export function block(c: Context, node: Block, tail: boolean): Type {
  const finish = hoist(c, node);
  let type = c.catalogue.null;
  for (const statement of node.body) {
    const inner = declarationOf(statement);
    type = isHoisted(inner)
      ? c.catalogue.null
      : c.infer(inner, tail && statement === node.body.at(-1));
  }
  finish();
  return type;
}

export function letStatement(c: Context, { pattern, annotation, value }: Let): void {
  let type = c.catalogue.null;
  if (value?.kind === "Function" && pattern.kind === "Name")
    type = closure(c, value, { name: pattern.name });
  else if (value) type = c.infer(value);
  bindPattern(c, pattern, c.conform(type, annotation && c.annotated(annotation), value ?? pattern));
}

/** Checks a condition, and gives its value if that is known. */
function test(c: Context, node: Expression): unknown {
  return sole(c.apply(c.infer(node), [node], (each) => condition(c.universe, each)))?.value;
}

function enter(c: Context, node: Expression, known: unknown, holds: boolean): void {
  c.flow.dead ||= known === !holds;
  assume(c, node, holds);
}

/** The ways through an `if` or a `match`. Each is tried only after those before it were not taken. */
class Choice {
  private type = NEVER;
  private readonly paths: Path[] = [];
  private readonly storesBefore: number;

  constructor(private readonly c: Context) {
    this.storesBefore = c.flow.stores.length;
  }

  way(work: () => Type): void {
    const { flow } = this.c;
    const path = flow.branch(() => {
      const type = work();
      if (!flow.dead) this.type = union(this.type, type);
    });
    this.paths.push(path);
  }

  /**
   * `work` takes each way, and between them notes what their not being taken tells. It says whether
   * a condition or a guard assigned to a variable.
   */
  run(work: () => boolean): Type {
    const { flow } = this.c;
    let assigned = false;
    const passedAll = flow.branch(() => {
      assigned = work();
    });
    const live = this.paths.filter(({ dead }) => !dead);
    const last = this.paths.at(-1);
    // After `if x == null { return }`, all that held on the last way holds from here on.
    if (live.length === 1 && live[0] === last) flow.join([{ ...passedAll, dead: false }]);
    flow.join(this.paths);
    if (assigned) flow.mayHaveStored(this.storesBefore);
    return this.type;
  }
}

export function conditional(c: Context, { branches, otherwise }: If, tail: boolean): Type {
  const choice = new Choice(c);
  return choice.run(() => {
    let assigned = false;
    for (const { condition: head, body } of branches) {
      const mark = c.flow.stores.length;
      const known = test(c, head);
      assigned ||= c.flow.stores.length > mark;
      choice.way(() => {
        enter(c, head, known, true);
        return c.infer(body, tail);
      });
      enter(c, head, known, false);
    }
    choice.way(() => (otherwise ? c.infer(otherwise, tail) : c.catalogue.null));
    return assigned;
  });
}

export function match(c: Context, node: Match, tail: boolean): Type {
  const { flow } = c;
  let left = c.infer(node.subject);
  const variable = node.subject.kind === "Name" ? c.bindingOf(node.subject) : undefined;
  const choice = new Choice(c);
  return choice.run(() => {
    let assigned = false;
    loosen(c, node.subject);
    for (const { pattern, guard, body } of node.arms) {
      const mark = flow.stores.length;
      let guardStores = false;
      choice.way(() => {
        flow.dead ||= isNever(left);
        const { fitting, others } = bindPattern(c, pattern, left);
        flow.dead ||= isNever(fitting);
        if (variable && !assigned) c.narrow(variable, fitting);
        if (guard) enter(c, guard, test(c, guard), true);
        else left = others;
        guardStores = flow.stores.length > mark;
        return c.infer(body, tail);
      });
      if (guardStores) flow.mayHaveStored(mark);
      assigned ||= guardStores;
    }
    return assigned;
  });
}

export function attempt(c: Context, node: Try): Type {
  const { flow, frame } = c;
  const { region } = frame;
  const mark = flow.stores.length;
  const choice = new Choice(c);
  return choice.run(() => {
    frame.region = c.facts.regions.ofTry(node);
    choice.way(() => c.infer(node.body));
    frame.region = region;
    choice.way(() => {
      flow.mayHaveStored(mark);
      // Anything can be thrown, but a fault gives an Error.
      if (node.error) c.initialise(node.error, guess(c.catalogue.builtin("Error")));
      return c.infer(node.handler);
    });
    return false;
  });
}

/** Deferred code runs later, so like a closure it knows only of the variables that never change. */
export function deferred(c: Context, body: Statement): void {
  c.within(newFrame(new Flow(c.flow), c.frame.region), () => c.infer(body));
}

/**
 * Assumes that each variable keeps the types that it came in with. If the body stores another, the
 * variable is given up, and the body is walked again.
 */
export function loop(c: Context, node: Loop): Type {
  const { flow, frame, facts } = c;
  const item = node.kind === "For" ? c.itemOf(node.iterable) : UNKNOWN;
  const variables = facts.survey.assignedIn.get(node) ?? new Set<Binding>();
  const outerBreaks = frame.breaks;
  const before = facts.findings.length;
  let endless = node.kind === "Loop";
  for (let settled = false; !settled; ) {
    for (const binding of variables) {
      const type = (binding.declaration?.start ?? 0) < node.start && flow.get(binding);
      if (type) flow.set(binding, general(c.restless.has(binding) ? guess(type) : type));
    }
    const mark = flow.stores.length;
    frame.breaks = false;
    flow.branch(() => {
      if (node.kind === "For") bindPattern(c, node.pattern, item);
      if (node.kind === "While") {
        const known = test(c, node.condition);
        endless = known === true;
        enter(c, node.condition, known, true);
      }
      c.infer(node.body);
    });
    settled = true;
    for (const [binding, stored] of flow.stores.slice(mark)) {
      const assumed = flow.get(binding);
      if (!assumed || covers(assumed, stored)) continue;
      flow.set(binding, guess(union(assumed, stored)));
      c.restless.add(binding);
      settled = false;
    }
    if (!settled) forget(c, node, before);
  }
  flow.dead ||= endless && !frame.breaks;
  frame.breaks = outerBreaks;
  return c.catalogue.null;
}

function covers(assumed: Type, { options, open }: Type): boolean {
  if (assumed.open || open) return assumed.open;
  return options.every(({ traits }) => assumed.options.some((each) => each.traits === traits));
}

/** Drops what was found inside a loop on an assumption that did not hold. */
function forget({ facts }: Context, { start, end }: Loop, from: number): void {
  const elsewhere = facts.findings
    .splice(from)
    .filter(({ error: { origin } }) => origin && (origin.start < start || origin.start >= end));
  for (const finding of elsewhere) facts.findings.push(finding);
}
