import { decodeLog } from "./messages";

export interface TwissSummary {
  q1: number;
  q2: number;
  dq1: number;
  dq2: number;
}

export interface MatchSummary {
  penalty?: number;
  /** The optimiser's own words, such as "converged successfully". */
  outcome?: string;
  constraints: { name: string; target: number; final: number }[];
  variables: { name: string; initial: number; final: number }[];
}

const START = "START (?:MATCHING|LMDIF|JACOBIAN|MIGRAD|SIMPLEX|SIMAN)";
/** Finds the lines of a log at which `RunSummary` starts to listen. */
export const SUMMARY_SIGN = String.raw`^(?:\+{6} table: summ|${START}|MATCH SUMMARY| *\+{10} \w+ ended:)`;

const MOST_MATCHES = 100;
const MOST_ROWS = 500;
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
  private match: MatchSummary | undefined;
  /** With USE_MACRO, a constraint's name and its values stand on two lines. */
  private constraintName = "";

  /** While true, `read` wants every line, and not only those that SUMMARY_SIGN finds. */
  get listening(): boolean {
    return this.summ !== undefined || this.match !== undefined;
  }

  read(line: string): void {
    const words = decodeLog(line).trim().split(/\s+/);
    if (line.startsWith("++++++ table: summ")) this.summ = [];
    else if (new RegExp(`^${START}`).test(line)) [this.matching, this.outcome] = [true, undefined];
    else if (words[0] === "++++++++++") this.outcome = words.slice(3).join(" ");
    else if (line.startsWith("MATCH SUMMARY")) this.startMatch();
    else if (this.summ) this.readSumm(this.summ, words);
    else if (this.match) this.readMatch(this.match, words);
  }

  private startMatch(): void {
    this.matching = false;
    this.match = { outcome: this.outcome, constraints: [], variables: [] };
    if (this.matches.push(this.match) > MOST_MATCHES) this.matches.shift();
  }

  /** Rows of four names alternate with rows of four values. */
  private readSumm(seen: string[], words: string[]): void {
    if (words[0]) seen.push(...words);
    const valueOf = (name: string): number => (seen.includes(name) ? Number(seen[seen.indexOf(name) + 4]) : NaN);
    const complete = seen.includes("dq2") && seen.length > seen.indexOf("dq2") + 4;
    if (complete) this.twiss = { q1: valueOf("q1"), q2: valueOf("q2"), dq1: valueOf("dq1"), dq2: valueOf("dq2") };
    if (complete || seen.length > LONGEST_SUMM) this.summ = undefined;
  }

  private readMatch(match: MatchSummary, words: string[]): void {
    const line = words.join(" ");
    const numbers = words.slice(-4).map(Number);
    const isRow = words.length > 4 && !numbers.some(Number.isNaN);
    const compared = /^values: (\S+?)[=<>](\S+)$/.exec(line);
    if (line.startsWith("END MATCH SUMMARY")) this.match = undefined;
    else if (line.startsWith("Final Penalty Function")) match.penalty = Number(words.at(-1));
    else if (match.constraints.length + match.variables.length >= MOST_ROWS) return;
    else if (words[0] === "constraint:") this.constraintName = words.slice(1).join("");
    else if (compared) {
      match.constraints.push({ name: this.constraintName, target: Number(compared[2]), final: Number(compared[1]) });
    } else if (isRow && match.penalty === undefined) {
      const name = words.slice(line.startsWith("Global constraint:") ? 2 : 0, -4).join(" ");
      match.constraints.push({ name, target: numbers[1]!, final: numbers[2]! });
    } else if (isRow) match.variables.push({ name: words[0]!, initial: numbers[1]!, final: numbers[0]! });
  }
}
