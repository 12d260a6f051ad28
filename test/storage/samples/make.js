// Makes the samples that are not there yet: npx esbuild test/storage/samples/make.js --bundle --platform=node --format=esm | node --input-type=module
// One that has been committed is never made again, since it stands for bytes that users have stored.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import * as protocell from "../../../src/index.js";
import { exportsOf, linkTo } from "../../../src/runtime/linking.js";
import { saveImage, toBlueprint } from "../../../src/storage/index.js";
import { finish, sampleHost, sampleInputs } from "./host.js";

const folder = "test/storage/samples";
const resolve = () => ({ name: "lib.cell", text: "export const one = 1" });
const runtime = new protocell.Runtime({ ...sampleHost(protocell), resolve });

function compile(name, inputs) {
  const text = readFileSync(`${folder}/${name}.cell`, "utf8");
  return runtime.compile(text, { name: `${name}.cell`, inputs });
}

/** The result that is kept beside a sample comes from a run that was never stored. */
function keep(file, bytes, instance) {
  if (existsSync(`${folder}/${file}`)) return;
  writeFileSync(`${folder}/${file}`, bytes);
  writeFileSync(`${folder}/${file}.txt`, `${finish(instance)}\n`);
}

/** Adds a second program that uses the first one's variables, as a prompt or a world does. */
function withLinkedProgram(instance) {
  const { machine } = instance;
  const source = new protocell.Source("hook = () => base + 1", { name: "linked.cell" });
  const linked = linkTo(runtime, source, { prompt: exportsOf(machine.programs[0]) });
  machine.programs = [...machine.programs, linked];
  machine.enter(() => linked.routine.run(linked));
  return instance;
}

for (const name of ["small", "every-opcode"]) {
  const script = compile(name);
  keep(`${name}.1.blueprint`, toBlueprint(script), script.start());
}

const small = compile("small").start();
keep("small.1.image", saveImage(small), small);

const limits = { depth: 50 };
const large = withLinkedProgram(compile("every-kind", ["data"]).start(sampleInputs(), { limits }));
large.fail(1, new RangeError("unlucky"));
large.answer(3, 6);
keep("every-kind.1.image", saveImage(large), large);
