import { ESCAPE, PLAIN } from "../src/source/json-strings.js";
import { quote } from "../src/source/wording.js";
import {
  dictionary,
  fitsShape,
  MOST_SHAPED_FIELDS,
  putField,
  Shape,
} from "../src/values/fields.js";
import { allocate, ascend, descend, spend } from "../src/values/meter.js";
import { append, List, payForItems } from "../src/values/sequences.js";
import { payForText, payToScan } from "../src/values/text.js";
import { Size, type Value } from "../src/values/value.js";
import { unreadable } from "./arguments.js";

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** Reads JSON straight into a script's values, so that each is paid for before it is made. */
export class JsonReader {
  private at = 0;
  /** The lists of keys seen so far. One that comes again is worth a shape. */
  private readonly shapes = new Map<string, Shape | null>();

  constructor(private readonly text: string) {}

  read(): Value {
    payToScan(this.text.length);
    const value = this.value();
    if (this.peek() !== undefined) this.fail();
    return value;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private peek(): string | undefined {
    if (this.text.charCodeAt(this.at) <= 32) this.skip(SPACE);
    return this.text[this.at];
  }

  private accept(sign: string): boolean {
    const found = this.peek() === sign;
    if (found) this.at++;
    return found;
  }

  private fail(): never {
    const found = this.text[this.at];
    throw unreadable(
      `this is not JSON: ${found ? `unexpected ${quote(found)}` : "it ends too soon,"} at position ${this.at}`,
    );
  }

  private value(): Value {
    spend(6);
    const opener = this.peek();
    if (opener === "[" || opener === "{") {
      this.at++;
      descend();
      try {
        return opener === "[" ? this.array() : this.record();
      } finally {
        ascend();
      }
    }
    if (this.peek() === '"') return this.string();
    const start = this.at;
    if (!this.skip(SCALAR)) this.fail();
    const word = this.text.slice(start, this.at);
    return word === "null"
      ? null
      : word === "true"
        ? true
        : word === "false"
          ? false
          : Number(word);
  }

  private string(): string {
    const start = this.at;
    if (!this.accept('"')) this.fail();
    while (this.skip(PLAIN) && this.skip(ESCAPE)) spend(2);
    if (this.text[this.at] !== '"') this.fail();
    payForText(++this.at - start);
    return JSON.parse(this.text.slice(start, this.at));
  }

  private items(closer: string, item: () => void): void {
    if (this.accept(closer)) return;
    do item();
    while (this.accept(","));
    if (!this.accept(closer)) this.fail();
  }

  private array(): List {
    payForItems(0);
    const list = new List([]);
    this.items("]", () => append(list, this.value()));
    return list;
  }

  private record(): Value {
    const names: string[] = [];
    const values: Value[] = [];
    this.items("}", () => {
      spend(8);
      names.push(this.string());
      if (!this.accept(":")) this.fail();
      values.push(this.value());
    });
    const shape = this.shapeOf(names);
    if (shape) {
      allocate(shape.size);
      return shape.make(values);
    }
    const record = dictionary();
    for (const [i, name] of names.entries()) putField(record, name, values[i] as Value, false);
    return record;
  }

  private shapeOf(names: readonly string[]): Shape | null | undefined {
    if (names.length > MOST_SHAPED_FIELDS || !names.every(fitsShape)) return undefined;
    const signature = JSON.stringify(names);
    const known = this.shapes.get(signature);
    if (known === undefined) this.shapes.set(signature, null);
    if (known !== null || new Set(names).size < names.length) return known;
    spend(64 * (names.length + 2));
    allocate(4 * Size.array * (names.length + 4));
    const shape = Shape.of(names);
    this.shapes.set(signature, shape);
    return shape;
  }
}
