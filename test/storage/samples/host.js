/**
 * What the committed samples were made with. Add to it, but change nothing: the samples stand for
 * bytes that users have stored, and are never made again.
 */

export class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

class Door {}

export function sampleHost({ defineEffect, defineFunction, defineModule, defineType, t }) {
  return {
    seed: 7,
    use: [
      defineType("Money", Money)
        .init([t.int], (cents) => new Money(cents))
        .fields({ cents: t.int })
        .codec(
          t.record({ cents: t.int }),
          ({ cents }) => ({ cents }),
          ({ cents }) => new Money(cents),
        ),
      defineType("Door", Door)
        .init([], () => new Door())
        .method("knock", [], t.int, () => 1)
        .resource(() => {}),
      defineEffect("ask", [t.number], t.number),
      defineModule("desk", [
        defineEffect("review", [t.fn([t.number], t.number), t.cell, t.date], t.number),
        defineFunction("half", [t.number], t.number, (n) => n / 2),
      ]),
    ],
  };
}

export const sampleInputs = () => ({
  data: {
    list: [1, "two", undefined],
    map: new Map([["k", 1]]),
    set: new Set([2]),
    bytes: Uint8Array.of(3),
    when: new Date(86_400_000),
  },
});

/** Answers each request until none is left. It fails the request for 13. */
export function finish(instance) {
  for (let turn = 0; turn < 50 && instance.requests.length > 0; turn++) {
    const [{ id, name, args }] = instance.requests;
    if (name === "review") instance.answer(id, args[0](args[1].take(Money).cents) + +args[2]);
    else if (args[0] === 13) instance.fail(id, new RangeError("unlucky"));
    else instance.answer(id, 2 * args[0]);
  }
  return instance.result;
}
