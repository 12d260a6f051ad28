/**
 * The parts of an operation that an error can point at. The protocol works on bare values and
 * knows no spans, so it names a part, and whoever ran the operation supplies the span.
 */
export const Part = {
  /** The whole of a call; otherwise the operator or the member's name. */
  Action: 0,
  /** The callee of a call; otherwise the same as `Action`. */
  Operator: 1,
  Name: 2,
  /** What is being changed: the left of an assignment, or a method's receiver. */
  Target: 3,
  /** The argument list, with its parentheses. */
  Arguments: 4,
  /** The left operand, or the receiver. */
  Left: 5,
  /** The right operand, the index, or the first argument. Further operands follow it. */
  Right: 6,
} as const;

/** The part for a call's argument, counted from 0. */
export const argument = (index: number): number => Part.Right + index;

export interface Blame {
  readonly part: number;
  readonly labels?: readonly (readonly [part: number, message: string])[] | undefined;
  /** The parts are those of the call that led here, not of the instruction that failed. */
  readonly inCaller?: boolean | undefined;
}
