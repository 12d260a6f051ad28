/** What a script can write as a name. */

export const KEYWORDS: ReadonlySet<string> = new Set(
  `async await break catch const continue defer else enum export false fn for if import in is let
  loop match null return self struct throw true try while`.split(/\s+/),
);

// Built on first use: compiling Unicode classes would slow every import.
let unicodeName: RegExp | undefined;

export const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** The end of the identifier that starts at `start`, or `start` if none does. */
export function endOfName(text: string, start: number): number {
  let end = start;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code > 127) return endOfUnicodeName(text, start);
    const letter = (code | 32) >= 97 && (code | 32) <= 122;
    if (!(letter || code === 95 || code === 36 || (end > start && isDigit(code)))) break;
  }
  return end;
}

function endOfUnicodeName(text: string, start: number): number {
  // biome-ignore lint/complexity/useRegexLiterals: a literal is checked at every import
  unicodeName ??= new RegExp(String.raw`[\p{IDS}_$][\p{IDC}$\u200c\u200d]*`, "uy");
  unicodeName.lastIndex = start;
  return unicodeName.test(text) ? unicodeName.lastIndex : start;
}

/** Whether the text is one identifier. It may be a keyword. */
export const isWord = (text: string): boolean => text !== "" && endOfName(text, 0) === text.length;
