import type { Runtime } from "../runtime/runtime.js";
import { attempt } from "./attempt.js";
import type { Beginning, Command, Module } from "./genesis.js";
import type { JournalBlock } from "./journal.js";
import { at } from "./reading.js";
import { type Action, Simulation } from "./simulation.js";

/** The state that a genesis and a journal lead to. */
export function play(
  runtime: Runtime,
  genesis: Beginning,
  journal: readonly JournalBlock[],
): Simulation {
  const simulation = new Simulation(runtime, genesis.seed);
  const install = (module: Module): void => simulation.install(simulation.compile(module));
  const find = ({ call, args = [] }: Command): Action => simulation.command(call, args);

  function playBlock({ installs, commands, dt }: JournalBlock, path: string): void {
    let next = 0;
    const installUpTo = (count: number): void => {
      for (; installs[next]?.after === count; next++)
        at(`${path}.installs[${next}]`, () => install(installs[next] as Module));
    };
    for (const [i, command] of commands.entries()) {
      installUpTo(i);
      const action = at(`${path}.commands[${i}]`, () => find(command));
      // If it fails, it did so when it was first sent too, and the host heard of it then.
      attempt(action);
    }
    installUpTo(commands.length);
    if (dt !== null) at(`${path}.dt`, () => simulation.update(dt));
  }

  try {
    simulation.clock.timestamp = genesis.timestamp;
    for (const [i, module] of genesis.modules.entries())
      at(`genesis.modules[${i}]`, () => install(module));
    for (const [i, command] of genesis.commands.entries())
      at(`genesis.commands[${i}]`, () => find(command)());
    for (const [i, block] of journal.entries()) playBlock(block, `journal[${i}]`);
    return simulation;
  } catch (thrown) {
    simulation.discard();
    throw thrown;
  }
}

/** As `play`, for a history whose output the host has had already. */
export function playQuietly(
  runtime: Runtime,
  genesis: Beginning,
  journal: readonly JournalBlock[],
): Simulation {
  const { print } = runtime.host;
  let caughtUp = false;
  const muted = runtime.derive([], { print: (line) => caughtUp && print(line) });
  const simulation = play(muted, genesis, journal);
  caughtUp = true;
  return simulation;
}
