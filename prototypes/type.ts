import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { Prototype } from "../src/protocol/prototype.js";
import { running } from "../src/protocol/session.js";
import { t } from "../src/protocol/t.js";
import { payToScan } from "../src/values/text.js";
import { doc } from "./arguments.js";

const anyType = builtinHint<Prototype>("Type", (value) => value instanceof Prototype);

function named(identifier: string): Prototype | null {
  const { session } = running;
  payToScan(identifier.length);
  return session.scriptType(identifier) ?? session.realm.type(identifier) ?? null;
}

export const typeType = defineBuiltin(
  "Type",
  "other",
  anyType,
  [Prototype],
  "A type, as a value. `typeOf(x)` gives one, and so does a type's name.",
).onFirstUse((type) => {
  type
    .static(
      "named",
      [t.string],
      t.optional(t.type),
      named,
      doc("The declared type with this identifier, or null.", "identifier"),
    )
    .property("name", t.string, (self) => self.name, doc("Its name."))
    .property(
      "identifier",
      t.string,
      (self) => self.identifier,
      doc("Its name, with the module that declares it."),
    )
    .property(
      "kind",
      t.string,
      (self) => self.kind,
      doc('"primitive", "container", "struct", "enum", "host", "resource", "abstract" or "other".'),
    )
    .method(
      "isSubtypeOf",
      [anyType],
      t.bool,
      (self, other) => self.isSubtypeOf(other),
      doc("Whether all its values are also of the other type.", "other"),
    )
    .op("partialEq", anyType, (a, b) => a.traits === b.traits)
    .op("hash", (self, hasher) => hasher.write(self.identifier))
    .op("display", (self) => self.identifier)
    .op("debug", (self) => self.identifier);
});

/** The types that have no values of their own. */
export const abstractTypes = [
  defineBuiltin("Any", "abstract", anyValue, [], "Every value is one."),
  defineBuiltin(
    "Numeric",
    "abstract",
    anyValue,
    [],
    "The family of Number, BigInt and the host's own numbers.",
  ),
  defineBuiltin("Resource", "abstract", anyValue, [], "A value of the host's that must be closed."),
];
