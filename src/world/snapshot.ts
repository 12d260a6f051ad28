import type { Runtime } from "../runtime/runtime.js";
import { loadHeap } from "../storage/load-heap.js";
import { saveHeap } from "../storage/save-heap.js";
import type { Tally } from "./holdings.js";
import { restore, rootOf } from "./root.js";
import { Simulation } from "./simulation.js";

/** All that a simulation needs to go on as if it had never stopped. */
export interface Snapshot {
  /** Its state. Equal states give equal bytes. */
  readonly image: Uint8Array;
  /** It is kept apart, since even a command that changes nothing moves it. */
  readonly tally: Tally;
}

const purpose = "world";

export function snapshotOf(simulation: Simulation): Snapshot {
  const { machine, holdings } = simulation;
  const roots = [rootOf(simulation)];
  return {
    image: saveHeap(machine, { purpose, roots, rootName: () => "world" }),
    tally: { ...holdings.tally },
  };
}

export function revive(runtime: Runtime, seed: number, { image, tally }: Snapshot): Simulation {
  const simulation = new Simulation(runtime, seed);
  const { machine, roots } = loadHeap(simulation.runtime, image, { purpose });
  simulation.runOn(machine);
  simulation.inspect(() => restore(simulation, roots[0] ?? null));
  Object.assign(simulation.holdings.tally, tally);
  return simulation;
}
