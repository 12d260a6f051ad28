import { describe, expect, test } from "vitest";
import { defineEffect, defineFunction, t } from "../../src/index.js";
import { failureOf, tiers } from "../support/tiers.js";

const use = [
  defineEffect("ask", [t.string], t.int),
  defineFunction("apply", [t.fn([], t.any)], t.any, (f) => f()),
];

describe.each(tiers)("an Instance, %s", (_, newRuntime) => {
  const start = (text, options) => newRuntime({ use }).compile(text).start({}, options);

  test("has a status, a result, and exports that keep their state", () => {
    const instance = start("export let n = 0; export fn add(by) { n += by; n }; let hidden; 5");
    expect(instance).toMatchObject({ status: "done", result: 5 });
    for (let i = 1; i <= 100; i++) expect(instance.call("add", 1, "extra")).toBe(i);
    expect([instance.get("n"), instance.get("add")(1)]).toEqual([100, 101]);
    expect(() => instance.get("hidden")).toThrowAt({ code: "UnknownName" });
    expect(failureOf(() => instance.call("ad")).help).toContain('"add"');
    expect(() => instance.call("n")).toThrowAt({ code: "UndefinedOperator" });
    expect(() => instance.call("add")).toThrowAt({ code: "ArityMismatch" });
  });

  test("usage is that of the last entry, each of which has a fresh budget", () => {
    const instance = start("export let n = 0; export fn make(k) { Array.filled(k, 0).length }", {
      limits: { fuel: 5000 },
    });
    instance.call("make", 1000);
    const large = instance.usage;
    for (let i = 0; i < 50; i++) instance.call("make", 1000);
    instance.get("n");
    expect(instance.usage).toEqual(large);
    instance.call("make", 1);
    expect(instance.usage.allocation).toBeLessThan(large.allocation - 7000);
  });

  test("a nested entry draws on the running one", () => {
    const instance = start(
      "export fn f() { for i in 0..100 { apply(() => { for j in 0..100 {} }) } }",
      { limits: { fuel: 8000 } },
    );
    expect(() => instance.call("f")).toThrowAt({ code: "OutOfFuel" });
  });

  test("can be called again after a failed call", () => {
    const instance = start("export fn f(n) { if n == 0 { loop {} }; 1 + n }", {
      limits: { fuel: 1000 },
    });
    for (let round = 0; round < 5; round++) {
      expect(() => instance.call("f", "x")).toThrowAt({ code: "TypeMismatch", text: "n" });
      expect(() => instance.call("f", 0)).toThrowAt({ code: "OutOfFuel" });
      expect([instance.call("f", 1), instance.status]).toEqual([2, "done"]);
    }
  });

  test("start throws if the top level fails", () => {
    expect(() => start('1 + "x"')).toThrowAt({ code: "TypeMismatch" });
    expect(() => start('await 0; 1 + "x"')).toThrowAt({ code: "TypeMismatch" });
  });

  test("nothing runs after dispose, which is safe to repeat", () => {
    const instance = start('export fn f() { 1 }; await ask("a")');
    const f = instance.get("f");
    instance.dispose();
    instance.dispose();
    expect(instance).toMatchObject({ status: "failed", error: { code: "Interrupted" } });
    expect(instance.requests).toEqual([]);
    for (const use of [() => instance.call("f"), () => instance.answer(1, 1), f])
      expect(use).toThrowAt({ code: "Closed" });
  });

  describe("effects", () => {
    test("are listed, and answered in any order", () => {
      const instance = start(
        'let both = await Task.all([ask("a"), ask("b")]); [...both, await ask("c")]',
      );
      expect(instance).toMatchObject({ status: "waiting", result: undefined });
      const [a, b] = instance.requests;
      expect([a, b]).toMatchObject([
        { name: "ask", args: ["a"] },
        { name: "ask", args: ["b"] },
      ]);
      instance.answer(b.id, 2);
      expect(instance.requests).toEqual([a]);
      instance.answer(a.id, 1);
      instance.answer(instance.requests[0].id, 3);
      expect(instance).toMatchObject({ status: "done", result: [1, 2, 3], requests: [] });
    });

    test("a long exchange has a fresh budget for each answer", () => {
      const instance = start('let sum = 0; for i in 0..500 { sum += await ask("n") }; sum', {
        limits: { fuel: 200 },
      });
      while (instance.status === "waiting") instance.answer(instance.requests[0].id, 2);
      expect(instance.result).toBe(1000);
    });

    test("a wrong id or value is refused, and the request stays open", () => {
      const instance = start('await ask("a")');
      const [{ id }] = instance.requests;
      expect(() => instance.answer(id + 1, 1)).toThrow(/no open request/);
      expect(() => instance.answer(id, "1")).toThrowAt({ code: "TypeMismatch", text: 'ask("a")' });
      expect(() => instance.answer(id)).toThrowAt({ code: "TypeMismatch" });
      expect(instance).toMatchObject({ status: "waiting", requests: [{ id }] });
      instance.answer(id, 1);
      expect(() => instance.answer(id, 2)).toThrow(/no open request/);
      expect(instance).toMatchObject({ status: "done", result: 1 });
    });

    test("fail can be caught, and otherwise fails the instance", () => {
      const instance = start(
        'export let said = try { await ask("a") } catch e { e.message }; await ask("b")',
      );
      instance.fail(1, new Error("no one home"));
      expect(instance.get("said")).toBe("no one home");
      const cause = new Error("gone");
      const error = failureOf(() => instance.fail(2, cause));
      expect(error).toThrowAt({ code: "Host", text: 'ask("b")' });
      expect([error.cause, instance.status]).toEqual([cause, "failed"]);
    });

    test("arguments are checked, and copied when the call is made", () => {
      expect(() => start("ask(1)")).toThrowAt({ code: "TypeMismatch", text: "1" });
      const send = defineEffect("send", [t.any], t.void);
      const instance = newRuntime({ use: [send] })
        .compile("let xs = [1]; send(xs); xs.push(2)")
        .start();
      expect(instance).toMatchObject({ status: "waiting", requests: [{ args: [[1]] }] });
    });

    test("exports can be called while the top level waits, and a failed call does not fail it", () => {
      const instance = start('export fn f(n) { if n == 0 { loop {} }; 1 + n }; await ask("a")', {
        limits: { fuel: 1000 },
      });
      expect(() => instance.call("f", "x")).toThrowAt({ code: "TypeMismatch" });
      expect(() => instance.call("f", 0)).toThrowAt({ code: "OutOfFuel" });
      expect([instance.call("f", 1), instance.status]).toEqual([2, "waiting"]);
      instance.answer(1, 4);
      expect(instance.result).toBe(4);
    });

    test("callAsync waits for an answer, and rejects on dispose", async () => {
      const instance = start('export async fn f() { 1 + await ask("a") }');
      const [first, second] = [instance.callAsync("f"), instance.callAsync("f")];
      instance.answer(1, 4);
      expect(await first).toBe(5);
      instance.dispose();
      await expect(second).rejects.toThrowAt({ code: "Interrupted" });
    });

    test("a call that fails after its answer leaves a finished top level done", async () => {
      const instance = start('export async fn f() { "x" + await ask("a") }; 7');
      const pending = instance.callAsync("f");
      instance.answer(1, 4);
      await expect(pending).rejects.toThrowAt({ code: "TypeMismatch" });
      expect(instance).toMatchObject({ status: "done", result: 7 });
    });

    test("awaiting one outside start is Suspended", async () => {
      const script = newRuntime({ use }).compile('1 + await ask("a")');
      const at = { code: "Suspended", text: 'await ask("a")' };
      expect(() => script.run()).toThrowAt(at);
      await expect(script.runAsync()).rejects.toThrowAt(at);
    });
  });
});
