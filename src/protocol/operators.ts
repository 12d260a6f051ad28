/** The operators, listed once. Declarations, dispatch and Cells all derive from these. */

/** Each with its sign, and the sentence for operands that do not fit. */
export const ARITHMETIC = {
  add: ["+", "add $2 to $1"],
  sub: ["-", "subtract $2 from $1"],
  mul: ["*", "multiply $1 by $2"],
  div: ["/", "divide $1 by $2"],
  rem: ["%", "divide $1 by $2"],
  pow: ["**", "raise $1 to the power of $2"],
  bitAnd: ["&", "apply & to $1 and $2"],
  bitOr: ["|", "apply | to $1 and $2"],
  bitXor: ["^", "apply ^ to $1 and $2"],
  shl: ["<<", "shift $1 by $2"],
  shr: [">>", "shift $1 by $2"],
} as const;

/** The operators that have reflected and compound forms. */
export type ArithmeticName = keyof typeof ARITHMETIC;
export type BinaryName = ArithmeticName | "and" | "or" | "index" | "bind";
export type AssignName = "assign" | `${ArithmeticName}Assign`;

/** The name of an operator that a type can declare. */
export type OperatorName =
  | BinaryName
  | AssignName
  | ("partialEq" | "contains" | "ord" | "partialOrd" | "neg" | "not" | "iterate")
  | ("clone" | "display" | "debug" | "isNull" | "hash" | "invoke")
  | ("field" | "setField" | "setIndex");

export const ARITHMETIC_NAMES = Object.keys(ARITHMETIC) as ArithmeticName[];

/** The compound form of each, so that dispatch need not build the name. */
export const COMPOUND = Object.fromEntries(
  ARITHMETIC_NAMES.map((name) => [name, `${name}Assign`]),
) as Record<ArithmeticName, AssignName>;

const taking = (operands: number, ...names: OperatorName[]) =>
  names.map((name) => [name, operands] as const);

/** How many operands each takes besides `self`, when a script declares it. -1 is any number. */
export const OPERAND_COUNTS: ReadonlyMap<string, number> = new Map([
  ...taking(1, ...ARITHMETIC_NAMES, ...Object.values(COMPOUND), "and", "or", "index", "bind"),
  ...taking(1, "assign", "partialEq", "contains", "ord", "partialOrd", "field"),
  ...taking(0, "neg", "not", "iterate", "clone", "display", "debug", "isNull", "hash"),
  ...taking(2, "setField", "setIndex"),
  ...taking(-1, "invoke"),
]);

export function isArithmetic(name: string): name is ArithmeticName {
  return Object.hasOwn(ARITHMETIC, name);
}
