export { unquote } from "./arguments";
export type {
  Argument,
  ArgumentValue,
  ArrayLiteral,
  Assignment,
  AttributeName,
  Binary,
  Block,
  Command,
  Condition,
  Control,
  Edit,
  Exec,
  ExecToken,
  Expression,
  Join,
  LineDefinition,
  LineMember,
  Lookup,
  MacroDefinition,
  Operator,
  Piece,
  PlainArguments,
  PlainNumber,
  PlainValue,
  ProblemCode,
  QuickFix,
  Span,
  Statement,
  SyntaxProblem,
  Word,
} from "./ast";
export { readChunk, type Chunk } from "./chunkReader";
export { codeIn } from "./comments";
export { inputUnitsOf, type InputUnit } from "./inputUnits";
export {
  Close,
  CloseBrace,
  Colon,
  Comma,
  Equals,
  isRelation,
  Logical,
  Name,
  Numeral,
  Open,
  OpenBrace,
  Quoted,
  tokenize,
  tokenKeys,
} from "./lexer";
export { PREFIXES } from "./lookahead";
export {
  expandMacro,
  MAX_EXPANSION_LENGTH,
  parameterUses,
  withArguments,
  type Expansion,
  type ParameterUse,
} from "./macroText";
export { lastAtOrBefore, PieceMap, textOf } from "./pieces";
export {
  findPlaceholders,
  HOLE,
  mayBeBracedName,
  templateValue,
  type Placeholder,
  type TemplateValues,
} from "./placeholders";
export { insertion, problemAt, quoted, replacement, wrapping } from "./problems";
export {
  commonPrefix,
  commonSuffix,
  isUnfinished,
  parseExpression,
  parseScript,
  problemsOf,
  runsAtItsEnd,
  scriptOfChunks,
  type Script,
} from "./script";
export { splitsAtHexadecimal } from "./spellings";
export { commentsOf, statementAt, statementsIn, statementsOf, visitMembers, visitValue, type Located } from "./walk";
