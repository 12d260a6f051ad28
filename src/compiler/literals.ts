import { Op } from "../bytecode/opcodes.js";
import type { Expression, Field, RecordNode, Span, Spread, Template } from "../syntax/tree.js";
import { fitsShape, MOST_SHAPED_FIELDS } from "../values/fields.js";
import type { Operand } from "./emitter.js";
import type { Lowering } from "./lowering.js";
import { operatorParts } from "./operators.js";

/** A long literal is built this many items at a time, so that it needs few registers. */
const BATCH = 32;

export function template(f: Lowering, node: Template): Operand {
  const base = f.top;
  const { texts, values } = node;
  if (values.length === 0) return f.constant(texts[0] as string);
  let parts: Operand[] = [];
  const flush = (): Operand => f.produce(Op.Template, base, parts, [node]);
  texts.forEach((text, i) => {
    if (text) parts.push(f.constant(text));
    const value = values[i];
    // What comes before is turned into text first, if this value's code could change it.
    if (parts.length >= BATCH || (value && !isInert(value) && parts.some((part) => part >= 0)))
      parts = [flush()];
    if (value) parts.push(f.value(value));
  });
  return flush();
}

/** Whether evaluating it can neither change anything nor fail in a way whose order matters. */
export function isInert(node: Expression | Spread): boolean {
  return (
    node.kind === "Literal" ||
    node.kind === "Name" ||
    node.kind === "Self" ||
    node.kind === "Function"
  );
}

export function array(f: Lowering, items: readonly (Expression | Spread)[], span: Span): Operand {
  const base = f.top;
  let made = false;
  let batch: Operand[] = [];
  const flush = (): Operand => {
    if (!made) f.produce(Op.NewArray, base, batch, [span]);
    else if (batch.length > 0) f.produce(Op.Append, base, [base, ...batch], [span]);
    [made, batch] = [true, []];
    return base;
  };
  for (const item of items) {
    if (item.kind === "Spread")
      f.produce(Op.AppendAll, base, [flush(), f.value(item.value)], [item.value]);
    else if (batch.push(f.value(item)) === BATCH) flush();
  }
  return flush();
}

function nameOf({ key }: Field): string | undefined {
  return key.kind === "Name" ? key.name : key.kind === "Literal" ? String(key.value) : undefined;
}

export function record(f: Lowering, node: RecordNode): Operand {
  const base = f.top;
  const names: string[] = [];
  const values: Operand[] = [];
  for (const field of node.fields) {
    const name = field.kind === "Field" ? nameOf(field) : undefined;
    if (
      name === undefined ||
      !fitsShape(name) ||
      names.includes(name) ||
      names.length === MOST_SHAPED_FIELDS
    )
      break;
    names.push(name);
    values.push(f.value(field.value, name));
  }
  const out = f.produce(Op.NewRecord, base, [f.tables.shape(names), ...values], [node]);
  for (const field of node.fields.slice(names.length)) {
    const { value } = field;
    if (field.kind === "Spread") f.produce(Op.PutAll, base, [out, f.value(value)], [value]);
    else if (field.key.kind !== "Group") {
      const name = nameOf(field) as string;
      f.produce(Op.Put, base, [out, f.name(name), f.value(value, name)], [field]);
    } else {
      f.emit(
        Op.SetIndex,
        [out, f.value(field.key), f.value(value)],
        [...operatorParts(field.key, node, field.key.inner), value],
      );
      f.top = base + 1;
    }
  }
  return out;
}
