import { describe, expect, test } from "vitest";
import { defineFunction, t } from "../../src/index.js";
import { turn } from "../protocol/rounds.js";
import { tiers } from "../support/tiers.js";

const down = new Error("down");
const use = [
  defineFunction("load", [], t.task(t.int), async () => 4),
  defineFunction("twice", [t.int], t.task(t.int), async (n) => 2 * n),
  defineFunction("tick", [], t.task(t.void), async () => {}),
  defineFunction("never", [], t.task(t.void), () => new Promise(() => {})),
  defineFunction("broken", [], t.task(t.void), () => Promise.reject(down)),
];

describe.each(tiers)("waiting, %s", (_, newRuntime) => {
  const runtime = newRuntime({ use });
  const printing = () => {
    const lines = [];
    return [newRuntime({ use, print: (line) => lines.push(line) }), lines];
  };

  test("runAsync and callAsync wait for the host's Promises", async () => {
    const script = runtime.compile("let a = await twice(1); let b = await twice(a); [a, b]");
    const instance = runtime.compile("export async fn next() { (await load()) + 1 }").start();
    for (let round = 0; round < 10; round++) {
      expect(await script.runAsync()).toEqual([2, 4]);
      expect([await instance.callAsync("next"), await instance.call("next")]).toEqual([5, 5]);
    }
    expect(
      await runtime.evalAsync("await p + await f()", { p: Promise.resolve(1), f: async () => 2 }),
    ).toBe(3);
    expect(await runtime.compile("twice(2)", { returns: t.int }).runAsync()).toBe(4);
  });

  test("they reject, and never throw", async () => {
    await expect(runtime.evalAsync("1 +")).rejects.toThrowAt({ code: "Syntax" });
    await expect(runtime.compile("a", { inputs: ["a"] }).runAsync()).rejects.toThrowAt({
      code: "TypeMismatch",
    });
    await expect(runtime.compile("1").start().callAsync("f")).rejects.toThrowAt({
      code: "UnknownName",
    });
  });

  test("a rejection is a Host error at the call, which can be caught", async () => {
    const error = await runtime.evalAsync("let p = broken(); await p").catch((thrown) => thrown);
    expect(error).toThrowAt({ code: "Host", text: "broken()" });
    expect(error.cause).toBe(down);
    expect(await runtime.evalAsync("try { await broken() } catch e { e.message }")).toBe("down");
  });

  test("a run ends when all its tasks have, and one that nobody awaited fails it", async () => {
    const [own, lines] = printing();
    expect(await own.evalAsync('async fn late() { await tick(); print("late") }; late(); 1')).toBe(
      1,
    );
    expect(lines).toEqual(["late"]);
    await expect(own.evalAsync("broken(); 1")).rejects.toThrowAt({ code: "Host" });
  });

  test("run finishes what needs no waiting", () => {
    expect(runtime.eval("async fn f(n) { await n }; await Task.all([f(1), f(2)])")).toEqual([1, 2]);
  });

  test.each([
    ["Suspended", 'await load(); print("late")'],
    ["Suspended", 'async fn f() { await load(); print("late") }; f(); 1'],
    ["Thrown", 'async fn f() { await load(); print("late") }; f(); throw 1'],
    ["Thrown", 'async fn f() { await 0; print("late") }; f(); load(); throw 1'],
  ])("after a run has failed with %s, none of it goes on: %s", async (code, text) => {
    const [own, lines] = printing();
    for (let round = 0; round < 3; round++) expect(() => own.eval(text)).toThrowAt({ code });
    if (code === "Thrown") {
      await expect(own.evalAsync(text)).rejects.toThrowAt({ code });
      expect(() => own.compile(text).start()).toThrowAt({ code });
    }
    await turn();
    expect(lines).toEqual([]);
  });

  test("overlapping runs share nothing", async () => {
    const gates = [];
    const gate = () => new Promise((open) => gates.push(open));
    const script = runtime.compile("let xs = [id]; xs.push(await gate()); xs.push(id); xs", {
      inputs: ["id", "gate"],
    });
    const runs = [0, 1, 2].map((id) => script.runAsync({ id, gate }));
    for (const i of [2, 0, 1]) gates[i](10 * i);
    expect(await Promise.all(runs)).toEqual([
      [0, 0, 0],
      [1, 10, 1],
      [2, 20, 2],
    ]);
  });

  test("one run's limit does not end another", async () => {
    const script = runtime.compile("for i in 0..n { await tick() }; n", { inputs: ["n"] });
    const runs = [1e9, 20].map((n) => script.runAsync({ n }, { limits: { fuel: 5000 } }));
    const [endless, short] = await Promise.allSettled(runs);
    expect([endless.reason.code, short.value]).toEqual(["OutOfFuel", 20]);
  });

  test("a kept async function has one budget across its waits", async () => {
    const f = runtime.eval(
      "async n => { for i in 0..n { await tick() }; n }",
      {},
      { limits: { fuel: 5000 } },
    );
    await expect(f(5000)).rejects.toThrowAt({ code: "OutOfFuel" });
    expect(await f(5)).toBe(5);
  });

  test("timeout and signal end a run that spins or waits", async () => {
    const limits = { timeout: 20, fuel: Number.POSITIVE_INFINITY };
    for (const text of ["await tick(); loop {}", "await never()"])
      await expect(runtime.compile(text).runAsync({}, { limits })).rejects.toThrowAt({
        code: "Interrupted",
      });
    for (const text of ["loop { await tick() }", "await never()"]) {
      const options = {
        signal: AbortSignal.timeout(5),
        limits: { fuel: Number.POSITIVE_INFINITY },
      };
      await expect(runtime.compile(text).runAsync({}, options)).rejects.toThrowAt({
        code: "Interrupted",
      });
    }
  });

  test("a signal that is already aborted lets nothing run", async () => {
    const [own, lines] = printing();
    const run = own.compile("print(1)").runAsync({}, { signal: AbortSignal.abort("why") });
    await expect(run).rejects.toMatchObject({ code: "Interrupted", cause: "why" });
    expect(lines).toEqual([]);
  });

  test("a started instance goes on when its Promises settle", async () => {
    const [good, bad] = ["await load()", "await broken()"].map((text) =>
      runtime.compile(text).start(),
    );
    expect([good.status, bad.status]).toEqual(["waiting", "waiting"]);
    await turn();
    expect([good.status, good.result, bad.status, bad.error.cause]).toEqual([
      "done",
      4,
      "failed",
      down,
    ]);
  });

  test("overlapping calls on one instance each get their own outcome", async () => {
    const instance = runtime
      .compile("export async fn f(n) { await tick(); if n == 0 { loop {} }; await twice(n) }")
      .start({}, { limits: { fuel: 5000 } });
    const outcomes = await Promise.allSettled(
      [1, 0, "x", 2].map((n) => instance.callAsync("f", n)),
    );
    expect(outcomes.map(({ value, reason }) => value ?? reason.code)).toEqual([
      2,
      "OutOfFuel",
      "TypeMismatch",
      4,
    ]);
  });
});
