/** Beyond what JSON escapes: what could end a page's script, or read as a tool's `//#` comment. */
const UNSAFE = /[^ -~]|[<>&#@]/g;

/** Plain data as a JavaScript expression, in which no string can be read as anything but text. */
export function literal(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value).replace(
      UNSAFE,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : `${value}`;
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  return `{${Object.entries(value).map(([key, item]) => `${literal(key)}:${literal(item)}`)}}`;
}
