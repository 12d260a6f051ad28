import { callable } from "../src/protocol/call.js";
import { clone, freeze } from "../src/protocol/clone.js";
import { defineConstant, defineFunction } from "../src/protocol/declarations.js";
import { debug, display } from "../src/protocol/display.js";
import { throwing } from "../src/protocol/failures.js";
import { hashOf } from "../src/protocol/hasher.js";
import { anyValue } from "../src/protocol/hint.js";
import { running } from "../src/protocol/session.js";
import { t } from "../src/protocol/t.js";
import { typeOf } from "../src/protocol/type-of.js";
import { allocate, spend } from "../src/values/meter.js";
import { concat } from "../src/values/text.js";
import { Size, type Value } from "../src/values/value.js";
import { Lazy } from "../src/values/wrappers.js";
import { doc } from "./arguments.js";
import { errorOf } from "./error.js";
import { lazyHint } from "./lazy.js";

/** Writing a line to a terminal takes as long as a great deal of other work. */
const PRINT_FUEL = 100;

function print(...values: Value[]): void {
  spend(PRINT_FUEL);
  running.session.print(concat(values.map(display), " "));
}

function lazy(compute: Value): Lazy {
  allocate(Size.closure);
  return new Lazy(compute);
}

function assert(condition: boolean, message = "assertion failed"): null {
  if (condition) return null;
  throw throwing(errorOf(message));
}

export const globals = [
  defineFunction(
    "print",
    [t.rest(anyValue)],
    t.void,
    print,
    doc("Shows the values on one line.", "values"),
  ),
  defineFunction(
    "debug",
    [anyValue],
    t.string,
    debug,
    doc("The value as text, with strings in quotes.", "value"),
  ),
  defineFunction(
    "clone",
    [anyValue],
    anyValue,
    clone,
    doc("An independent deep copy, which can be changed.", "value"),
  ),
  defineFunction(
    "freeze",
    [anyValue],
    anyValue,
    freeze,
    doc("Makes the value read-only, all the way down, and gives it.", "value"),
  ),
  defineFunction(
    "hash",
    [anyValue],
    t.int,
    hashOf,
    doc("A number that is the same for values that are one key.", "value"),
  ),
  defineFunction("typeOf", [anyValue], t.type, typeOf, doc("The value's concrete type.", "value")),
  defineFunction(
    "lazy",
    [callable],
    lazyHint,
    lazy,
    doc("A value that the function computes when it is first forced.", "compute"),
  ),
  defineFunction("assert", [t.bool, t.optional(t.string)], t.null, assert, {
    ...doc("Throws an Error unless the condition is true.", "condition", "message"),
    fuel: 0,
  }),
  defineConstant("Infinity", Number.POSITIVE_INFINITY, { doc: "The Number above all others." }),
  defineConstant("NaN", Number.NaN, { doc: "The Number that stands for no number." }),
];
