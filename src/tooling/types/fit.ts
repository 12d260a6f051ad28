import { isCallable } from "../../protocol/call.js";
import { type Class, type Hint, Misfit } from "../../protocol/hint.js";
import { descends, isBuiltin, isNull } from "./catalogue.js";
import { type Annotated, paramAt, type Signature, takes } from "./signature.js";
import { NEVER, type Option, type Type, union } from "./type.js";
import type { Universe } from "./universe.js";

/** Whether a value will be accepted. A `Misfit` means that it certainly will not. */
export type Fit = "yes" | "maybe" | Misfit;

function fitEach({ options, open }: Type, test: (option: Option) => Fit): Fit {
  if (open || options.length === 0) return "maybe";
  if (options.length === 1) return test(options[0] as Option);
  const fits = options.map(test);
  if (fits.every((fit) => fit === "yes")) return "yes";
  return fits.every((fit) => fit instanceof Misfit) ? (fits[0] as Misfit) : "maybe";
}

export function fitAnnotation(u: Universe, { type: allowed, names }: Annotated, type: Type): Fit {
  if (allowed.open) return "maybe";
  return fitEach(type, (option) =>
    allowed.options.some(({ traits }) => traits === option.traits)
      ? "yes"
      : new Misfit(names, u.specimen(option)),
  );
}

function fitHint(u: Universe, hint: Hint, type: Type): Fit {
  if (hint.kind === "any" || hint.kind === "value" || hint.kind === "cell") return "yes";
  return fitEach(type, (option) => fitOption(u, hint, option));
}

function fitOption(u: Universe, hint: Hint, option: Option): Fit {
  const { traits, value } = option;
  const { realm } = u.catalogue;
  const inner = hint.parts[0] as Hint;
  const refuse = (): Misfit => new Misfit(hint, u.specimen(option));
  const ask = (): Fit => (hint.take(u.specimen(option)) instanceof Misfit ? refuse() : "yes");
  const someType = isBuiltin(traits, "Type") && !option.denotes;
  switch (hint.kind) {
    case "any":
    case "value":
    case "cell":
    case "void":
      return "yes";
    case "optional":
      return isNull(option) ? "yes" : fitOption(u, inner, option);
    case "rest":
      return fitOption(u, inner, option);
    case "union": {
      const fits = hint.parts.map((part) => fitOption(u, part, option));
      if (fits.includes("yes")) return "yes";
      if (fits.includes("maybe")) return "maybe";
      return (fits as Misfit[]).find(({ path }) => path) ?? refuse();
    }
    case "class": {
      const wanted = hint.detail as Class;
      const own = traits.class?.prototype;
      if (own && descends(own, wanted.prototype)) return "yes";
      const converts = realm.typeOfClass(wanted)?.traits.downcasts.length;
      return converts || (own && descends(wanted.prototype, own)) ? "maybe" : refuse();
    }
    case "int":
      return value === undefined && isBuiltin(traits, "Number") ? "maybe" : ask();
    case "literal": {
      if (value !== undefined || isNull(option)) return ask();
      const possible = u.catalogue.given(hint).options.some((each) => each.traits === traits);
      return possible ? "maybe" : refuse();
    }
    case "builtin":
      return someType ? "maybe" : ask();
    case "fn":
      return someType || isCallable(u.specimen(option)) ? "maybe" : refuse();
    case "array":
    case "tuple": {
      const { items } = option;
      if (!isBuiltin(traits, "Array") && !isBuiltin(traits, "Tuple")) return refuse();
      if (hint.kind === "tuple" && items && items.length !== hint.parts.length) return refuse();
      return fitItems(u, hint, items ?? []);
    }
    case "record":
      return isBuiltin(traits, "Record") || traits.kind === "struct"
        ? fitFields(u, hint, option)
        : refuse();
    case "null":
    case "bool":
    case "number":
    case "bigint":
    case "string":
    case "bytes":
    case "date":
    case "type":
      return realm.typeOfHint(hint)?.traits === traits ? "yes" : refuse();
    case "map":
    case "set":
    case "task":
      return realm.typeOfHint(hint)?.traits === traits ? "maybe" : refuse();
  }
  return "maybe";
}

function fitItems(u: Universe, { kind, parts }: Hint, items: readonly Type[]): Fit {
  for (const [i, item] of items.entries()) {
    const fit = fitHint(u, parts[kind === "array" ? 0 : i] as Hint, item);
    if (fit instanceof Misfit) return fit.within(`[${i}]`);
  }
  return "maybe";
}

function fitFields(u: Universe, { parts, detail }: Hint, record: Option): Fit {
  for (const [i, name] of (detail as string[]).entries()) {
    const hint = parts[i] as Hint;
    const missing = hint.kind !== "optional" && record.traits.builtin && u.lacks(record, name);
    const field = u.field(record, name);
    const fit = missing ? new Misfit(hint, undefined) : field && fitHint(u, hint, field);
    if (fit instanceof Misfit) return fit.within(`.${name}`);
  }
  return "maybe";
}

/** Tries overloads in order, as dispatch does, and gathers what any that might run would give. */
export class Trial {
  result: Type = NEVER;
  /** Whether one of them might run. */
  possible = false;
  /** Whether one of them certainly does, so that those after it are never tried. */
  settled = false;
  readonly misfits: Misfit[] = [];

  constructor(private readonly universe: Universe) {}

  /** `instead` replaces their result. Only the `blamed` operand's misfits go into an error. */
  attempt(
    signatures: readonly Signature[],
    args: readonly Type[],
    { instead, blamed = true }: { instead?: Type; blamed?: boolean } = {},
  ): this {
    for (const signature of signatures) {
      if (this.settled) break;
      if (!takes(signature, args.length)) continue;
      const fit = this.fit(signature, args);
      if (fit instanceof Misfit) {
        if (blamed) this.misfits.push(fit);
        continue;
      }
      this.possible = true;
      this.settled = fit === "yes";
      this.result = union(this.result, instead ?? signature.result(args));
    }
    return this;
  }

  private fit(signature: Signature, args: readonly Type[]): Fit {
    let all: Fit = "yes";
    for (let position = 0; position < args.length; position++) {
      const arg = args[position] as Type;
      const { hint, annotation, rest } = paramAt(signature, position) ?? {};
      let fit: Fit = "yes";
      if (hint) fit = fitHint(this.universe, hint, arg);
      else if (annotation && !rest) fit = fitAnnotation(this.universe, annotation, arg);
      if (fit instanceof Misfit) return Object.assign(fit, { position });
      if (fit === "maybe") all = fit;
    }
    return all;
  }
}
