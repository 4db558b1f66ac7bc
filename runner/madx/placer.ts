import { CallIndex } from "../../core/project";
import { findFailedStatement } from "./failedStatement";
import type { RunLocation, RunProblem } from "./job";
import type { Message } from "./messages";
import type { Marked } from "./prepare/markStatements";
import { headerOf, sourceOnDisk, type SourceStatement } from "./prepare/source";
import type { PreparedJob } from "./prepare/writeCopies";
import { stampOf } from "./writtenFiles";

const MOST_WARNINGS = 1000;
const MOST_PROBLEMS = 1100;
const MOST_CALLERS = 10;
const MOST_UNTRACED_FILES = 50;
/** Statements that share a marker are named together if they take no more lines than this. */
const MOST_LINES_OF_SHARED_PLACE = 3;
const BYTE_ORDER_MARK = "\ufeff";

/** Follows MAD-X through the markers that it passes, and puts each message on the statement that was running. */
export class Placer {
  /** Messages beyond the limit, which only the log holds. */
  leftOut = 0;
  private readonly folded = new Map<string, RunProblem>();
  /** The running statement, and below it the EXECs and CALLs that led to it. */
  private stack: number[] = [];
  private lost = false;
  private pendingTick = false;
  private readonly untracedFiles = new Map<string, SourceStatement[]>();
  private readonly calls = new CallIndex();

  constructor(private readonly prepared: PreparedJob) {}

  get problems(): RunProblem[] {
    return [...this.folded.values()];
  }

  /** The statement that is running. */
  get place(): RunLocation | undefined {
    const site = this.siteAt(-1);
    return site?.source.placeOf(site);
  }

  get marker(): number | undefined {
    return this.stack.at(-1);
  }

  /** The places of the CALLs and EXECs that have led to a running statement, outermost first, and then its own. */
  chainTo(marker: number): RunLocation[] | undefined {
    const depth = this.stack.lastIndexOf(marker);
    const chain = this.stack.slice(0, depth + 1).map((each) => this.prepared.markers.marked[each]!);
    return depth < 0 || this.lost ? undefined : chain.map((marked) => marked.source.placeOf(marked));
  }

  pass(marker: number | undefined): void {
    if (marker === undefined) this.settleTick();
    this.pendingTick = marker === undefined;
    if (marker === undefined) return;
    this.lost = false;
    this.moveTo(marker);
  }

  /** Returns the problem if it is a new one. */
  add(message: Message): RunProblem | undefined {
    this.settleTick();
    // Numbers change from turn to turn of a loop, but those in names tell elements apart.
    const key = `${this.stack.at(-1)} ${message.severity} ${message.text.replace(/(?<![\w.])[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?/gi, "#")}`;
    const known = this.folded.get(key);
    const limit = { warning: MOST_WARNINGS, error: MOST_PROBLEMS, fatal: MOST_PROBLEMS + 1 }[message.severity];
    if (known) known.count++;
    else if (this.folded.size >= limit) this.leftOut++;
    else return this.folded.set(key, { ...explained(message), ...this.locate(message.text), count: 1 }).get(key);
    return undefined;
  }

  /** A marker whose number was hidden can only be counted. */
  private settleTick(): void {
    if (!this.pendingTick) return;
    this.pendingTick = false;
    this.lost ||= this.siteAt(-1)?.fallsThrough === false;
    const next = (this.stack.at(-1) ?? -1) + 1;
    if (this.siteAt(-1)?.frame === this.prepared.markers.marked[next]?.frame || !this.stack.length) this.moveTo(next);
    else this.lost = true;
  }

  private moveTo(marker: number): void {
    const sites = this.prepared.markers.marked;
    const site = sites[marker];
    if (!site) return;
    const level = site.edge === "opens" ? -1 : this.stack.findLastIndex((each) => sites[each]!.frame === site.frame);
    if (level >= 0) this.stack.length = level;
    if (site.edge !== "closes") this.stack.push(marker);
  }

  private siteAt(index: number): Marked | undefined {
    return this.prepared.markers.marked[this.stack.at(index) ?? -1];
  }

  private locate(text: string): Pick<RunProblem, "place" | "certain" | "callers"> {
    // Recursion passes the same statements again and again.
    const chain = [...new Set(this.stack.toReversed())]
      .slice(0, MOST_CALLERS)
      .map((marker) => this.prepared.markers.marked[marker]!);
    const [here, ...callers] = chain.map((marked) => marked.source.placeOf(marked));
    const [site] = chain;
    if (!site || !here) {
      const { file, cwd } = this.prepared.job;
      const failed = findFailedStatement(text, this.statementsOf(file, cwd));
      const top = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
      return { place: failed ? placeOf(failed.statement) : top, certain: false, callers };
    }
    const hidden = this.lost ? site.source.allStatements() : this.statementsBehind(site, text);
    if (!hidden) return { place: here, certain: true, callers };
    const failed = findFailedStatement(text, hidden);
    const last = this.lost ? undefined : site.unit?.statements.at(-1);
    const shared = last && site.source.placeOf({ start: site.start, end: last.end });
    if (shared && shared.endLine - shared.line < MOST_LINES_OF_SHARED_PLACE && !failed?.certain)
      return { place: shared, certain: true, callers };
    return {
      place: failed ? placeOf(failed.statement) : here,
      certain: !!failed?.certain && !this.lost,
      callers: failed && !site.unit && !this.lost ? [here, ...callers] : callers,
    };
  }

  /** The statements that may be running under the site's marker, if that is more than its own. */
  private statementsBehind({ source, statement, unit }: Marked, text: string): SourceStatement[] | undefined {
    if (unit) return source.statementsOf(unit);
    if (!statement) return undefined;
    const { untraced, markers } = this.prepared;
    if (statement.node.kind === "exec") {
      const name = statement.node.macro.key;
      if (markers.unmarkedMacros.has(name)) return markers.unmarkedMacros.get(name);
      const isOwn = untraced.size === 0 || text.toLowerCase().endsWith(name);
      return isOwn ? undefined : [...untraced.values()].flatMap(({ path, cwd }) => this.statementsOf(path, cwd));
    }
    const call = untraced.get(statement);
    const isOwn = !call || (call.path && !stampOf(call.path) && /^cannot open input file/.test(text));
    return isOwn ? undefined : this.statementsOf(call.path, call.cwd);
  }

  /** Those of a file and of what it calls, as they are now. */
  private statementsOf(path: string | undefined, cwd: string): SourceStatement[] {
    if (!path) return [];
    const called = this.calls.calledBy({ ...this.prepared.job, file: path, cwd });
    return [path, ...called].slice(0, MOST_UNTRACED_FILES).flatMap((each) => {
      const key = `${each} ${stampOf(each)}`;
      if (!this.untracedFiles.has(key)) this.untracedFiles.set(key, sourceOnDisk(each)?.allStatements() ?? []);
      return this.untracedFiles.get(key)!;
    });
  }
}

function placeOf(statement: SourceStatement): RunLocation {
  return statement.source.placeOf(headerOf(statement));
}

/** Names a cause that cannot be seen in MAD-X's words. */
function explained({ severity, text }: Message): Message {
  if (!text.includes(BYTE_ORDER_MARK)) return { severity, text };
  return { severity, text: `${text.replace(BYTE_ORDER_MARK, "")} (MAD-X cannot read the file's byte-order mark)` };
}
