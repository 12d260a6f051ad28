import { Dice } from "../../fuzz/dice.js";

/**
 * Texts drawn from the grammar with no regard for sense, so that every construct meets every other,
 * the absurd pairs included. `<X>` is a rule, and `<X*,>` is a list of them with that separator.
 */
const RULES = {
  N: [
    "a",
    "b",
    "total",
    "größe",
    "名前",
    "aRatherLongNameForAValue",
    "anEvenLongerNameThatFillsMuchOfALine",
  ],
  K: ["<N>", "<N>", "in", "is", "else", "catch", "fn", "op", "async", "if"],
  L: ["1", ".5", "0xff", "12n", "1e3", '"text"', "'it'", `'say "it"'`, "null", "true"],
  T: ["Number", "geometry.Vec2?", "<T> | <T>"],
  E: [
    ...["<N>", "<N>", "<L>", "self", "<C>", "<C>", "<C>", "(<E>)", "[<I*,>]", "[<L*,>]", "(<E>,)"],
    ...["<E> + <E>", "<E> - <E>", "<E> * <E>", "<E> && <E>", "<E> ?? <E>", "<C> ** <E>"],
    ...["(<C> < <C>)", "(<C> in <C>)", "(<C> .. <L>)", "- <E>", "!<E>", "await <E>"],
    ...["<E> ? <E> : <E>", "{ <F*,> }", "{ <N>, }", "(<E>, <E>)", "`a${<E>}b`", "`a\n ${<N>}`"],
    ...["<A>", "fn(<M*,>) <B>", "<W>", "return\n", "return <C>", "throw <E>", "break"],
  ],
  C: [
    "<N>",
    "Point",
    "<C>.<K>",
    "<C>?.<N>",
    "<C>(<I*,>)",
    "<C>.<N>(<I*,>)",
    "<C>.<N>(<A>)",
    "<C>[<E>]",
    "<C>?.[<E>]",
    "<C>?.(<E>)",
  ],
  A: [
    "<N> => <E>",
    "<N> => <B>",
    "(<M*,>) => <B>",
    "async <N> => <N> += <E>",
    "(<M>) -> <T> => <E>",
  ],
  W: [
    "if <E> <B>",
    "if <E> <B> else if <E> <B> else <B>",
    "match <C> { <R*,> }",
    "try <B> catch e <B>",
    "try <B> catch (e) <B>",
    "try <B> catch <B>",
  ],
  R: ["<P> => <E>", "<P> if <C> => <B>"],
  I: ["<E>", "<E>", "<E>", "...<E>"],
  F: ["<N>", "<K>: <E>", '"key": <E>', "[<E>]: <E>", "...<E>"],
  M: ["<N>", "<N>: <T>", "<N> = <E>", "(<P>, <P>)"],
  P: [
    "<N>",
    "_",
    "<L>",
    "-1",
    "1..=5",
    "-1 .. .5",
    "<N>: <T>",
    "(<P>)",
    "(<P>,)",
    "<P> | <P>",
    "[<P>, ...rest]",
    "[..._]",
    "{ a, if: <P> }",
    "Shape.Empty",
    "Point(<P*,>)",
  ],
  B: ["{ <S*;> }", "{\n<S*\n>\n}", "{ <E> }"],
  D: ["<K>", "<K>: <T>", "<K> = <E>", "fn <K>(<M*,>) <B>", "op reflected mul(<M>) <B>"],
  V: ["<K>", "<K>(<N*,>)", "async fn <N>() <B>"],
  S: [
    ...[
      "<E>",
      "<E>",
      "<E>",
      "<W>",
      "<B>",
      "{ ; }",
      "let <N> = <E>",
      "const (<P>, b): <T> = <E>",
      "let <N>",
    ],
    ...[
      "<C>.<N> += <E>",
      "fn <N>(<M*,>) -> <T> <B>",
      "export async fn <N>(...rest) <B>",
      "defer <E>",
      "defer <B>",
    ],
    ...[
      "while <E> <B>",
      "loop <B>",
      "for <P> in <E> <B>",
      "struct S { <D*,> }",
      "enum E { <V*,> }",
    ],
    ...['import { <N*,> } from "m"', "import { a as b } from 'm'", 'import * as m from "m"'],
  ],
};
const SIMPLEST = { E: "a", C: "a", P: "a", T: "Number", S: "a", I: "a", F: "a", M: "a" };

/** Most of these parse, but not all. */
export function nonsense(seed) {
  const dice = new Dice(seed);
  let budget = 10 + dice.below(80);
  const draw = (rule) => expand((budget-- < 0 && SIMPLEST[rule]) || dice.pick(RULES[rule]));
  const expand = (text) =>
    text.replace(/<([A-Z])(?:\*([,;\n]))?>/g, (_, rule, separator) =>
      separator
        ? Array.from({ length: dice.below(5) }, () => draw(rule)).join(`${separator} `)
        : draw(rule),
    );
  return expand("<S>; <S>");
}
