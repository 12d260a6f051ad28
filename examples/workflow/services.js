import { setTimeout as sleep } from "node:timers/promises";

/**
 * The world outside: a warehouse, a bank and a manager, kept in Redis so that they outlive a worker.
 * Like a real payment API, they take an idempotency key. A call with a key that they have seen gets
 * the first call's reply, and does nothing more.
 */

const SERVICES = {
  reserve: (key) => ({ value: `hold-${key}`, account: "holds", amount: 1 }),
  release: () => ({ value: null, account: "holds", amount: -1 }),
  approve: (_key, _order, cents) => ({ value: cents < 30_000 }),
  charge: (_key, _order, cents) => ({ value: `payment-${cents}`, account: "cents", amount: cents }),
  refund: (_key, payment) => ({ value: null, account: "cents", amount: -payment.split("-")[1] }),
  ship: (_key, sku) =>
    sku === "anvil" ? { error: "too heavy" } : { value: null, account: "parcels", amount: 1 },
};

const ONCE = `
  if redis.call("HSETNX", "replies", ARGV[1], ARGV[2]) == 1 then
    redis.call("HINCRBY", "accounts", ARGV[3], ARGV[4])
  else
    redis.call("INCR", "repeats")
  end
  return redis.call("HGET", "replies", ARGV[1])`;

/** Gives `{ value }`, or `{ error }` if the service refuses. */
export async function perform(redis, key, { name, args }) {
  const { account = "none", amount = 0, ...reply } = SERVICES[name](key, ...args);
  const first = await redis.eval(ONCE, 0, key, JSON.stringify(reply), account, amount);
  // The reply takes a while to arrive. A worker that dies now has acted, and recorded nothing.
  await sleep(20);
  return JSON.parse(first);
}
