// Writes the samples of the present formats. Those that exist are never replaced, since they stand
// for what users have stored: for a new format, choose a new name. After a build:
//   node test/world/samples/make.js NAME
import { writeFileSync } from "node:fs";
import * as protocell from "protocell";
import { World } from "protocell/world";
import { sampleHost } from "./host.js";

const [name] = process.argv.slice(2);
if (!name) throw new Error("give the samples a name, such as format-2");

const bodies = `import { spawn, query, block } from "world"
export struct Body { mass = 1, follows = null }
const moving = query().withAll(Body, Point)
const clock = block
struct Drift {
  starts = 0
  fn onStartRunning() { self.starts += 1 }
  fn onUpdate(dt) { for e in moving { e.add(Point(e.get(Point).x + dt * self.starts)) } }
}
export const components = [Body, Point]
export const systems = [Drift]
export fn add(x) { spawn(Body(1, moving.first()), Point(x)).id }
export fn report() { [clock.timestamp, Array.from(moving).map(e => e.get(Body).follows != null)] }
`;

const rules = `import { entity, spawn } from "world"
import { Body } from "bodies"
struct Luck { value = Math.floor(Math.random() * 1000) }
struct Faulty { fn onUpdate() { spawn(Luck); throw "broken" } }
export const systems = [Faulty]
export fn pin(id) { entity(id).disable(Point) }
export fn drop(id) { entity(id).destroy() }
export fn weigh(order) { entity(order.id).get(Body).mass = order.mass; assert(order.mass < 5) }
`;

const world = World.genesis(sampleHost(protocell), {
  timestamp: 1000,
  seed: 3,
  modules: [{ name: "bodies", source: bodies }],
  commands: [{ call: "bodies.add", args: [10] }],
});
world.send("bodies.add", 20);
world.install({ name: "rules", source: rules });
world.send("bodies.add", 30);
world.update(0.5);
world.send("rules.pin", 3);
world.send("rules.drop", 1);
world.update(2);
world.enableSystem("rules.Faulty");
try {
  world.send("rules.weigh", { id: 2, mass: 9 });
} catch {
  // A failed command belongs in the sample.
}

const write = (file, data) => writeFileSync(new URL(file, import.meta.url), data, { flag: "wx" });
const { genesis, journal } = world;
write(`${name}.world`, world.save());
write(`${name}.json`, `${JSON.stringify({ genesis, journal }, null, 2)}\n`);
