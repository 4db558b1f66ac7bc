// Offsets count from the start of the chunk that holds the node, so an edit elsewhere leaves the node valid.

export interface Span {
  start: number;
  end: number;
}

export interface Word extends Span {
  /** As the author spelt it. */
  text: string;
  /** As MAD-X reads it: in lower case, unless quoted. */
  key: string;
}

export interface NumberLiteral extends Span {
  kind: "number";
  value: number;
}

export interface VariableName extends Word {
  kind: "name";
}

/** `owner->attribute` */
export interface AttributeName extends Span {
  kind: "attribute";
  owner: Word;
  attribute: Word;
}

export type Operator = "+" | "-" | "*" | "/" | "^";

export interface Negation extends Span {
  kind: "negation";
  operand: Expression;
}

export interface Binary extends Span {
  kind: "binary";
  operator: Operator;
  left: Expression;
  right: Expression;
}

export interface FunctionCall extends Span {
  kind: "call";
  callee: Word;
  argument: Expression | undefined;
}

/** `table`, `tabindex`, `tabstring` or `exist`, whose arguments are words. */
export interface Lookup extends Span {
  kind: "lookup";
  callee: Word;
  words: Word[];
}

/** Text that is no sound expression. As the value of a string attribute it is no mistake. */
export interface Malformed extends Span {
  kind: "malformed";
  /** Absent where a placeholder makes the text impossible to judge. */
  problem: SyntaxProblem | undefined;
  names: (VariableName | AttributeName)[];
  /** What MAD-X computes, where it accepts the text all the same. */
  reading: Expression | undefined;
}

export type Expression =
  NumberLiteral | VariableName | AttributeName | Negation | Binary | FunctionCall | Lookup | Malformed;

export interface StringLiteral extends Span {
  kind: "string";
  /** Without the quotes. */
  value: string;
}

export interface ArrayLiteral extends Span {
  kind: "array";
  items: Argument[];
}

export interface Comparison extends Span {
  kind: "comparison";
  operator: string;
  left: Expression;
  right: Expression;
}

export type ArgumentValue = Expression | StringLiteral | ArrayLiteral | Comparison;

/** `name=value`, `flag`, `-flag` or a bare value. A lone word is both a name and a value; the command decides. */
export interface Argument extends Span {
  name: Word | undefined;
  negated: boolean;
  /** `=`, `:=`, `<`, `>`, `:<` and the like, or empty. */
  operator: string;
  value: ArgumentValue | undefined;
  /** The text of the value, without comments or line breaks. */
  text: string;
  afterComma: boolean;
}

/** Where one line of a statement ends and the next begins. MAD-X joins them with no space. */
export interface Join extends Span {
  before: string;
  after: string;
}

interface StatementBase extends Span {
  /** MAD-X does not run this statement as it is written. The node is what the author most likely meant. */
  isBroken: boolean;
  joins: Join[] | undefined;
}

export interface Assignment extends StatementBase {
  kind: "assignment";
  prefixes: readonly Word[];
  target: VariableName | AttributeName;
  deferred: boolean;
  operator: Span;
  value: Expression;
  /** The text of the value, without comments or line breaks. */
  text: string;
}

/** A command, or the definition, update or placement of an element. */
export interface Command extends StatementBase {
  kind: "command";
  shared: Word | undefined;
  label: Word | undefined;
  /** The command, class or element. Empty, after a label, while it is yet to be typed. */
  head: Word;
  /** Costly to reach where `plain` is present, so a pass over a whole lattice should do without. */
  readonly arguments: Argument[];
  plain: PlainArguments | undefined;
}

/** A number written out, an expression after `=`, or one after `:=`. */
export type PlainNumber = number | Expression | { kind: "deferred"; expression: Expression; text: string };
export type PlainValue = PlainNumber | PlainNumber[];
/** Arguments that are all `, name=value`, with nothing but arithmetic: a key, its value, the next key and so on. */
export type PlainArguments = readonly (string | PlainValue)[];

export interface Exec extends StatementBase {
  kind: "exec";
  keyword: Word;
  macro: Word;
  /** What the author put between the commas, each with the tokens that MAD-X makes of it. */
  arguments: (Span & { tokens: ExecToken[] })[];
}

/** With `lookup` it is a `tabindex` or `tabstring`, whose text is not known from the script alone. */
export interface ExecToken extends Word {
  lookup?: Lookup;
}

export interface LineMember extends Span {
  count: number;
  reflected: boolean;
  /** Absent in a group. */
  name: Word | undefined;
  /** The members of a group, or the arguments of a named line. */
  members: LineMember[];
}

export interface LineDefinition extends StatementBase {
  kind: "line";
  name: Word;
  parameters: Word[];
  keyword: Word;
  members: LineMember[];
  /** `line = {a, b}`. USE expands it, but inside another line it loses members. */
  inBraces?: boolean;
}

/** Its span takes in the braces. */
export interface Block extends Span {
  statements: Statement[];
}

/** A stretch of the text that MAD-X executes, and the stretch of source that it stands for. */
export interface Piece extends Span {
  text: string;
  startsLine: boolean;
}

export interface MacroDefinition extends StatementBase {
  kind: "macro";
  name: Word;
  parameters: Word[];
  keyword: Word;
  /** The body read with its parameters in place, for navigation. */
  body: Block;
  /** The body as the text that EXEC expands. */
  pieces: Piece[];
}

export interface Condition extends Span {
  /** In a condition that is not legal, whatever could be read. */
  terms: (Comparison | Expression)[];
  joiner: "&&" | "||" | undefined;
  legal: boolean;
}

/** As in MAD-X, ELSEIF and ELSE are statements of their own. */
export interface Control extends StatementBase {
  kind: "if" | "elseif" | "else" | "while";
  keyword: Word;
  condition: Condition | undefined;
  body: Block;
}

/** A template placeholder that stands for statements, or text that is no statement. */
export interface Opaque extends StatementBase {
  kind: "placeholder" | "unreadable";
}

export type Statement = Assignment | Command | Exec | LineDefinition | MacroDefinition | Control | Opaque;

export interface Comment extends Span {
  kind: "bang" | "slashes" | "block";
  /** No code stands before it on its line. */
  startsLine: boolean;
}

export type ProblemCode =
  | "missing-semicolon"
  | "unbalanced-brace"
  | "unclosed-string"
  | "unclosed-comment"
  | "unseen-comment"
  | "dropped-last-line"
  | "file-encoding"
  | "foreign-character"
  | "unreadable-statement"
  | "illegal-expression"
  | "misread-expression"
  | "illegal-condition"
  | "missing-braces"
  | "illegal-prefix"
  | "illegal-line"
  | "mistaken-for-line"
  | "empty-statement"
  | "over-limit";

export interface Edit extends Span {
  text: string;
}

export interface QuickFix {
  title: string;
  edits: Edit[];
  /** The author can have meant nothing else. Only such a fix is applied without asking. */
  isSafe?: boolean;
}

export interface SyntaxProblem extends Span {
  code: ProblemCode;
  message: string;
  quickFix?: QuickFix | undefined;
  /** The two parts of the message, where it has them: what is wrong, and what MAD-X then does. */
  cause?: string;
  consequence?: string;
  /** The mistake is in a `->`, which MAD-X does not reject as it does other wrong expressions. */
  isAtArrow?: boolean;
  /** MAD-X accepts the text and computes something else. */
  silent?: boolean;
  /** The message ends in "MAD-X reads this as", to be completed with the value of this expression. */
  reading?: Expression | undefined;
}
