import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A folder imports only from the rows above its own. */
const ROWS = [
  ["source"],
  ["values"],
  ["protocol"],
  ["prototypes"],
  ["syntax"],
  ["bytecode"],
  ["compiler"],
  ["linker"],
  ["interpreter", "codegen"],
  ["runtime"],
  ["index.ts"],
  ["storage", "sourcemap", "testing", "tooling"],
  ["world", "lsp"],
  ["cli"],
];

const root = new URL("../", import.meta.url);
const roomOf = (path) =>
  path
    .replace(/^src\//, "")
    .split("/")[0]
    .replace(/\.js$/, ".ts");
const rowOf = (room) => ROWS.findIndex((row) => row.includes(room));

const imports = ["src", "prototypes"]
  .flatMap((folder) =>
    readdirSync(new URL(folder, root), { recursive: true }).map(
      (file) => `${folder}/${file.replaceAll("\\", "/")}`,
    ),
  )
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [
      ...readFileSync(new URL(file, root), "utf8").matchAll(
        /^(?:import|export|\})[^"\n]*from "([^"]+)";|\bimport\("([^"]+)"\)/gm,
      ),
    ].map(([, declared, dynamic]) => ({ file, specifier: declared ?? dynamic })),
  );
const external = imports.filter(({ specifier }) => !specifier.startsWith("."));

test("folders import only downwards", () => {
  const upwards = imports.filter(({ file, specifier }) => {
    if (!specifier.startsWith(".")) return false;
    const [from, to] = [roomOf(file), roomOf(posix.join(posix.dirname(file), specifier))];
    return from !== to && !(rowOf(to) >= 0 && rowOf(to) < rowOf(from));
  });
  expect(imports.length).toBeGreaterThan(500);
  expect(upwards).toEqual([]);
});

test("only the command imports Node's modules", () => {
  const users = external.filter(({ specifier }) => specifier.startsWith("node:"));
  expect([...new Set(users.map(({ file }) => roomOf(file)))]).toEqual(["cli"]);
});

test("the core depends on lru-cache alone", () => {
  const core = external.filter(({ file }) => rowOf(roomOf(file)) <= rowOf("index.ts"));
  expect(core.map(({ specifier }) => specifier)).toEqual(["lru-cache"]);
});
