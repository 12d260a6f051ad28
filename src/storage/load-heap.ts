import { anything } from "../protocol/boundary.js";
import { toScriptError } from "../protocol/failures.js";
import type { Hint } from "../protocol/hint.js";
import type { OpenRequest } from "../runtime/host-tasks.js";
import { Machine } from "../runtime/machine.js";
import { Retention } from "../runtime/retention.js";
import type { Host, Script } from "../runtime/script.js";
import { ScriptError } from "../source/script-error.js";
import { quote } from "../source/wording.js";
import type { Closure } from "../values/closure.js";
import { type Limits, withLimits } from "../values/limits.js";
import type { Task } from "../values/task.js";
import type { Value } from "../values/value.js";
import { codecOrder } from "./codec-order.js";
import { lookUp, titleOf } from "./declared-names.js";
import { type Builder, HeapReader } from "./heap-reader.js";
import { HeapView } from "./heap-view.js";
import { Header, Kind } from "./image-format.js";
import { linkPrograms } from "./image-programs.js";
import { CODE_BUILDERS } from "./load-code.js";
import { DATA_BUILDERS } from "./load-data.js";
import { globalName, HOST_BUILDERS } from "./load-hosts.js";
import { TASK_BUILDERS } from "./load-tasks.js";
import { badImage, NEWER, undeclared } from "./refusals.js";
import { unmetered } from "./unmetered.js";

export interface LoadHeapOptions {
  /** What it must be an image of. */
  readonly purpose: string;
  /** Changes to the limits that the machine had. */
  readonly limits?: Partial<Limits> | undefined;
  /** The hint for the result of each Script. */
  readonly returns?: Hint;
}

export interface Heap {
  readonly machine: Machine;
  readonly roots: readonly Value[];
  readonly hostRoots: readonly unknown[];
  /** One for each program that the image holds. */
  readonly scripts: readonly Script[];
}

const BUILDERS: readonly (Builder | undefined)[] = Object.assign(
  [],
  DATA_BUILDERS,
  HOST_BUILDERS,
  CODE_BUILDERS,
  TASK_BUILDERS,
);

/** Rebuilds a machine. Whatever is wrong with the bytes, or missing from the Runtime, is `BadImage`. */
export function loadHeap(
  { host }: { readonly host: Host },
  bytes: Uint8Array,
  { purpose, limits, returns = anything }: LoadHeapOptions,
): Heap {
  const heap = new HeapView(bytes);
  const census = censusOf(heap);
  const outline = new HeapReader(heap, new Machine(host, host.limits), new Map(), BUILDERS);
  const saved = readSettings(outline, purpose);
  const missing = missingNames(outline, census);
  const scripts = linkPrograms(heap, census.programs, { host, returns, missing });
  if (missing.size > 0) throw undeclared([...missing]);

  // Hashing keys again may run a script's `op hash`, whose output was printed the first time.
  let print: Host["print"] = () => {};
  const settings = { ...host, print: (line: string) => print(line) };
  const machine = new Machine(settings, withLimits(saved.limits, limits));
  const programs = new Map([...scripts].map(([index, { executable }]) => [index, executable]));
  const r = new HeapReader(heap, machine, programs, BUILDERS);
  const roots = unmetered(machine, () => rebuild(r, census, purpose));
  print = host.print;
  machine.randomState = saved.random.length > 0 ? Uint32Array.from(saved.random) : undefined;
  // What it holds counts as allocated, or saving and loading would be a way round `retained`.
  machine.retention = new Retention();
  machine.retention.allows(bytes.length, Number.POSITIVE_INFINITY, () => []);
  return { machine, ...roots, scripts: [...scripts.values()] };
}

/** The objects that must be seen to before the others. */
interface Census {
  readonly programs: number[];
  readonly names: number[];
  readonly externals: number[];
  pendingTasks: number;
}

function censusOf(heap: HeapView): Census {
  const census: Census = { programs: [], names: [], externals: [], pendingTasks: 0 };
  if (heap.kindOf(0) !== Kind.Root) throw badImage(heap.offsetOf(0), "the root is missing");
  for (let index = 1; index < heap.count; index++) {
    const kind = heap.kindOf(index);
    if (kind === Kind.Program) census.programs.push(index);
    else if (kind === Kind.Global || kind === Kind.Type) census.names.push(index);
    else if (kind === Kind.External) census.externals.push(index);
    else if (kind === Kind.Task) census.pendingTasks += Number(heap.field(index, Header.low) > 0);
    else if (!BUILDERS[kind])
      throw badImage(heap.offsetOf(index), `there is no kind of object ${kind}`, NEWER);
  }
  return census;
}

function missingNames(r: HeapReader, { names, externals }: Census): Set<string> {
  const { heap } = r;
  const { realm } = r.machine;
  const encoded = new Set(externals.map((index) => heap.referenceAt(index, 0)));
  const missing = new Set<string>();
  for (const index of names) {
    r.visit(index);
    if (heap.kindOf(index) === Kind.Global) {
      const name = globalName(r);
      if (!lookUp(realm, name)) missing.add(titleOf(name));
      continue;
    }
    const identifier = r.text();
    const type = realm.type(identifier);
    if (!type) missing.add(identifier);
    else if (encoded.has(index) && !type.traits.codec) missing.add(`a codec for ${identifier}`);
  }
  return missing;
}

/** The first words of the root, which the machine is made from. */
function readSettings(r: HeapReader, purpose: string): { limits: Limits; random: number[] } {
  const found = r.visit(0).text();
  if (found !== purpose)
    throw badImage(r.heap.offsetOf(0), `what was saved is ${quote(found)}, not ${quote(purpose)}`);
  const { limits: usual } = r.machine.settings;
  const own = r.list(() => [r.text(), r.number()] as const);
  const random = r.list(() => r.count(2 ** 32));
  r.require(own.every(([name, limit]) => Object.hasOwn(usual, name) && limit >= 0));
  r.require(random.length === 0 || random.length === 4);
  return { limits: { ...usual, ...Object.fromEntries(own) }, random };
}

function rebuild(
  r: HeapReader,
  census: Census,
  purpose: string,
): Pick<Heap, "roots" | "hostRoots"> {
  const { heap, machine } = r;
  try {
    const early = codecOrder(heap, census.externals, (index) => heap.misshapen(index));
    const built = new Uint8Array(heap.count);
    for (const index of early) {
      r.build(index);
      built[index] = 1;
    }
    for (let index = 1; index < heap.count; index++) if (!built[index]) r.build(index);
    for (const link of r.links) link();

    readSettings(r, purpose);
    machine.programs = r.list(() => r.reference<Closure>(Kind.TopLevel));
    const schedule = readSchedule(r, census);
    const roots = { roots: r.list(() => r.value()), hostRoots: r.list(() => r.host()) };
    r.require(r.left === 0);
    // The deepest first, since a key's hash may look into a table that the key holds.
    for (const replay of r.replays.toReversed()) replay();
    schedule();
    return roots;
  } catch (cause) {
    if (cause instanceof ScriptError && cause.code === "BadImage") throw cause;
    const what = Kind[heap.kindOf(r.index)];
    const reason = `rebuilding this ${what} failed: ${toScriptError(cause).reason}`;
    throw Object.assign(badImage(heap.offsetOf(r.index), reason), { cause });
  }
}

/** Gives what hands the tasks to the scheduler. Until then, no code that runs can set them going. */
function readSchedule(r: HeapReader, { pendingTasks }: Census): () => void {
  const tasks = (): Task[] => r.list(() => r.reference<Task>(Kind.Task));
  const [pending, ready, failures] = [new Set(tasks()), tasks(), tasks()];
  const lastId = r.count(Number.MAX_SAFE_INTEGER);
  const requests = r.list(() => r.reference<OpenRequest>(Kind.Request));
  r.require(
    pending.size === pendingTasks && [...pending].every(({ state }) => state === "pending"),
  );
  r.require(ready.every(({ frame }) => frame) && failures.every(({ error }) => error));
  r.require(
    requests.every(({ id, task }, i) => {
      const isIdle = pending.has(task) && !task.frame && !task.follows && !task.parts;
      return isIdle && id > (requests[i - 1]?.id ?? 0) && id <= lastId;
    }),
  );
  r.require(new Set(requests.map(({ task }) => task)).size === requests.length);
  return () => {
    const scheduler = r.machine.tasks;
    for (const task of pending) scheduler.pending.add(task);
    for (const request of requests) scheduler.reopen(request);
    scheduler.queue = ready;
    scheduler.failures = failures;
    scheduler.lastRequestId = lastId;
    scheduler.deliver();
  };
}
