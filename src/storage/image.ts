import type { Code } from "../linker/code.js";
import type { Hint, HintLike, Taken } from "../protocol/hint.js";
import { Instance } from "../runtime/instance.js";
import { checkOptions, RUN_OPTIONS } from "../runtime/options.js";
import type { Runtime } from "../runtime/runtime.js";
import type { Limits } from "../values/limits.js";
import { checkBytes, checkRuntime, HINTS } from "./arguments.js";
import { Envelope } from "./image-format.js";
import { loadHeap } from "./load-heap.js";
import { badImage } from "./refusals.js";
import { saveHeap } from "./save-heap.js";
import { refusal } from "./unsavable.js";

const PURPOSE = "instance";

/**
 * A living instance as bytes: its script, variables, waiting tasks and open requests. It is left
 * untouched, also if it holds something that cannot be saved, which a `BadImage` error then names.
 */
export function saveImage(instance: Instance): Uint8Array {
  if (!(instance instanceof Instance))
    throw new TypeError("saveImage takes an Instance, which script.start gives");
  const { machine, disposed, error, concluded } = instance;
  if (disposed || error) {
    const why = error ? `it has failed: ${error.reason}` : "it has been disposed of";
    throw refusal({ what: "an instance", why, help: "start the script again", cause: error });
  }
  // Until all its tasks have ended, the top level's value is still the script's.
  return saveHeap(machine, {
    purpose: PURPOSE,
    roots: concluded ? [] : [instance.outcome ?? null],
    hostRoots: concluded ? [instance.result] : [],
    rootName: () => "the result",
  });
}

/** The options of `loadImage`. */
export interface LoadOptions<R extends HintLike = HintLike> {
  /** Changes to the limits, which are otherwise the Runtime's and those that `start` was given. */
  readonly limits?: Partial<Limits> | undefined;
  /** The hint for the result, if the top level is still to end. Hints are not stored. */
  readonly returns?: R | undefined;
}

/** An instance that goes on from where the image was saved. It is verified, and linked by name. */
export function loadImage<R extends HintLike = Hint<unknown>>(
  runtime: Runtime,
  bytes: Uint8Array,
  options: LoadOptions<R> = {},
): Instance<Taken<R>> {
  checkRuntime(runtime);
  checkBytes(bytes, "loadImage(runtime, bytes)");
  checkOptions(options, { ...RUN_OPTIONS, returns: HINTS });
  const { machine, roots, hostRoots, scripts } = loadHeap(runtime, bytes, {
    purpose: PURPOSE,
    limits: options.limits,
    returns: runtime.contract(options).returns,
  });
  const main = machine.programs?.[0]?.routine as Code | undefined;
  const script = scripts.find(({ executable }) => executable === main?.executable);
  if (!script || roots.length + hostRoots.length !== 1)
    throw badImage(Envelope.size, "the root lacks a script or a result");
  // A new Instance starts its count of retained memory from nothing, which would forget the image.
  const { retention } = machine;
  const instance = new Instance<Taken<R>>(script, machine);
  machine.retention = retention;
  instance.outcome = roots[0];
  if (hostRoots.length > 0) instance.conclude(hostRoots[0]);
  return instance;
}
