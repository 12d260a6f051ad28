import { Holds, type State, verifyFlow } from "../bytecode/verifier-flow.js";
import type { Code } from "../linker/code.js";

interface Waits {
  readonly states: ReadonlyMap<number, State>;
  readonly layouts: Map<number, Uint8Array>;
}

const known = new WeakMap<Code, Waits>();

/**
 * What each register of a frame that waits at `pc` must hold, as a `Holds`: nothing, if it will not
 * be read again. It gives `undefined` where no frame can wait.
 */
export function frameLayout(code: Code, pc: number): Uint8Array | undefined {
  let waits = known.get(code);
  if (!waits) {
    waits = { states: verifyFlow(code.executable.program, code.index), layouts: new Map() };
    known.set(code, waits);
  }
  const state = waits.states.get(pc);
  if (state && !waits.layouts.has(pc)) {
    const layout = new Uint8Array(code.registers).map((_, register) => state.get(register));
    for (const register of code.deadAt(pc)) layout[register] = Holds.nothing;
    waits.layouts.set(pc, layout);
  }
  return waits.layouts.get(pc);
}
