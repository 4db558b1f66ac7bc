// The JSON that users write, with comments and trailing commas: madx.json and studies.
import { parseTree, printParseErrorCode, visit, type Node, type ParseError } from "jsonc-parser";
import { UserError } from "./userError";

const MAX_NESTING = 100;

export interface JsonFile {
  path: string;
  text: string;
}

/** A mistake at a place in such a file. */
export class ConfigError extends UserError {
  readonly path: string;
  /** Zero-based. */
  readonly line: number;
  readonly character: number;
  readonly problem: string;

  constructor({ path, text }: JsonFile, offset: number, problem: string) {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    const [line, character] = [lines.length - 1, lines.at(-1)!.length];
    super(`${path}:${line + 1}:${character + 1}: ${problem}`);
    [this.path, this.line, this.character, this.problem] = [path, line, character, problem];
  }
}

/** Undefined for a file with nothing but comments. */
export function parseJson(file: JsonFile): Node | undefined {
  // The parser is recursive.
  let depth = 0;
  for (const { 0: token, index } of file.text.matchAll(/"(?:[^"\\\n]|\\.)*"|\/\/.*|[[\]{}]/g)) {
    depth += Number("[{".includes(token)) - Number("]}".includes(token));
    if (depth > MAX_NESTING)
      throw new ConfigError(file, index, `brackets are nested more than ${MAX_NESTING} levels deep.`);
  }
  const errors: ParseError[] = [];
  visit(file.text, {
    onLiteralValue(value, offset) {
      if (value === Infinity || value === -Infinity)
        throw new ConfigError(file, offset, "this is too large for a number.");
    },
    onObjectProperty(name, offset) {
      if (/\p{Surrogate}/u.test(name)) throw new ConfigError(file, offset, "this name is not valid Unicode.");
    },
  });
  const root = parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (!errors[0]) return root;
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z](?=[a-z])/g, " $&");
  throw new ConfigError(file, errors[0].offset, `this is not valid JSON: ${cause.toLowerCase()}.`);
}
