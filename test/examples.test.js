import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));

function linesOf(example, ...args) {
  const main = join("examples", example, "main.js");
  const output = execFileSync(process.execPath, [main, ...args], { cwd: root, encoding: "utf8" });
  return output.trimEnd().split("\n");
}

test("the pricing example prints exact prices, and one rendered error", () => {
  const lines = linesOf("pricing");
  // The second is 161.865 before rounding, which a double cannot hold.
  expect(lines.slice(0, 3)).toEqual(["A-1001      5.20", "A-1002    161.87", "A-1003     29.99"]);
  expect(lines.filter((line) => line.startsWith("error["))).toEqual([
    "error[TypeMismatch]: cannot add String to Decimal with +=",
  ]);
  expect(lines).toContainEqual(
    expect.stringContaining("^^^^^^ String, expected Decimal or Number"),
  );
});

test("the pricing example says what is wrong with an order, and goes on", () => {
  const folder = mkdtempSync(join(tmpdir(), "protocell-orders-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const line = { price: "200", quantity: 1 };
  const orders = [
    { id: "a", lines: [{ ...line, quantity: 1.5 }] },
    { id: "b", lines: [line], coupon: "FREE" },
    { id: "c", lines: [line] },
  ];
  writeFileSync(join(folder, "orders.json"), JSON.stringify(orders));
  expect(linesOf("pricing", join(folder, "orders.json"))).toEqual(
    expect.arrayContaining([
      "error[TypeMismatch]: expected Int at order.lines[0].quantity, found 1.5",
      "error[Thrown]: there is no coupon called FREE",
      "c    200.00",
    ]),
  );
});

test("the files example reads its files, and reports the one that was left open", () => {
  expect(linesOf("files")).toEqual([
    "Stock in both warehouses",
    'stock.cell:9:19: the File from open("title.txt") was never closed',
    "apples: 17",
    "pears: 3",
    "plums: 8",
  ]);
});
