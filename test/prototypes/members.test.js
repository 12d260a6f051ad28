import { expect, test } from "vitest";
import { Runtime } from "../../src/index.js";
import { tiers } from "../support/tiers.js";

const big = {
  text: "a".repeat(2_000_000),
  items: Array.from({ length: 100_000 }, (_, i) => i),
  set: new Set(Array.from({ length: 20_000 }, (_, i) => i)),
  record: Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [`k${i}`, i])),
  bytes: new Uint8Array(2_000_000),
  huge: 1n << 1_000_000n,
};

/** Each of these does work in proportion to something large. */
const COSTLY = `
  text.includes("b"); text.lastIndexOf("b"); text.startsWith(text); text.split("b"); text.split("")
  text.toUpperCase(); text.trim(); text.replaceAll("a", "b"); text.slice(1); text.concat(text)
  "a".repeat(1e7); "a".padStart(1e7); Number(text); BigInt(text); debug(text); hash(text); [...text]
  items.indexOf(-1); items.lastIndexOf(-1); items.slice(); items.concat([]); items.flat()
  items.map(Math.abs); items.some(Number.isNaN); items.reduce(Math.max); items.groupBy(Math.sign)
  items.toSorted(); items.toReversed(); items.toSpliced(0, 1); items.with(0, 1); items.join()
  items.sum(); items.max(); items.keys(); items.entries(); items.elementType; items == items.values()
  Array.filled(1e7, 0); Array.from(0..1e7); (0..1e7).sum(); Set(items); clone(items); String(items)
  set.values(); set.union(set); set.isSubsetOf(set); set.forEach(Math.abs); set.sum()
  Record.keys(record); Record.entries(record); Map(record); ({ ...record })
  Bytes(1e7); bytes.slice(); 1 in bytes; debug(bytes)
  huge * huge; huge / 3n; huge.toString(); 3n ** 600_000n
  JSON.stringify(items); JSON.stringify(text); JSON.parse(text)`
  .trim()
  .split(/\s*[;\n]\s*/);

test.each(COSTLY)("%s pays for its work", (text) => {
  const limits = { fuel: 1000, allocation: Number.POSITIVE_INFINITY };
  for (const [, runtimeFor] of tiers) {
    expect(() => runtimeFor({ limits }).eval(`${text}; null`, big)).toThrowAt({
      code: "OutOfFuel",
    });
  }
});

/** Each of these makes something large. */
const BULKY = `
  text.split(""); text.toUpperCase(); text.replaceAll("a", "b"); text.slice(1); text.concat(text)
  "a".repeat(1e7); "a".padEnd(1e7); debug(text); [...text]; JSON.stringify(text)
  items.slice(); items.concat([]); items.flat(); items.map(Math.abs); items.filter(Number.isFinite)
  items.toSorted(); items.with(0, 1); items.join(); items.keys(); items.groupBy(Math.sign)
  Array.filled(1e9, 0); Array.from({ length: 1e9 }); Array.from(0..1e9); Set(items); clone(items)
  set.values(); set.union(set); Record.keys(record); Map(record); ({ ...record })
  Bytes(1e10); bytes.slice(); huge + 1; huge.toString(); 1n << 1_000_000n`
  .trim()
  .split(/\s*[;\n]\s*/);

test.each(BULKY)("%s pays for what it makes", (text) => {
  const limits = { fuel: Number.POSITIVE_INFINITY, allocation: 50_000 };
  for (const [, runtimeFor] of tiers) {
    expect(() => runtimeFor({ limits }).eval(`${text}; null`, big)).toThrowAt({
      code: "OutOfMemory",
    });
  }
});

test("every member of a built-in type has a line of help", () => {
  const types = "Number BigInt String Bool Array Tuple Map Set Range Bytes Date Lazy Error Type";
  const runtime = new Runtime();
  const members = types.split(" ").flatMap((name) => [...runtime.type(name).components.values()]);
  expect(members.length).toBeGreaterThan(150);
  expect(members.filter(({ doc }) => !doc)).toEqual([]);
});
