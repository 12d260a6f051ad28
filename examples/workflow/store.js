import { loadImage, saveImage } from "protocell/storage";
import { runtime } from "./host.js";

/** Each workflow is one Redis hash: its latest image, and a version that counts up with each. */

// Of two workers that loaded one version, only the first may store the next.
const SWAP = `
  if (redis.call("HGET", KEYS[1], "version") or "0") ~= ARGV[1] then return 0 end
  redis.call("HSET", KEYS[1], "version", ARGV[1] + 1, "image", ARGV[2])
  return 1`;

export async function load(redis, id) {
  const [version, image] = await redis.hmgetBuffer(`workflow:${id}`, "version", "image");
  return { version: Number(version.toString()), instance: loadImage(runtime, image) };
}

/** Stores the successor of `version`, and says whether it was in time. */
export async function store(redis, id, version, instance) {
  const image = Buffer.from(saveImage(instance));
  return (await redis.eval(SWAP, 1, `workflow:${id}`, version, image)) === 1;
}

/** Queues the step from this version. BullMQ ignores a job whose id it has, so asking twice is safe. */
export function queueStep(queue, id, version) {
  const retries = { attempts: 5, backoff: { type: "exponential", delay: 200 } };
  return queue.add("step", { id, version }, { jobId: `${id}-${version}`, ...retries });
}
