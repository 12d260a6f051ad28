import * as protocell from "../../src/index.js";
import { loadImage, saveImage } from "../../src/storage/index.js";
import { tiers } from "../support/tiers.js";

/** Running a script to its end by answering its requests, straight through or by way of images. */

const same = (a, b) => Buffer.compare(a, b) === 0;

function describe(error) {
  if (!(error instanceof protocell.ScriptError)) throw error;
  const trace = error.trace.map(({ name, origin }) => `${name}@${origin.start}`);
  return `${error.code} ${error.origin?.start}..${error.origin?.end} ${error.reason} [${trace}]`;
}

/** Answers the oldest request and the newest in turn with its argument, and fails every fifth. */
function answerOne(instance, turn) {
  const { id, args } = instance.requests.at(turn % 2 ? -1 : 0);
  if (id % 5 === 0) instance.fail(id, new Error("seven"));
  else instance.answer(id, args[0]);
}

/**
 * Gives all that can be seen of a run. With `images`, it saves and loads at every wait, into the next
 * tier each time, and checks that what was loaded saves to the same bytes.
 */
export function observe(text, options, { images, firstTier = 0, inputs, answer = answerOne }) {
  const lines = [];
  const runtimes = tiers.map(([, runtimeFor]) =>
    runtimeFor({ seed: 1, ...options, print: (line) => lines.push(line) }),
  );
  const seen = { lines, usage: [], requests: [], images: [] };
  try {
    const script = runtimes[firstTier].compile(text, { inputs: Object.keys(inputs ?? {}) });
    let instance = script.start(inputs);
    for (let turn = 0; turn < 40; turn++) {
      seen.usage.push(instance.usage);
      const image = saveImage(instance);
      seen.images.push(Buffer.from(image).toString("latin1"));
      if (images) {
        instance = loadImage(runtimes[(firstTier + turn + 1) % runtimes.length], image);
        if (!same(saveImage(instance), image)) throw new Error(`image ${turn} changed on loading`);
      }
      if (instance.status !== "waiting") break;
      seen.requests.push(instance.requests.map(({ id, name }) => `${name} ${id}`).join());
      answer(instance, turn);
    }
    seen.result = instance.result;
  } catch (error) {
    if (error.code === "BadImage" || error.code === "BadBlueprint") throw error;
    seen.error = describe(error);
  }
  return seen;
}
