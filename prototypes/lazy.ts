import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { force } from "../src/protocol/lazy.js";
import { Lazy } from "../src/values/wrappers.js";
import { doc } from "./arguments.js";

export const lazyHint = builtinHint<Lazy>("Lazy", (value) => value instanceof Lazy);

export const lazyType = defineBuiltin(
  "Lazy",
  "other",
  lazyHint,
  [Lazy],
  "A value that is computed when it is first needed.",
).onFirstUse((type) => {
  type
    .method("force", [], anyValue, force, doc("Computes the value, the first time, and gives it."))
    .op("debug", () => "<lazy>");
});
