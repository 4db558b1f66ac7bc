// The blanks between the tokens of a statement. Inside expressions, strings and file names the author's choice stands.
import {
  Close,
  CloseBrace,
  Colon,
  Comma,
  Equals,
  isRelation,
  Logical,
  Open,
  OpenBrace,
  type Command,
  type Statement,
} from "../../../grammars/madx";
import { isPadded, type Token } from "./lines";

/** Their arguments are text for a person or a shell. */
const FREE_TEXT = new Set(["title", "system", "print"]);

/** `tokens` are those of the statement, up to its `;` or `{`. */
export function spaceStatement(statement: Statement, base: number, tokens: Token[]): void {
  const isFreeText =
    statement.kind === "command" &&
    FREE_TEXT.has(statement.head.key) &&
    statement.arguments.some(({ value }) => value?.kind !== "string");
  if (isFreeText) return;
  for (const token of tokens.slice(1)) if (isPadded(token)) token.wanted = " ";
  const last = tokens.at(-1);
  if (last?.text === ";") last.wanted = "";
  else if ("body" in statement && last?.type === OpenBrace) last.wanted = " ";
  if (statement.kind === "assignment") {
    const [start, end] = [base + statement.operator.start, base + statement.operator.end];
    around(
      tokens,
      tokens.findIndex((token) => token.start === start),
      " ",
      undefined,
    );
    around(
      tokens,
      tokens.findIndex((token) => token.end === end),
      undefined,
      " ",
    );
  } else if (statement.kind === "command") spaceCommand(statement, base, tokens);
  else if (statement.kind === "exec") spaceLists(tokens, 1);
  else if (statement.kind === "line" || statement.kind === "macro") spaceDefinition(statement.kind, tokens);
  else if ("condition" in statement) spaceCondition(tokens);
}

/** Leaves the gap before a final `;` as it has been settled. */
function around(tokens: Token[], index: number, before: string | undefined, after: string | undefined): void {
  const [token, next] = [tokens[index], tokens[index + 1]];
  if (!token) return;
  if (before !== undefined) token.wanted = before;
  if (after !== undefined && next && next.text !== ";") next.wanted = after;
}

/** The commas down to a depth of brackets, and the inner side of those brackets. */
function spaceLists(tokens: Token[], maxDepth: number): void {
  let depth = 0;
  for (const [index, { type }] of tokens.entries()) {
    if (type === Open && ++depth <= maxDepth) around(tokens, index, undefined, "");
    else if (type === Close && depth-- <= maxDepth) around(tokens, index, "", undefined);
    else if (type === Comma && depth <= maxDepth) {
      const isBeforeValue = ![Comma, Close, CloseBrace].includes(tokens[index + 1]?.type ?? Comma);
      around(tokens, index, "", isBeforeValue ? " " : undefined);
    }
  }
}

function spaceCommand({ label, arguments: list }: Command, base: number, tokens: Token[]): void {
  spaceLists(tokens, 0);
  if (label)
    around(
      tokens,
      tokens.findIndex(({ type }) => type === Colon),
      "",
      " ",
    );
  let index = 0;
  for (const { name, operator } of list) {
    if (operator !== "=" && operator !== ":=") continue;
    while (index < tokens.length && tokens[index]!.start < base + name!.end) index++;
    const [first, value] = [tokens[index], tokens[index + operator.length]];
    // Both `l=1` and `l = 1` are common, and stay; `l =1` becomes the first.
    if (first && value && first.line === value.line && !first.gap !== !value.gap) first.wanted = value.wanted = "";
  }
}

function spaceDefinition(kind: "line" | "macro", tokens: Token[]): void {
  spaceLists(tokens, Infinity);
  around(
    tokens,
    tokens.findIndex(({ type }) => type === Colon),
    "",
    " ",
  );
  const equals = tokens.findIndex(({ type }) => type === Equals);
  const isTight = kind === "line" && !tokens[equals]?.gap && !tokens[equals + 1]?.gap;
  if (!isTight && tokens[equals - 1]?.type !== Colon) around(tokens, equals, " ", " ");
}

function spaceCondition(tokens: Token[]): void {
  const isOperator = (token: Token | undefined): boolean => token?.type === Logical || isRelation(token?.type);
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.type === Open && ++depth === 1) around(tokens, index, " ", "");
    else if (token.type === Close && depth-- === 1) around(tokens, index, "", undefined);
    else if (depth === 1 && isOperator(token))
      around(
        tokens,
        index,
        isOperator(tokens[index - 1]) ? undefined : " ",
        isOperator(tokens[index + 1]) ? undefined : " ",
      );
  }
}
