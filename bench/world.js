// Moving entities in a scripted system, beside the same loop in JavaScript on miniplex.
//   node bench/world.js [--entities 10000] [--rounds 15]
import { parseArgs } from "node:util";
import { World as Miniplex } from "miniplex";
import { Runtime } from "../dist/index.js";
import { World } from "../dist/world.js";
import { printTable, round } from "./lib/table.js";

const { values } = parseArgs({
  options: {
    entities: { type: "string", default: "10000" },
    rounds: { type: "string", default: "15" },
  },
});
const [entities, rounds] = [Number(values.entities), Number(values.rounds)];
const DT = 1 / 60;
/** How many entities one sample moves, over as many blocks as that takes. */
const MOVES = 100 * entities;

const source = `import { spawn, query } from "world"

export struct Position { x, y }
export struct Velocity { x, y }

struct Movement {
  fn onUpdate(dt) {
    for entity in query().withAll(Position, Velocity) {
      let position = entity.get(Position)
      let velocity = entity.get(Velocity)
      position.x += velocity.x * dt
      position.y += velocity.y * dt
    }
  }
}

export const components = [Position, Velocity]
export const systems = [Movement]

export fn populate(count) {
  for i in 0..count { spawn(Position(i + 0.5, 0.5), Velocity(1.5, i % 7 + 0.25)) }
}

export fn total() {
  let sum = 0
  for entity in query() { sum += entity.get(Position).x + entity.get(Position).y }
  sum
}`;

function scripted(count) {
  const world = World.genesis(new Runtime(), {
    modules: [{ name: "motion", source }],
    commands: [{ call: "motion.populate", args: [count] }],
  });
  return {
    update() {
      const [error] = world.update(DT);
      if (error) throw error;
    },
    total: () => world.send("motion.total"),
  };
}

function plain(count) {
  const world = new Miniplex();
  for (let i = 0; i < count; i++)
    world.add({ position: { x: i + 0.5, y: 0.5 }, velocity: { x: 1.5, y: (i % 7) + 0.25 } });
  const moving = world.with("position", "velocity");
  return {
    update() {
      for (const { position, velocity } of moving) {
        position.x += velocity.x * DT;
        position.y += velocity.y * DT;
      }
    },
    total: () => world.entities.reduce((sum, { position }) => sum + (position.x + position.y), 0),
  };
}

/** The median time of a block for each of the two, in milliseconds. They take turns. */
function race(count) {
  const blocks = MOVES / count;
  const runners = [scripted(count), plain(count)];
  globalThis.gc?.();
  const samples = runners.map(() => []);
  for (let turn = 0; turn < 2 * rounds; turn++) {
    runners.forEach(({ update }, i) => {
      const start = performance.now();
      for (let block = 0; block < blocks; block++) update();
      samples[i].push((performance.now() - start) / blocks);
    });
  }
  const [ours, theirs] = runners.map(({ total }) => total());
  if (ours !== theirs) throw new Error(`the entities ended up apart: ${ours} against ${theirs}`);
  // The first half was the warm-up.
  return samples.map((times) => times.slice(rounds).sort((a, b) => a - b)[rounds >> 1]);
}

const [few, many] = [entities, 10 * entities].map((count) => {
  const [protocell, miniplex] = race(count);
  return { count: count.toLocaleString("en"), protocell, miniplex };
});

printTable([
  ["Entities", "Protocell, a block", "miniplex, a frame", "Ratio"],
  ...[few, many].map(({ count, protocell, miniplex }) => [
    count,
    round(protocell, " ms"),
    round(miniplex, " ms"),
    round(protocell / miniplex, "×"),
  ]),
]);

const goal = (work, wanted, most, ratio) => [
  work,
  wanted,
  round(ratio, "×"),
  ratio <= most ? "yes" : "**no**",
];
printTable([
  ["Time taken by", "Goal", "Measured", "Met"],
  goal(`Moving ${few.count} entities`, "at most 4× miniplex", 4, few.protocell / few.miniplex),
  goal(
    `Moving ${many.count}`,
    `about 10× moving ${few.count} (at most 15×)`,
    15,
    many.protocell / few.protocell,
  ),
]);
