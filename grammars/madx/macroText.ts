// A macro is text. EXEC replaces each parameter wherever its letters occur, and only then reads statements.
import { foldCase } from "..";
import type { MacroDefinition, Piece, SyntaxProblem, Span, Statement, Word } from "./ast";
import { PieceMap, textOf } from "./pieces";
import { Splitter } from "./splitter";

export const MAX_EXPANSION_LENGTH = 2_000_000;

export interface Expansion {
  text: string;
  /** Their offsets lead to the body of the macro. */
  statements: readonly Statement[];
  problems: readonly SyntaxProblem[];
}

function foldOutsideQuotes(text: string): string {
  return text.replace(/("[^"]*"?|'[^']*'?)|[^"']+/g, (part, string?: string) => string ?? foldCase(part));
}

function offsetsOf(key: string, text: string): number[] {
  const folded = foldOutsideQuotes(text);
  const offsets: number[] = [];
  for (let at = folded.indexOf(key); at >= 0; at = folded.indexOf(key, at + key.length)) offsets.push(at);
  return offsets;
}

/** Undefined if the text would grow past the limit. Parameters with no argument stay as they are. */
export function expandMacro(macro: MacroDefinition, values: readonly string[]): Expansion | undefined {
  let pieces = macro.pieces;
  for (const [index, { key }] of macro.parameters.slice(0, values.length).entries()) {
    const value = values[index]!;
    const text = textOf(pieces);
    const offsets = offsetsOf(key, text);
    if (text.length + offsets.length * value.length > MAX_EXPANSION_LENGTH) return undefined;
    const map = new PieceMap(pieces);
    const replaced: Piece[] = [];
    let from = 0;
    for (const at of offsets) {
      for (const piece of map.slice(from, at)) replaced.push(piece);
      from = at + key.length;
      replaced.push({ start: map.start(at), end: map.end(from), text: value, startsLine: false });
    }
    pieces = replaced.concat(map.slice(from, text.length));
  }
  return readPieces(pieces);
}

/** Reads text that has no comments or line breaks left. */
function readPieces(pieces: readonly Piece[]): Expansion {
  const splitter = new Splitter();
  for (const piece of pieces) splitter.push(piece);
  splitter.end();
  return {
    text: textOf(pieces),
    statements: splitter.statements,
    problems: withoutParameterProblems(splitter.problems, splitter.statements),
  };
}

export interface ParameterUse extends Span {
  parameter: Word;
  /** The whole word in which the parameter's letters stand. */
  word: string;
  quoted: boolean;
}

/** Every place in a macro's body where a parameter will be replaced. */
export function parameterUses(macro: MacroDefinition): ParameterUse[] {
  const text = textOf(macro.pieces);
  const map = new PieceMap(macro.pieces);
  const strings = [...text.matchAll(/"[^"]*"?|'[^']*'?/g)];
  return macro.parameters.flatMap((parameter) =>
    offsetsOf(parameter.key, text).map((at) => {
      const end = at + parameter.key.length;
      const before = /[\w.]*$/.exec(text.slice(Math.max(0, at - 50), at))![0];
      const word = foldCase(before + text.slice(at, end) + /^[\w.]*/.exec(text.slice(end, end + 50))![0]);
      const quoted = strings.some((string) => string.index < at && at < string.index + string[0].length);
      return { start: map.start(at), end: map.end(end), parameter, word, quoted };
    }),
  );
}

/** Text such as `2nn` or `nn*cell` may be sound once a parameter is replaced. The expansion is judged instead. */
export function withoutParameterProblems(problems: SyntaxProblem[], statements: readonly Statement[]): SyntaxProblem[] {
  for (const statement of statements) {
    if (!("body" in statement) || problems.length === 0) continue;
    if (statement.kind === "macro" && statement.parameters.length) {
      const uses = parameterUses(statement);
      const mayBeSound = ({ start, end, code }: SyntaxProblem): boolean =>
        /expression|condition|illegal-line|unreadable/.test(code) &&
        uses.some((use) => use.start <= end && use.end >= start);
      problems = problems.filter((problem) => !mayBeSound(problem));
    }
    problems = withoutParameterProblems(problems, statement.body.statements);
  }
  return problems;
}

/** A part of a macro's body, as an EXEC with these values makes it. */
export function withArguments(text: string, { parameters }: MacroDefinition, values: readonly string[]): string {
  return parameters.slice(0, values.length).reduce((before, { key }, index) => {
    const offsets = offsetsOf(key, before);
    return offsets.reduceRight((part, at) => part.slice(0, at) + values[index]! + part.slice(at + key.length), before);
  }, text);
}
