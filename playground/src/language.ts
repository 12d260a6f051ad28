import { StreamLanguage, type StringStream } from "@codemirror/language";

const words = (style: string, list: string): [string, string][] =>
  list.split(" ").map((word) => [word, style]);

const WORDS = new Map([
  ...words("keyword", "async await break catch const continue defer else enum export fn for if"),
  ...words("keyword", "import in is let loop match return self struct throw try while"),
  ...words("atom", "true false null Infinity NaN"),
]);
const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*/u;
const NUMBER = /^(?:0[xob][\da-f_]+|(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?)n?/i;

interface State {
  /** What is open, innermost last: a bracket, a template, its `${`, or a comment. */
  open: string[];
  afterDot: boolean;
}

function token(stream: StringStream, state: State): string | null {
  const { open, afterDot } = state;
  if (open.at(-1) === "`") return templateText(stream, open);
  if (open.at(-1) === "/*") {
    if (stream.match(/^.*?\*\//)) open.pop();
    else stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  state.afterDot = false;
  if (stream.match(/^(?:\/\/|#!).*/)) return "comment";
  if (stream.match(/^(?:\/\*|[`([{])/)) {
    open.push(stream.current());
    return open.at(-1) === "/*" ? "comment" : open.at(-1) === "`" ? "string" : null;
  }
  if (stream.match(/^[)\]}]/)) return open.at(-1) && open.pop() === "${" ? "keyword" : null;
  if (stream.match(/^(["'])(?:\\.|(?!\1).)*\1?/)) return "string";
  if (stream.match(NUMBER)) return "number";
  if (stream.match(NAME)) return nameStyle(stream, afterDot);
  if (!stream.match(/^\.\.[.=]?/)) state.afterDot = stream.next() === ".";
  return "operator";
}

function nameStyle(stream: StringStream, afterDot: boolean): string {
  const name = stream.current();
  const word = afterDot || stream.peek() === ":" ? undefined : WORDS.get(name);
  if (word) return word;
  if (/^(?:op|reflected|from|as)$/.test(name) && stream.match(/^ +[\w"']/, false)) return "keyword";
  if (/^\p{Lu}/u.test(name)) return "typeName";
  return stream.peek() === "(" ? "variableName.function" : "variableName";
}

function templateText(stream: StringStream, open: string[]): string {
  if (stream.match("${")) {
    open.push("${");
    return "keyword";
  }
  if (stream.eat("`")) open.pop();
  else stream.match(/^(?:\\.?|\$(?!\{)|[^\\$`])+/s);
  return "string";
}

/** Colours and indents at once, without waiting for the server. */
export const protocell = StreamLanguage.define<State>({
  name: "protocell",
  startState: () => ({ open: [], afterDot: false }),
  token,
  indent({ open }, after, { unit }) {
    if (open.at(-1) === "`" || open.at(-1) === "/*") return null;
    // Brackets that open together, as in f(x => {, share one step.
    const depth = open.join("").replaceAll("({", "{").length;
    return unit * Math.max(0, depth - (/^[)\]}]/.test(after) ? 1 : 0));
  },
  languageData: {
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["(", "[", "{", "'", '"', "`"] },
    indentOnInput: /^\s*[)\]}]$/,
  },
});
