import { basename, dirname, join } from "node:path";
import {
  codeIn,
  inputUnitsOf,
  lastAtOrBefore,
  parseScript,
  type Argument,
  type InputUnit,
  type Span,
  type Statement,
} from "../../../grammars/madx";
import { isMarkdownPath, scriptOfMarkdown } from "../../../grammars/markdown";
import { foldCase } from "../../../grammars";
import {
  decode,
  fillTemplate,
  isFile,
  readBytes,
  readText,
  UserError,
  type DecodedText,
  type FilledTemplate,
} from "../../../core/project";
import { MissingValuesError, type RunLocation } from "../job";
import { isSkipped, skimScript } from "./skimScript";

/** A node of the syntax tree, with offsets that count from the start of its source. */
export interface SourceStatement extends Span {
  source: Source;
  node: Statement;
  /** Add it to an offset in the node. */
  base: number;
  /** The statements of its block. */
  children: SourceStatement[];
}

export interface SourceUnit extends Omit<InputUnit, "statements"> {
  statements: SourceStatement[];
  /** It holds plain definitions, which are in `statements` only once `statementsOf` has been asked for them. */
  isSkipped: boolean;
}

/** One file of a job, with its template filled. */
export class Source {
  readonly text: string;
  readonly units: SourceUnit[];
  readonly template: FilledTemplate | undefined;
  private lineStarts: number[] | undefined;

  /** Without `templateValues`, the text is taken as it is. */
  constructor(
    readonly path: string,
    readonly written: DecodedText,
    templateValues?: Record<string, unknown>,
  ) {
    let script = skimScript(written.text);
    this.template = templateValues && fillTemplate(path, script, templateValues, (name) => includedText(path, name));
    if (this.template) {
      const { text, missing, failure } = this.template;
      if (missing.length) throw new MissingValuesError(basename(path), missing);
      if (failure) throw new UserError(`Cannot fill the template ${path}: ${failure}.`);
      script = skimScript(text);
    }
    this.text = script.text;
    this.units = [...inputUnitsOf(script)].flatMap((unit) => {
      const statements = unit.statements.map(({ statement, base }) => this.locate(statement, base));
      return unit.isComplete ? { ...unit, statements, isSkipped: isSkipped(unit.chunks[0]!) } : [];
    });
  }

  /** Those in blocks too. Skipped definitions are parsed where `isWanted` accepts their unit. */
  allStatements(isWanted: (unit: SourceUnit) => boolean = () => true): SourceStatement[] {
    return this.units.flatMap((unit) => (unit.isSkipped && !isWanted(unit) ? [] : this.statementsOf(unit)));
  }

  statementsOf(unit: SourceUnit): SourceStatement[] {
    if (unit.isSkipped && unit.statements.length === 0) {
      const { chunks, starts } = parseScript(this.text.slice(unit.start, unit.end));
      unit.statements = chunks.flatMap(({ statements }, index) =>
        statements.map((node) => this.locate(node, unit.start + starts[index]!)),
      );
    }
    return withChildren(unit.statements);
  }

  /** Those that start there. In a template, a loop may have made several of one. */
  statementsAt(line: number, column: number): SourceStatement[] {
    const startsThere = (place: RunLocation): boolean => place.line === line && place.column === column;
    return this.statementsOnLines([line]).filter((each) => startsThere(this.placeOf(each)));
  }

  /** All that start on these lines, and more. */
  statementsOnLines(lines: number[]): SourceStatement[] {
    return this.allStatements((unit) => {
      const place = this.placeOf(unit);
      return lines.some((line) => place.line <= line && line <= place.endLine);
    });
  }

  placeOf({ start, end }: Span): RunLocation {
    const from = this.template?.map.start(start) ?? start;
    const [line, column] = this.positionOf(from);
    const [endLine, endColumn] = this.positionOf(Math.max(from, this.template?.map.end(end) ?? end));
    return { file: this.path, line, column, endLine, endColumn };
  }

  private positionOf(offset: number): [number, number] {
    this.lineStarts ??= [0, ...Array.from(this.written.text.matchAll(/\n/g), ({ index }) => index + 1)];
    const line = lastAtOrBefore(this.lineStarts, offset);
    return [line + 1, offset - this.lineStarts[line]! + 1];
  }

  private locate(node: Statement, base: number): SourceStatement {
    const children = "body" in node ? node.body.statements.map((child) => this.locate(child, base)) : [];
    return { source: this, node, base, start: base + node.start, end: base + node.end, children };
  }
}

export function withChildren(statements: SourceStatement[]): SourceStatement[] {
  return statements.flatMap((statement) => [statement, ...withChildren(statement.children)]);
}

/** Of a block, the part up to its opening brace. */
export function headerOf({ node, base, start, end }: SourceStatement): Span {
  return { start, end: "body" in node && node.body.start > node.start ? base + node.body.start + 1 : end };
}

/** The text of a statement on one line, without its comments and its `;`. */
export function codeOf(statement: SourceStatement): string {
  const { start, end } = headerOf(statement);
  return codeIn(statement.source.text.slice(start, end)).replace(/[;{]$/, "");
}

/** In lower case; empty for a statement of another kind. */
export function commandOf({ node }: SourceStatement): string {
  return node.kind === "command" ? node.head.key : "";
}

export function argumentOf({ node }: SourceStatement, name: string): Argument | undefined {
  return node.kind === "command"
    ? node.arguments.findLast((each) => each.name?.key === name && each.operator)
    : undefined;
}

/** MAD-X reads "@" in a string as a space, and lowers the case of a word without quotes. */
export function stringOf({ value, text }: Argument): string {
  return value?.kind === "string" ? value.value.replaceAll("@", " ") : foldCase(text);
}

export function plainText(text: string): DecodedText {
  return { text, encoding: "utf8", byteOrderMark: false };
}

/** The script in a file, or in the text that stands for it. Throws a UserError if MAD-X could not read it. */
export function readScript(path: string, given?: string): DecodedText {
  const file = given === undefined ? decode(readBytes(path)) : plainText(given);
  if (isMarkdownPath(path)) {
    const script = scriptOfMarkdown(file.text);
    if (!script.trim()) throw new UserError(`${basename(path)} has no \`\`\`madx code block to run.`);
    return plainText(script);
  }
  const refuse = (reason: string): never => {
    throw new UserError(`MAD-X cannot read ${path}: ${reason}.`);
  };
  if (file.encoding.startsWith("utf16")) refuse("it is in UTF-16. Save it as UTF-8");
  if (file.text.includes("\0")) refuse("it is a binary file");
  if (!file.text.includes("\n") && /(?:!|\/\/).*\r./.test(file.text.slice(0, 10_000)))
    refuse("its lines end in CR alone, so a comment would never end. Save it with LF or CRLF");
  return file;
}

export function readScriptIfPossible(path: string): DecodedText | undefined {
  try {
    return readScript(path);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The file as it is now, whatever placeholders it has. */
export function sourceOnDisk(path: string): Source | undefined {
  const written = readScriptIfPossible(path);
  return written && new Source(path, written);
}

function includedText(template: string, name: string): string | undefined {
  const path = join(dirname(template), name);
  return isFile(path) ? readText(path).text : undefined;
}
