/** A version 3 source map, as `JSON.stringify` writes it and `JSON.parse` reads it. */
export interface SourceMap {
  version: number;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  /** `null` for a source whose text the map does not hold. */
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

/** A map's sources are URLs, in which these characters would not be part of the name. */
export function urlOf(name: string): string {
  return name.replace(/[%#?]/g, encodeURIComponent);
}

export function nameOf(url: string): string {
  return url.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes; // They spell no character, so they were meant as they stand.
    }
  });
}
