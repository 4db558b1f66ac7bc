// Reads what ENDMATCH prints, and decides which constraints were missed.
import { formatNumber } from "../../core/numerics";

export interface MatchedConstraint {
  /** Such as "q1", "qf:1 betx" or, with USE_MACRO, the whole expression. */
  name: string;
  kind: "global" | "local" | "macro";
  relation: "=" | "<" | ">";
  /** Of two limits, the nearer one. NaN for the limit of a GLOBAL, which MAD-X does not print. */
  target: number;
  final: number;
  /** The square of the weighted distance from the target. */
  penalty: number;
}

export interface MatchSummary {
  penalty?: number;
  /** The minimiser's own words, such as "converged successfully". */
  outcome?: string;
  constraints: MatchedConstraint[];
  missed: MatchedConstraint[];
  variables: { name: string; initial: number; final: number }[];
}

const MOST_ROWS = 500;
// MAD-X's default TOLERANCE. With the default weights it allows 1e-4 in a tune, and 1 mm in a β-function.
const SMALL_PENALTY = 1e-6;
// SIMPLEX and MIGRAD end on an estimate of the distance to the minimum, which leaves more.
const SMALL_PENALTY_WITHOUT_OUTCOME = 1e-4;
// Closer than this, a target is met whatever its weight; further than that, it is missed whatever its weight.
const [CLOSE, FAR] = [1e-5, 0.1];
// Targets that are smaller than these are usually zeros with a rounding error.
const [ZERO, NEARLY_ZERO] = [1e-12, 1e-6];

function isMissed({ target, final, penalty }: MatchedConstraint, outcome: string | undefined): boolean {
  if (Number.isNaN(final) || Number.isNaN(penalty)) return true;
  const distance = Math.abs(final - target);
  if (penalty === 0 || distance <= CLOSE * Math.abs(target) + ZERO) return false;
  if (Math.abs(target) >= NEARLY_ZERO && distance > FAR * Math.abs(target)) return true;
  // The job's own TOLERANCE has been reached.
  if (outcome === "converged successfully") return false;
  return penalty > (outcome === undefined ? SMALL_PENALTY_WITHOUT_OUTCOME : SMALL_PENALTY);
}

/** Jobs often reach a target in several matches, one right after the other. Only the last attempt counts. */
export function forgetRetriedMisses(earlier: MatchSummary, later: MatchSummary): void {
  if (!later.variables.some(({ name }) => earlier.variables.some((each) => each.name === name))) return;
  const keyOf = ({ name, relation, target }: MatchedConstraint): string => name + relation + target;
  const retried = new Set([...later.constraints, ...later.missed].map(keyOf));
  earlier.missed = earlier.missed.filter((miss) => !retried.has(keyOf(miss)));
}

/** Such as "at least 0.25". `limit` is the text of a limit that MAD-X has not printed. */
export function describeTarget({ relation, target }: MatchedConstraint, limit = "its limit"): string {
  const words = { "=": "", ">": "at least ", "<": "at most " }[relation];
  return words + (Number.isNaN(target) ? limit : formatNumber(target, 7));
}

/** Such as "q1 reached 0.09, wanted 0.25". */
export function describeMiss(miss: MatchedConstraint, limit?: string): string {
  const [element, quantity] = miss.name.split(" ");
  const name = miss.kind === "local" ? `${quantity} at ${element}` : miss.name.replace(/[<=>].*/, "");
  return `${name} reached ${formatNumber(miss.final, 7)}, wanted ${describeTarget(miss, limit)}`;
}

/** Fortran drops the E of an exponent with three digits. */
function readNumber(text: string): number {
  return Number(text.replace(/(?<=\d)(?=[-+]\d{3}$)/, "e").replace(/inf$/, "Infinity"));
}

/** A row ends with its type (1 lower limit, 2 upper limit, 3 both, 4 value), its targets, the value and the penalty. */
function readRow(words: string[]): MatchedConstraint | undefined {
  const kind = words[0] === "Global" && words[1] === "constraint:" ? "global" : "local";
  const [element, quantity, type = "", ...rest] = kind === "global" ? words.slice(1) : words;
  if (!/^[1-4]$/.test(type) || rest.length < 3) return undefined;
  const numbers = rest.map(readNumber);
  const [final, penalty] = numbers.slice(-2) as [number, number];
  const name = kind === "global" ? quantity! : `${element} ${quantity}`;
  if (type === "4") return { name, kind, relation: "=", target: numbers[0]!, final, penalty };
  const isUpper = type === "2" || (type === "3" && kind === "local" && final > (numbers[0]! + numbers[1]!) / 2);
  const target = kind === "global" ? NaN : numbers.at(isUpper ? -3 : 0)!;
  if (kind === "global" && type === "3") return { name, kind, relation: "=", target, final, penalty };
  return { name, kind, relation: isUpper ? "<" : ">", target, final, penalty };
}

export class MatchSummaryReader {
  readonly summary: MatchSummary;
  /** With USE_MACRO a constraint takes several lines. */
  private macroName = "";
  private macroValues: string[] = [];

  constructor(outcome: string | undefined) {
    this.summary = { outcome, constraints: [], missed: [], variables: [] };
  }

  /** Takes the words of each line between MATCH SUMMARY and END MATCH SUMMARY. */
  read(words: string[]): void {
    const [first = "", second = ""] = words;
    if (first === "Final" && second === "Penalty") this.summary.penalty = readNumber(words.at(-1)!);
    else if (this.summary.penalty !== undefined) this.readVariable(words);
    else if (first === "constraint:") this.macroName = words.slice(1).join("");
    else if (first === "values:")
      this.macroValues = words
        .slice(1)
        .join("")
        .split(/([<=>])/);
    else if (first === "penalty:") this.addMacroConstraint(readNumber(second));
    else this.add(readRow(words));
  }

  private addMacroConstraint(weightedDistance: number): void {
    const [final = "", relation, target = ""] = this.macroValues;
    if (relation !== "=" && relation !== "<" && relation !== ">") return;
    const values = { final: readNumber(final), target: readNumber(target), penalty: weightedDistance ** 2 };
    this.add({ name: this.macroName, kind: "macro", relation, ...values });
  }

  private add(constraint: MatchedConstraint | undefined): void {
    if (!constraint) return;
    const { constraints, missed, outcome } = this.summary;
    if (constraints.length < MOST_ROWS) constraints.push(constraint);
    if (missed.length < MOST_ROWS && isMissed(constraint, outcome)) missed.push(constraint);
  }

  private readVariable([name = "", ...rest]: string[]): void {
    const [final = NaN, initial = NaN] = rest.map(readNumber);
    if (rest.length !== 4 || Number.isNaN(initial) || this.summary.variables.length >= MOST_ROWS) return;
    this.summary.variables.push({ name, initial, final });
  }
}
