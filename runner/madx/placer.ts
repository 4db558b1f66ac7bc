import { resolve } from "node:path";
import { findFailedStatement } from "./failedStatement";
import type { RunLocation, RunProblem } from "./job";
import type { Message } from "./messages";
import type { MarkedStatements } from "./prepare/copier";
import type { PreparedJob } from "./prepare/writeCopies";
import { Source } from "./prepare/source";
import { allSteps, headOf, macroName, stringAttribute, type Step } from "./prepare/steps";
import { stampOf } from "./writtenFiles";

interface Candidate {
  source: Source;
  step: Step;
}

const MOST_WARNINGS = 1000;
const MOST_PROBLEMS = 1100;
const MOST_CALLERS = 10;
const MOST_UNTRACED_FILES = 50;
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
  private readonly untracedFiles = new Map<string, Candidate[]>();

  constructor(
    private readonly prepared: PreparedJob,
    private readonly job: { file: string; cwd: string },
  ) {}

  get problems(): RunProblem[] {
    return [...this.folded.values()];
  }

  /** The statement that is running. */
  get place(): RunLocation | undefined {
    const site = this.siteAt(-1);
    return site?.source.placeOf(site.steps[0]!);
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
    if (this.siteAt(-1)?.frame === this.prepared.copier.sites[next]?.frame || !this.stack.length) this.moveTo(next);
    else this.lost = true;
  }

  private moveTo(marker: number): void {
    const { sites } = this.prepared.copier;
    const site = sites[marker];
    if (!site) return;
    const level = site.edge === "opens" ? -1 : this.stack.findLastIndex((each) => sites[each]!.frame === site.frame);
    if (level >= 0) this.stack.length = level;
    if (site.edge !== "closes") this.stack.push(marker);
  }

  private siteAt(index: number): MarkedStatements | undefined {
    return this.prepared.copier.sites[this.stack.at(index) ?? -1];
  }

  private locate(text: string): Pick<RunProblem, "place" | "certain" | "callers"> {
    // Recursion passes the same statements again and again.
    const chain = [...new Set(this.stack.toReversed())]
      .slice(0, MOST_CALLERS)
      .map((marker) => this.prepared.copier.sites[marker]!);
    const [here, ...callers] = chain.map(({ source, steps }) => source.placeOf(steps[0]!));
    const [site] = chain;
    if (!site || !here) {
      const { file, cwd } = this.job;
      const failedStatement = findFailedStatement(text, this.statementsOf(file, cwd));
      const top = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
      return { place: failedStatement?.source.placeOf(failedStatement.step) ?? top, certain: false, callers };
    }
    const hidden = this.lost ? candidatesIn(site.source, site.source.steps) : this.statementsBehind(site, text);
    if (!hidden) return { place: here, certain: true, callers };
    const failedStatement = findFailedStatement(text, hidden);
    const place = failedStatement?.source.placeOf(failedStatement.step) ?? here;
    return {
      place,
      certain: !!failedStatement?.certain && !this.lost,
      callers: failedStatement && !isGroup(site.steps) && !this.lost ? [here, ...callers] : callers,
    };
  }

  /** The statements that may be running under the site's marker, if that is more than its own. */
  private statementsBehind({ source, steps }: MarkedStatements, text: string): Candidate[] | undefined {
    if (isGroup(steps)) return candidatesIn(source, steps);
    const step = steps[0]!;
    const { head } = headOf(step);
    const { untraced, copier } = this.prepared;
    if (head === "exec") {
      const macro = copier.unmarkedMacros.get(macroName(step));
      if (macro) return candidatesIn(macro.source, macro.steps);
      const isOwn = untraced.size === 0 || text.toLowerCase().endsWith(macroName(step));
      return isOwn ? undefined : [...untraced.values()].flatMap(({ path, cwd }) => this.statementsOf(path, cwd));
    }
    const call = untraced.get(step);
    const isOwn = !call || (call.path && !stampOf(call.path) && /^cannot open input file/.test(text));
    return isOwn ? undefined : this.statementsOf(call.path, call.cwd);
  }

  /** Those of a file and of what it calls, as they are now. */
  private statementsOf(path: string | undefined, cwd: string, seen = new Set<string>()): Candidate[] {
    if (!path || seen.has(path) || seen.add(path).size > MOST_UNTRACED_FILES) return [];
    const key = `${path} ${stampOf(path)}`;
    const own = this.untracedFiles.get(key) ?? readCandidates(path);
    this.untracedFiles.set(key, own);
    const called = own.flatMap(({ step }) => (/^call/i.test(step.code) && stringAttribute(step, "file")?.value) || []);
    return own.concat(...called.map((name) => this.statementsOf(resolve(cwd, name), cwd, seen)));
  }
}

function isGroup(steps: Step[]): boolean {
  return steps.length > 1 || steps[0]!.run !== undefined;
}

function candidatesIn(source: Source, steps: Step[]): Candidate[] {
  return Array.from(allSteps(steps, true), (step) => ({ source, step }));
}

function readCandidates(path: string): Candidate[] {
  const source = Source.readIfPossible(path);
  return source ? candidatesIn(source, source.steps) : [];
}

/** Names a cause that cannot be seen in MAD-X's words. */
function explained({ severity, text }: Message): Message {
  if (!text.includes(BYTE_ORDER_MARK)) return { severity, text };
  return { severity, text: `${text.replace(BYTE_ORDER_MARK, "")} (MAD-X cannot read the file's byte-order mark)` };
}
