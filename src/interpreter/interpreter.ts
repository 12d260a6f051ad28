import { Op, signatureOf } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import { NEVER, type Tiering } from "../linker/executable.js";
import { unpack } from "../linker/matching.js";
import { METHOD } from "../linker/operations.js";
import type { Plan } from "../linker/plan.js";
import { Seen } from "../linker/seen.js";
import type { Site } from "../linker/site.js";
import { sizeOf } from "../linker/sizes.js";
import { adopt } from "../protocol/boundary.js";
import { ScriptType } from "../protocol/script-type.js";
import { running } from "../protocol/session.js";
import { isLimit } from "../source/script-error.js";
import { Box, Closure, type Frame, type Link, RETURNED } from "../values/closure.js";
import { type FieldKey, Fields, Lock, type Shape } from "../values/fields.js";
import { allocate, meter, overflow, refill } from "../values/meter.js";
import { List, Tuple } from "../values/sequences.js";
import { SHORT_TEXT } from "../values/text.js";
import type { Value } from "../values/value.js";
import type { Cursor } from "../values/wrappers.js";

type Registers = (Value | undefined)[];

/** How a function is entered while it has no generated code. */
export const interpreter: Tiering["interpreter"] = {
  run(closure, ...args) {
    const registers: Registers = blank(this);
    for (let i = 0; i < args.length; i++) registers[i] = args[i];
    return execute(this, closure, registers, undefined);
  },
  resume(frame) {
    execute(this, frame.closure, frame.registers, frame);
  },
};

// Small enough that an engine always inlines it.
const read = (registers: Registers, constants: readonly Value[], operand: number): Value =>
  (operand < 0 ? constants[~operand] : registers[operand]) as Value;

/** A frame's registers. The store keeps an engine from taking them for an array of numbers. */
function blank({ registers }: Code): Registers {
  const fresh: Registers = new Array(registers + 1);
  fresh[registers] = null;
  return fresh;
}

function readAll(
  registers: Registers,
  constants: readonly Value[],
  operands: readonly number[],
): Value[] {
  const values: Value[] = new Array(operands.length);
  for (let i = 0; i < operands.length; i++)
    values[i] = read(registers, constants, operands[i] as number);
  return values;
}

/** Calls a function that takes just these arguments, and skips `run` if it is interpreted too. */
function invoke(
  code: Code,
  closure: Closure,
  R: Registers,
  K: readonly Value[],
  operands: readonly number[],
): Value {
  if (!code.interpreted) return code.run(closure, ...readAll(R, K, operands));
  const registers: Registers = blank(code);
  for (let i = 0; i < operands.length; i++) registers[i] = read(R, K, operands[i] as number);
  return execute(code, closure, registers, undefined);
}

/** A call of a method or a host's function, by one of the site's plans if one fits. */
function invokePlanned(site: Site, R: Registers, K: readonly Value[]): Value | undefined {
  const { plans, list } = site;
  const receiver = site.first(R);
  const shape = receiver instanceof Fields ? receiver.$shape : undefined;
  let operands: Value[] | undefined;
  for (let i = 0; i < plans.length; i++) {
    const plan = plans[i] as Plan;
    if (shape && plan.shape !== shape) continue;
    const callee = shape && plan.methodOf(receiver as Fields);
    if (callee && (callee.routine as Code).interpreted) {
      const registers = blank(callee.routine as Code);
      registers[0] = receiver;
      for (let j = 0; j < list.length; j++) registers[j + 1] = read(R, K, list[j] as number);
      return execute(callee.routine as Code, callee, registers, undefined);
    }
    if (!operands) {
      operands = new Array<Value>(list.length + 1);
      operands[0] = receiver;
      for (let j = 0; j < list.length; j++) operands[j + 1] = read(R, K, list[j] as number);
    }
    if (!plan.fits(operands)) continue;
    running.spans = site;
    return plan.run(operands);
  }
  return undefined;
}

/** Runs any instruction by its full meaning, and gives the one to go on at. */
function fallBack(site: Site, R: Registers, K: readonly Value[]): Site {
  const { inputs } = site;
  const { rest, out } = signatureOf(site.op);
  const list = rest && readAll(R, K, site.list);
  const result = site.run(
    inputs > 0 ? site.first(R) : list,
    inputs > 1 ? site.second(R) : list,
    inputs > 2 ? read(R, K, site.z) : list,
    inputs > 3 ? read(R, K, site.w) : list,
  );
  if (result === undefined) return site.target;
  if (out >= 0) R[site.out] = result;
  return site.next;
}

/** Whether `===` settles `==`. */
function comparesPlainly(a: Value, b: Value): boolean {
  if (typeof a === "number") return typeof b === "number";
  if (typeof a === "string") return typeof b === "string" && b.length <= SHORT_TEXT;
  if (b === null) return a === null || (a instanceof Fields && !a.$custom);
  return typeof a === "boolean" && typeof b === "boolean";
}

function fill(shape: Shape, list: readonly number[], R: Registers, K: readonly Value[]): Fields {
  allocate(shape.size);
  const record = new shape.class();
  for (let i = 0; i < list.length; i++)
    record[shape.keys[i] as FieldKey] = read(R, K, list[i] as number);
  return record;
}

/** A bit operator, where JavaScript's own gives the exact result. */
function quickBits(op: Op, a: number, b: number): number | undefined {
  if ((a | 0) !== a || (b | 0) !== b) return undefined;
  if (op === Op.BitAnd) return a & b;
  if (op === Op.BitOr) return a | b;
  if (op === Op.BitXor) return a ^ b;
  if ((b & 31) !== b) return undefined;
  return op === Op.Shr ? a >> b : (a << b) >> b === a ? a << b : undefined;
}

type HostRecord = Readonly<Record<string, unknown>>;

const isPlain = (owner: Value): owner is HostRecord =>
  owner !== null && Object.getPrototypeOf(owner) === Object.prototype;

/**
 * Runs a call, or with a `frame`, goes on with an async one. Each case is a fast path that ends in
 * `continue`; whatever it does not cover leaves the `switch`, and is done by the site itself.
 */
function execute(code: Code, closure: Closure, R: Registers, frame: Frame | undefined): Value {
  const { executable } = code;
  const K = executable.constants;
  const counters = meter;
  const depth = meter.depth;
  if (depth < code.depth) throw overflow();
  meter.depth = depth - code.depth;
  if (--executable.callsLeft <= 0) executable.tiering.heated(executable);
  let s = (frame || !code.entry ? code.sites[frame ? frame.pc : 0] : code.entry) as Site;
  /** The host's object that was last found to be a plain one, which is dear to find out. */
  let plain: HostRecord | undefined;
  // Shared by the cases, since a variable in each would make the frame too large to nest a thousand.
  let a: Value;
  let b: Value;
  let result: Value | undefined;
  let truth: boolean;
  for (;;) {
    try {
      for (;;) {
        // Every jump, call and loop pass lands on one of these, so they are not worth a dispatch.
        if (s.op === Op.Charge) {
          counters.fuel -= s.n;
          if (counters.fuel < 0) refill();
          s = s.next;
        }
        switch (s.op) {
          case Op.Charge:
            continue;
          case Op.Move:
            R[s.out] = s.first(R);
            s = s.next;
            continue;
          case Op.Jump:
            s = s.target;
            continue;
          case Op.Loop: {
            if (--s.passesLeft > 0) {
              s = s.target;
              continue;
            }
            s.compiled ??= executable.tiering.heatedLoop(s);
            s.passesLeft = s.compiled ? 0 : NEVER;
            const exit = s.compiled ? s.compiled(closure, R) : s.target.pc;
            s = typeof exit === "number" ? (code.sites[exit] as Site) : exit.site;
            if (typeof exit !== "number") throw exit.thrown;
            continue;
          }
          case Op.JumpIfFalse:
          case Op.SkipAnd: {
            a = s.first(R);
            if (a === true) s = s.next;
            else if (a === false) s = s.target;
            else break;
            continue;
          }
          case Op.JumpIfTrue:
          case Op.SkipOr: {
            a = s.first(R);
            if (a === false) s = s.next;
            else if (a === true) s = s.target;
            else break;
            continue;
          }
          case Op.JumpIfNull:
          case Op.JumpIfNotNull: {
            a = s.first(R);
            if (typeof a === "object" && a !== null) break;
            s = (a === null) === (s.op === Op.JumpIfNull) ? s.target : s.next;
            continue;
          }
          case Op.JumpIfGiven:
            s = R[s.x] === undefined ? s.next : s.target;
            continue;
          case Op.Return: {
            a = s.first(R);
            meter.depth = depth;
            if (code.depth === 0) closure.scope.exit = s;
            if (frame) {
              frame.pc = RETURNED;
              frame.outcome = a;
            }
            return a;
          }
          case Op.Await:
            s.suspend(frame as Frame, s.first(R));
            meter.depth = depth;
            return null;
          case Op.Resume:
            R[s.out] = s.run(frame?.outcome);
            s = s.next;
            continue;
          case Op.ClearError:
            R[s.out] = undefined;
            s = s.next;
            continue;
          case Op.Rethrow:
            if (R[s.x] !== undefined) throw R[s.x];
            s = s.next;
            continue;

          case Op.Add: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            R[s.out] = a + b;
            s = s.next;
            continue;
          }
          case Op.Sub: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            R[s.out] = a - b;
            s = s.next;
            continue;
          }
          case Op.Mul: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            R[s.out] = a * b;
            s = s.next;
            continue;
          }
          case Op.Div: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            R[s.out] = a / b;
            s = s.next;
            continue;
          }
          case Op.Rem: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            R[s.out] = a % b;
            s = s.next;
            continue;
          }
          case Op.Pow: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            R[s.out] = a ** b;
            s = s.next;
            continue;
          }
          case Op.Less: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            truth = a < b;
            R[s.out] = truth;
            s = s.after(truth);
            continue;
          }
          case Op.LessOrEqual: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            truth = a <= b;
            R[s.out] = truth;
            s = s.after(truth);
            continue;
          }
          case Op.Greater: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            truth = a > b;
            R[s.out] = truth;
            s = s.after(truth);
            continue;
          }
          case Op.GreaterOrEqual: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "number" || typeof b !== "number") break;
            truth = a >= b;
            R[s.out] = truth;
            s = s.after(truth);
            continue;
          }
          case Op.BitAnd:
          case Op.BitOr:
          case Op.BitXor:
          case Op.Shl:
          case Op.Shr: {
            a = s.first(R);
            b = s.second(R);
            result =
              typeof a === "number" && typeof b === "number" ? quickBits(s.op, a, b) : undefined;
            if (result === undefined) break;
            R[s.out] = result;
            s = s.next;
            continue;
          }
          case Op.Equal:
          case Op.NotEqual: {
            a = s.first(R);
            b = s.second(R);
            if (!comparesPlainly(a, b)) break;
            truth = (a === b) === (s.op === Op.Equal);
            R[s.out] = truth;
            s = s.after(truth);
            continue;
          }
          case Op.And:
          case Op.Or: {
            a = s.first(R);
            b = s.second(R);
            if (typeof a !== "boolean" || typeof b !== "boolean") break;
            R[s.out] = s.op === Op.And ? a && b : a || b;
            s = s.next;
            continue;
          }
          case Op.Negate: {
            a = s.first(R);
            if (typeof a !== "number") break;
            R[s.out] = -a;
            s = s.next;
            continue;
          }
          case Op.Not: {
            a = s.first(R);
            if (typeof a !== "boolean") break;
            truth = !a;
            R[s.out] = truth;
            s = s.after(truth);
            continue;
          }

          case Op.NewArray:
          case Op.NewTuple: {
            allocate(sizeOf(s.op, s.list.length));
            const items = readAll(R, K, s.list);
            R[s.out] = s.op === Op.NewArray ? new List(items) : new Tuple(items);
            s = s.next;
            continue;
          }
          case Op.NewRecord:
            s.shape ??= executable.shape(s.n);
            R[s.out] = fill(s.shape, s.list, R, K);
            s = s.next;
            continue;
          case Op.NewCase: {
            a = s.first(R);
            if (!s.shape || !(a instanceof ScriptType) || a.layout !== executable.layouts[s.n])
              break;
            const object = fill(s.shape, s.list, R, K);
            object.$type = a;
            R[s.out] = object;
            s = s.next;
            continue;
          }
          case Op.IsCase: {
            a = s.first(R);
            b = s.second(R);
            if (!(b instanceof ScriptType) || b.layout !== s.layout) break;
            R[s.out] = a instanceof Fields && a.$shape === s.shape;
            s = s.next;
            continue;
          }
          case Op.Unpack:
            R[s.out] = unpack(s, s.first(R));
            s = s.next;
            continue;
          case Op.Check: {
            a = s.first(R);
            const type = read(R, K, s.list[0] as number);
            if (
              typeof a === "number"
                ? type !== executable.realm.core.Number
                : !(a instanceof Fields) || a.$type !== type
            )
              break;
            s = s.next;
            continue;
          }
          case Op.Get: {
            a = s.first(R);
            let value: Value | undefined;
            if (a instanceof Fields) value = a[s.key];
            else if (a instanceof List && s.name === "length" && s.plans.length > 0)
              value = a.items.length;
            else if (s.seen & Seen.HostRecord && (a === plain || isPlain(a))) {
              plain = a as HostRecord;
              running.spans = s;
              if (Object.hasOwn(plain, s.name)) value = adopt(plain[s.name], plain);
            }
            if (value === undefined) break;
            R[s.out] = value;
            s = s.next;
            continue;
          }
          case Op.Set: {
            a = s.first(R);
            if (!(a instanceof Fields) || a.$lock !== Lock.Open || a[s.key] === undefined) break;
            a[s.key] = s.second(R);
            s = s.next;
            continue;
          }
          case Op.UpdateField:
          case Op.UpdateIndex:
            if (typeof R[s.op === Op.UpdateField ? s.y : s.z] === "object") break;
            s = s.next;
            continue;
          case Op.Index: {
            a = s.first(R);
            b = s.second(R);
            const item = a instanceof List && typeof b === "number" ? a.items[b] : undefined;
            if (item === undefined) break;
            R[s.out] = item;
            s = s.next;
            continue;
          }
          case Op.SetIndex: {
            a = s.first(R);
            b = s.second(R);
            if (
              !(a instanceof List) ||
              a.frozen ||
              typeof b !== "number" ||
              a.items[b] === undefined
            )
              break;
            a.items[b] = read(R, K, s.z);
            s = s.next;
            continue;
          }

          case Op.Call: {
            a = s.first(R);
            if (a instanceof Closure && a.routine.arity === s.list.length) {
              if (a.routine !== s.callees[0]) s.met(a);
              result = invoke(a.routine as Code, a, R, K, s.list);
            } else result = invokePlanned(s, R, K);
            if (result === undefined) break;
            R[s.out] = result;
            s = s.next;
            continue;
          }
          case Op.CallDirect:
            R[s.out] = invoke(executable.codes[s.n] as Code, closure, R, K, s.list);
            s = s.next;
            continue;
          case Op.Probe:
            if (!s.probesMethod(s.first(R))) break;
            R[s.out] = METHOD;
            s = s.next;
            continue;
          case Op.CallMethod:
          case Op.CallProbed: {
            result =
              s.op === Op.CallMethod || R[s.y] === METHOD ? invokePlanned(s, R, K) : undefined;
            if (result === undefined) break;
            R[s.out] = result;
            s = s.next;
            continue;
          }

          case Op.Closure:
            allocate(sizeOf(Op.Closure, s.list.length));
            R[s.out] = new Closure(
              executable.codes[s.n] as Code,
              closure.scope,
              readAll(R, K, s.list),
            );
            s = s.next;
            continue;
          case Op.Capture:
            R[s.out] = closure.captures[s.n];
            s = s.next;
            continue;
          case Op.NewBox:
            allocate(sizeOf(Op.NewBox, 0));
            R[s.out] = new Box();
            s = s.next;
            continue;
          case Op.LoadBox: {
            const { value } = R[s.x] as Box;
            if (value === undefined) break;
            R[s.out] = value;
            s = s.next;
            continue;
          }
          case Op.InitBox:
          case Op.StoreBox: {
            const box = R[s.x] as Box;
            if (box.value === undefined && s.op === Op.StoreBox) break;
            box.value = s.second(R);
            s = s.next;
            continue;
          }
          case Op.LoadSlot: {
            const value = closure.scope.slots[s.n];
            if (value === undefined) break;
            R[s.out] = value;
            s = s.next;
            continue;
          }
          case Op.InitSlot:
          case Op.StoreSlot: {
            const { slots } = closure.scope;
            if (s.op === Op.StoreSlot && slots[s.n] === undefined) break;
            slots[s.n] = s.first(R);
            s = s.next;
            continue;
          }
          case Op.LoadLink:
          case Op.StoreLink: {
            const { scope, slot } = closure.scope.links[s.n] as Link;
            if (scope.slots[slot] === undefined) break;
            if (s.op === Op.LoadLink) R[s.out] = scope.slots[slot];
            else scope.slots[slot] = s.first(R);
            s = s.next;
            continue;
          }

          case Op.Next: {
            const cursor = R[s.x] as Cursor;
            const { items, index } = cursor;
            if (!items) break;
            if (index < items.length) {
              R[s.out] = items[cursor.index++];
              s = s.next;
            } else s = s.target;
            continue;
          }
          case Op.CountNext: {
            const count = R[s.x] as number;
            if (count < (R[s.y] as number)) {
              R[s.x] = count + 1;
              R[s.out] = count;
              s = s.next;
            } else s = s.target;
            continue;
          }
        }
        s = fallBack(s, R, K);
      }
    } catch (thrown) {
      const error = s.unwind(thrown);
      const handler = isLimit(error) ? undefined : code.handlerAt(s.pc);
      if (!handler) throw error;
      meter.depth = depth - code.depth;
      R[handler.register] = error;
      s = code.sites[handler.target] as Site;
    }
  }
}
