import { LRUCache } from "lru-cache";
import { isExternal, type ProgramData } from "../bytecode/chunk.js";
import { Program } from "../bytecode/program.js";
import type { Hint } from "../protocol/hint.js";
import { type Host, Script } from "../runtime/script.js";
import { ScriptError } from "../source/script-error.js";
import type { Limits } from "../values/limits.js";
import { programIn } from "./blueprint.js";
import { lookUp, titleOf } from "./declared-names.js";
import type { HeapView } from "./heap-view.js";
import { badImage } from "./refusals.js";

/** The blueprints inside an image. Many images share one, so a Runtime keeps those that it has linked. */

interface Linked {
  readonly bytes: Uint8Array;
  readonly script: Script;
}

const caches = new WeakMap<Host, LRUCache<string, Linked>>();

function cacheOf(host: Host): LRUCache<string, Linked> {
  const cache =
    caches.get(host) ??
    new LRUCache({ max: 64, maxSize: 2 ** 22, sizeCalculation: ({ bytes }) => bytes.length });
  caches.set(host, cache);
  return cache;
}

/** A blueprint's checksum is within its first bytes. */
const keyOf = (bytes: Uint8Array): string => bytes.subarray(0, 15).join();

function equal(a: Uint8Array, b: Uint8Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}

export function programAt(
  heap: HeapView,
  index: number,
  limits: Pick<Limits, "source">,
): ProgramData {
  const bytes = heap.bytesOf(index);
  try {
    return programIn(bytes, limits);
  } catch (thrown) {
    if (!(thrown instanceof ScriptError)) throw thrown;
    throw badImage(heap.offsetOf(index), `${thrown.reason} that starts`, thrown.help);
  }
}

/** The Script for each Program object. One that needs what the Runtime lacks adds that to `missing` instead. */
export function linkPrograms(
  heap: HeapView,
  indexes: readonly number[],
  { host, returns, missing }: { host: Host; returns: Hint; missing: Set<string> },
): Map<number, Script> {
  const cache = cacheOf(host);
  const scripts = new Map<number, Script>();
  // Two programs with the same bytes still declare different types, so they share no Script.
  const taken = new Set<Script>();
  for (const index of indexes) {
    const bytes = heap.bytesOf(index);
    const known = cache.get(keyOf(bytes));
    const fits = known?.script.contract.returns === returns && equal(known.bytes, bytes);
    let script = fits && !taken.has(known.script) ? known.script : undefined;
    if (!script) {
      const program = programAt(heap, index, host.limits);
      const lacking = program.constants
        .filter(isExternal)
        .filter((name) => !lookUp(host.realm, name));
      for (const name of lacking) missing.add(titleOf(name));
      if (lacking.length > 0) continue;
      script = new Script(host, new Program(program), { inputs: new Map(), returns });
      if (!fits) cache.set(keyOf(bytes), { bytes: bytes.slice(), script });
    }
    taken.add(script);
    scripts.set(index, script);
  }
  return scripts;
}
