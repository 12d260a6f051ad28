import { type Generated, generateLoop, generateProgram } from "../codegen/generator.js";
import { interpreter } from "../interpreter/interpreter.js";
import type { Code } from "../linker/code.js";
import { type CompiledLoop, type Executable, NEVER, type Tiering } from "../linker/executable.js";
import type { Site } from "../linker/site.js";

/** Which tier runs a script. `"auto"` starts in the interpreter, and compiles what gets hot. */
export type Tier = "auto" | "compiled" | "interpreted";

/**
 * @internal How much must happen before code is generated: calls and slow paths for each instruction
 * of the program, and passes of one loop. Generating costs about as much as that much interpreting.
 */
export interface Patience {
  readonly calls: number;
  readonly misses: number;
  readonly passes: number;
}

const PATIENCE: Patience = { calls: 8, misses: 8, passes: 500 };
/** For each pass that makes a loop hot: the fuel that it then burns before it hands back. */
const STINT = 128;

/** @internal Generated code, made into a function of its table. */
export type Factory = (table: readonly unknown[]) => unknown[];

let serial = 0;

/** Gives `undefined` where the platform forbids code generation. */
function evaluate({ lines, table }: Generated): unknown[] | undefined {
  // Engines share what they learn between functions of equal text, which here are unrelated.
  const text = `${lines.map((line) => line.text).join("\n")}//${serial++}`;
  let factory: Factory;
  try {
    factory = new Function("K", text) as Factory;
  } catch (thrown) {
    if (thrown instanceof SyntaxError || thrown instanceof RangeError) throw thrown;
    return undefined;
  }
  return factory(table);
}

/** @internal Gives an Executable's functions their generated code. */
export function install(
  executable: Executable,
  codes: readonly Code[],
  functions: readonly unknown[],
): void {
  executable.generation++;
  for (const code of executable.codes) code.forgetLoops();
  codes.forEach((code, i) => {
    code.interpreted = false;
    if (code.chunk.async) code.resume = functions[i] as Code["resume"];
    else code.run = functions[i] as Code["run"];
  });
}

/** @internal One Runtime's choice of tier, and what it has found the platform to allow. */
export class Tiers implements Tiering {
  readonly interpreter = interpreter;
  /** Set after one refusal, since each further try would file another security report. */
  private forbidden: boolean;

  constructor(
    readonly tier: Tier,
    private readonly patience: Patience = PATIENCE,
  ) {
    this.forbidden = tier === "interpreted";
  }

  /** Readies a program that has just been linked. */
  prepare(executable: Executable): void {
    if (this.tier === "compiled") {
      this.generate(executable);
      if (this.forbidden)
        throw new Error(
          'this platform forbids code generation, so use tier "auto" or "interpreted"',
        );
    } else if (!this.forbidden)
      executable.callsLeft = this.threshold(executable, this.patience.calls);
    if (!this.forbidden) executable.loopPatience = this.patience.passes;
  }

  heated(executable: Executable): void {
    executable.callsLeft = NEVER;
    if (executable.generation === 0) this.generate(executable);
  }

  strained(executable: Executable): void {
    executable.missesLeft = NEVER;
    if (executable.generation > 0) this.generate(executable);
  }

  heatedLoop(site: Site): CompiledLoop | undefined {
    // What the loop calls goes first, so that the engine sees one target at each of its calls.
    this.heated(site.code.executable);
    const generated = this.forbidden ? undefined : generateLoop(site, STINT * this.patience.passes);
    return generated && (evaluate(generated)?.[0] as CompiledLoop | undefined);
  }

  private generate(executable: Executable): void {
    if (this.forbidden) return;
    const generated = generateProgram(executable);
    const functions = evaluate(generated);
    this.forbidden = !functions;
    if (!functions) return;
    install(executable, generated.codes, functions);
    // Each time takes twice as much to bring about, so the time spent here stays in proportion.
    executable.missesLeft = this.threshold(
      executable,
      this.patience.misses * 2 ** (executable.generation - 1),
    );
  }

  private threshold({ program }: Executable, perInstruction: number): number {
    const size = program.chunks.reduce((sum, { instructions }) => sum + instructions.length, 50);
    return Math.min(Math.ceil(size * perInstruction), NEVER);
  }
}
