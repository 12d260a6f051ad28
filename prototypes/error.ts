import { defineBuiltin } from "../src/protocol/define-type.js";
import { builtinHint } from "../src/protocol/hint.js";
import { actionOrigin } from "../src/protocol/session.js";
import { t } from "../src/protocol/t.js";
import { allocate } from "../src/values/meter.js";
import { concat } from "../src/values/text.js";
import { Size } from "../src/values/value.js";
import { ErrorValue } from "../src/values/wrappers.js";
import { doc } from "./arguments.js";

const error = builtinHint<ErrorValue>("Error", (value) => value instanceof ErrorValue);

/** An Error that is made at the running call. */
export function errorOf(message = ""): ErrorValue {
  allocate(Size.array);
  const origin = actionOrigin();
  return new ErrorValue("Thrown", message, origin?.line ?? null, origin?.column ?? null);
}

const show = ({ code, message }: ErrorValue): string =>
  concat([code === "Thrown" ? "Error" : code, message], message && ": ");

export const errorType = defineBuiltin(
  "Error",
  "other",
  error,
  [ErrorValue],
  "What went wrong: made by a script, or caught from a fault.",
).onFirstUse((type) => {
  type
    .init([t.optional(t.string)], errorOf, { ...doc("An error to throw.", "message"), fuel: 4 })
    .property(
      "code",
      t.string,
      (self) => self.code,
      doc('The kind of fault, such as "TypeMismatch"; "Thrown" if a script made it.'),
    )
    .property("message", t.string, (self) => self.message, doc("What happened."))
    .property(
      "line",
      t.optional(t.int),
      (self) => self.line,
      doc("The line where it happened, from 1."),
    )
    .property(
      "column",
      t.optional(t.int),
      (self) => self.column,
      doc("The column where it happened, from 1."),
    )
    .op("display", show)
    .op("debug", show);
});
