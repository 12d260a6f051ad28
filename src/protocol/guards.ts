import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import { quote } from "../source/wording.js";
import { meter, refill } from "../values/meter.js";
import { isText, read } from "../values/text.js";
import type { Value } from "../values/value.js";
import { glimpse } from "./mismatch.js";
import type { Traits } from "./prototype.js";

/** Asks the type's guards, if it has any. */
export function askGuards(
  owner: Value,
  { guards, name: type }: Traits,
  key: Value,
  access: "read" | "write",
): void {
  if (guards.length === 0) return;
  const name = isText(key) ? read(key) : glimpse(key);
  for (const guard of guards) {
    const allowed: unknown = guard(owner as never, name, access);
    if (meter.fuel < 0) refill();
    // Any Promise would count as a yes.
    if (allowed instanceof Promise)
      throw new TypeError(`the guard of ${type} gave a Promise, but must answer at once`);
    if (!allowed)
      throw fault(
        "AccessDenied",
        Part.Name,
        `this script may not ${access} ${quote(name)} of ${type}`,
      );
  }
}
