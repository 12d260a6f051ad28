import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { keyOf, nameOf, uriOf } from "../../src/lsp/uris.js";

test.each([
  ["file:///rules/a%20b/%C3%B6%231%3F%25.cell", "/rules/a b/ö#1?%.cell"],
  ["file:///C:/rules/a.cell", "C:/rules/a.cell"],
  ["file://server/share/a.cell", "//server/share/a.cell"],
  ["untitled:Untitled-1", "untitled:Untitled-1"],
])("%s names %s", (uri, name) => {
  expect([nameOf(uri), uriOf(name)]).toEqual([name, uri]);
});

test.each([
  ["file:///c%3A/rules/a.cell", "C:\\rules\\lib\\..\\a.cell"],
  ["file://server/share/a.cell", "\\\\server\\share\\a.cell"],
  [pathToFileURL("a.cell").href, "./a.cell"],
])("%s is the same file as %s", (uri, name) => {
  expect(keyOf(uri)).toBe(keyOf(name));
});

test("a URI that cannot be decoded is its own name", () => {
  expect(nameOf("file:///100%.cell")).toBe("file:///100%.cell");
});
