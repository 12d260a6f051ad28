import { HostFunction } from "../src/protocol/boundary.js";
import { bind, call } from "../src/protocol/call.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { Native } from "../src/protocol/overload.js";
import { t } from "../src/protocol/t.js";
import { Bound, Closure } from "../src/values/closure.js";
import type { Value } from "../src/values/value.js";

const fn = builtinHint(
  "Function",
  (value) => value instanceof Closure || value instanceof Native || value instanceof Bound,
);

function nameOf(value: Value): string {
  if (value instanceof Bound) return nameOf(value.target);
  return value instanceof Closure ? value.routine.name : (value as Native).name;
}

/** Each read of a method, or of a host's function, makes a new wrapper for the same thing. */
function same(a: Value, b: Value): boolean {
  if (a instanceof Bound && b instanceof Bound)
    return a.target === b.target && a.receiver === b.receiver;
  return a instanceof HostFunction && b instanceof HostFunction
    ? a.original === b.original
    : a === b;
}

const show = (self: Value): string => `<fn ${nameOf(self)}>`;

export const functionType = defineBuiltin(
  "Function",
  "other",
  fn,
  [Closure, Native, Bound],
  "Something that can be called.",
).onFirstUse((type) => {
  type
    .op("invoke", [t.rest(anyValue)], anyValue, (self, ...args) => call(self, args))
    .op("bind", anyValue, fn, (self, receiver) =>
      self instanceof Closure && self.routine.takesSelf ? bind(self, receiver) : self,
    )
    .op("partialEq", fn, same)
    // By name, and not by identity, so that a hash is the same on every run.
    .op("hash", (self, hasher) => hasher.write(nameOf(self)))
    .op("display", show)
    .op("debug", show);
});
