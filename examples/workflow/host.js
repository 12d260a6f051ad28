import { defineEffect, Runtime, t } from "protocell";

/** What workflows may do. Every process that starts or resumes one makes the same Runtime. */
export const runtime = new Runtime({
  use: [
    defineEffect("reserve", [t.array(t.string)], t.string),
    defineEffect("release", [t.string], t.null),
    defineEffect("approve", [t.string, t.int], t.bool),
    defineEffect("charge", [t.string, t.int], t.string),
    defineEffect("refund", [t.string], t.null),
    defineEffect("ship", [t.string], t.null),
  ],
});

export const inputs = {
  order: t.record({ id: t.string, items: t.array(t.record({ sku: t.string, cents: t.int })) }),
};

export const QUEUE = "workflows";

export const connectionTo = (port) => ({ host: "127.0.0.1", port, maxRetriesPerRequest: null });
