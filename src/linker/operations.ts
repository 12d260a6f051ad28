import { Op } from "../bytecode/opcodes.js";
import {
  arithmetic,
  checkLogical,
  checkSliceEnds,
  compound,
  contains,
  logical,
  rangeEnd,
  unary,
} from "../protocol/arithmetic.js";
import { call, callOn } from "../protocol/call.js";
import { compare, equals, hasOwnEquality, isNull } from "../protocol/compare.js";
import { checkWritable, fieldOf, fieldsOf, hasFields, isRecord } from "../protocol/containers.js";
import { template } from "../protocol/display.js";
import { caught, throwing } from "../protocol/failures.js";
import { collect, iterate, next } from "../protocol/iterate.js";
import {
  callMember,
  findMember,
  getIndex,
  getMember,
  methodOf,
  unknownField,
} from "../protocol/members.js";
import { mismatch, truth } from "../protocol/mismatch.js";
import { ARITHMETIC_NAMES, type ArithmeticName, COMPOUND } from "../protocol/operators.js";
import { setIndex, setMember, updateInPlace } from "../protocol/places.js";
import {
  asType,
  checkAnnotation,
  type Layout,
  newType,
  ScriptType,
} from "../protocol/script-type.js";
import { isInstance, traitsOf } from "../protocol/type-of.js";
import { argument, Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import type { ScriptError } from "../source/script-error.js";
import { quote } from "../source/wording.js";
import { Closure } from "../values/closure.js";
import { Fields, fieldCount, fitsShape, Lock, putField, type Shape } from "../values/fields.js";
import { allocate, refill, spend } from "../values/meter.js";
import { List, Range, Tuple } from "../values/sequences.js";
import { Task } from "../values/task.js";
import { isText, join, Rope } from "../values/text.js";
import { Size, type Value } from "../values/value.js";
import type { Cursor } from "../values/wrappers.js";
import { isArrayOf, isBetween, isCase, item, noMatch, rest, unpack } from "./matching.js";
import { byPlan, exempt } from "./planner.js";
import { Seen } from "./seen.js";
import type { Site } from "./site.js";
import { sizeOf } from "./sizes.js";

/** An instruction's whole meaning. It gets its inputs and then its list; `undefined` means "jump". */
export type Operation = (site: Site, x: never, y: never, z: never, w: never) => Value | undefined;

/** What a probe holds when the member is a declared method, which the call will look up itself. */
export const METHOD: Value = {};

/** Engines put a call's arguments on their stack. */
const MOST_ARGUMENTS = 2 ** 15;

const jumpIf = (taken: boolean): null | undefined => (taken ? undefined : null);

function operate(site: Site, left: Value, right: Value): Value {
  if (site.op === Op.Add && isText(left) && isText(right)) {
    site.saw(Seen.Text);
    return join(left, right);
  }
  const planned = byPlan(site, [left, right]);
  if (planned !== undefined) return planned;
  return (site.n ? compound : arithmetic)(
    ARITHMETIC_NAMES[site.op - Op.Add] as ArithmeticName,
    left,
    right,
  );
}

function nullAt(site: Site, value: Value): boolean {
  if (traitsOf(value).operators.has("isNull")) return isNull(value);
  exempt(site, value);
  return false;
}

function equal(site: Site, a: Value, b: Value): boolean {
  const traits = b === null ? traitsOf(a) : undefined;
  if (traits && (traits.builtin || !hasOwnEquality(traits))) return nullAt(site, a);
  if (a instanceof Fields && a.$tag) site.saw(Seen.Tag);
  return equals(a, b);
}

function order(site: Site, a: Value, b: Value, sign: string): number {
  if (typeof a === "string") site.saw(Seen.Text);
  const planned = typeof a === "object" ? byPlan(site, [a, b]) : undefined;
  return (planned as number | undefined) ?? compare(a, b, sign);
}

function skip(name: "and" | "or", left: Value): null | undefined {
  if (typeof left === "boolean") return jumpIf(left === (name === "or"));
  checkLogical(name, left);
  return null;
}

function get(site: Site, owner: Value): Value {
  if (owner instanceof Rope) site.saw(Seen.Text);
  const planned = owner instanceof Fields ? undefined : byPlan(site, [owner]);
  if (planned !== undefined) return planned;
  if (owner instanceof Fields) site.saw(Seen.Fields);
  if (!isRecord(owner)) return getMember(owner, site.name);
  if (!(owner instanceof Fields) && fitsShape(site.name)) site.saw(Seen.HostRecord);
  const value = fieldOf(owner, site.name);
  if (value === undefined) throw unknownField(owner, site.name);
  return value;
}

function set(site: Site, owner: Value, value: Value): null {
  if (owner instanceof Fields) site.saw(Seen.Fields);
  if (owner instanceof Fields || byPlan(site, [owner, value]) === undefined)
    setMember(owner, site.name, value);
  return null;
}

function index(site: Site, owner: Value, key: Value): Value | undefined {
  if (owner instanceof Tuple) site.saw(Seen.Tuple);
  const planned = byPlan(site, [owner, key]);
  return planned === undefined ? getIndex(owner, key) : planned;
}

function callMethod(site: Site, owner: Value, args: Value[]): Value {
  const planned = byPlan(site, [owner, ...args]);
  if (planned !== undefined) return planned;
  if (owner instanceof Fields) {
    site.saw(Seen.Fields);
    site.met(owner[site.key]);
  }
  return callMember(owner, site.name, args);
}

function probe(site: Site, owner: Value, read: typeof findMember): Value | undefined {
  return methodOf(owner, site.name) ? METHOD : read(owner, site.name);
}

function update(site: Site, owner: Value, key: Value, held: Value, right: Value): null | undefined {
  const name = ARITHMETIC_NAMES[site.n] as ArithmeticName;
  if (!traitsOf(held).operators.has(COMPOUND[name])) exempt(site, held);
  return jumpIf(updateInPlace(name, owner, key, held, right));
}

/** A stranger's bytecode may claim that anything is a literal under construction. */
function unfinished<T extends List | Fields>(value: Value, type: new (...args: never[]) => T): T {
  if (!(value instanceof type) || (value as Fields).$type)
    throw mismatch(Part.Action, value, ["Array", "Record"]);
  checkWritable(value);
  return value;
}

function appendAll(array: Value, added: readonly Value[]): Value {
  const { items } = unfinished(array, List);
  allocate(Size.slot * added.length);
  for (const each of added) items.push(each);
  return array;
}

function putAll(site: Site, target: Value, source: Value): Value {
  const record = unfinished(target, Fields);
  if (!hasFields(source)) throw mismatch(Part.Action, source, ["Record"]);
  const [names, values] = fieldsOf(source);
  const shaped = source instanceof Fields && !source.$table;
  if (shaped && !source.$type && fieldCount(record) === 0) {
    site.sawShape(source.$shape);
    allocate(source.$shape.size);
    return source.$shape.make(values);
  }
  for (const [i, name] of names.entries()) putField(record, name, values[i] as Value, shaped);
  return record;
}

function newCase(site: Site, type: Value, values: Value[]): Value {
  const { code, n, m } = site;
  const layout = code.executable.layouts[n] as Layout;
  if (!(type instanceof ScriptType) || type.layout !== layout)
    throw mismatch(Part.Action, type, [layout.traits.name]);
  if (layout.members[m]?.bare) return type.bareVariant(m);
  const shape = layout.shapes[m] as Shape;
  site.shape = shape;
  allocate(shape.size);
  const object = shape.make(values);
  object.$type = type;
  return object;
}

function declareType({ code: { executable }, n }: Site, closures: Value[]): Value {
  const { members, annotations } = executable.program.layouts[
    n
  ] as (typeof executable.program.layouts)[0];
  closures.forEach((closure, i) => {
    const fits =
      closure instanceof Closure &&
      closure.routine === executable.codes[members[i]?.chunk ?? annotations];
    if (!fits) throw mismatch(Part.Action, closure, ["Function"]);
  });
  return newType(executable.layouts[n] as Layout, closures as Closure[]);
}

function uninitialised(name: string): never {
  const help = "move its let above the first use";
  throw fault("Uninitialized", Part.Action, `${quote(name)} is used before it has a value`, {
    help,
  });
}

const slotUnset = ({ code, n }: Site): never =>
  uninitialised(code.executable.program.slots[n] as string);
const linkUnset = ({ code, n }: Site): never =>
  uninitialised(code.executable.program.links[n]?.name as string);

/**
 * For each instruction, what a tier falls back to. Those that only move values or control are the
 * tiers' own; where they are listed, it is for how they fail.
 */
export const OPERATIONS: Readonly<Partial<Record<Op, Operation>>> = {
  [Op.Charge]: () => refill() ?? null,
  [Op.JumpIfFalse]: (_, value: Value) => jumpIf(!truth(value)),
  [Op.JumpIfTrue]: (_, value: Value) => jumpIf(truth(value)),
  [Op.JumpIfNull]: (site, value: Value) => jumpIf(nullAt(site, value)),
  [Op.JumpIfNotNull]: (site, value: Value) => jumpIf(!nullAt(site, value)),
  [Op.SkipAnd]: (_, left: Value) => skip("and", left),
  [Op.SkipOr]: (_, left: Value) => skip("or", left),

  ...Object.fromEntries(ARITHMETIC_NAMES.map((_, i) => [Op.Add + i, operate])),
  [Op.And]: (_, a: Value, b: Value) => logical("and", a, b),
  [Op.Or]: (_, a: Value, b: Value) => logical("or", a, b),
  [Op.Equal]: equal,
  [Op.NotEqual]: (site, a: Value, b: Value) => !equal(site, a, b),
  [Op.Less]: (site, a: Value, b: Value) => order(site, a, b, "<") < 0,
  [Op.LessOrEqual]: (site, a: Value, b: Value) => order(site, a, b, "<=") <= 0,
  [Op.Greater]: (site, a: Value, b: Value) => order(site, a, b, ">") > 0,
  [Op.GreaterOrEqual]: (site, a: Value, b: Value) => order(site, a, b, ">=") >= 0,
  [Op.In]: (site, a: Value, b: Value) => byPlan(site, [a, b]) ?? contains(b, a),
  [Op.Is]: (_, a: Value, b: Value) => isInstance(a, asType(b, Part.Right)),
  [Op.Negate]: (site, value: Value) => {
    const planned = byPlan(site, [value]);
    return planned === undefined ? unary("neg", value) : planned;
  },
  [Op.Not]: (_, value: Value) => unary("not", value),
  [Op.Range]: ({ n }, a: Value, b: Value) => {
    allocate(sizeOf(Op.Range, 0));
    if (n & 2) checkSliceEnds(a, b);
    return new Range(rangeEnd(a, Part.Left), rangeEnd(b, Part.Right) + (n & 1));
  },

  [Op.Template]: (_, parts: Value[]) => template(parts),
  [Op.Append]: (_, array: Value, items: Value[]) => appendAll(array, items),
  [Op.AppendAll]: (_, array: Value, source: Value) =>
    appendAll(array, collect(source, Part.Action)),
  [Op.Put]: ({ name }, record: Value, value: Value) =>
    putField(unfinished(record, Fields), name, value, true) ?? record,
  [Op.PutAll]: putAll,
  [Op.Seal]: (_, record: Value) =>
    Object.assign(unfinished(record, Fields), { $lock: Lock.Frozen }),

  [Op.Get]: get,
  [Op.GetOptional]: ({ name }, owner: Value) => findMember(owner, name),
  [Op.Set]: set,
  [Op.UpdateField]: (site, owner: Value, held: Value, right: Value) =>
    update(site, owner, site.name, held, right),
  [Op.Index]: index,
  [Op.IndexOptional]: (_, owner: Value, key: Value) => getIndex(owner, key, true),
  [Op.SetIndex]: (site, owner: Value, key: Value, value: Value) => {
    if (byPlan(site, [owner, key, value]) === undefined) setIndex(owner, key, value);
    return null;
  },
  [Op.UpdateIndex]: update,

  [Op.Call]: (site, callee: Value, args: Value[]) => {
    site.met(callee);
    const planned = callee instanceof Closure ? undefined : byPlan(site, [callee, ...args]);
    return planned === undefined ? call(callee, args) : planned;
  },
  [Op.CallMethod]: callMethod,
  [Op.Probe]: (site, owner: Value) => probe(site, owner, getMember),
  [Op.ProbeOptional]: (site, owner: Value) => probe(site, owner, findMember),
  [Op.CallProbed]: (site, owner: Value, member: Value, args: Value[]) => {
    if (member === METHOD) return callMethod(site, owner, args);
    site.met(member);
    return callOn(owner, member, args);
  },
  [Op.CallSpread]: ({ n }, callee: Value, receiver: Value, array: Value) => {
    const args = unfinished(array, List).items;
    spend(args.length);
    if (args.length <= MOST_ARGUMENTS)
      return n ? callOn(receiver, callee, args) : call(callee, args);
    const help = "pass the array itself, or use a method such as xs.max() or xs.concat(ys)";
    throw fault(
      "ArityMismatch",
      Part.Arguments,
      `a call takes at most ${MOST_ARGUMENTS} arguments`,
      { help },
    );
  },

  [Op.LoadBox]: ({ name }) => uninitialised(name),
  [Op.StoreBox]: ({ name }) => uninitialised(name),
  [Op.Uninitialized]: ({ name }) => uninitialised(name),
  [Op.LoadSlot]: slotUnset,
  [Op.StoreSlot]: slotUnset,
  [Op.LoadLink]: linkUnset,
  [Op.StoreLink]: linkUnset,

  [Op.NewType]: declareType,
  [Op.NewCase]: newCase,
  [Op.Check]: ({ n }, value: Value, types: Value[]) =>
    checkAnnotation(value, types, n ? argument(n - 1) : Part.Action, n > 0) ?? null,

  [Op.Iterate]: (_, source: Value) => iterate(source),
  [Op.Next]: (_, cursor: Cursor) => next(cursor),
  [Op.Count]: ({ n }, value: Value) => rangeEnd(value, Part.Action) + n,

  [Op.IsCase]: isCase,
  [Op.IsTuple]: ({ n }, subject: Value) => subject instanceof Tuple && subject.items.length === n,
  [Op.IsArray]: isArrayOf,
  [Op.IsBetween]: isBetween,
  [Op.FindField]: ({ name }, subject: Value) => findMember(subject, name),
  [Op.Unpack]: unpack,
  [Op.Item]: item,
  [Op.Rest]: rest,
  [Op.NoMatch]: noMatch,

  [Op.Throw]: (_, value: Value) => {
    throw throwing(value);
  },
  [Op.Catch]: (_, error: ScriptError) => caught(error),
  [Op.Resume]: (_, awaited: Value) => {
    if (!(awaited instanceof Task)) return awaited;
    if (awaited.error) throw awaited.error;
    return awaited.value;
  },
};
