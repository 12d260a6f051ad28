import { Part } from "../../source/blame.js";
import { fault } from "../../source/fault.js";
import { plural } from "../../source/wording.js";
import type { CasePattern, Name, Pattern } from "../../syntax/tree.js";
import { namesIn } from "../../syntax/walk.js";
import { withoutNull } from "../types/catalogue.js";
import { member } from "../types/members.js";
import { Failure, orUnknown } from "../types/outcome.js";
import { across, guess, NEVER, only, sole, type Type, UNKNOWN, union } from "../types/type.js";
import type { Context } from "./context.js";
import { restricted } from "./narrowing.js";
import { nameOfKey } from "./survey.js";

/** The values that may fit a pattern, and those that may go on to the next arm. */
export interface Split {
  readonly fitting: Type;
  readonly others: Type;
}

/** Gives a pattern's names their types. */
export function bindPattern(c: Context, pattern: Pattern, subject: Type): Split {
  const { catalogue, universe: u } = c;
  const some = (fitting: Type): Split => ({ fitting, others: subject });
  const ofType = (name: string): Type => restricted(subject, catalogue.builtin(name), true);
  switch (pattern.kind) {
    case "Name":
    case "Wildcard":
      c.initialise(pattern, subject);
      return { fitting: subject, others: NEVER };
    case "Literal":
      if (pattern.value !== null) return some(subject);
      return { fitting: subject, others: withoutNull(subject) };
    case "TypedPattern": {
      const { type } = c.annotated(pattern.annotation);
      const fitting = restricted(subject, type, true);
      bindPattern(c, pattern.pattern, fitting.options.length > 0 ? fitting : type);
      return { fitting, others: restricted(subject, type, false) };
    }
    case "OrPattern": {
      const names = namesIn(pattern);
      let fitting = NEVER;
      let bound = names.map(() => NEVER);
      for (const option of pattern.options) {
        fitting = union(fitting, bindPattern(c, option, subject).fitting);
        bound = bound.map((type, i) => union(type, typeOfVariable(c, names[i] as Name)));
      }
      for (const [i, name] of names.entries()) c.initialise(name, bound[i] as Type);
      return some(fitting);
    }
    case "TuplePattern": {
      const tuples = ofType("Tuple");
      for (const [i, item] of pattern.items.entries())
        bindPattern(
          c,
          item,
          across(tuples, ({ items }) => items?.[i] ?? UNKNOWN),
        );
      return some(tuples);
    }
    case "ArrayPattern": {
      const arrays = ofType("Array");
      const item = across(arrays, (array) => u.contents(array));
      for (const each of pattern.items) {
        if (each.kind !== "RestPattern") bindPattern(c, each, item);
        else if (each.name) c.initialise(each.name, catalogue.builtin("Array", { item }));
      }
      return some(arrays);
    }
    case "RecordPattern":
      for (const { key, pattern: inner } of pattern.fields) {
        const name = nameOfKey(key);
        if (key.kind === "Name") c.facts.owners.set(key, subject);
        bindPattern(
          c,
          inner,
          across(subject, (owner) => orUnknown(member(u, owner, name))),
        );
      }
      return some(subject);
    case "CasePattern":
      return some(bindCase(c, pattern, subject));
  }
  return some(subject);
}

function typeOfVariable(c: Context, name: Name): Type {
  const binding = c.bindingOf(name);
  return (binding && c.facts.variables.get(binding)) ?? UNKNOWN;
}

function bindCase(c: Context, pattern: CasePattern, subject: Type): Type {
  const { universe: u } = c;
  const { path, items } = pattern;
  const last = path.at(-1) as Name;
  const named = c.path(path);
  const whole = c.bindingOf(last) !== undefined;
  const owner = whole ? named : (c.facts.owners.get(last) ?? UNKNOWN);
  const traits = sole(owner)?.denotes?.traits;
  const declared = traits && u.declared.get(traits);
  const variant = whole ? "" : last.name;
  const maker = declared?.constructors.find((each) => each.variant === variant);
  const fields = maker?.signature.params;
  if (!maker && !whole)
    c.apply(owner, [pattern, undefined, last], (each) => member(u, each, variant));
  if (fields && items && items.length !== fields.length) {
    const count = plural(fields.length, "field");
    const reason = `${last.name} has ${count}, but this pattern has ${items.length}`;
    const help = "write _ for each field that does not matter";
    c.fail([new Failure(() => fault("ArityMismatch", Part.Action, reason, { help }))], [pattern]);
  }
  const takesApart = traits && maker && (items || !whole);
  const fitting = takesApart ? restricted(subject, only({ traits }), true) : subject;
  for (const [i, item] of (items ?? []).entries()) {
    const { annotation, name = "" } = fields?.[i] ?? {};
    const made = guess(across(fitting, (each) => u.field(each, name) ?? UNKNOWN));
    bindPattern(c, item, annotation?.type ?? made);
  }
  return fitting;
}
