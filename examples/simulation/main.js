// A pond in the terminal, which then proves that its journal replays. After a build:
//   node examples/simulation/main.js
import { setTimeout as sleep } from "node:timers/promises";
import { World } from "protocell/world";
import { moduleNamed, runtimeFor } from "./host.js";

const BLOCKS = 160;
const animated = process.stdout.isTTY;

const genesis = {
  seed: 7,
  modules: [moduleNamed("physics"), moduleNamed("pond")],
  commands: [{ call: "pond.stock", args: [5] }],
};
const world = World.genesis(runtimeFor("auto"), genesis);
const size = world.send("physics.bounds");

function glyphOf(entity) {
  if (entity.has("pond.Food")) return ".";
  if (!entity.isEnabled("physics.Velocity")) return "z";
  return entity.get("physics.Velocity").by.x < 0 ? "<" : ">";
}

function picture() {
  const rows = Array.from({ length: size.y }, () => Array(size.x).fill(" "));
  for (const entity of world.query({ all: ["physics.Position"] })) {
    const { x, y } = entity.get("physics.Position").at;
    rows[Math.round(y)][Math.round(x)] = glyphOf(entity);
  }
  const meals = world.query({ all: ["pond.Fish"] }).map((fish) => fish.get("pond.Fish").meals);
  const wall = `+${"-".repeat(size.x)}+`;
  const status = `block ${world.block.number}, meals ${meals.join(" ")}`;
  return [wall, ...rows.map((row) => `|${row.join("")}|`), wall, status];
}

let halfway;
for (let block = 1; block <= BLOCKS; block++) {
  if (block % 20 === 1) world.send("pond.feed", 8);
  // The steps differ from run to run, as a game's do. The journal keeps them.
  for (const error of world.update(0.04 + 0.02 * Math.random())) console.error(error.render());
  if (block === BLOCKS / 2) halfway = world.save();
  if (!animated && block < BLOCKS) continue;
  const lines = picture();
  if (animated && block > 1) process.stdout.moveCursor(0, -lines.length);
  console.log(lines.join("\n"));
  if (animated) await sleep(40);
}

const journal = JSON.parse(JSON.stringify(world.journal));
const replayed = World.replay(runtimeFor("interpreted"), genesis, journal);

const resumed = World.load(runtimeFor("compiled"), halfway);
for (const { commands, dt } of journal.slice(resumed.block.number)) {
  for (const { call, args } of commands) resumed.send(call, ...args);
  if (dt !== null) resumed.update(dt);
}

const hashes = { live: world.hash(), replayed: replayed.hash(), resumed: resumed.hash() };
for (const [name, hash] of Object.entries(hashes)) console.log(name.padEnd(9), hash);
const agree = new Set(Object.values(hashes)).size === 1;
console.log(agree ? "All three agree." : "They differ!");
process.exitCode = agree ? 0 : 1;
