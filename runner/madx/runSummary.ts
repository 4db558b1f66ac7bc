import { forgetRetriedMisses, MatchSummaryReader, type MatchSummary } from "./matchSummary";
import { decodeLog } from "./messages";

export type { MatchSummary };

export interface TwissSummary {
  q1: number;
  q2: number;
  dq1: number;
  dq2: number;
}

const START = "START (?:MATCHING|LMDIF|JACOBIAN|MIGRAD|SIMPLEX|SIMAN)";
/** Finds the lines of a log at which `RunSummary` starts to listen. */
export const SUMMARY_SIGN = String.raw`^(?:\+{6} table: summ|${START}|MATCH SUMMARY| *\+{10} \w+ ended:)`;

const MOST_MATCHES = 100;
const LONGEST_SUMM = 60;

/** Picks the tunes and the match results from the lines of a log. */
export class RunSummary {
  /** Of the last TWISS that printed its summary. */
  twiss: TwissSummary | undefined;
  /** The latest ones, in order. */
  readonly matches: MatchSummary[] = [];
  /** Between MATCH and its summary, where a failed TWISS is only a step that the optimiser takes back. */
  matching = false;
  private outcome: string | undefined;
  private summ: string[] | undefined;
  private match: MatchSummaryReader | undefined;
  /** The last match, until a TWISS makes use of its result. */
  private unusedMatch: MatchSummary | undefined;
  /** Is told when the summary of a match has been read. A later match may still take back its misses. */
  onMatch?: (match: MatchSummary) => void;

  /** While true, `read` wants every line, and not only those that SUMMARY_SIGN finds. */
  get listening(): boolean {
    return this.summ !== undefined || this.match !== undefined;
  }

  read(line: string): void {
    const words = decodeLog(line).trim().split(/\s+/);
    if (line.startsWith("++++++ table: summ")) this.startSumm();
    else if (new RegExp(`^${START}`).test(line)) [this.matching, this.outcome] = [true, undefined];
    else if (words[0] === "++++++++++") this.outcome = words.slice(3).join(" ");
    else if (line.startsWith("MATCH SUMMARY")) this.startMatch();
    else if (this.summ) this.readSumm(this.summ, words);
    else if (this.match && line.startsWith("END MATCH SUMMARY")) this.endMatch(this.match.summary);
    else this.match?.read(words);
  }

  private startSumm(): void {
    this.summ = [];
    if (!this.matching) this.unusedMatch = undefined;
  }

  private startMatch(): void {
    this.matching = false;
    this.match = new MatchSummaryReader(this.outcome);
  }

  private endMatch(match: MatchSummary): void {
    if (this.unusedMatch) forgetRetriedMisses(this.unusedMatch, match);
    [this.match, this.unusedMatch] = [undefined, match];
    if (this.matches.push(match) > MOST_MATCHES) this.matches.shift();
    this.onMatch?.(match);
  }

  /** Rows of four names alternate with rows of four values. */
  private readSumm(seen: string[], words: string[]): void {
    if (words[0]) seen.push(...words);
    const valueOf = (name: string): number => (seen.includes(name) ? Number(seen[seen.indexOf(name) + 4]) : NaN);
    const complete = seen.includes("dq2") && seen.length > seen.indexOf("dq2") + 4;
    if (complete) this.twiss = { q1: valueOf("q1"), q2: valueOf("q2"), dq1: valueOf("dq1"), dq2: valueOf("dq2") };
    if (complete || seen.length > LONGEST_SUMM) this.summ = undefined;
  }
}

/** The matches in a log or in a session's reply. Each lists in `missed` the constraints that it has not met. */
export function matchesIn(log: string): MatchSummary[] {
  const summary = new RunSummary();
  if (log.includes("MATCH SUMMARY")) for (const line of log.split("\n")) summary.read(line);
  return summary.matches;
}
