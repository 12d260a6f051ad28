// Lets a script read the files in one folder, and reports the one that it forgets to close.
// Usage: node examples/files/main.js
import { open, readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { defineFunction, defineType, Runtime, t } from "protocell";

const here = fileURLToPath(new URL(".", import.meta.url));
const folder = join(here, "data");

class File {
  constructor(handle) {
    this.handle = handle;
  }
}

const file = defineType("File", File)
  .method("text", [], t.task(t.string), ({ handle }) => handle.readFile("utf8"))
  .resource(({ handle }) => handle.close());

const openFile = defineFunction("open", [t.string], t.task(File), async (name) => {
  // A script names a file, and never a path, so it cannot leave the folder.
  if (!(await readdir(folder)).includes(name)) throw new Error(`there is no file called ${name}`);
  return new File(await open(join(folder, name)));
});

const runtime = new Runtime({
  use: [file, openFile],
  limits: { timeout: 10_000 },
  onLeak: ({ type, origin }) =>
    console.log(`${origin}: the ${type.name} from ${origin.text} was never closed`),
});

const script = runtime.compile(await readFile(join(here, "stock.cell"), "utf8"), {
  name: "stock.cell",
  returns: t.map(t.string, t.int),
});
for (const [fruit, count] of await script.runAsync()) console.log(`${fruit}: ${count}`);
