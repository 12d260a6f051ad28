import { expect, test } from "vitest";
import {
  defineConstant,
  defineEffect,
  defineFunction,
  defineModule,
  defineType,
  Runtime,
  t,
} from "../../src/index.js";
import { describe } from "../../src/tooling/index.js";

test("docs/library.md is current; vitest -u writes it again", async () => {
  await expect(describe(new Runtime())).toMatchFileSnapshot("../../docs/library.md");
});

const never = () => {
  throw new Error("describe must run none of the host's code");
};
class Money {}
class Tip extends Money {}
class File {}
const runtime = new Runtime({
  use: [
    defineType("Money", Money, { doc: "An amount." })
      .family("Numeric")
      .init([t.union(t.number, t.string)], never, { names: ["amount"] })
      .static("zero", [], Money, never)
      .property("cents", t.int, never, never, { doc: "A | B,\nor C." })
      .method("round", [t.optional(t.literal("up", "down"))], Money, never, { names: ["way"] })
      .op("add", Money, Money, never, { doc: "The sum." })
      .reflected("mul", t.number, Money, never)
      .op("iterate", t.int, never)
      .op("display", never),
    defineType("Tip", Tip),
    defineFunction("log", [t.fn([t.string], t.bool), t.rest(t.array(Money))], t.void, never),
    defineEffect("ask", [t.string], t.record({ ok: t.bool }), { names: ["question"] }),
    defineConstant("rate", 2, { doc: "Per cent." }),
    defineConstant("live", Object.defineProperty({ a: 1 }, "b", { get: never, enumerable: true })),
    defineModule("files", [defineType("File", File).resource(never)]),
  ],
});

test.each([
  "## Money\n\nAn amount.\n\nIn the family `Numeric`.",
  "| `Money(amount: Number \\| String) -> Money` |",
  "| `Money.zero() -> Money` |",
  "| `cents: Int` | A \\| B, or C. Can be assigned. |",
  '| `round(way?: "up" \\| "down") -> Money` |',
  "| `Money + Money -> Money` | The sum. |",
  "| `Number * Money -> Money` |",
  "| `for Int in Money` |",
  "It has `display`.",
  "## Tip\n\nA subtype of `Money`.",
  "| `log(fn(String) -> Bool, ...Array<Money>) -> Null` |",
  "| `ask(question: String) -> Task<{ ok: Bool }>` |",
  "| `rate: Number` | Per cent. |",
  "| `live: { a: Number, b: Any }` |",
  '## Module `files`\n\n`import { File } from "files"`\n\n### File\n\nA resource:',
])("a host's page has %j", (part) => {
  expect(describe(runtime)).toContain(part);
});

test("the library is described on request", () => {
  expect(describe(runtime)).not.toContain("## Array");
  expect(describe(runtime, { library: true })).toContain("## Array");
});
