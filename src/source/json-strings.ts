/** The inside of a JSON string is runs of `PLAIN`, with an `ESCAPE` between each two. */

// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids these in a string
export const PLAIN = /[^"\\\u0000-\u001f]*/y;
export const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
