import type { Class, Hint } from "../../protocol/hint.js";
import type { Realm } from "../../protocol/realm.js";
import { isWord } from "../../source/names.js";
import { isBuiltin } from "./catalogue.js";
import type { Param, Signature } from "./signature.js";
import type { Option, Type } from "./type.js";

/** Types, hints and signatures, as people read them. */

const DEEPEST = 3;
const MOST_FIELDS = 6;

const keyText = (name: string): string => (isWord(name) ? name : JSON.stringify(name));

export function braces(fields: readonly string[]): string {
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

function tupleText(items: readonly string[]): string {
  return `(${items.join(", ")}${items.length === 1 ? "," : ""})`;
}

function alternatives(texts: readonly string[]): string {
  const all = [...new Set(texts)];
  const others = all.filter((text) => text !== "Null");
  if (all.includes("Any") || all.length === 0) return "Any";
  return others.length === 1 && all.length === 2 ? `${others[0]}?` : all.join(" | ");
}

export function typeText({ options }: Type, depth = 0): string {
  // A class stands for its subclasses, as it does in a hint.
  const widest = options.filter(({ traits }) => !options.some((o) => o.traits === traits.parent));
  return alternatives(widest.map((option) => optionText(option, depth + 1)));
}

function optionText({ traits, item, key, items, fields, denotes }: Option, depth: number): string {
  const inner = (type: Type): string => typeText(type, depth);
  if (denotes) return `Type<${denotes.name}>`;
  if (depth > DEEPEST) return traits.name;
  if (fields && isBuiltin(traits, "Record")) {
    const shown = [...fields].slice(0, MOST_FIELDS);
    const more = fields.size > MOST_FIELDS ? ["…"] : [];
    return braces([...shown.map(([name, type]) => `${keyText(name)}: ${inner(type)}`), ...more]);
  }
  if (items && items.length <= MOST_FIELDS && isBuiltin(traits, "Tuple"))
    return tupleText(items.map(inner));
  const parts = [key, item].flatMap((type) => (type ? [inner(type)] : []));
  return parts.every((text) => text === "Any")
    ? traits.name
    : `${traits.name}<${parts.join(", ")}>`;
}

export function hintText(hint: Hint, realm: Realm): string {
  const { kind, detail } = hint;
  const parts = hint.parts.map((part) => hintText(part, realm));
  switch (kind) {
    case "int":
      return "Int";
    case "optional":
      return alternatives([...(parts[0] as string).split(/ \| (?![^(<{]*[)>}])/), "Null"]);
    case "union":
    case "rest":
    case "absent":
    case "iterable":
      return alternatives(parts);
    case "literal":
      return hint.expected().join(" | ");
    case "tuple":
      return tupleText(parts);
    case "record":
      return braces((detail as string[]).map((name, i) => `${keyText(name)}: ${parts[i]}`));
    case "fn":
      return `fn(${parts.slice(0, -1).join(", ")}) -> ${parts.at(-1)}`;
    case "custom":
      return String(detail);
    case "class":
      return realm.typeOfObject(Object.create((detail as Class<object>).prototype)).name;
  }
  const name = realm.typeOfHint(hint)?.name ?? "Any";
  return parts.every((text) => text === "Any") ? name : `${name}<${parts.join(", ")}>`;
}

/** `places?: Int` */
export function paramText({ name, optional, rest, hint, annotation }: Param, realm: Realm): string {
  const required = hint?.kind === "optional" ? hint.parts[0] : hint;
  const type = required ? hintText(required, realm) : annotation && alternatives(annotation.names);
  const label = `${rest ? "..." : ""}${name ?? type}${optional ? "?" : ""}`;
  return name && type ? `${label}: ${type}` : label;
}

function resultText(signature: Signature, realm: Realm): string {
  const returns = signature.overload?.returns;
  const declared = returns ? hintText(returns, realm) : "Any";
  return declared === "Any" ? typeText(signature.result([])) : declared;
}

/** `round(places: Int) -> Decimal` */
export function signatureText(signature: Signature, realm: Realm, name = signature.name): string {
  const params = signature.params.map((param) => paramText(param, realm));
  return `${name}(${params.join(", ")}) -> ${resultText(signature, realm)}`;
}
