import type { ScriptError, TraceEntry } from "./script-error.js";
import { type Mark, type Paint, snippet } from "./snippet.js";
import type { Origin, Source } from "./source.js";
import { printable } from "./terminal-text.js";
import { cut } from "./wording.js";

const STYLES = { error: "1;31", margin: "1;34", strong: "1" };
const LONGEST_REMARK = 2000;
const TRACE_ENDS = 5;

/** Lays an error out for a terminal. No control character of a script's gets through raw. */
export function render(error: ScriptError, color: boolean): string {
  const paint: Paint = (style, text) => (color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const groups = [...marksBySource(error)].map(([source, marks]) => ({
    marks,
    lines: source.text ? snippet(source, marks, paint) : [],
  }));
  const numbers = groups.flatMap(({ lines }) => lines.map(([number]) => number));
  const width = Math.max(1, ...numbers.map((number) => (number === "..." ? 1 : number.length)));
  const margin = (number: string, sign: string): string =>
    paint("margin", `${number.padStart(width)} ${sign}`);

  const [headline, ...more] = linesOf(error.reason);
  const out = [paint("error", `error[${error.code}]`) + paint("strong", `: ${headline}`)];
  for (const line of more) out.push(`${" ".repeat(width + 1)}${line}`);
  const notes: string[] = [];
  for (const { marks, lines } of groups) {
    const { origin, primary } = marks[0] as Mark;
    if (lines.length === 0) {
      // The host's code has a position, but no text to underline.
      for (const mark of marks) if (mark.message) notes.push(`${mark.message}, at ${mark.origin}`);
      if (!primary) continue;
    }
    const arrow = paint("margin", primary ? "-->" : ":::");
    out.push(`${" ".repeat(width)}${arrow} ${printable(String(origin))}`);
    if (lines.length > 0) out.push(margin("", "|"));
    for (const [number, text] of lines) {
      out.push(
        number === "..." ? paint("margin", number) : `${margin(number, "|")} ${text}`.trimEnd(),
      );
    }
  }
  for (const { name, origin } of error.declarations ?? []) {
    notes.push(`${name} is declared at ${origin.source.name}:${origin.line}`);
  }
  if (error.help) notes.push(`help: ${error.help}`);
  if (error.trace.length > 1) notes.push(`trace: ${fold(error.trace).join("\n     ")}`);
  for (const note of notes) {
    const [first, ...rest] = linesOf(note);
    out.push(
      `${margin("", "=")} ${first}`,
      ...rest.map((line) => `${" ".repeat(width + 5)}${line}`),
    );
  }
  return out.join("\n");
}

function linesOf(text: string): string[] {
  return cut(text, LONGEST_REMARK).split(/\r?\n/).map(printable);
}

function marksBySource({ origin, labels }: ScriptError): Map<Source, Mark[]> {
  const atOrigin = (other: Origin): boolean =>
    other.source === origin?.source && other.start === origin.start && other.end === origin.end;
  const own = labels.find((label) => atOrigin(label.origin));
  const marks: Mark[] = origin ? [{ origin, message: own?.message ?? "", primary: true }] : [];
  for (const label of labels) if (label !== own) marks.push({ ...label, primary: false });
  const groups = new Map<Source, Mark[]>();
  for (const mark of marks) {
    groups.set(mark.origin.source, [...(groups.get(mark.origin.source) ?? []), mark]);
  }
  return groups;
}

/** One line a call, with repeats counted, and the middle of a long trace left out. */
function fold(trace: readonly TraceEntry[]): string[] {
  const runs: { text: string; count: number }[] = [];
  for (const { name, origin } of trace) {
    const text = `in ${name}, at ${origin}`;
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const lines = runs.map(({ text, count }) => (count > 1 ? `${text} (${count} times)` : text));
  if (runs.length > 2 * TRACE_ENDS + 1) {
    const hidden = runs.slice(TRACE_ENDS, -TRACE_ENDS);
    const calls = hidden.reduce((sum, { count }) => sum + count, 0);
    lines.splice(TRACE_ENDS, hidden.length, `... ${calls} more calls ...`);
  }
  return lines;
}
