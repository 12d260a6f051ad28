import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue } from "../src/protocol/hint.js";
import { typeName } from "../src/protocol/type-of.js";

export const foreignType = defineBuiltin(
  "Foreign",
  "other",
  anyValue,
  [],
  "An object of a class that the host has not registered. It can only be passed on.",
).onFirstUse((type) => {
  type.op("debug", (self) => `Foreign(${typeName(self)})`);
});
