import { Op } from "../bytecode/opcodes.js";
import { Seen } from "../linker/seen.js";
import { sizeOf } from "../linker/sizes.js";
import { SHORT_TEXT } from "../values/text.js";
import { planPaths } from "./calls.js";
import { all, any, type Operands, type Path, type Test } from "./operands.js";

/** The fast paths of arithmetic, comparisons, templates and ranges. */

const SIGNS: Readonly<Partial<Record<Op, string>>> = {
  [Op.Add]: "+",
  [Op.Sub]: "-",
  [Op.Mul]: "*",
  [Op.Div]: "/",
  [Op.Rem]: "%",
  [Op.Pow]: "**",
  [Op.BitAnd]: "&",
  [Op.BitOr]: "|",
  [Op.BitXor]: "^",
  [Op.Less]: "<",
  [Op.LessOrEqual]: "<=",
  [Op.Greater]: ">",
  [Op.GreaterOrEqual]: ">=",
  [Op.And]: "&&",
  [Op.Or]: "||",
  [Op.Equal]: "===",
  [Op.NotEqual]: "!==",
};

const numbers = (o: Operands): Test => all(o.is(o.site.x, "number"), o.is(o.site.y, "number"));

/** Whether a Number is unchanged by `change`, such as `|0`. */
function survives(o: Operands, operand: number, change: "|0" | ">>>0" | "&31"): Test {
  const value = o.constant(operand);
  if (typeof value !== "number") return `(${o.text(operand)}${change})===${o.text(operand)}`;
  return value === (change === "|0" ? value | 0 : change === "&31" ? value & 31 : value >>> 0);
}

/** JavaScript's bit operators wrap at 32 bits, so each path covers only what that leaves exact. */
function bitPaths(o: Operands): [Test, string][] {
  const { op, x, y } = o.site;
  const both = (change: "|0" | ">>>0"): Test =>
    all(numbers(o), survives(o, x, change), survives(o, y, change));
  const whole = all(numbers(o), `isInt(${o.x})`);
  if (op === Op.Shl || op === Op.Shr) {
    const small = all(numbers(o), survives(o, y, "&31"));
    const scale = `(1<<${o.y}>>>0)`;
    if (op === Op.Shl)
      return [
        [all(small, survives(o, x, "|0"), `(t=${o.x}<<${o.y})>>${o.y}===${o.x}`), "t"],
        [all(small, whole, `isInt(t=${o.x}*${scale}+0)`), "t"],
      ];
    return [
      [all(small, survives(o, x, "|0")), `${o.x}>>${o.y}`],
      [all(small, survives(o, x, ">>>0")), `${o.x}>>>${o.y}`],
    ];
  }
  const result = `${o.x}${SIGNS[op]}${o.y}`;
  // A mask of 32 bits or fewer leaves nothing of the rest of any integer.
  const unsigned = op === Op.BitAnd ? all(whole, survives(o, y, ">>>0")) : both(">>>0");
  return [
    [both("|0"), result],
    [unsigned, `(${result})>>>0`],
  ];
}

export function arithmetic(o: Operands): string {
  const { op, x, y, seen, plans } = o.site;
  const paths: [Test, string][] =
    op >= Op.BitAnd ? bitPaths(o) : [[numbers(o), `${o.x}${SIGNS[op]}${o.y}`]];
  // Where wide numbers have come by, whether the next is narrow is a toss-up that is dear to lose.
  if (plans.length > 0) paths.reverse();
  const textual =
    (seen & Seen.Text) !== 0 || o.is(x, "string") === true || o.is(y, "string") === true;
  const texts = op === Op.Add && textual && all(o.isText(x), o.isText(y));
  const joined: Path = [texts, texts ? o.metered(`${o.out}=join(${o.x},${o.y});`) : ""];
  return o.compute(paths, [joined, ...planPaths(o, [x, y])]);
}

export function ordering(o: Operands): string {
  const { op, x, y, seen } = o.site;
  const textual = (seen & Seen.Text) !== 0 || [x, y].some((each) => o.is(each, "string") === true);
  const planned = planPaths(o, [x, y], true).map(
    ([test, call]): Path => [test, `${call}${o.out}=t${SIGNS[op]}0;`],
  );
  const plain = any(numbers(o), textual && shortTexts(o));
  return o.compute([[plain, `${o.x}${SIGNS[op]}${o.y}`]], planned);
}

/** Whether both are strings, and one so short that comparing them costs no fuel. */
function shortTexts(o: Operands): Test {
  const { x, y } = o.site;
  const measured = x < 0 ? x : y;
  const constant = o.constant(measured);
  const short =
    typeof constant === "string"
      ? constant.length <= SHORT_TEXT
      : `${o.text(measured)}.length<=${SHORT_TEXT}`;
  return all(o.is(x, "string"), o.is(y, "string"), short);
}

export function template(o: Operands): string {
  const parts = o.site.list.map((part) => `t=join(t,asText(${o.text(part)}));`);
  return o.calling(`running.spans=p;t="";${parts.join("")}${o.out}=t;`);
}

export function range(o: Operands): string {
  const whole = all(numbers(o), `isInt(${o.x})`, `isInt(${o.y})`);
  const made = `${o.out}=new Range(${o.x}+0,${o.y}+${o.site.n & 1});`;
  return o.choose([[whole, o.pay(sizeOf(Op.Range, 0)) + made]]);
}

export function logical(o: Operands): string {
  const { op, x, y } = o.site;
  return o.compute([[all(o.is(x, "boolean"), o.is(y, "boolean")), `${o.x}${SIGNS[op]}${o.y}`]]);
}

/** Whether the value's type has no `isNull` and no equality of its own, so that only `null` is null. */
export function plainlyNullable(o: Operands, operand: number): Test {
  const text = o.text(operand);
  return any(
    !o.mayBeObject(operand),
    `${text}===null||typeof ${text}!=="object"`,
    o.isExempt(operand),
    `${text}.constructor===Fields&&${text}.$custom===false||${text}.constructor===List`,
  );
}

export function equality(o: Operands): string {
  const { op, x, y, seen } = o.site;
  const [first, second] = x < 0 ? [y, x] : [x, y];
  const plain =
    o.constant(second) === null
      ? all(plainlyNullable(o, first), `typeof ${o.text(first)}!=="bigint"`)
      : any(numbers(o), shortTexts(o), all(o.is(x, "boolean"), o.is(y, "boolean")));
  const tagged = (seen & Seen.Tag) !== 0 || [x, y].some((each) => o.isA(each, "Fields") === true);
  const tags = all(tagged, o.isA(x, "Fields"), o.isA(y, "Fields"), `${o.x}.$tag&&${o.y}.$tag`);
  return o.compute([
    [tags, `${o.x}.$shape${SIGNS[op]}${o.y}.$shape`],
    [plain, `${o.x}${SIGNS[op]}${o.y}`],
  ]);
}
