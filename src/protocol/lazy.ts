import { Part } from "../source/blame.js";
import { fault } from "../source/fault.js";
import type { Value } from "../values/value.js";
import type { Lazy } from "../values/wrappers.js";
import { Callback } from "./call.js";

/** Runs a lazy value's function, once. If that fails, the next force tries again. */
export function force(lazy: Lazy): Value {
  if (lazy.state === "done") return lazy.value;
  if (lazy.state === "forcing") {
    throw fault("Uninitialized", Part.Name, "this lazy value needs itself to be computed");
  }
  lazy.state = "forcing";
  try {
    lazy.value = new Callback(lazy.value, 0, 0, Part.Action).call(null);
    lazy.state = "done";
    return lazy.value;
  } finally {
    if (lazy.state === "forcing") lazy.state = "waiting";
  }
}
