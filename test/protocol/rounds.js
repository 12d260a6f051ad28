import { expect } from "vitest";
import { ScriptError } from "../../src/index.js";
import { failureOf } from "../support/tiers.js";

/** Enough for each site to fill its cache, and for the impatient tier to generate code twice. */
const ROUNDS = 10;

/** Takes the marks out of `a + «b»`, and gives the text and the span between them. */
export function unmark(marked) {
  const [start, end] = [marked.indexOf("«"), marked.indexOf("»") - 1];
  if (start < 0 || end < start) throw new Error(`no span is marked in: ${marked}`);
  return { text: marked.replace(/[«»]/g, ""), start, end };
}

/** The script's text, with marks around an origin. */
export function mark({ source: { text }, start, end }) {
  return `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`;
}

/**
 * Checks that run a script many times, so that its inline caches are first cold and then warm.
 * `inputs` is an object, or a function that makes one for each round.
 */
export function rounds(runtime) {
  const fresh = (inputs) => (typeof inputs === "function" ? inputs() : inputs);
  const compile = (text, inputs, options) =>
    runtime.compile(text, { inputs: Object.keys(fresh(inputs)), ...options });

  /** Every round must give `expected`, for the same fuel. */
  function gives(text, expected, inputs = {}, options = {}) {
    const script = compile(text, inputs, options);
    const fuels = new Set();
    for (let round = 0; round < ROUNDS; round += 2) {
      const instance = script.start(fresh(inputs));
      fuels.add(instance.usage.fuel);
      expect(instance.result, text).toEqual(expected);
      instance.dispose();
      expect(script.run(fresh(inputs)), text).toEqual(expected);
    }
    expect([...fuels], `the fuel for ${text}`).toHaveLength(1);
  }

  /** Every round must fail with `code`, at the marked span. It gives the last error. */
  function fails(marked, code, inputs = {}, options = {}) {
    const { text } = unmark(marked);
    let script;
    let error;
    for (let round = 0; round < ROUNDS; round++) {
      error = failureOf(() => {
        script ??= compile(text, inputs, options);
        script.run(fresh(inputs));
      });
      if (!(error instanceof ScriptError)) throw error;
      expect([error.code, error.origin && mark(error.origin)], error.reason).toEqual([
        code,
        marked,
      ]);
      if (!script) break;
    }
    return error;
  }

  return { gives, fails };
}

/** Resolves once the Promises that are settled, and the timers that are due, have had their turn. */
export const turn = () => new Promise((resolve) => setTimeout(resolve, 2));
