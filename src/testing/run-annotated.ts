import type { Runtime } from "../runtime/runtime.js";
import { ScriptError } from "../source/script-error.js";
import { type Origin, Source } from "../source/source.js";
import { printable, widthOf } from "../source/terminal-text.js";
import { plural } from "../source/wording.js";
import { Lexer } from "../syntax/lexer.js";
import { type ExpectedError, type ExpectedOutput, readAnnotations } from "./annotations.js";

/** What `runAnnotated` found. */
export interface AnnotatedResult {
  readonly passed: boolean;
  /** One message for each way in which the script did not do as its comments say. */
  readonly failures: string[];
}

/**
 * Runs a script whose comments state what it prints (`//=> 3`) and where it fails
 * (`//  ^^^ TypeMismatch: part of the reason`). A wrong, missing or extra output or error fails it.
 */
export async function runAnnotated(
  runtime: Runtime,
  text: string,
  { name }: { readonly name?: string | undefined } = {},
): Promise<AnnotatedResult> {
  const source = new Source(text, { name });
  const { outputs, errors, malformed } = readAnnotations(source);
  const printed: string[] = [];
  let raised: readonly ScriptError[] = [];
  try {
    const print = (line: string): void => {
      for (const each of line.split("\n")) printed.push(each.trimEnd());
    };
    await runtime.printingTo(print, runtime.compile(source)).runAsync();
  } catch (thrown) {
    if (!(thrown instanceof ScriptError)) throw thrown;
    raised = thrown.diagnostics;
  }
  const failures = [
    ...malformed.map(
      (line) =>
        `${source.name}:${line}: write carets under the fault, and then its code, as in: ^^^ TypeMismatch`,
    ),
    ...errorFailures(source, errors, raised),
    ...outputFailures(source, outputs, printed),
  ].map((failure) => failure.replace(/[^\n]+/g, printable));
  return { passed: failures.length === 0, failures };
}

const MOST_OUTPUT_FAILURES = 20;

function outputFailures(
  { name }: Source,
  expected: readonly ExpectedOutput[],
  printed: readonly string[],
): string[] {
  const failures: string[] = [];
  const show = (text: string): string => `"${printable(text)}"`;
  const count = Math.max(expected.length, printed.length);
  for (let i = 0; i < count && failures.length < MOST_OUTPUT_FAILURES; i++) {
    const [wanted, line] = [expected[i], printed[i]];
    if (line === wanted?.text) continue;
    const got = line === undefined ? "nothing more" : show(line);
    failures.push(
      wanted
        ? `${name}:${wanted.line}: expected the output ${show(wanted.text)}, but it printed ${got}`
        : `${name}: it also printed ${got}, which no //=> expects`,
    );
  }
  return failures;
}

function errorFailures(
  source: Source,
  expected: readonly ExpectedError[],
  raised: readonly ScriptError[],
): string[] {
  const unexplained = [...raised];
  const unmet = expected.filter((wanted) => {
    const index = unexplained.findIndex((error) => matches(source, wanted, error));
    if (index >= 0) unexplained.splice(index, 1);
    return index < 0;
  });
  const failures = unmet.map(({ line, column, width, code, reason }) => {
    const wanted = `${code} on ${plural(width, "character")}${reason && `, saying "${printable(reason)}"`}`;
    const got = unexplained.shift();
    return `${source.name}:${line}:${column}: expected ${wanted}, but ${got ? `got\n${got.render()}` : "there was no such error"}`;
  });
  return [
    ...failures,
    ...unexplained.map((error) => {
      const cramped =
        (error.origin?.column ?? 3) < 3 ? "; indent its line to make room for them" : "";
      return `${source.name}: no carets expect this error${cramped}\n${error.render()}`;
    }),
  ];
}

/** Of a span over several lines, the carets cover the first. An empty span takes one caret. */
function matches(source: Source, wanted: ExpectedError, error: ScriptError): boolean {
  const origin = placeIn(source, error);
  if (origin?.line !== wanted.line || error.code !== wanted.code) return false;
  if (!error.reason.includes(wanted.reason)) return false;
  const before = source.text.slice(origin.start - origin.column + 1, origin.start);
  const covered = origin.text.replace(/[\r\n].*/s, "");
  // Carets may be counted in UTF-16 units, or lined up by eye under wide characters.
  return [(text: string) => text.length, widthOf].some(
    (measure) =>
      measure(before) + 1 === wanted.column && Math.max(1, measure(covered)) === wanted.width,
  );
}

/** Where in this script carets can stand for the error. */
function placeIn(source: Source, { origin, trace }: ScriptError): Origin | undefined {
  // For a fault inside an import, that is the call which led there.
  if (origin?.source !== source)
    return trace.find((entry) => entry.origin.source === source)?.origin;
  if (origin.start < source.text.length) return origin;
  // The end of the text lies beyond the carets themselves, so they go just after the last token.
  const end = new Lexer(source.text, () => {}).tokens.at(-2)?.end ?? 0;
  return source.span(end, end);
}
