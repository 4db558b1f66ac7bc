import type { Span } from "../../../grammars/madx";
import type { CommandFacts } from "../../../core/catalog";

export type OccurrenceKind =
  | "variable"
  /** Also a class, built in or not. */
  | "element"
  /** Also a line. */
  | "sequence"
  | "macro"
  | "macroParameter"
  | "lineParameter"
  /** A BETA0 block, or the label of SAVEBETA. */
  | "block"
  /** The label of a command, which EXEC can repeat. */
  | "label"
  | "table"
  | "column"
  | "attribute"
  | "command"
  | "function"
  | "keyword"
  | "file"
  /** The text of a string attribute, or an argument of EXEC, that names nothing we know. */
  | "value";

/** Every assignment is a definition. A write changes what exists: VARY, `a->b = …`, the update of an element. */
export type Access = "definition" | "write" | "read";

/** A name in the text. Its offsets count from the start of the file. */
export interface Occurrence extends Span {
  kind: OccurrenceKind;
  access: Access;
  /** As written, without quotes. */
  text: string;
  /** In lower case; of a file, as MAD-X reads it. */
  key: string;
  /** Of an attribute, file or value: its command or element. Of a column: its table. In lower case. */
  owner?: string | undefined;
  /** Of an attribute, file or value: the command or built-in class behind the owner, if known. */
  facts?: CommandFacts | undefined;
  /** The attribute in whose value the name stands. */
  attribute?: string | undefined;
  /** It stands in an expression after `:=`. */
  isDeferred?: boolean;
  /** It stands in quotes, where MAD-X keeps the letter case. */
  isQuoted?: boolean;
  /** It is an argument of EXEC. That is mere text, so its kind is a guess from what bears the name. */
  isArgument?: boolean;
  /** A macro's parameter is part of it, so only an expansion shows the name. The parameter is listed too. */
  isBuilt?: boolean;
  /** Of a parameter: the offset at which the macro or line declares it. */
  declaredAt?: number;
}

/** What the label before a command names. */
export function kindOfLabel(command: string): "sequence" | "block" | "label" {
  if (command === "sequence") return "sequence";
  return command === "beta0" ? "block" : "label";
}
