/**
 * The syntax tree. Chains of operators, members and `else if` are flat lists, so a tree is never
 * deeper than the `nesting` limit, and whatever walks one may simply recurse.
 */

export interface Span {
  readonly start: number;
  readonly end: number;
}

type Node<Kind extends string, Fields = unknown> = Span & {
  readonly kind: Kind;
} & Readonly<Fields>;

/** A name as it is written. Where the parser expected one and found none, `name` is empty. */
export type Name = Node<"Name", { name: string }>;
/** Stands where the parser reported an error and could make no sense of the text. */
export type Invalid = Node<"Invalid">;
export type Literal = Node<"Literal", { value: null | boolean | number | bigint | string }>;
export type Spread = Node<"Spread", { value: Expression }>;

/** `Number`, `geometry.Vec2?` or `Number | String`. Each option is a dotted path. */
export type Annotation = Node<"Annotation", { options: readonly TypeName[] }>;
export type TypeName = Node<"TypeName", { path: readonly Name[]; nullable: boolean }>;

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>";
export type BinaryOperator =
  | ArithmeticOperator
  | ("??" | "||" | "&&" | ".." | "..=")
  | ("==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "is");

/** `operator right`. Its own span is the operator's. */
export type Operation = Node<"Operation", { operator: BinaryOperator; right: Expression }>;
/** Operators of one precedence, applied from left to right. */
export type Binary = Node<"Binary", { first: Expression; rest: readonly Operation[] }>;

export type Member = Node<"Member", { name: Name; optional: boolean }>;
/** Its span covers the brackets. */
export type Index = Node<"Index", { index: Expression; optional: boolean }>;
/** Its span covers the parentheses. */
export type Call = Node<"Call", { args: readonly (Expression | Spread)[]; optional: boolean }>;
export type Link = Member | Index | Call;
export type Chain = Node<"Chain", { head: Expression; links: readonly Link[] }>;

/** A `Name` key stands for its text, and a `Group` is `[computed]`. In `{ x }`, both are one node. */
export type Field = Node<"Field", { key: Name | Literal | Group; value: Expression }>;
export type Group = Node<"Group", { inner: Expression }>;

/** A parameter of a function, or a field of a struct or variant. */
export type Parameter = Node<
  "Parameter",
  {
    pattern: Pattern;
    annotation: Annotation | undefined;
    fallback: Expression | undefined;
    rest: boolean;
  }
>;

export type FunctionNode = Node<
  "Function",
  {
    form: "arrow" | "expression" | "declaration" | "method" | "operator" | "reflected";
    name: Name | undefined;
    async: boolean;
    params: readonly Parameter[];
    returns: Annotation | undefined;
    body: Statement;
  }
>;

export type Block = Node<"Block", { body: readonly Statement[] }>;
export type Branch = Node<"Branch", { condition: Expression; body: Expression }>;
/** `if … else if … else`, or a chain of `? :`. */
export type If = Node<
  "If",
  { ternary: boolean; branches: readonly Branch[]; otherwise: Expression | undefined }
>;
export type Arm = Node<"Arm", { pattern: Pattern; guard: Expression | undefined; body: Statement }>;
export type Match = Node<"Match", { subject: Expression; arms: readonly Arm[] }>;
export type Try = Node<"Try", { body: Block; error: Name | undefined; handler: Block }>;
export type Template = Node<
  "Template",
  { texts: readonly string[]; values: readonly Expression[] }
>;
export type RecordNode = Node<"Record", { fields: readonly (Field | Spread)[] }>;
export type Unary = Node<"Unary", { operator: "-" | "!" | "await"; operand: Expression }>;

export type Expression =
  | Invalid
  | Literal
  | Name
  | Node<"Self">
  | Template
  | Node<"Array", { items: readonly (Expression | Spread)[] }>
  | Node<"Tuple", { items: readonly Expression[] }>
  | RecordNode
  | Group
  | FunctionNode
  | Unary
  | Binary
  | Chain
  | Block
  | If
  | Match
  | Try
  | Node<"Return", { value: Expression | undefined }>
  | Node<"Throw", { value: Expression }>
  | Node<"Break">
  | Node<"Continue">;

export type Let = Node<
  "Let",
  {
    constant: boolean;
    pattern: Pattern;
    annotation: Annotation | undefined;
    value: Expression | undefined;
  }
>;
/** `operator` is what comes before the `=`, if anything, and `sign` spans the two. */
export type Assign = Node<
  "Assign",
  { target: Expression; operator: ArithmeticOperator | undefined; sign: Span; value: Expression }
>;
export type Loop =
  | Node<"While", { condition: Expression; body: Block }>
  | Node<"Loop", { body: Block }>
  | Node<"For", { pattern: Pattern; iterable: Expression; body: Block }>;
/** `fields` is absent where the variant is written without parentheses. */
export type Variant = Node<"Variant", { name: Name; fields: readonly Parameter[] | undefined }>;
/** A struct's members are fields and functions; an enum's are variants and functions. */
export type TypeDeclaration = Node<
  "Struct" | "Enum",
  { name: Name; members: readonly (Parameter | Variant | FunctionNode)[] }
>;
/** In `{ a }`, `name` and `alias` are one node. `* as m` has no `name`. */
export type Imported = Node<"Imported", { name: Name | undefined; alias: Name }>;
export type Import = Node<"Import", { names: readonly Imported[]; specifier: Literal | Invalid }>;

export type Statement =
  | Expression
  | Let
  | Assign
  | Loop
  | TypeDeclaration
  | Import
  | Node<"Defer", { body: Statement }>
  | Node<"Export", { declaration: Statement }>;

/** `...name` or `...`, in an array pattern. */
export type RestPattern = Node<"RestPattern", { name: Name | undefined }>;
/** In `{ x }`, `key` and `pattern` are one node. */
export type FieldPattern = Node<"FieldPattern", { key: Name | Literal; pattern: Pattern }>;
/** `Point(x, y)`, `Shape.Circle(r)`, or without `items`, `Shape.Empty`. */
export type CasePattern = Node<
  "CasePattern",
  { path: readonly Name[]; items: readonly Pattern[] | undefined }
>;

export type Pattern =
  | Invalid
  | Literal
  | Name
  | Node<"Wildcard">
  | Node<"TypedPattern", { pattern: Pattern; annotation: Annotation }>
  | Node<"RangePattern", { low: Literal; high: Literal; inclusive: boolean }>
  | Node<"TuplePattern", { items: readonly Pattern[] }>
  | Node<"ArrayPattern", { items: readonly (Pattern | RestPattern)[] }>
  | Node<"RecordPattern", { fields: readonly FieldPattern[] }>
  | CasePattern
  | Node<"OrPattern", { options: readonly Pattern[] }>;

export type SyntaxNode =
  | Statement
  | Pattern
  | (Annotation | TypeName | Operation | Link | Field | Spread | Parameter)
  | (Branch | Arm | Variant | Imported | RestPattern | FieldPattern);
