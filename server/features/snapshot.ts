import { commonPrefix, commonSuffix } from "../../grammars/madx";
import type { Finding } from "../../core/checks";
import { Scope, type Model, type Site } from "../../core/model";
import type { Place, SourceFile } from "../../core/project";
import type { Analysis } from "./analysis";

/**
 * What a request works on: a file as it is now, and the last finished analysis of its job.
 * While the user types the analysis may be of an older text; offsets are carried across the difference.
 */
export class Snapshot {
  readonly model: Model;
  readonly findings: readonly Finding[];
  private readonly analysed: SourceFile;
  private readonly prefix: number;
  private readonly suffix: number;

  constructor(
    readonly file: SourceFile,
    { model, findings }: Analysis,
  ) {
    this.model = model;
    this.findings = findings;
    this.analysed = model.files.get(file.path)?.file ?? file;
    this.prefix = this.isCurrent ? file.text.length : commonPrefix(this.analysed.text, file.text);
    this.suffix = this.isCurrent ? 0 : commonSuffix(this.analysed.text, file.text, this.prefix);
  }

  get isCurrent(): boolean {
    return this.analysed.script === this.file.script;
  }

  /** The executions of the statement at an offset of the file, in order. None if it never runs. */
  sitesAt(offset: number): Site[] {
    return this.model.sitesAt(this.file.path, this.carry(offset, this.file, this.analysed));
  }

  /**
   * What MAD-X knows once it has first executed the statement at the offset, or else the last one before it.
   * In a macro that never runs, that is the end of the job.
   */
  scopeAt(offset: number): Scope {
    const at = this.carry(offset, this.file, this.analysed);
    const [site] = this.model.sitesAt(this.file.path, at);
    if (site) return new Scope(this.model, site.statement.kind === "macro" ? Infinity : site.step);
    const { trace } = this.model;
    const next = trace.find((each) => each.file === this.analysed && each.base + each.statement.start > at);
    if (next) return new Scope(this.model, next.step - 1);
    const isInFile = (each: Site | undefined): boolean =>
      each !== undefined && (each.file === this.analysed || isInFile(each.caller));
    return new Scope(this.model, trace.findLast(isInFile)?.step ?? Infinity);
  }

  /** A place that the model names, as it is in today's text of this file. Places in other files come back unchanged. */
  current(place: Place): Place {
    if (this.isCurrent || place.file !== this.analysed) return place;
    const carry = (offset: number): number => this.carry(offset, this.analysed, this.file);
    return {
      file: this.file,
      start: place.start < place.end ? carry(place.start + 1) - 1 : carry(place.start),
      end: carry(place.end),
    };
  }

  private carry(offset: number, from: SourceFile, to: SourceFile): number {
    if (offset <= this.prefix) return offset;
    return offset >= from.text.length - this.suffix ? offset + to.text.length - from.text.length : this.prefix;
  }
}
