import type { Code } from "../linker/code.js";
import type { Plan } from "../linker/plan.js";
import { MOST_CALLEES } from "../linker/site.js";
import type { NativeOverload } from "../protocol/overload.js";
import { Part } from "../source/blame.js";
import { reblame } from "../source/fault.js";
import { Closure } from "../values/closure.js";
import { Growth, List } from "../values/sequences.js";
import { Size } from "../values/value.js";
import { MOST_REGISTERS } from "./inlining.js";
import { NestedSite } from "./nested-site.js";
import type { Operands } from "./operands.js";

/**
 * The commonest members of a script's own Array, written out where they are used. The library's
 * copy of `map` serves every script, so an engine sees all their callbacks there and inlines none.
 * Each must charge just what the library's does.
 */

const VARIABLES = 5;

/** The variables of a loop over an array, and the statement that calls back with some of them. */
interface Walk {
  readonly items: string;
  readonly length: string;
  readonly index: string;
  readonly item: string;
  readonly result: string;
  /** The head of the loop. As in JavaScript, it visits no item that a callback adds or removes. */
  readonly each: string;
  /** Leaves the callback's result in `t`. */
  call(...args: string[]): string;
  /** The same for a predicate, which gets the item. */
  test(): string;
}

/** Stops at the first item for which the predicate gives `wanted`. */
const search =
  (wanted: boolean, found: (walk: Walk) => string, missing: string) =>
  (o: Operands, walk: Walk): string =>
    `${walk.result}=${missing};${walk.each}{${o.spend(1)}${walk.test()}if(t===${wanted}){${walk.result}=${found(walk)};break;}}`;

/** Each leaves its value in `result`. They go by a member's name, and its count of arguments. */
const LOOPS: Readonly<Record<string, (o: Operands, walk: Walk) => string>> = {
  "Array.map/1": (o, { length, index, item, result, each, call }) =>
    `${o.pay(`${Size.array}+${Size.slot}*${length}`)}${o.spend(length)}${result}=new Array(${length});` +
    `${each}{${call(item, index)}${result}[${index}]=t;}` +
    `if(${index}<${length})${result}.length=${index};${result}=new List(${result});`,
  "Array.filter/1": (o, { length, item, result, each, test }) =>
    `${o.spend(length)}${o.pay(2 * Size.array)}${result}=[];` +
    `${each}{${test()}if(t===true){${o.pay(Size.slot)}${result}.push(${item});}}` +
    `${result}=new List(${result});`,
  "Array.reduce/2": (o, { length, item, result, each, call }) =>
    `${o.spend(length)}${result}=${o.list[1]};${each}{${call(result, item)}${result}=t;}`,
  "Array.forEach/1": (o, { index, item, result, each, call }) =>
    `${each}{${o.spend(1)}${call(item, index)}}${result}=null;`,
  "Array.some/1": search(true, () => "true", "false"),
  "Array.every/1": search(false, () => "false", "true"),
  "Array.find/1": search(true, ({ item }) => item, "null"),
  "Array.findIndex/1": search(true, ({ index }) => index, "-1"),
};

/** What a plan comes to, if it is one of these. */
export function arrayMember(o: Operands, { guards, overload }: Plan): string | undefined {
  if (guards[0]?.of !== List) return undefined;
  const { x, out, list } = o;
  const member = `${(overload as NativeOverload).terms.title}/${list.length}`;
  if (member === "Array.length/0") return `${out}=${x}.items.length;`;
  if (member === "Array.push/1") {
    const size = `(${x}.items.length<${Growth.smallLength}?${Growth.smallCost}:${Size.slot})`;
    return o.choose([[`${x}.frozen===false`, `${o.pay(size)}${out}=${x}.items.push(${list});`]]);
  }
  if (member === "Array.pop/0")
    return o.compute([[`${x}.frozen===false&&${x}.items.length>0`, `${x}.items.pop()`]]);
  const loop = LOOPS[member];
  const room = o.activation.width + VARIABLES < MOST_REGISTERS;
  return loop && room && guards[1]?.of === Closure ? walk(o, loop) : undefined;
}

/** Whether this member takes a function for each item, and is written out. */
export const walksArray = (name: string, count: number): boolean =>
  `Array.${name}/${count}` in LOOPS;

function walk(o: Operands, loop: (o: Operands, walk: Walk) => string): string {
  const { site, activation } = o;
  const closure = o.list[0] as string;
  // `reduce` passes two arguments. The others pass one, and the index if that is required.
  const usual = site.list.length;
  const takes = ({ arity, required }: Code): boolean =>
    arity === usual || (arity === 2 && required === 2);
  const known = site.callees.length > MOST_CALLEES ? undefined : site.callees.find(takes);
  const spot = new NestedSite(site, activation.level, o.spot, (e) => reblame(e, Part.Right));

  const write = (code: Code | undefined): string =>
    activation.borrow(VARIABLES, (items, length, index, item, result) => {
      const call = (...offered: string[]): string => {
        const args = offered.slice(0, code?.arity ?? usual);
        return code
          ? o.invoke({ code, closure, args, out: "t", spot })
          : o.calling(`t=${closure}.routine.run(${closure},${args});`, spot);
      };
      const test = (): string =>
        `${call(item, index)}if(typeof t!=="boolean"){${o.metered("throw notBool(t);")}}`;
      const each = `for(${index}=0;${index}<${length}&&${index}<${items}.length&&(${item}=${items}[${index}],true);${index}++)`;
      const body = loop(o, { items, length, index, item, result, each, call, test });
      return `${items}=${o.x}.items;${length}=${items}.length;${body}${o.out}=${result};`;
    });

  return o.choose([
    [known !== undefined && `${closure}.routine===${o.bind(known)}`, known ? write(known) : ""],
    [`${closure}.routine.arity===${usual}`, o.learning(closure) + write(undefined)],
  ]);
}
