import { Op } from "../bytecode/opcodes.js";
import type {
  Block,
  Expression,
  If,
  Let,
  Loop,
  Match,
  Span,
  Statement,
  Try,
} from "../syntax/tree.js";
import { declarationOf, isFunctionDeclaration } from "../syntax/walk.js";
import { hoist } from "./declarations.js";
import { Label, type Operand } from "./emitter.js";
import type { Lowering } from "./lowering.js";
import { destructure, test } from "./patterns.js";
import { DISCARD, RETURN, type Target } from "./target.js";

/** Blocks, branches, loops, and the ways out of them. */

const WAYS_OUT = ["Return", "Break", "Continue"] as const;
type WayOut = (typeof WAYS_OUT)[number];

/** A block's deferred code. However the block is left, that runs first, and then the way is resumed. */
interface Cleanup {
  /** Holds 0, or 1 more than the index of the way out. */
  readonly way: number;
  readonly result: number;
  readonly taken: Map<WayOut, Span>;
  readonly deferred: { body: Statement; start: number; error: number; label: Label }[];
}

export type Exit = { readonly Break: Label; readonly Continue: Label } | Cleanup;

export function leave(f: Lowering, way: WayOut, value: Operand, at: Span): void {
  const exit = f.exits.findLast((each) => "way" in each || way !== "Return");
  if (!exit) f.emit(Op.Return, [value], [at]);
  else if (!("way" in exit)) f.jump(Op.Jump, exit[way as "Break"]);
  else {
    if (way === "Return") f.move(exit.result, value);
    f.move(exit.way, f.constant(WAYS_OUT.indexOf(way) + 1));
    f.jump(Op.Jump, exit.deferred.at(-1)?.label as Label);
    exit.taken.set(way, at);
  }
}

export function block(f: Lowering, node: Block, target: Target): void {
  f.scoped(node, () => statements(f, node, target));
}

/** A block's statements, once its variables have their places. */
function statements(f: Lowering, node: Block, target: Target): void {
  hoist(f, node);
  let cleanup: Cleanup | undefined;
  let delivered = false;
  for (const statement of node.body) {
    const inner = declarationOf(statement);
    if (inner.kind === "Defer") {
      cleanup ??= openCleanup(f, target);
      const error = f.produce(Op.ClearError, f.top, []);
      cleanup.deferred.push({ body: inner.body, start: f.pc, error, label: new Label() });
    } else if (!isHoisted(inner)) {
      delivered = statement === node.body.at(-1);
      f.lower(inner, delivered ? target : DISCARD);
    }
  }
  if (!delivered) f.deliver(target, undefined, node.body.at(-1) ?? node);
  if (cleanup) closeCleanup(f, cleanup);
}

function isHoisted(node: Statement): boolean {
  return (
    node.kind === "Struct" ||
    node.kind === "Enum" ||
    node.kind === "Import" ||
    isFunctionDeclaration(node)
  );
}

function openCleanup(f: Lowering, target: Target): Cleanup {
  // Every way out meets in the deferred code, so after it nothing else shows that this was set.
  if (target >= 0) f.move(target, f.constant(null));
  const way = f.produce(Op.Move, f.top, [f.constant(0)]);
  const result = f.produce(Op.Move, f.top, [f.constant(null)]);
  const cleanup: Cleanup = { way, result, taken: new Map(), deferred: [] };
  f.exits.push(cleanup);
  return cleanup;
}

function closeCleanup(f: Lowering, { way, result, taken, deferred }: Cleanup): void {
  f.exits.pop();
  for (const { body, start, error, label } of deferred.toReversed()) {
    f.handlers.push({ start, end: f.pc, target: f.place(label).pc, register: error });
    f.lower(body, DISCARD);
    f.emit(Op.Rethrow, [error], [body]);
  }
  for (const [kind, at] of taken) {
    const other = new Label();
    const test = f.produce(Op.Equal, f.top, [way, f.constant(WAYS_OUT.indexOf(kind) + 1)]);
    f.jump(Op.JumpIfFalse, other, [test]);
    f.top--;
    leave(f, kind, result, at);
    f.place(other);
  }
}

export function letStatement(f: Lowering, { pattern, annotation, value }: Let): void {
  const base = f.top;
  const operand = value
    ? f.value(value, pattern.kind === "Name" ? pattern.name : undefined)
    : f.constant(null);
  f.check(operand, annotation, value ?? pattern);
  destructure(f, pattern, operand, value ?? pattern, base);
}

export function conditional(f: Lowering, node: If, target: Target): void {
  const done = new Label();
  node.branches.forEach(({ condition, body }, i) => {
    const branch = (): void => {
      const next = new Label();
      f.unless(condition, next);
      f.charged(f.loopSpan, () => f.lower(body, target));
      f.jump(Op.Jump, done);
      f.place(next);
    };
    // Each `else if` is a branch of the one before, and is paid for only if it is reached.
    if (i === 0) branch();
    else f.charged(f.loopSpan, branch);
  });
  const { otherwise } = node;
  if (otherwise) f.charged(f.loopSpan, () => f.lower(otherwise, target));
  else f.deliver(target, undefined, node);
  if (done.uses.length > 0) f.place(done);
}

export function match(f: Lowering, node: Match, target: Target): void {
  const subject = f.value(node.subject);
  const done = new Label();
  for (const arm of node.arms) {
    const next = new Label();
    f.scoped(arm, () => {
      test(f, arm.pattern, subject, next);
      if (arm.guard) f.unless(arm.guard, next);
      f.charged(f.loopSpan, () => f.lower(arm.body, target));
    });
    f.jump(Op.Jump, done);
    f.place(next);
  }
  f.emit(Op.NoMatch, [subject], [node.subject]);
  if (done.uses.length > 0) f.place(done);
}

export function attempt(f: Lowering, node: Try, target: Target): void {
  // The check of the function's result is no part of what is being tried.
  const out = target === RETURN ? f.allocate() : target;
  const error = f.allocate();
  const done = new Label();
  const start = f.place(new Label()).pc;
  f.lower(node.body, out);
  const end = f.pc;
  f.jump(Op.Jump, done);
  f.handlers.push({ start, end, target: f.place(new Label()).pc, register: error });
  f.charged(f.loopSpan, () =>
    f.scoped(node, () => {
      const base = f.top;
      if (node.error)
        f.initialise(
          f.bindingOf(node.error),
          f.produce(Op.Catch, base, [error], [node.error]),
          base,
        );
      f.lower(node.handler, out);
    }),
  );
  if (done.uses.length > 0) f.place(done);
  if (target === RETURN) f.deliver(RETURN, out, node);
}

export function loop(f: Lowering, node: Loop): void {
  const exit = { Break: new Label(), Continue: new Label() };
  const advance = node.kind === "For" ? startFor(f, node.iterable) : undefined;
  const head = f.place(new Label());
  const { loopSpan } = f;
  const { nodes, weight } = f.cost;
  f.loopSpan = node;
  const base = f.top;
  if (node.kind === "While") f.unless(node.condition, exit.Break);
  const item = advance?.(exit.Break);
  // The test runs once for each pass, and once more, for which the code around the loop pays.
  const test = { nodes: f.cost.nodes - nodes, weight: f.cost.weight - weight };
  f.exits.push(exit);
  f.charged(
    node,
    () => {
      if (node.kind !== "For") f.lower(node.body, DISCARD);
      else if (node.pattern.kind === "Name" && !f.bindingOf(node.pattern).boxed) {
        f.bindingOf(node.pattern).register = item as Operand;
        f.lower(node.body, DISCARD);
        f.noteLocals(node);
      } else {
        f.scoped(node, () => {
          destructure(f, node.pattern, item as Operand, node.iterable);
          f.lower(node.body, DISCARD);
        });
      }
      f.place(exit.Continue);
      f.jump(Op.Loop, head);
    },
    test,
  );
  f.exits.pop();
  f.loopSpan = loopSpan;
  f.top = base;
  f.place(exit.Break);
}

/** Starts a `for` loop, and gives what emits the step to its next item. A range is just counted. */
function startFor(f: Lowering, iterable: Expression): (done: Label) => Operand {
  const base = f.top;
  const operation = iterable.kind === "Binary" ? iterable.rest[0] : undefined;
  let op = Op.Next;
  let state: Operand[];
  if (
    iterable.kind === "Binary" &&
    (operation?.operator === ".." || operation?.operator === "..=")
  ) {
    op = Op.CountNext;
    state = [f.allocate(), f.allocate()];
    const [low, high] = [f.value(iterable.first), f.value(operation.right)];
    f.emit(Op.Count, [base, low, 0], [iterable.first]);
    f.emit(Op.Count, [base + 1, high, Number(operation.operator === "..=")], [operation.right]);
    f.top = base + 2;
  } else state = [f.produce(Op.Iterate, base, [f.value(iterable)], [iterable])];
  return (done) => {
    const item = f.allocate();
    f.jump(op, done, [item, ...state], [iterable]);
    return item;
  };
}
