import { isArithmeticOp, Op, signatureOf } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import { sizeOf } from "../linker/sizes.js";
import { call, callMethod, planPaths, probe } from "./calls.js";
import { get, hasField, index, newCase, newRecord, put, putAll, set } from "./data.js";
import { stepsLate, testedLayout } from "./idioms.js";
import { all, any, type Operands } from "./operands.js";
import {
  arithmetic,
  equality,
  logical,
  ordering,
  plainlyNullable,
  range,
  template,
} from "./operators.js";
import { check, isCase, typeTest, unpack } from "./patterns.js";

/**
 * One instruction as JavaScript. In it, `r0`… are the registers, `c` the closure, `d` the depth
 * that is left, `p` the site that is running and `t` a scratch variable.
 * Whatever has no fast path here goes to `Site.run`.
 */
export function instruction(o: Operands): string {
  const { site, out } = o;
  const { op, n, x, y } = site;
  const jump = signatureOf(op).jumps ? o.jump : "";
  const pay = (): string => o.pay(sizeOf(op, site.list.length));
  const code = (): Code => site.code.executable.codes[n] as Code;
  const load = (place: string): string => `if(!(${o.holds(place)}))${o.otherwise}${out}=t;`;
  const store = (place: string, value: string): string =>
    `if(!(${o.holds(place)}))${o.otherwise}${place}=${value};`;
  const { closure } = o.activation;
  const slot = `${closure}.scope.slots[${n}]`;
  const link = `(t=${closure}.scope.links[${n}]).scope.slots[t.slot]`;

  if (isArithmeticOp(op)) return arithmetic(o);
  switch (op) {
    case Op.Charge:
      return o.charge(n);
    case Op.Move:
      return `${out}=${o.x};`;
    case Op.Jump:
      return jump;
    case Op.Loop:
      return stepsLate(site.target) ? `${o.text(site.target.x)}++;${jump}` : jump;
    case Op.JumpIfFalse:
    case Op.SkipAnd:
    case Op.JumpIfTrue:
    case Op.SkipOr: {
      const taken = op === Op.JumpIfTrue || op === Op.SkipOr;
      return `if(${o.x}===${taken})${jump}${o.is(x, "boolean") === true ? "" : `if(${o.x}!==${!taken})${o.otherwise}`}`;
    }
    case Op.JumpIfNull:
    case Op.JumpIfNotNull:
      return o.choose([
        [plainlyNullable(o, x), `if(${o.x}${op === Op.JumpIfNull ? "===" : "!=="}null)${jump}`],
      ]);
    case Op.JumpIfGiven:
      return `if(${o.x}!==undefined)${jump}`;
    case Op.Return:
    case Op.Await:
      return o.leave;
    case Op.Resume:
      return `pc=0;${o.metered(`${out}=p.run(frame.outcome);`)}`;
    case Op.ClearError:
      return `${out}=undefined;`;
    case Op.Rethrow:
      return `if(${o.x}!==undefined){${o.metered(`throw ${o.x};`)}}`;

    case Op.And:
    case Op.Or:
      return logical(o);
    case Op.Equal:
    case Op.NotEqual:
      return equality(o);
    case Op.Less:
    case Op.LessOrEqual:
    case Op.Greater:
    case Op.GreaterOrEqual:
      return ordering(o);
    case Op.In:
      return o.choose(planPaths(o, [x, y]));
    case Op.Range:
      return range(o);
    case Op.Template:
      return template(o);
    case Op.Is:
      return typeTest(o);
    case Op.Negate:
      return o.compute([[o.is(x, "number"), `-${o.x}`]], planPaths(o, [x]));
    case Op.Not:
      return o.compute([[o.is(x, "boolean"), `!${o.x}`]]);
    case Op.Check:
      return check(o);

    case Op.NewArray:
    case Op.NewTuple:
      return `${pay()}${out}=new ${op === Op.NewArray ? "List" : "Tuple"}([${o.list}]);`;
    case Op.NewRecord:
      return newRecord(o);
    case Op.Put:
      return put(o);
    case Op.PutAll:
      return putAll(o);
    case Op.NewCase:
      return newCase(o);
    case Op.Get:
      return get(o);
    case Op.GetOptional:
    case Op.FindField:
      return o.choose([[hasField(o), `${out}=t;`]]);
    case Op.Set:
      return set(o);
    case Op.Index:
    case Op.SetIndex:
      return index(o);
    case Op.UpdateField:
    case Op.UpdateIndex: {
      const held = op === Op.UpdateField ? y : site.z;
      return o.choose([[any(`typeof ${o.text(held)}!=="object"`, o.isExempt(held)), ""]]);
    }

    case Op.Call:
      return call(o);
    case Op.CallDirect:
      return o.invoke({ code: code(), closure, args: o.list, out });
    case Op.CallMethod:
    case Op.CallProbed:
      return callMethod(o);
    case Op.Probe:
      return probe(o);

    case Op.Closure:
      return `${pay()}${out}=new Closure(${o.bind(code())},${closure}.scope,[${o.list}]);`;
    case Op.Capture:
      return `${out}=${closure}.captures[${n}];`;
    case Op.NewBox:
      return `${pay()}${out}=new Box();`;
    case Op.InitBox:
      return `${o.x}.value=${o.y};`;
    case Op.LoadBox:
      return load(`${o.x}.value`);
    case Op.StoreBox:
      return store(`${o.x}.value`, o.y);
    case Op.InitSlot:
      return `${slot}=${o.x};`;
    case Op.LoadSlot:
      return testedLayout(site) ? "" : load(slot);
    case Op.StoreSlot:
      return store(slot, o.x);
    case Op.LoadLink:
      return load(link);
    case Op.StoreLink:
      return store(link, o.x);

    case Op.Iterate:
      return o.compute([
        [any(o.isA(x, "List"), o.isA(x, "Tuple")), `new Cursor(${o.x},${o.x}.items,undefined)`],
      ]);
    case Op.Next: {
      const item = `if(${o.x}.index>=t.length)${jump}${out}=t[${o.x}.index++];`;
      // Called from here, so that the engine sees one kind of stepper and can inline it.
      const next = o.calling(`running.spans=p;${o.x}.index++;t=${o.x}.stepper.next();`);
      const step = `${next}if(t===undefined)${jump}${out}=t;`;
      return `if((t=${o.x}.items)!==undefined){${item}}else{${step}}`;
    }
    case Op.Count:
      if (Number.isSafeInteger(o.constant(x)))
        return `${out}=${o.bind((o.constant(x) as number) + n)};`;
      return o.compute([[all(o.is(x, "number"), `(${o.x}|0)===${o.x}`), `(${o.x}|0)+${n}`]]);
    case Op.CountNext:
      return `if(!(${o.x}<${o.y}))${jump}${out}=${o.x}${stepsLate(site) ? "" : "++"};`;

    case Op.IsCase:
      return isCase(o);
    case Op.Unpack:
      return unpack(o);
    case Op.IsTuple:
      return o.compute([[o.isA(x, "Tuple"), `${o.x}.items.length===${n}`]]);
    case Op.IsArray:
      return o.compute([[o.isA(x, "List"), `${o.x}.items.length${site.m ? ">=" : "==="}${n}`]]);
    case Op.Item:
      return o.compute([
        [
          n >= 0 && all(any(o.isA(x, "Tuple"), o.isA(x, "List")), o.holds(`${o.x}.items[${n}]`)),
          "t",
        ],
      ]);
    case Op.IsBetween:
      return o.compute([
        [
          all(o.is(x, "number"), o.is(y, "number"), o.is(site.z, "number")),
          `${o.x}>=${o.y}&&${o.x}${n ? "<=" : "<"}${o.text(site.z)}`,
        ],
      ]);
  }
  return o.otherwise;
}
