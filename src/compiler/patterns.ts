import { Op } from "../bytecode/opcodes.js";
import type { CasePattern, Name, Pattern, RestPattern, Span } from "../syntax/tree.js";
import { Label, type Operand } from "./emitter.js";
import type { Lowering } from "./lowering.js";

/** Tests a subject against a pattern and binds its names, or jumps to `fail`. */
export function test(f: Lowering, pattern: Pattern, subject: Operand, fail: Label): void {
  const base = f.top;
  const at = [pattern];
  const parts = pattern.kind === "CasePattern" ? [pattern, undefined, pattern.path.at(-1)] : at;
  const require = (op: Op, args: readonly number[]): void => {
    f.jump(Op.JumpIfFalse, fail, [f.produce(op, base, args, parts)], at);
    f.top = base;
  };
  f.cost.nodes++;
  switch (pattern.kind) {
    case "Name":
      f.initialise(f.bindingOf(pattern), subject);
      break;
    case "Literal":
      require(Op.Equal, [subject, f.constant(pattern.value)]);
      break;
    case "RangePattern":
      require(Op.IsBetween, [
        subject,
        f.constant(pattern.low.value),
        f.constant(pattern.high.value),
        Number(pattern.inclusive),
      ]);
      break;
    case "TypedPattern": {
      const fits = new Label();
      for (const type of f.types(pattern.annotation)) {
        f.jump(
          Op.JumpIfTrue,
          fits,
          [f.produce(Op.Is, f.top, [subject, type], [pattern.annotation])],
          at,
        );
        f.top--;
      }
      f.jump(Op.Jump, fail);
      f.place(fits);
      test(f, pattern.pattern, subject, fail);
      break;
    }
    case "OrPattern": {
      const fits = new Label();
      for (const option of pattern.options) {
        const next = new Label();
        test(f, option, subject, next);
        f.jump(Op.Jump, fits);
        f.place(next);
      }
      f.jump(Op.Jump, fail);
      f.place(fits);
      break;
    }
    case "TuplePattern":
      require(Op.IsTuple, [subject, pattern.items.length]);
      items(f, Op.Item, pattern.items, subject, fail);
      break;
    case "ArrayPattern": {
      const open = Number(pattern.items.some(({ kind }) => kind === "RestPattern"));
      require(Op.IsArray, [subject, pattern.items.length - open, open]);
      items(f, Op.Item, pattern.items, subject, fail);
      break;
    }
    case "RecordPattern":
      for (const { key, pattern: inner } of pattern.fields) {
        const field = f.allocate();
        f.jump(
          Op.FindField,
          fail,
          [field, subject, f.name(key.kind === "Name" ? key.name : String(key.value))],
          [key],
        );
        test(f, inner, field, fail);
        f.top = base;
      }
      break;
    case "CasePattern":
      require(...caseTest(f, pattern, subject));
      items(f, Op.Unpack, pattern.items ?? [], subject, fail);
  }
  f.top = base;
}

function caseTest(f: Lowering, { path, items }: CasePattern, subject: Operand): [Op, number[]] {
  const last = path.at(-1) as Name;
  const whole = f.analysis.references.has(last);
  if (whole && !items) return [Op.Equal, [subject, f.path(path)]];
  return [
    Op.IsCase,
    [
      subject,
      f.path(whole ? path : path.slice(0, -1)),
      f.name(whole ? "" : last.name),
      items?.length ?? -1,
    ],
  ];
}

function items(
  f: Lowering,
  op: Op,
  patterns: readonly (Pattern | RestPattern)[],
  subject: Operand,
  fail: Label,
): void {
  const base = f.top;
  const rest = patterns.findIndex(({ kind }) => kind === "RestPattern");
  patterns.forEach((item, i) => {
    const inner = item.kind === "RestPattern" ? item.name : item;
    if (!inner || inner.kind === "Wildcard") return;
    const after = patterns.length - 1 - i;
    const args =
      i === rest ? [subject, i, after] : [subject, rest >= 0 && i > rest ? -1 - after : i];
    const value = f.produce(i === rest ? Op.Rest : op, base, args, [item]);
    if (inner.kind !== "Name") test(f, inner, value, fail);
    else {
      f.cost.nodes++;
      f.initialise(f.bindingOf(inner), value, base);
    }
    f.top = base;
  });
}

/** Binds a pattern that must fit. `at` is the subject's span, and the temporaries start at `base`. */
export function destructure(
  f: Lowering,
  pattern: Pattern,
  subject: Operand,
  at: Span,
  base?: number,
): void {
  if (pattern.kind === "Name") return f.initialise(f.bindingOf(pattern), subject, base);
  const [fail, done] = [new Label(), new Label()];
  test(f, pattern, subject, fail);
  if (fail.uses.length === 0) return;
  f.jump(Op.Jump, done);
  f.place(fail);
  f.emit(Op.NoMatch, [subject], [at, undefined, pattern]);
  f.place(done);
}
