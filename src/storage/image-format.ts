/**
 * The numbers in an image, which docs/formats.md describes. New ones go at the end, and none is
 * ever renumbered or given another meaning.
 */

export const MARK = Uint8Array.from("PCELLIMG", (letter) => letter.charCodeAt(0));
export const isMarkedAsImage = (bytes: Uint8Array): boolean =>
  MARK.every((byte, i) => bytes[i] === byte);

export const FORMAT = 1;
export const Envelope = { format: 8, checksum: 12, length: 16, objects: 20, size: 32 } as const;

/** Where each field of an object's header is. `aux` is used as two halves. */
export const Header = {
  kind: 0,
  elemType: 2,
  flags: 3,
  len: 4,
  cap: 8,
  low: 16,
  high: 20,
  size: 32,
} as const;

export const WORD = 8;

export const Flag = { marked: 1, pinned: 2, readOnly: 4 } as const;

/** A word's top byte. */
export enum Tag {
  Null,
  Bool,
  Integer,
  Character,
  /** A variant without values: its type's object, and above that its index among the members. */
  Variant,
  Object,
  /** A variable that has no value yet, or the host's `undefined`. */
  Unset,
  /** What a probe holds for a declared method. */
  Method,
}

/** What an object's body is made of. */
export enum Element {
  Word,
  Bool,
  Int32,
  Float64,
  Byte,
  Utf16,
}

export const ELEMENT_SIZES: readonly number[] = [WORD, 1, 4, 8, 1, 2];

export enum Kind {
  // What both a script and the host may hold.
  Float = 1,
  BigInt,
  String,
  External,
  Closed,
  Global,
  Type,
  ScriptType,
  Fault,
  HostArray,
  HostRecord,
  HostMap,
  HostSet,
  HostBytes,

  // What only a script may hold.
  Rope = 64,
  Bytes,
  Array,
  Tuple,
  Record,
  Dictionary,
  Struct,
  Variant,
  Map,
  Set,
  Range,
  Date,
  Error,
  Closure,
  Bound,
  Lazy,
  Task,

  // What only the host may hold.
  HostDate = 128,
  StandIn,
  Cell,

  // What is no value.
  Root = 192,
  Program,
  Source,
  Shape,
  TopLevel,
  Scope,
  Box,
  Frame,
  Cursor,
  Request,
}

export const isScriptKind = (kind: Kind): boolean => kind < Kind.HostDate;
export const isHostKind = (kind: Kind): boolean =>
  kind < Kind.Rope || (kind >= Kind.HostDate && kind < Kind.Root);

export const TASK_STATES = ["pending", "done", "failed"] as const;
