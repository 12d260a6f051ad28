import {
  bytesOf,
  copyItems,
  entriesOf,
  fieldsOf,
  isBytes,
  isMap,
  isRecord,
  isSequence,
  isSet,
} from "../src/protocol/containers.js";
import { display, numberText, quoted } from "../src/protocol/display.js";
import { callMember, getMember, methodOf } from "../src/protocol/members.js";
import { noting } from "../src/protocol/mismatch.js";
import { Native } from "../src/protocol/overload.js";
import { Prototype } from "../src/protocol/prototype.js";
import { traitsOf, typeName } from "../src/protocol/type-of.js";
import { variantOf } from "../src/values/case-shape.js";
import { Fields } from "../src/values/fields.js";
import { ascend, deeper, descend, spend } from "../src/values/meter.js";
import { List, payForItems, Range } from "../src/values/sequences.js";
import { concat, isText, payForText, read } from "../src/values/text.js";
import type { Value } from "../src/values/value.js";
import { ErrorValue, Instant } from "../src/values/wrappers.js";
import { unreadable } from "./arguments.js";

type Members = readonly [names: readonly string[], values: readonly Value[]];

/** Writes a value as JSON, in the form in which it would reach the host. */
export class JsonWriter {
  private readonly open = new Set<Value>();

  constructor(private readonly indent: string) {}

  write(value: Value): string {
    spend(2);
    if (typeof value === "number") return Number.isFinite(value) ? numberText(value) : "null";
    if (isText(value)) return quoted(read(value));
    if (value === null || typeof value === "boolean" || typeof value === "bigint")
      return display(value);
    if (value instanceof Instant || value instanceof Prototype) return quoted(display(value));
    if (this.open.has(value)) throw unreadable("JSON cannot hold a value that is inside itself");
    if (methodOf(value, "toJSON")) return deeper(() => this.write(callMember(value, "toJSON", [])));
    const { builtin, operators } = traitsOf(value);
    if (!builtin && !(value instanceof Fields) && operators.has("display"))
      return quoted(display(value));
    spend(8);
    this.open.add(value);
    descend();
    try {
      return this.container(value);
    } finally {
      ascend();
      this.open.delete(value);
    }
  }

  private container(value: Value): string {
    const items = itemsOf(value);
    const [names, values] = items ? [undefined, items] : membersOf(value);
    const parts: string[] = [];
    for (let i = 0; i < values.length; i++) {
      const text = this.write(values[i] as Value);
      parts.push(
        names ? concat([quoted(names[i] as string), text], this.indent ? ": " : ":") : text,
      );
    }
    return names ? this.between("{", "}", parts) : this.between("[", "]", parts);
  }

  private between(open: string, close: string, parts: readonly string[]): string {
    if (!this.indent || parts.length === 0) return concat(parts, ",", open, close);
    payForText(this.indent.length * this.open.size);
    const outer = `\n${this.indent.repeat(this.open.size - 1)}`;
    return concat(parts, `,${outer}${this.indent}`, open + outer + this.indent, outer + close);
  }
}

function itemsOf(value: Value): readonly Value[] | undefined {
  if (isSequence(value)) return copyItems(value);
  if (isSet(value)) return entriesOf(value)[0];
  if (!isBytes(value)) return undefined;
  payForItems(bytesOf(value).length);
  return [...bytesOf(value)];
}

function membersOf(value: Value): Members {
  const variant = value instanceof Fields ? variantOf(value) : undefined;
  if (variant)
    return [
      ["variant", "values"],
      [variant, new List(fieldsOf(value as Fields)[1])],
    ];
  if (value instanceof Fields || isRecord(value)) return fieldsOf(value);
  if (isMap(value)) {
    const [keys, values] = entriesOf(value);
    if (keys.every((key) => typeof key !== "object")) return [keys.map(display), values];
    throw unreadable(
      "a Map can be written as JSON only if its keys are strings or numbers",
      "write its .entries() instead",
    );
  }
  const { builtin, members } = traitsOf(value);
  const plain = !builtin || value instanceof Range || value instanceof ErrorValue;
  const names = [...members]
    .filter(([name, member]) => !(member instanceof Native) && !(builtin && name === "length"))
    .map(([name]) => name);
  spend(members.size);
  if (plain && names.length > 0) return [names, names.map((name) => getMember(value, name))];
  throw noting(unreadable(`${typeName(value)} cannot be written as JSON`), value);
}
