import { spend } from "../values/meter.js";
import { concat, isText, join, payForText, read, type Text } from "../values/text.js";
import { Trail } from "../values/trail.js";
import type { Value } from "../values/value.js";
import { firstFit } from "./overload.js";
import { traitsOf } from "./type-of.js";

function show(value: Value, first: "display" | "debug", second: "display" | "debug"): string {
  const { operators, name } = traitsOf(value);
  spend(4);
  const text = firstFit(operators.get(first) ?? operators.get(second), value, []);
  return text === undefined ? name : read(text as Text);
}

/** `String(value)` */
export function display(value: Value): string {
  if (typeof value === "number") return numberText(value);
  return isText(value) ? read(value) : show(value, "display", "debug");
}

/** `debug(value)` */
export function debug(value: Value): string {
  return typeof value === "number" ? numberText(value) : show(value, "debug", "display");
}

export function numberText(value: number): string {
  spend((value | 0) === value ? 2 : 12);
  return String(value);
}

/** A part of a template. A long string is joined, not read, so that a template builds as `+=` does. */
export function asText(part: Value): Text {
  return isText(part) ? part : display(part);
}

export function template(parts: readonly Value[]): Text {
  let text: Text = "";
  for (const part of parts) text = join(text, asText(part));
  return text;
}

const showing = new Trail();

/** A container's text: its values between brackets, each after its key if it has one. */
export function showInside(
  container: Value,
  open: string,
  close: string,
  values: readonly Value[],
  keyText?: (index: number) => string,
): string {
  if (values.length === 0) return open.trimEnd() + close.trimStart();
  if (!showing.enter(container)) return "<cycle>";
  const texts: string[] = [];
  try {
    for (let i = 0; i < values.length; i++) {
      const value = values[i] as Value;
      texts.push(keyText ? concat([keyText(i), debug(value)], ": ") : debug(value));
    }
  } finally {
    showing.leave();
  }
  return concat(texts, ", ", open, close);
}

/** A string as a script or JSON would write it. */
export function quoted(text: string): string {
  payForText(text.length + 2);
  // An escape takes up to six characters, so the worst case is paid for where there is any.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what JSON escapes
  if (/[\u0000-\u001f"\\\ud800-\udfff]/.test(text)) payForText(2 * text.length);
  return JSON.stringify(text);
}
