// biome-ignore-all lint/complexity/useRegexLiterals: see `classes`

/** How text takes up room in a terminal, and how to keep it from commanding one. */

// Built from text, on first use: an engine would look up a literal's Unicode classes at every import.
let classes: { control: RegExp; wide: RegExp; empty: RegExp; cluster: RegExp } | undefined;

function patterns(): NonNullable<typeof classes> {
  classes ??= {
    control: new RegExp(String.raw`[\p{Cc}\p{Cs}\p{Bidi_C}\u2028\u2029\ufeff]`, "gu"),
    wide: new RegExp(
      String.raw`^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{EPres}]|\ufe0f`,
      "u",
    ),
    empty: new RegExp(String.raw`^[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]+$`, "u"),
    cluster: new RegExp(
      String.raw`\p{RI}\p{RI}|.(?:[\p{Mn}\p{Me}\p{EMod}]|\u200d\p{ExtPict})*`,
      "gsu",
    ),
  };
  return classes;
}

/** The text with tabs as spaces, and with control characters written as escapes. */
export function printable(text: string): string {
  return text.replace(patterns().control, (character) =>
    character === "\t" ? "    " : `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

/** The columns that printable text takes. */
export function widthOf(text: string): number {
  const { wide, empty, cluster } = patterns();
  let width = 0;
  for (const [glyph] of text.matchAll(cluster)) {
    if (!empty.test(glyph)) width += wide.test(glyph) ? 2 : 1;
  }
  return width;
}
