import { Runtime, ScriptError, Source } from "../../src/index.js";
import { parse } from "../../src/syntax/parser.js";
import { forEachChild } from "../../src/syntax/walk.js";
import { DEFAULT_LIMITS } from "../../src/values/limits.js";
import { Dice } from "./dice.js";
import { generateProgram } from "./generate.js";

const SCRAPS = [
  ..."(){}[]`\"'\\\n\r\t,;:.?=<>!&|+-*/%#@_$0n😀é\u00a0\u2028\ufeff\0\ud800“",
  ..."${ => ?. .. ..= ... /* */ // -> ++ === 0x 1e \\u{ async await fn op struct enum match if else for in is let const".split(
    " ",
  ),
  ..."while loop try catch defer return throw break continue import export self null function var new of"
    .split(" ")
    .map((word) => ` ${word} `),
];

/** A generated program with a few characters or stretches cut, repeated or put in. */
export function mutatedSource(seed) {
  const dice = new Dice(seed);
  let text = generateProgram(seed % 5000);
  for (let edits = 1 + dice.below(4); edits > 0; edits--) {
    const at = dice.below(text.length);
    const to = at + dice.below(dice.chance(0.8) ? 4 : 80);
    const middle = dice.pick([
      () => "",
      () => dice.pick(SCRAPS),
      () => text.slice(at, to).repeat(2),
      () => dice.pick(SCRAPS).repeat(3),
    ]);
    text = text.slice(0, at) + middle() + (dice.chance(0.03) ? "" : text.slice(to));
  }
  return text;
}

const runtime = new Runtime({
  limits: { fuel: 20_000, allocation: 1_000_000 },
  print() {},
  cache: 0,
});

/** What is wrong with how a text is parsed, compiled and run, if anything is. */
export function problemWith(text) {
  try {
    const { tree, errors } = parse(new Source(text), DEFAULT_LIMITS);
    const visit = (node) => {
      if (!(node.start >= 0 && node.end <= text.length))
        throw new Error(`a ${node.kind} is outside the text`);
      forEachChild(node, visit);
    };
    visit(tree);
    runtime.eval(text);
    return errors.length > 0 ? "it ran in spite of its errors" : undefined;
  } catch (error) {
    if (!(error instanceof ScriptError) || error.code === "Host" || !error.origin)
      return error.cause?.stack ?? error.stack;
    return error.diagnostics.every((each) => each.render().startsWith("error["))
      ? undefined
      : "it does not render";
  }
}
