/**
 * The instructions. Stored programs use these numbers, so new ones go at the end, and none is
 * ever renumbered or given another meaning.
 */
export enum Op {
  Charge,
  Move,
  Jump,
  Loop,
  JumpIfFalse,
  JumpIfTrue,
  JumpIfNull,
  JumpIfNotNull,
  JumpIfGiven,
  SkipAnd,
  SkipOr,
  Return,
  Add,
  Sub,
  Mul,
  Div,
  Rem,
  Pow,
  BitAnd,
  BitOr,
  BitXor,
  Shl,
  Shr,
  And,
  Or,
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  In,
  Is,
  Negate,
  Not,
  Range,
  Template,
  NewArray,
  Append,
  AppendAll,
  NewTuple,
  NewRecord,
  Put,
  PutAll,
  Seal,
  Get,
  GetOptional,
  Set,
  UpdateField,
  Index,
  IndexOptional,
  SetIndex,
  UpdateIndex,
  Call,
  CallDirect,
  CallMethod,
  Probe,
  ProbeOptional,
  CallProbed,
  CallSpread,
  Closure,
  Capture,
  NewBox,
  InitBox,
  LoadBox,
  StoreBox,
  InitSlot,
  LoadSlot,
  StoreSlot,
  LoadLink,
  StoreLink,
  Uninitialized,
  NewType,
  NewCase,
  Check,
  Iterate,
  Next,
  Count,
  CountNext,
  IsCase,
  IsTuple,
  IsArray,
  IsBetween,
  FindField,
  Unpack,
  Item,
  Rest,
  NoMatch,
  Throw,
  Catch,
  ClearError,
  Rethrow,
  Await,
  Resume,
}

/**
 * Each instruction's operands.
 *
 * - `out` is a register to write, and `in` a register to read or, if negative, constant `~n`.
 *   They hold values, unless a `:kind` says that the register holds something internal.
 * - `jump` is an instruction's index; `name` a constant that is a string; `int` a plain number.
 * - `chunk`, `slot`, `link`, `shape` and `layout` index the program's tables.
 * - `...` takes all further operands.
 */
const SIGNATURES: Readonly<Record<Op, string>> = {
  /** Pays for the function, branch or loop pass that starts here. */
  [Op.Charge]: "int",
  [Op.Move]: "out in",
  [Op.Jump]: "jump",
  /** The only jump that goes backwards. */
  [Op.Loop]: "jump",
  [Op.JumpIfFalse]: "jump in",
  [Op.JumpIfTrue]: "jump in",
  [Op.JumpIfNull]: "jump in",
  [Op.JumpIfNotNull]: "jump in",
  /** Skips a parameter's default. */
  [Op.JumpIfGiven]: "jump in:parameter",
  /** Jumps if the left of `&&` is false, or of `||` is true. */
  [Op.SkipAnd]: "jump in",
  [Op.SkipOr]: "jump in",
  [Op.Return]: "in",

  // The `int` is 1 for a compound assignment.
  [Op.Add]: "out in in int",
  [Op.Sub]: "out in in int",
  [Op.Mul]: "out in in int",
  [Op.Div]: "out in in int",
  [Op.Rem]: "out in in int",
  [Op.Pow]: "out in in int",
  [Op.BitAnd]: "out in in int",
  [Op.BitOr]: "out in in int",
  [Op.BitXor]: "out in in int",
  [Op.Shl]: "out in in int",
  [Op.Shr]: "out in in int",

  [Op.And]: "out in in",
  [Op.Or]: "out in in",
  [Op.Equal]: "out in in",
  [Op.NotEqual]: "out in in",
  [Op.Less]: "out in in",
  [Op.LessOrEqual]: "out in in",
  [Op.Greater]: "out in in",
  [Op.GreaterOrEqual]: "out in in",
  [Op.In]: "out in in",
  [Op.Is]: "out in in",
  [Op.Negate]: "out in",
  [Op.Not]: "out in",
  /** In the `int`, bit 0 says that the end is included, and bit 1 that the range is a slice. */
  [Op.Range]: "out in in int",

  [Op.Template]: "out ...in",
  [Op.NewArray]: "out ...in",
  /** These five finish an array or a record that is still being built, and give it again. */
  [Op.Append]: "out in ...in",
  [Op.AppendAll]: "out in in",
  [Op.Put]: "out in name in",
  [Op.PutAll]: "out in in",
  [Op.Seal]: "out in",
  [Op.NewTuple]: "out ...in",
  [Op.NewRecord]: "out shape ...in",

  [Op.Get]: "out in name",
  /** Jumps, and writes nothing, if there is no such field. */
  [Op.GetOptional]: "jump out in name",
  [Op.Set]: "in name in",
  /** Owner, name, the value held there, the right operand, and the operator's offset from `Add`. Jumps if the held value changed in place. */
  [Op.UpdateField]: "jump in name in in int",
  [Op.Index]: "out in in",
  [Op.IndexOptional]: "jump out in in",
  [Op.SetIndex]: "in in in",
  [Op.UpdateIndex]: "jump in in in in int",

  [Op.Call]: "out in ...in",
  /** Calls a top-level function, whose arity is known to fit, without its closure. */
  [Op.CallDirect]: "out chunk ...in",
  [Op.CallMethod]: "out in name ...in",
  /** Looks a member up before arguments that could change it. A method is left for the call to find. */
  [Op.Probe]: "out:probe in name",
  [Op.ProbeOptional]: "jump out:probe in name",
  [Op.CallProbed]: "out in name in:probe ...in",
  /** Callee, receiver, an array of arguments, and 1 if the callee was read from that receiver. */
  [Op.CallSpread]: "out in in in int",

  [Op.Closure]: "out chunk ...in:capture",
  [Op.Capture]: "out:capture int",
  [Op.NewBox]: "out:box",
  [Op.InitBox]: "in:box in",
  [Op.LoadBox]: "out in:box name",
  [Op.StoreBox]: "in:box name in",
  [Op.InitSlot]: "slot in",
  [Op.LoadSlot]: "out slot",
  [Op.StoreSlot]: "slot in",
  [Op.LoadLink]: "out link",
  [Op.StoreLink]: "link in",
  [Op.Uninitialized]: "name",

  /** Takes a closure for each of the layout's chunks. */
  [Op.NewType]: "out layout ...in",
  /** Makes a struct or a variant: the constructor's index among the members, the type, the fields. */
  [Op.NewCase]: "out layout int in ...in",
  /** Checks a value against types. The `int` is 0, or for an argument, its position from 1. */
  [Op.Check]: "in int ...in",

  [Op.Iterate]: "out:cursor in",
  /** Jumps at the end. */
  [Op.Next]: "jump out in:cursor",
  /** An end of a counted loop, plus the `int`. */
  [Op.Count]: "out:counter in int",
  /** Gives the first counter and steps it, or jumps if it has reached the second. */
  [Op.CountNext]: "jump out in:counter in:counter",

  /** Subject, type, variant (empty for a struct), and the number of fields, or -1 for any. */
  [Op.IsCase]: "out in in name int",
  [Op.IsTuple]: "out in int",
  /** The length, and 1 if it may be longer. */
  [Op.IsArray]: "out in int int",
  [Op.IsBetween]: "out in in in int",
  [Op.FindField]: "jump out in name",
  /** The field of a struct or a variant, by position. */
  [Op.Unpack]: "out in int",
  /** The item of a tuple or an array; from the end, if negative. */
  [Op.Item]: "out in int",
  /** An array without so many items at its start and at its end. */
  [Op.Rest]: "out in int int",
  [Op.NoMatch]: "in",

  [Op.Throw]: "in",
  [Op.Catch]: "out in:error",
  [Op.ClearError]: "out:error",
  /** Goes on if the register holds no error. */
  [Op.Rethrow]: "in:error",
  /** Suspends the frame. `Resume` always comes next, and gives the outcome. */
  [Op.Await]: "in",
  [Op.Resume]: "out",
};

export type Role =
  "out" | "in" | "jump" | "name" | "int" | "chunk" | "slot" | "link" | "shape" | "layout";
export type RegisterKind =
  "value" | "parameter" | "probe" | "capture" | "box" | "cursor" | "counter" | "error";

export interface OperandKind {
  readonly role: Role;
  readonly holds: RegisterKind;
}

export interface Signature {
  readonly fixed: readonly OperandKind[];
  readonly rest: OperandKind | undefined;
  /** Whether the first operand is a `jump`. No other ever is. */
  readonly jumps: boolean;
  /** Which operand is the `out`, or -1. */
  readonly out: number;
}

const signatures: Signature[] = [];

export function signatureOf(op: Op): Signature {
  signatures[op] ??= parse(SIGNATURES[op]);
  return signatures[op];
}

function parse(text: string): Signature {
  const fixed = text.split(" ").map((word) => {
    const [role, holds = "value"] = word.replace("...", "").split(":");
    return { role, holds } as OperandKind;
  });
  const rest = text.includes("...") ? fixed.pop() : undefined;
  return {
    fixed,
    rest,
    jumps: fixed[0]?.role === "jump",
    out: fixed.findIndex(({ role }) => role === "out"),
  };
}

export function operandKind(op: Op, index: number): OperandKind {
  const { fixed, rest } = signatureOf(op);
  return (fixed[index] ?? rest) as OperandKind;
}

/** Whether the next instruction never runs after this one. */
export function endsFlow(op: Op): boolean {
  return (
    op === Op.Jump ||
    op === Op.Loop ||
    op === Op.Return ||
    op === Op.Throw ||
    op === Op.NoMatch ||
    op === Op.Uninitialized
  );
}

export function isOrderingOp(op: Op): boolean {
  return op >= Op.Less && op <= Op.GreaterOrEqual;
}

export function isArithmeticOp(op: Op): boolean {
  return op >= Op.Add && op <= Op.Shr;
}
