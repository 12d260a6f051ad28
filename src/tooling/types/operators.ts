import {
  checkLogical,
  compoundError,
  contains,
  operandError,
  rangeEnd,
  unary,
} from "../../protocol/arithmetic.js";
import { iterate } from "../../protocol/iterate.js";
import { mismatch, truth } from "../../protocol/mismatch.js";
import {
  ARITHMETIC,
  type ArithmeticName,
  COMPOUND,
  type OperatorName,
} from "../../protocol/operators.js";
import { misfitError } from "../../protocol/overload.js";
import { asType } from "../../protocol/script-type.js";
import { typeName } from "../../protocol/type-of.js";
import { Part } from "../../source/blame.js";
import type { Value } from "../../values/value.js";
import { isBuiltin } from "./catalogue.js";
import { Trial } from "./fit.js";
import { Failure, type Outcome, orUnknown, refusal } from "./outcome.js";
import type { Signature } from "./signature.js";
import { across, type Option, only, type Type, UNKNOWN } from "./type.js";
import type { Universe } from "./universe.js";

/** The dispatch of operators, on types. Each mirrors its namesake in the protocol. */

export function overloadsOf(u: Universe, { traits }: Option, name: OperatorName): Signature[] {
  return u.signatures(traits, traits.name, traits.operators.get(name));
}

/** `left + right`, or if `assigning`, what a variable holds after `left += right`. */
export function arithmetic(
  u: Universe,
  name: ArithmeticName,
  left: Option,
  right: Option,
  assigning: boolean,
): Outcome {
  const [a, b] = [only(left), only(right)];
  const trial = new Trial(u);
  if (assigning) trial.attempt(overloadsOf(u, left, COMPOUND[name]), [b], { instead: a });
  trial.attempt(overloadsOf(u, left, name), [b]);
  const reflected = right.traits.reflected.get(name);
  if (reflected) trial.attempt(u.signatures(right.traits, name, reflected), [a], { blamed: false });
  if (trial.possible) return trial.result;
  return new Failure(() => {
    const [x, y] = [u.specimen(left), u.specimen(right)];
    const [sign, sentence] = ARITHMETIC[name];
    return assigning
      ? compoundError(name, x, y, trial.misfits)
      : operandError(name, sign, sentence, x, y, trial.misfits);
  });
}

/** What `left + x` most likely gives, where nothing is known of `x`. */
export function likelyResult(u: Universe, name: ArithmeticName, left: Option): Type {
  return overloadsOf(u, left, name)[0]?.result([]) ?? UNKNOWN;
}

export function comparison(u: Universe, sign: string, left: Option, right: Option): Outcome {
  const trial = new Trial(u);
  const instead = u.catalogue.bool;
  for (const name of ["ord", "partialOrd"] as const) {
    trial.attempt(overloadsOf(u, left, name), [only(right)], { instead });
    if (trial.possible) return instead;
    trial.attempt(overloadsOf(u, right, name), [only(left)], { instead, blamed: false });
  }
  if (trial.possible) return instead;
  return new Failure(() =>
    operandError(
      "ord",
      sign,
      "compare $1 with $2",
      u.specimen(left),
      u.specimen(right),
      trial.misfits,
    ),
  );
}

/** Whether the left of `&&` or `||` can go on to see the right. */
export function logicalLeft(u: Universe, name: "and" | "or", left: Option): Outcome {
  if (left.traits.operators.has(name)) return only(left);
  return refusal(() => checkLogical(name, u.specimen(left)));
}

export function logical(u: Universe, name: "and" | "or", left: Option, right: Option): Outcome {
  const trial = new Trial(u).attempt(overloadsOf(u, left, name), [only(right)]);
  if (trial.possible) return trial.result;
  const sign = name === "and" ? "&&" : "||";
  const sentence = `apply ${sign} to $1 and $2`;
  return new Failure(() =>
    operandError(name, sign, sentence, u.specimen(left), u.specimen(right), trial.misfits),
  );
}

export function prefix(u: Universe, name: "neg" | "not", operand: Option): Outcome {
  const { value } = operand;
  if (name === "neg" && typeof value === "number") return u.catalogue.literal(-value);
  if (name === "not" && typeof value === "boolean") return u.catalogue.literal(!value);
  const [signature] = overloadsOf(u, operand, name);
  return signature?.result([]) ?? refusal(() => unary(name, u.specimen(operand)));
}

/** `item in container` */
export function membership(u: Universe, item: Type, container: Option): Outcome {
  const signatures = overloadsOf(u, container, "contains");
  const sample = (): Value => (item.options[0] ? u.specimen(item.options[0]) : null);
  if (signatures.length === 0) return refusal(() => contains(u.specimen(container), sample()));
  const trial = new Trial(u).attempt(signatures, [item], { instead: u.catalogue.bool });
  if (trial.possible) return trial.result;
  const reason = (): string => `cannot look for ${typeName(sample())} in ${container.traits.name}`;
  return new Failure(() =>
    misfitError(trial.misfits, { part: Part.Left, reason: reason(), operator: "contains" }),
  );
}

export function condition(u: Universe, option: Option): Outcome {
  return isBuiltin(option.traits, "Bool") ? only(option) : refusal(() => truth(u.specimen(option)));
}

export function endOfRange(u: Universe, option: Option): Outcome {
  const whole = isBuiltin(option.traits, "Number") && Number.isSafeInteger(option.value ?? 0);
  return whole ? only(option) : refusal(() => rangeEnd(u.specimen(option), Part.Action));
}

/** What `{ ...source }` takes its fields from. */
export function spreadSource(u: Universe, source: Option): Outcome {
  if (isBuiltin(source.traits, "Record") || source.traits.kind === "struct") return only(source);
  return new Failure(() => mismatch(Part.Action, u.specimen(source), ["Record"]));
}

/** The right of `is`. */
export function typeOperand(u: Universe, option: Option): Outcome {
  if (isBuiltin(option.traits, "Type")) return only(option);
  return refusal(() => asType(u.specimen(option), Part.Right));
}

/** What a `for` loop gets from a value. */
export function itemsOf(u: Universe, source: Option): Outcome {
  const { catalogue } = u;
  const { traits } = source;
  const [signature] = overloadsOf(u, source, "iterate");
  if (!signature) return refusal(() => iterate(u.specimen(source)));
  const pair = (...items: Type[]): Type => catalogue.builtin("Tuple", { items });
  if (isBuiltin(traits, "Map")) return pair(u.contents(source, "key"), u.contents(source));
  if (isBuiltin(traits, "Record")) return pair(catalogue.string, UNKNOWN);
  if (source.item || source.items) return u.contents(source);
  const result = signature.result([]);
  if (signature.overload) return result;
  // A script's `op iterate()` gives something else to loop over.
  return across(result, (inner) => (inner.traits.builtin ? orUnknown(itemsOf(u, inner)) : UNKNOWN));
}
