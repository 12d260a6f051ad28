import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import * as protocell from "../../src/index.js";
import { loadImage, saveImage } from "../../src/storage/index.js";
import { World } from "../../src/world/index.js";
import { failureOf, tiers } from "../support/tiers.js";
import { counter, use, worldOf } from "./host.js";
import { sampleHost } from "./samples/host.js";

const folder = new URL("samples/", import.meta.url);
const read = (file) => readFileSync(new URL(file, folder));
const OPENERS = {
  world: (runtime, bytes) => World.load(runtime, bytes),
  json(runtime, bytes) {
    const { genesis, journal } = JSON.parse(bytes);
    return World.replay(runtime, genesis, journal);
  },
};
const samples = readdirSync(folder).filter((file) => /\.(world|json)$/.test(file));

test("there are samples of both formats", () => {
  expect(samples).toEqual(expect.arrayContaining(["format-1.json", "format-1.world"]));
});

describe.each(["interpreted", "compiled"])("the samples, %s", (tier) => {
  test.each(samples)("%s opens, and goes on", (file) => {
    const [name, kind] = file.split(".");
    const world = OPENERS[kind](sampleHost(protocell, { tier }), read(file));
    const { genesis, journal } = world;
    expect({ genesis, journal }).toEqual(JSON.parse(read(`${name}.json`)));
    expect(world.block).toEqual({ number: 2, timestamp: 1002.5 });

    expect(world.update(1).map(({ system, origin }) => [system, origin.text])).toEqual([
      ["rules.Faulty", 'throw "broken"'],
    ]);
    const points = world.query({ present: ["Point"] });
    expect(points.map((e) => [e.id, e.get("Point").x, e.get("bodies.Body").mass])).toEqual([
      [2, 23.5, 9],
      [3, 30.5, 1],
    ]);
    const luck = world.query({ all: ["rules.Luck"] }).map((e) => e.get("rules.Luck").value);
    expect(luck).toEqual([88, 123]);
    expect(world.send("bodies.add", 0)).toBe(6);
    expect(world.send("bodies.report")).toEqual([1003.5, [false, true]]);
  });
});

describe.each(tiers)("saving, %s", (_, makeRuntime) => {
  const m = `export struct Link { to }
    export const shared = Link(null)
    let calls = 0
    const count = () => { calls += 1; calls }
    shared.to = spawn(shared); spawn(shared)
    print("installed")
    export fn check() { shared.to = count(); [entity(1).get(Link).to, entity(2).get(Link).to] }`;

  test("a loaded world keeps sharing and cycles, runs no script, and is a world of its own", () => {
    const { world, runtime, lines } = worldOf(makeRuntime, { m });
    const bytes = world.save();
    const loaded = World.load(runtime, bytes);
    expect(loaded.save()).toEqual(bytes);
    expect([loaded.send("m.check"), loaded.send("m.check"), lines]).toEqual([
      [1, 1],
      [2, 2],
      ["installed"],
    ]);
    expect(world.save()).toEqual(bytes);
    expect([loaded.modules, loaded.programs]).toEqual([world.modules, world.programs]);
  });

  test("a module that is installed after loading sees those before it", () => {
    const { world, runtime } = worldOf(makeRuntime, { m });
    const loaded = World.load(runtime, world.save());
    const source = `import { query } from "world"; import { Link } from "m"
      export fn links() { query().withAll(Link).count() }`;
    for (const each of [world, loaded]) each.install({ name: "late", source });
    expect(loaded.send("late.links")).toBe(2);
    expect(loaded.hash()).toBe(world.hash());
  });

  test("a value that cannot be saved is named, with its path", () => {
    const { world } = worldOf(makeRuntime, { m: "struct Grip { on }\nspawn(Grip(Handle()))" });
    expect(failureOf(() => world.save()).reason).toMatch(
      /Handle.*entities.*on|entities.*on.*Handle/,
    );
  });
});

test("the bytes are a Uint8Array, of any JavaScript realm", () => {
  const runtime = new protocell.Runtime();
  const world = World.genesis(runtime, { modules: [counter] });
  const foreign = runInNewContext("Uint8Array.from(bytes)", { bytes: world.save() });
  expect(World.load(runtime, foreign).hash()).toBe(world.hash());
  expect(() => World.load(runtime, foreign.buffer)).toThrow("takes the bytes as a Uint8Array");
});

describe("bytes that cannot be opened are BadImage", () => {
  const runtime = new protocell.Runtime({ use });
  const world = World.genesis(runtime, { modules: [counter] });
  const bytes = world.save();
  const refusal = (given, on = runtime) => {
    const error = failureOf(() => World.load(on, given));
    expect(error.code).toBe("BadImage");
    return error.reason;
  };
  const sealed = (...parts) => {
    const body = Buffer.concat(parts);
    return Buffer.concat([body, createHash("sha256").update(body).digest()]);
  };
  const imageStart = 12 + Buffer.from(bytes).readUInt32LE(8);
  const image = bytes.subarray(imageStart, -32);

  test("damaged or cut off", () => {
    for (let at = 0; at < bytes.length; at += at < 64 ? 1 : 37) {
      expect(refusal(bytes.subarray(0, at))).toContain("at byte");
      expect(refusal(bytes.with(at, bytes[at] ^ 4))).toContain("at byte");
    }
  });

  test("newer", () => {
    expect(refusal(bytes.with(4, 2))).toContain("format 2");
  });

  test("with a sound checksum over unsound contents", () => {
    const body = bytes.subarray(0, -32);
    expect(refusal(sealed(body.with(11, 255)))).toContain("runs past its end");
    expect(refusal(sealed(body.with(15, 65)))).toContain("history.gAnesis");
  });

  test("an instance is not a world, nor a world an instance", () => {
    const instance = saveImage(runtime.compile("1").start());
    expect(refusal(instance)).toContain("not a saved world");
    refusal(sealed(bytes.subarray(0, imageStart), instance));
    expect(failureOf(() => loadImage(runtime, image)).code).toBe("BadImage");
  });

  test("for a Runtime that lacks a type", () => {
    const saved = worldOf(tiers[0][1], { m: "spawn(Vec2(1, 2))" }).world.save();
    expect(refusal(saved, new protocell.Runtime())).toContain("Vec2");
  });

  test("the hash is that of the image", () => {
    expect(createHash("sha256").update(image).digest("hex")).toBe(world.hash());
  });
});
