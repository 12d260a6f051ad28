import type { ProgramData } from "../bytecode/chunk.js";
import { Program } from "../bytecode/program.js";
import { verify } from "../bytecode/verifier.js";
import { Flaw } from "../bytecode/verifier-flaw.js";
import type { Hint, HintLike, Taken } from "../protocol/hint.js";
import { checkListed } from "../runtime/inputs.js";
import { checkOptions } from "../runtime/options.js";
import type { CompileOptions, InputSpec, InputsOf, Runtime } from "../runtime/runtime.js";
import { Script } from "../runtime/script.js";
import { ScriptError } from "../source/script-error.js";
import type { Limits } from "../values/limits.js";
import { checkBytes, checkRuntime, HINTS } from "./arguments.js";
import { isIntact, seal } from "./checksum.js";
import { parseBlueprint, preambleFor } from "./container.js";
import { viewOf } from "./encodings.js";
import { InitcodeReader } from "./initcode-reader.js";
import { InitcodeWriter } from "./initcode-writer.js";
import { badBlueprint, NEWER } from "./refusals.js";

/** The manifest: "PCEL", the format as a u16, a checksum, and the script's name as UTF-8. */
const MAGIC = [0x50, 0x43, 0x45, 0x4c] as const;
const FORMAT = 1;
const Manifest = { format: 4, checksum: 6, name: 10 } as const;
/** The manifest's name is only a label. The whole name is in the initcode. */
const LONGEST_NAME = 1024;

/** What a blueprint may take, so that reading one costs about what compiling the longest source does. */
const largestUnder = ({ source }: Pick<Limits, "source">): number => 2 ** 16 + 32 * source;

/** A compiled script as bytes, with the scripts that it imports. Equal compiles give equal bytes. */
export function toBlueprint(script: Script<never, unknown>): Uint8Array {
  if (!(script instanceof Script))
    throw new TypeError("toBlueprint takes a Script, which runtime.compile gives");
  return blueprintOf(script.program.data).slice();
}

/**
 * Verifies a blueprint, and links it by name to the Runtime's declarations. Hints are the host's
 * code, so they are not stored: give `inputs` and `returns` here as you would to `compile`.
 */
export function fromBlueprint<
  const I extends InputSpec = string[],
  R extends HintLike = Hint<unknown>,
>(
  runtime: Runtime,
  bytes: Uint8Array,
  options: Pick<CompileOptions<I, R>, "inputs" | "returns"> = {},
): Script<InputsOf<I>, Taken<R>> {
  checkRuntime(runtime);
  checkBytes(bytes, "fromBlueprint(runtime, bytes)");
  checkOptions(options, { inputs: HINTS, returns: HINTS });
  const contract = runtime.contract(options);
  const program = programIn(bytes, runtime.host.limits);
  if (program.links.length > 0)
    throw new ScriptError("BadBlueprint", "this script uses the variables of another instance");
  if (options.inputs) checkListed(program, contract.inputs);
  return new Script(runtime.host, new Program(program), contract);
}

const blueprints = new WeakMap<ProgramData, Uint8Array>();
const verified = new WeakSet<ProgramData>();

/** @internal The bytes are shared, and must not be changed. */
export function blueprintOf(program: ProgramData): Uint8Array {
  const bytes = blueprints.get(program) ?? write(program);
  blueprints.set(program, bytes);
  return bytes;
}

function write(program: ProgramData): Uint8Array {
  // What could not be opened is better refused now, while the source is at hand.
  if (!verified.has(program))
    check(
      program,
      ({ message }) => new ScriptError("BadBlueprint", `cannot be stored: ${message}`),
    );
  const name = new TextEncoder().encode(program.sources[0]?.name.slice(0, LONGEST_NAME));
  const preamble = preambleFor(Manifest.name + name.length);
  const writer = new InitcodeWriter();
  writer.append([...preamble, ...MAGIC, FORMAT, 0, 0, 0, 0, 0]);
  writer.append(name);
  writer.program(program);
  return seal(writer.finish(), preamble.length + Manifest.checksum);
}

/** @internal The verified program of a blueprint. */
export function programIn(bytes: Uint8Array, limits: Pick<Limits, "source">): ProgramData {
  const start = initcodeOffset(bytes, largestUnder(limits));
  const reader = new InitcodeReader(bytes, start, limits.source);
  const program = reader.program();
  check(program, ({ chunk = -1, message }) =>
    badBlueprint(reader.chunkOffsets[chunk] ?? start, message),
  );
  return program;
}

/** Checks the container and the manifest. */
function initcodeOffset(bytes: Uint8Array, largest: number): number {
  const { version, preambleData: manifest, initcode } = parseBlueprint(bytes);
  const end = bytes.length - initcode.length;
  const start = end - (manifest?.length ?? 0);
  if (version !== 0) throw badBlueprint(2, `the container is of version ${version}, not 0`, NEWER);
  if (!manifest || manifest.length < Manifest.name || MAGIC.some((b, i) => manifest[i] !== b))
    throw badBlueprint(start, "this ERC-5202 container does not hold a Protocell script");
  const format = viewOf(manifest).getUint16(Manifest.format, true);
  if (format !== FORMAT)
    throw badBlueprint(start + Manifest.format, `the format is ${format}, not ${FORMAT}`, NEWER);
  if (bytes.length > largest)
    throw badBlueprint(largest, "the script is too large to open", "raise limits.source");
  if (!isIntact(bytes, start + Manifest.checksum))
    throw badBlueprint(start + Manifest.checksum, "the checksum shows damaged or cut-off bytes");
  return end;
}

function check(program: ProgramData, refusal: (flaw: Flaw) => ScriptError): void {
  try {
    verify(program);
  } catch (thrown) {
    throw thrown instanceof Flaw ? refusal(thrown) : thrown;
  }
  verified.add(program);
}
