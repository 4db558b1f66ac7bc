// The text of a Python string, as pieces that lead back to where each character is written.
import type { SyntaxNode } from "@lezer/common";
import { PieceMap, textOf, type Piece } from "../madx";
import { argumentsOf, childrenOf } from "./parser";

/** What Python fills in stands as a template placeholder. */
export const FIELD = "%(python)s";
const MAX_PIECES = 20_000;

const ESCAPE = /\\(?:\r?\n|[\\'"ntr])/g;
const ESCAPED: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\n": "", "\r\n": "" };
const PERCENT_FIELD = /%%|%(?:\([^)]*\))?[-+# 0]*[\d*]*(?:\.[\d*]*)?[a-zA-Z]/g;
const FORMAT_FIELD = /\{\{|\}\}|\{(?:[^{}]|\{[^{}]*\})*\}/g;
/** They change only the blanks around the lines. */
const KEEPS_TEXT = /^(?:textwrap\.|inspect\.)?(?:dedent|cleandoc|str)$/;

export function pieceAt({ from, to }: { from: number; to: number }, text: string): Piece {
  return { start: from, end: to, text, startsLine: false };
}

function replaced(pieces: Piece[], pattern: RegExp, replacement: (match: string) => string): Piece[] {
  const [text, map] = [textOf(pieces), new PieceMap(pieces)];
  const result: Piece[] = [];
  let position = 0;
  for (const { 0: match, index } of text.matchAll(pattern)) {
    if (match === FIELD) continue;
    const place = { from: map.start(index), to: map.end(index + match.length) };
    result.push(...map.slice(position, index), pieceAt(place, replacement(match)));
    position = index + match.length;
  }
  return position ? [...result, ...map.slice(position, text.length)] : pieces;
}

const fieldOrMark = (match: string): string => (match.length === 2 && match[0] === match[1] ? match[0]! : FIELD);

/** Reads string expressions, with the strings that variables are known to hold. */
export class Strings {
  constructor(
    private readonly source: string,
    readonly variables = new Map<string, Piece[]>(),
  ) {}

  /** Undefined if nothing of the text is written in the script. */
  valueOf(node: SyntaxNode | undefined): Piece[] | undefined {
    if (!node) return undefined;
    const children = childrenOf(node);
    switch (node.name) {
      case "String":
      case "FormatString":
        return this.literal(node);
      case "ContinuedString":
        return children.flatMap((child) => this.literal(child));
      case "VariableName":
        return this.variables.get(this.textAt(node));
      case "ParenthesizedExpression":
        return this.valueOf(children[1]);
      case "BinaryExpression":
        return this.operation(node);
      case "CallExpression":
        return this.result(node);
      default:
        return undefined;
    }
  }

  /** The same, for a string in which everything is known, with the variables of its fields filled in. */
  exactValueOf(node: SyntaxNode | undefined): Piece[] | undefined {
    const pieces = this.valueOf(node)?.map((piece) => {
      const name = piece.text === FIELD ? /^\{(\w+)\}$/.exec(this.source.slice(piece.start, piece.end))?.[1] : "";
      const value = node?.name === "FormatString" ? this.variables.get(name ?? "") : undefined;
      return value ? { ...piece, text: textOf(value) } : piece;
    });
    return pieces && !textOf(pieces).includes(FIELD) ? pieces : undefined;
  }

  textAt({ from, to }: { from: number; to: number }): string {
    return this.source.slice(from, to);
  }

  private literal(node: SyntaxNode): Piece[] {
    const written = this.textAt(node);
    const [opening = "", prefix = "", quotes = ""] = /^(\w*)("""|'''|"|')/.exec(written) ?? [];
    const isClosed = written.length >= opening.length + quotes.length && written.endsWith(quotes);
    const end = node.to - (isClosed ? quotes.length : Number(written.endsWith("\n")));
    const stretch = (from: number, to: number): Piece[] => {
      let pieces = [pieceAt({ from, to }, this.source.slice(from, to))];
      if (!/r/i.test(prefix)) pieces = replaced(pieces, ESCAPE, (match) => ESCAPED[match.slice(1)] ?? match.slice(1));
      return node.name === "FormatString" ? replaced(pieces, /\{\{|\}\}/g, fieldOrMark) : pieces;
    };
    const pieces: Piece[] = [];
    let position = node.from + opening.length;
    for (const field of node.getChildren("FormatReplacement")) {
      pieces.push(...stretch(position, field.from), pieceAt(field, FIELD));
      position = field.to;
    }
    return [...pieces, ...stretch(position, Math.max(position, end))];
  }

  private operation(node: SyntaxNode): Piece[] | undefined {
    const [left, operator, right] = childrenOf(node);
    if (!left || !operator || !right) return undefined;
    const first = this.valueOf(left);
    if (this.textAt(operator) === "%") return first && replaced(first, PERCENT_FIELD, fieldOrMark);
    const second = this.valueOf(right);
    if (this.textAt(operator) !== "+" || (!first && !second)) return undefined;
    return joined(first ?? [pieceAt(left, FIELD)], second ?? [pieceAt(right, FIELD)]);
  }

  private result(call: SyntaxNode): Piece[] | undefined {
    const callee = call.firstChild!;
    const { positional } = argumentsOf(call, this.source);
    if (KEEPS_TEXT.test(this.textAt(callee))) return this.valueOf(positional[0]);
    const owner = callee.name === "MemberExpression" ? this.valueOf(callee.firstChild!) : undefined;
    const method = this.textAt(callee.lastChild ?? callee);
    if (method === "format") return owner && replaced(owner, FORMAT_FIELD, fieldOrMark);
    return /^[lr]?strip$/.test(method) && positional.length === 0 ? owner : undefined;
  }
}

/** Undefined past a limit, since `s += s` doubles a text with each line. */
export function joined(first: Piece[], second: Piece[]): Piece[] | undefined {
  return first.length + second.length > MAX_PIECES ? undefined : [...first, ...second];
}
