// Runs 200 workflows on two workers, kills one part way, and checks that nothing is lost or done twice.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { connectionTo, inputs, QUEUE, runtime } from "./host.js";
import { startRedis } from "./redis-server.js";
import { queueStep, store } from "./store.js";

const WORKFLOWS = 200;
const PATIENCE = 120_000;

const orders = Array.from({ length: WORKFLOWS }, (_, n) => ({
  id: `order${n}`,
  items: Array.from({ length: 1 + (n % 3) }, (_, i) => ({
    sku: n % 7 === 0 && i === 0 ? "anvil" : `sku${n}-${i}`,
    cents: 1000 + ((n * 7919 + i * 104_729) % 14_000),
  })),
}));

/** What order.cell must come to, worked out without it. */
function expected({ items }) {
  const cents = items.reduce((sum, item) => sum + item.cents, 0);
  const parcels = items.filter(({ sku }) => sku !== "anvil").length;
  if (cents >= 30_000) return { status: "rejected", cents: 0, parcels: 0 };
  if (parcels < items.length) return { status: "refunded: too heavy", cents: 0, parcels };
  return { status: "shipped", cents, parcels };
}

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
const port = await startRedis();
const redis = new Redis(connectionTo(port));
const queue = new Queue(QUEUE, { connection: redis });

const text = readFileSync(new URL("order.cell", import.meta.url), "utf8");
const script = runtime.compile(text, { name: "order.cell", inputs });
for (const order of orders) {
  await store(redis, order.id, 0, script.start({ order }));
  await queueStep(queue, order.id, 1);
}
console.log(`Redis is on port ${port}, with ${WORKFLOWS} workflows waiting`);

const workers = [1, 2].map(() => fork(new URL("worker.js", import.meta.url), [String(port)]));
process.on("exit", () => {
  for (const worker of workers) worker.kill();
});
const deadline = Date.now() + PATIENCE;

async function until(what, isDone) {
  while (!(await isDone())) {
    assert(Date.now() < deadline, `gave up waiting until ${what}`);
    await sleep(10);
  }
}

// A worker that is this far is in the middle of several jobs.
let taken = 0;
workers[0].on("message", () => taken++);
await until("the first worker is busy", () => taken >= 350);
workers[0].kill("SIGKILL");
await once(workers[0], "exit");
const unfinished = WORKFLOWS - (await redis.hlen("results"));
console.log(`Killed a worker with SIGKILL, with ${unfinished} workflows unfinished`);
await until("all have ended", async () => (await redis.hlen("results")) === WORKFLOWS);

const results = await redis.hgetall("results");
const totals = { holds: 0, cents: 0, parcels: 0 };
for (const order of orders) {
  const { parcels, ...result } = expected(order);
  assert.deepEqual(JSON.parse(results[order.id]), result, `the result of ${order.id}`);
  totals.cents += result.cents;
  totals.parcels += parcels;
}
for (const [account, total] of Object.entries(totals))
  assert.equal(Number(await redis.hget("accounts", account)), total, `the total of ${account}`);

console.log(`All ${WORKFLOWS} ended with the right result`);
console.log(
  `${Number(await redis.get("repeats"))} effects were asked for again; none was done twice`,
);
process.exit();
