// A script travels in the link's fragment, which a browser never sends to a server.
const PREFIX = "#script=";
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 2 ** 20;

export async function linkTo(text: string): Promise<string> {
  const plain = new Blob([text]);
  if (plain.size > MOST_BYTES) throw new Error("This script is too long for a link.");
  const packed = await new Response(
    plain.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const digits = btoa(
    Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""),
  );
  const fragment = digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(PREFIX + fragment, location.href).href;
}

/** The script in a link's fragment, if it has one. */
export async function scriptIn(fragment: string): Promise<string | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      size += chunk.length;
      if (size > MOST_BYTES) next.error();
      else next.enqueue(chunk);
    },
  });
  try {
    const digits = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([
      Uint8Array.from(atob(digits), (character) => character.charCodeAt(0)),
    ]);
    return await new Response(
      packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded),
    ).text();
  } catch (cause) {
    const fault = size > MOST_BYTES ? "holds more than 1 MiB of script" : "is damaged or cut short";
    throw new Error(`This link ${fault}, so it was not opened.`, { cause });
  }
}
