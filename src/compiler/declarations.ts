import { type Chunk, type LayoutMember, MOST_REGISTERS } from "../bytecode/chunk.js";
import { Op } from "../bytecode/opcodes.js";
import { compileError, stackless } from "../source/script-error.js";
import type {
  Block,
  FunctionNode,
  Name,
  Parameter,
  Span,
  TypeDeclaration,
  Variant,
} from "../syntax/tree.js";
import { declarationOf, isFunctionDeclaration, namesIn, requiredCount } from "../syntax/walk.js";
import { packed } from "../values/packed.js";
import { fieldsOf } from "./analyse.js";
import type { Binding, FunctionInfo, FunctionKey } from "./bindings.js";
import { Label, type Operand } from "./emitter.js";
import type { Lowering } from "./lowering.js";
import { destructure } from "./patterns.js";
import { RETURN } from "./target.js";

/** Functions, structs and enums: what makes chunks. */

interface Outline {
  readonly name: string;
  readonly span: Span;
  readonly params?: readonly Parameter[];
  readonly takesSelf?: boolean;
}

/** Emits a chunk, whose code after its parameters is `body`, and gives its index. */
export function chunk(
  f: Lowering,
  key: object,
  outline: Outline,
  body: (args: Operand[]) => void,
): number {
  const { name, span, params = [], takesSelf = false } = outline;
  const { info } = f;
  const index = f.tables.chunks.indexOf(key);
  if (takesSelf) f.allocate();
  if (info.self) info.self.register = 0;
  const args = packed(params, () => f.allocate());
  f.charged(undefined, () => {
    for (const [i, param] of params.entries()) parameter(f, param, args[i] as Operand, i + 1);
    body(args);
    // Never reached, but it lets whoever checks the chunk see that it cannot run off its end.
    if (f.reachable) f.emit(Op.Return, [f.constant(null)]);
  });
  if (f.registers > MOST_REGISTERS) {
    const origin = f.analysis.source.span(span.start, span.end);
    const reason = `this needs more than ${MOST_REGISTERS} variables and operands at once`;
    throw compileError([
      stackless("TooLarge", reason, { origin, help: "split it into smaller functions" }),
    ]);
  }
  const fixed = params.filter(({ rest }) => !rest);
  const captures = [...info.captures.keys()];
  const made: Chunk = {
    name,
    source: f.sourceIndex,
    span: [span.start, span.end],
    topLevel: !info.parent,
    async: info.async,
    takesSelf,
    params: packed(fixed, ({ pattern }) => (pattern.kind === "Name" ? pattern.name : "_")),
    required: requiredCount(params),
    hasRest: fixed.length < params.length,
    captures: packed(captures, ({ boxed }) => boxed),
    captured: packed(captures, ({ name }) => name),
    locals: f.locals,
    registers: f.registers,
    instructions: f.instructions,
    handlers: f.handlers.filter(({ start, end }) => start < end),
  };
  f.tables.chunks.indexOf(key, made);
  return index;
}

function parameter(
  f: Lowering,
  { pattern, annotation, fallback }: Parameter,
  register: Operand,
  position: number,
): void {
  f.cost.nodes++;
  if (fallback) {
    const given = new Label();
    f.jump(Op.JumpIfGiven, given, [register]);
    const base = f.top;
    f.move(register, f.value(fallback), base);
    f.top = base;
    f.check(register, annotation, fallback);
    f.place(given);
  }
  f.check(register, annotation, pattern, position);
  if (pattern.kind === "Name" && !f.bindingOf(pattern).boxed)
    f.bindingOf(pattern).register = register;
  else {
    for (const name of namesIn(pattern)) f.declare(f.bindingOf(name));
    destructure(f, pattern, register, pattern);
  }
}

function inner(f: Lowering, key: FunctionKey): Lowering {
  return f.inner(f.analysis.functions.get(key) as FunctionInfo);
}

function functionChunk(outer: Lowering, node: FunctionNode, name: string): number {
  const f = inner(outer, node);
  const { form, params, body } = node;
  const takesSelf =
    f.info.self !== undefined || form === "method" || form === "operator" || form === "reflected";
  f.returns = node.returns;
  // The parameters and the body's variables share one scope.
  return chunk(f, node, { name, span: node.name ?? node, params, takesSelf }, () =>
    f.scoped(node, () => f.lower(body, RETURN)),
  );
}

function makeClosure(f: Lowering, key: FunctionKey, index: number): Operand {
  const base = f.top;
  const captures = [...(f.analysis.functions.get(key) as FunctionInfo).captures.keys()];
  return f.produce(
    Op.Closure,
    base,
    [index, ...packed(captures, (binding) => f.holder(binding))],
    [key],
  );
}

/** `name` is that of the variable or field which the function is written for. */
export function closure(f: Lowering, node: FunctionNode, name = "anonymous"): Operand {
  return makeClosure(f, node, functionChunk(f, node, node.name?.name ?? name));
}

/** Makes the functions, types and namespaces of a block, before any of its statements runs. */
export function hoist(f: Lowering, { body }: Block): void {
  const base = f.top;
  for (const statement of body) {
    const node = declarationOf(statement);
    if (node.kind === "Struct" || node.kind === "Enum")
      f.initialise(f.bindingOf(node.name), type(f, node), base);
    else if (node.kind === "Import")
      for (const { alias } of node.names) namespace(f, f.bindingOf(alias), alias);
    else if (!isFunctionDeclaration(node)) continue;
    else if (f.bindingOf(node.name).topLevel && !f.bindingOf(node.name).needsValue)
      functionChunk(f, node, node.name.name);
    else f.initialise(f.bindingOf(node.name), closure(f, node), base);
    f.cost.nodes++;
    f.top = base;
  }
}

/** A module that is used as a value is a read-only record of its exports. */
function namespace(f: Lowering, binding: Binding, alias: Name): void {
  if (binding.declaration !== alias || !binding.needsValue) return;
  const out = f.produce(Op.NewRecord, f.top, [f.tables.shape([])], [alias]);
  for (const [name, member] of binding.members ?? [])
    f.produce(Op.Put, out, [out, f.name(name), f.load(alias, member)], [alias]);
  f.initialise(binding, f.produce(Op.Seal, out, [out]), out);
}

interface Constructor {
  /** Its index among the layout's members. */
  readonly index: number;
  readonly key: TypeDeclaration | Variant;
  /** Absent for a variant without parentheses. */
  readonly fields: readonly Parameter[] | undefined;
}

const constructors = new WeakMap<TypeDeclaration, Map<string, Constructor>>();

/** By the name of the variant. A struct's one constructor has the empty name. */
export function constructorsOf(node: TypeDeclaration): ReadonlyMap<string, Constructor> {
  let found = constructors.get(node);
  if (found) return found;
  found = new Map();
  if (node.kind === "Struct") found.set("", { index: 0, key: node, fields: fieldsOf(node) });
  for (const key of node.members) {
    if (key.kind === "Variant")
      found.set(key.name.name, { index: found.size, key, fields: key.fields });
  }
  constructors.set(node, found);
  return found;
}

function type(f: Lowering, node: TypeDeclaration): Operand {
  const base = f.top;
  const { name } = node.name;
  const layout = f.tables.layouts.indexOf(node);
  const members: LayoutMember[] = [];
  const lists: (readonly Parameter[])[] = [];
  const closures: Operand[] = [];
  const add = (
    key: FunctionKey,
    params: readonly Parameter[],
    member: Omit<LayoutMember, "annotated">,
  ): void => {
    members.push({ ...member, annotated: params.some(({ annotation }) => annotation) });
    lists.push(params);
    closures.push(makeClosure(f, key, member.chunk));
  };

  for (const [variant, { index, key, fields }] of constructorsOf(node)) {
    const g = inner(f, key);
    const outline = {
      name: variant ? `${name}.${variant}` : name,
      span: key.name,
      params: fields ?? [],
      takesSelf: true,
    };
    const made = chunk(g, key, outline, (args) =>
      g.emit(Op.Return, [g.produce(Op.NewCase, g.top, [layout, index, 0, ...args])]),
    );
    add(key, fields ?? [], { role: "constructor", name: variant, chunk: made, bare: !fields });
  }
  for (const member of node.members) {
    if (member.kind !== "Function") continue;
    const own = (member.name as Name).name;
    const role = member.form as LayoutMember["role"];
    add(member, role === "method" ? [] : member.params, {
      role,
      name: own,
      chunk: functionChunk(f, member, `${name}.${own}`),
      bare: false,
    });
  }
  const annotations = members.some(({ annotated }) => annotated)
    ? annotationsChunk(inner(f, node.name), node.name, lists)
    : -1;
  if (annotations >= 0) closures.push(makeClosure(f, node.name, annotations));

  const script = f.analysis.source.name.replace(/^.*[\\/]|\.cell$/g, "");
  f.tables.layouts.indexOf(node, {
    name,
    identifier: `${script}.${name}`,
    kind: node.kind === "Struct" ? "struct" : "enum",
    source: f.sourceIndex,
    span: [node.name.start, node.name.end],
    slot: f.bindingOf(node.name).slot,
    members,
    annotations,
  });
  f.cost.nodes += members.length;
  return f.produce(Op.NewType, base, [layout, ...closures], [node.name]);
}

/** A function that gives, for each member and each of its parameters, the types that it allows. */
function annotationsChunk(
  f: Lowering,
  name: Name,
  lists: readonly (readonly Parameter[])[],
): number {
  const listOf = <T>(items: readonly T[], each: (item: T) => Operand): Operand =>
    f.produce(Op.NewArray, f.top, items.map(each));
  const typesOf = ({ annotation }: Parameter): Operand =>
    f.produce(Op.NewArray, f.top, annotation ? f.types(annotation) : []);
  return chunk(f, name, { name: name.name, span: name }, () =>
    f.emit(Op.Return, [listOf(lists, (params) => listOf(params, typesOf))]),
  );
}
