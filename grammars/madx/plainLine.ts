// Nearly every line of a large lattice is one sound assignment or element. Such a line is read here, in one pass.
// All else is left to the grammar, and a property test holds the two to the same result.
import type { Argument, Assignment, Command, PlainArguments, PlainNumber, PlainValue, Word } from "./ast";
import { grammar } from "./grammar";
import { LEGAL_PREFIXES, PREFIXES } from "./lookahead";
import { NO_PREFIXES } from "./nodes";
import { PlainScanner } from "./plainScanner";
import { TokenRun } from "./tokenRun";

const [COMMA, COLON, SEMICOLON, EQUALS, OPEN_BRACE, CLOSE_BRACE] = [44, 58, 59, 61, 123, 125];
const LONGEST_LINE = 1000;
/** First words that MAD-X reads in a way of their own. */
const RESERVED = new Set([...PREFIXES, "exec", "if", "else", "elseif", "while"]);

/** The line's one statement, if nothing but spaces or a `!` or `//` comment follows it. */
export function plainStatementIn(line: string): Assignment | Command | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  const scanner = new PlainScanner(line);
  const first = scanner.firstWord();
  if (!first) return undefined;
  const isAssignment = scanner.atName || scanner.next === EQUALS || line.startsWith(":=", scanner.at);
  const statement = isAssignment ? assignment(scanner, first) : command(scanner, first);
  if (!statement) return undefined;
  const { at } = scanner;
  return at === line.length || line[at] === "!" || line.startsWith("//", at) ? statement : undefined;
}

function assignment(scanner: PlainScanner, first: Word): Assignment | undefined {
  let name: Word | undefined = first;
  let prefixes = NO_PREFIXES;
  while (name && scanner.atName) [prefixes, name] = [[...prefixes, name], scanner.word()];
  if (!name || RESERVED.has(name.key)) return undefined;
  if (prefixes.length && !LEGAL_PREFIXES.has(prefixes.map(({ key }) => key).join(" "))) return undefined;
  const start = scanner.at;
  const deferred = scanner.take(COLON);
  if (!scanner.take(EQUALS)) return undefined;
  const operator = { start, end: scanner.end };
  const from = scanner.at;
  const value = scanner.expression();
  const text = scanner.line.slice(from, scanner.end);
  if (!value || !scanner.take(SEMICOLON)) return undefined;
  return {
    kind: "assignment",
    start: first.start,
    end: scanner.end,
    isBroken: false,
    joins: undefined,
    prefixes,
    target: { kind: "name", start: name.start, end: name.end, text: name.text, key: name.key },
    deferred,
    operator,
    value,
    text,
  };
}

function command(scanner: PlainScanner, first: Word): Command | undefined {
  const label = scanner.take(COLON) ? first : undefined;
  const head = label ? scanner.word() : first;
  if (!head || RESERVED.has(first.key) || head.key.startsWith("line") || head.key.startsWith("macro")) return undefined;
  const plain: (string | PlainValue)[] = [];
  while (scanner.take(COMMA)) {
    const key = scanner.key();
    const deferred = scanner.take(COLON);
    if (key === undefined || !scanner.take(EQUALS)) return undefined;
    const value = scanner.take(OPEN_BRACE) ? array(scanner, deferred) : scanner.number(deferred);
    if (value === undefined) return undefined;
    plain.push(key, value);
  }
  // A copy has no spare capacity.
  return scanner.take(SEMICOLON) ? new PlainCommand(scanner.line, scanner.end, label, head, plain.slice()) : undefined;
}

function array(scanner: PlainScanner, deferred: boolean): PlainNumber[] | undefined {
  const items: PlainNumber[] = [];
  do {
    const item = scanner.number(deferred);
    if (item === undefined) return undefined;
    items.push(item);
  } while (scanner.take(COMMA));
  // `{name}` may be a template's placeholder.
  return items.length > 1 && scanner.take(CLOSE_BRACE) ? items.slice() : undefined;
}

/** Its arguments, with all their places, are most of a lattice's tree. They are parsed when somebody asks. */
class PlainCommand implements Command {
  readonly kind = "command";
  readonly start: number;
  readonly isBroken = false;
  readonly joins = undefined;
  readonly shared = undefined;
  #source: string | Argument[];

  constructor(
    line: string,
    readonly end: number,
    readonly label: Word | undefined,
    readonly head: Word,
    readonly plain: PlainArguments,
  ) {
    this.start = (label ?? head).start;
    this.#source = line;
  }

  get arguments(): Argument[] {
    if (typeof this.#source !== "string") return this.#source;
    const run = TokenRun.of(this.#source.slice(this.head.end, this.end - 1), this.head.end);
    return (this.#source = grammar().reading(run).arguments());
  }
}
