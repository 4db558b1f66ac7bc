import { dirname } from "node:path";
import { findNodeAtLocation, type Node } from "jsonc-parser";
import { ConfigError, locate, nameOf, parseJson, readText, UserError, validate } from "../../../core/project";
import { headSchema, schemaOf, STUDY_VERSION, type Kind } from "./study";

/** The keys and indices that lead to a value of the study file. */
export type At = readonly (string | number)[];

/** The study is sound, but MAD-X or the fit did not get through it. */
export class RunFailure extends ConfigError {}

/** A checked study file, which can also say where each of its values stands. */
export class StudyFile {
  readonly kind: Kind;
  readonly study: { description?: string };
  /** The paths that `resolve` has given: files that the study reads. */
  readonly namedFiles = new Set<string>();
  private readonly root: Node;

  constructor(
    readonly path: string,
    readonly text = readText(path).text,
  ) {
    const refuse: (node: Node, problem: string) => never = ({ offset }, problem) => {
      throw new ConfigError(this, offset, problem);
    };
    this.root = this.parse();
    const [version, kind] = ["version", "kind"].map((key) => findNodeAtLocation(this.root, [key]));
    if (!version) refuse(this.root, `the study needs "version": ${STUDY_VERSION}.`);
    if (version.value !== STUDY_VERSION) {
      refuse(version, `this release reads format version ${STUDY_VERSION}, not ${this.excerpt(version)}.`);
    }
    const kinds = headSchema.properties!.kind!;
    if (!kind) refuse(this.root, `the study needs "kind": one of ${kinds.enum!.join(", ")}.`);
    this.kind = validate(this, kind, kinds, '"kind"') as Kind;
    const name = `this ${this.kind} study`;
    this.refuseRepeatedKeys(this.root, name);
    this.study = validate(this, this.root, schemaOf(this.kind), name) as object;
  }

  resolve(path: string): string {
    const located = locate(path.replaceAll("\\", "/"), dirname(this.path));
    this.namedFiles.add(located);
    return located;
  }

  /** A mistake in the study. */
  error(at: At, problem: string): ConfigError {
    return new ConfigError(this, this.offsetOf(at), problem);
  }

  failure(at: At, problem: string): RunFailure {
    return new RunFailure(this, this.offsetOf(at), problem);
  }

  /** Gives a place to the errors of code that does not know of this file. */
  async withPlace<T>(at: At, work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof UserError && !(error instanceof ConfigError) ? this.error(at, error.message) : error;
    }
  }

  private parse(): Node {
    const root = parseJson(this);
    if (root?.type === "object") return root;
    throw new ConfigError(this, 0, `a study is an object that begins { "version": ${STUDY_VERSION}, "kind": … }.`);
  }

  /** A schema sees only the last of two equal keys. */
  private refuseRepeatedKeys(node: Node, rootName: string): void {
    const seen = new Set<unknown>();
    for (const child of node.children ?? []) {
      const key = child.type === "property" && child.children![0]!;
      if (key && seen.has(key.value))
        throw new ConfigError(
          this,
          key.offset,
          `${nameOf(node, this.root, rootName)} has ${JSON.stringify(key.value)} twice.`,
        );
      if (key) seen.add(key.value);
      this.refuseRepeatedKeys(child, rootName);
    }
  }

  private excerpt({ offset, length }: Node): string {
    return this.text.slice(offset, offset + Math.min(length, 20)).replace(/\s+/g, " ");
  }

  /** A value that was left out is reported at the object that should hold it. */
  private offsetOf(at: At): number {
    const node = findNodeAtLocation(this.root, [...at]);
    if (!node) return this.offsetOf(at.slice(0, -1));
    return (node.parent?.type === "property" ? node.parent : node).offset;
  }
}
