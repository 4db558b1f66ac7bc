import { dirname, resolve } from "node:path";
import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { ConfigError } from "../../project/config";
import { readText } from "../../project/files";
import { UserError } from "../../project/userError";
import { headSchema, schemaOf, STUDY_VERSION, type Kind } from "./study";
import { validate, type Refuse } from "./validate";

/** The keys and indices that lead to a value of the study file. */
export type At = readonly (string | number)[];

/** The study is sound, but MAD-X or the fit did not get through it. */
export class RunFailure extends ConfigError {}

const MAX_NESTING = 100;

/** A checked study file, which can also say where each of its values stands. */
export class StudyFile {
  readonly kind: Kind;
  readonly study: { description?: string };
  private readonly root: Node;

  constructor(
    readonly path: string,
    private readonly text = readText(path).text,
  ) {
    const refuse: Refuse = ({ offset }, problem) => {
      throw this.errorAt(offset, problem, ConfigError);
    };
    this.root = this.parse();
    const [version, kind] = ["version", "kind"].map((key) => findNodeAtLocation(this.root, [key]));
    if (!version) refuse(this.root, `the study needs "version": ${STUDY_VERSION}.`);
    if (version.value !== STUDY_VERSION) {
      refuse(version, `this release reads format version ${STUDY_VERSION}, not ${this.excerpt(version)}.`);
    }
    const kinds = headSchema.properties!.kind!;
    if (!kind) refuse(this.root, `the study needs "kind": one of ${kinds.enum!.join(", ")}.`);
    this.kind = validate(kind, kinds, '"kind"', refuse) as Kind;
    this.study = validate(this.root, schemaOf(this.kind), `this ${this.kind} study`, refuse) as object;
  }

  resolve(path: string): string {
    return resolve(dirname(this.path), path.replaceAll("\\", "/"));
  }

  /** A mistake in the study. */
  error(at: At, problem: string): ConfigError {
    return this.errorAt(this.offsetOf(at), problem, ConfigError);
  }

  failure(at: At, problem: string): RunFailure {
    return this.errorAt(this.offsetOf(at), problem, RunFailure);
  }

  /** Gives a place to the errors of code that does not know of this file. */
  async blame<T>(at: At, work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof UserError && !(error instanceof ConfigError) ? this.error(at, error.message) : error;
    }
  }

  private parse(): Node {
    // The parser is recursive.
    let depth = 0;
    for (const { 0: token, index } of this.text.matchAll(/"(?:[^"\\\n]|\\.)*"|\/\/.*|[[\]{}]/g)) {
      depth += Number("[{".includes(token)) - Number("]}".includes(token));
      if (depth > MAX_NESTING) throw this.errorAt(index, `brackets nest deeper than ${MAX_NESTING}.`, ConfigError);
    }
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors[0]) {
      const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z](?=[a-z])/g, " $&");
      throw this.errorAt(errors[0].offset, `this is not valid JSON: ${cause.toLowerCase()}.`, ConfigError);
    }
    if (root?.type === "object") return root;
    throw this.errorAt(0, `a study is an object that begins { "version": ${STUDY_VERSION}, "kind": … }.`, ConfigError);
  }

  private excerpt({ offset, length }: Node): string {
    return this.text.slice(offset, offset + Math.min(length, 20)).replace(/\s+/g, " ");
  }

  /** A value that was left out is blamed on what should hold it. */
  private offsetOf(at: At): number {
    const node = findNodeAtLocation(this.root, [...at]);
    if (!node) return this.offsetOf(at.slice(0, -1));
    return (node.parent?.type === "property" ? node.parent : node).offset;
  }

  private errorAt(offset: number, problem: string, Class: typeof ConfigError): ConfigError {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return new Class(this.path, lines.length - 1, lines.at(-1)!.length, problem);
  }
}
