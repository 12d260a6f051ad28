import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { Runtime } from "../../src/index.js";
import * as storage from "../../src/storage/index.js";
import { failureOf } from "../support/tiers.js";

const { addressOf, fromBlueprint, loadImage, saveImage, toBlueprint } = storage;
const runtime = new Runtime();
const script = runtime.compile("6 * 7");
const [blueprint, image] = [toBlueprint(script), saveImage(script.start())];

test.each([
  ["must be a Runtime", () => fromBlueprint(blueprint)],
  ["must be a Runtime", () => loadImage({}, image)],
  ["takes the bytes as a Uint8Array", () => fromBlueprint(runtime, new Int8Array(blueprint))],
  ["takes the bytes as a Uint8Array", () => loadImage(runtime, image.buffer)],
  ["the options must be an object", () => loadImage(runtime, image, null)],
  ["limits must be an object", () => loadImage(runtime, image, { limits: 5 })],
  ['did you mean "inputs"?', () => fromBlueprint(runtime, blueprint, { input: [] })],
])("a slip is a TypeError: %s", (message, work) => {
  const error = failureOf(work);
  expect([error.name, error.message]).toEqual(["TypeError", expect.stringContaining(message)]);
});

test("an image is not taken for a damaged blueprint", () => {
  expect(failureOf(() => fromBlueprint(runtime, image)).help).toMatch(/open it with loadImage/);
});

test("bytes may come from another JavaScript realm", () => {
  const foreign = runInNewContext("(bytes) => Uint8Array.from(bytes)");
  expect(fromBlueprint(runtime, foreign(blueprint)).run()).toBe(42);
  expect(loadImage(runtime, foreign(image)).result).toBe(42);
  expect(addressOf(foreign(image))).toBe(addressOf(image));
});
