import type { LayoutMember } from "../bytecode/chunk.js";

/** The numbers in a blueprint's initcode. New ones go at the end, and none is ever renumbered. */

export enum ConstantTag {
  Null,
  False,
  True,
  Number,
  BigInt,
  NegativeBigInt,
  String,
  External,
}

export const ROLES: readonly LayoutMember["role"][] = [
  "constructor",
  "method",
  "operator",
  "reflected",
];
