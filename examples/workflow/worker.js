// node worker.js PORT
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { ScriptError } from "protocell";
import { connectionTo, QUEUE } from "./host.js";
import { perform } from "./services.js";
import { load, queueStep, store } from "./store.js";

const connection = connectionTo(Number(process.argv[2]));
const redis = new Redis(connection);
const queue = new Queue(QUEUE, { connection: redis });

/** Takes a workflow one effect further. The process may die at any line, and the job then runs again. */
async function step({ data: { id, version } }) {
  const { instance, version: stored } = await load(redis, id);
  // Otherwise an earlier try stored its image, and may have died before it queued the next step.
  if (stored === version) {
    const [request] = instance.requests;
    // Whoever loads this image sees the same request id, so a second try has the same key.
    const reply = await perform(redis, `${id}/${request.id}`, request);
    try {
      if ("error" in reply) instance.fail(request.id, new Error(reply.error));
      else instance.answer(request.id, reply.value);
    } catch (error) {
      // The script's own failure is its outcome. Any other is for BullMQ to try again.
      if (!(error instanceof ScriptError) || instance.status !== "failed") throw error;
      return finish(id, { error: error.render() });
    }
    if (!(await store(redis, id, version, instance))) return step({ data: { id, version } });
  }
  if (instance.requests.length === 0) return finish(id, instance.result);
  await queueStep(queue, id, Math.max(stored, version + 1));
}

async function finish(id, result) {
  await redis.hsetnx("results", id, JSON.stringify(result));
}

// The lock is short, so that the jobs of a dead worker are soon taken up by another.
const timing = { lockDuration: 2000, stalledInterval: 500, maxStalledCount: 10 };
const worker = new Worker(QUEUE, step, { connection: redis, concurrency: 10, ...timing });
worker.on("failed", (job, error) => console.error(`job ${job?.id} failed: ${error.message}`));
worker.on("active", () => process.send?.("active"));
process.on("disconnect", () => process.exit());
