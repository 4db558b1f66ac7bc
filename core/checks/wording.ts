import { quoted, replacement, type QuickFix, type Span } from "../../grammars/madx";
import type { Outcome } from "../model";
import type { Severity } from "./finding";
import { didYouMean as suggestionText } from "../catalog";

export { insertion, quoted, replacement, wrapping } from "../../grammars/madx";

/** A word of MAD-X's own, in the letter case of the text that it replaces. */
export function inCaseOf(model: string, word: string): string {
  return /[A-Z]/.test(model) && !/[a-z]/.test(model) ? word.toUpperCase() : word;
}

/** A sentence to append, and its fix. The fix is a guess, unless the caller knows that no other word can have been meant. */
export function didYouMean(
  span: Span,
  meant: string | undefined,
  isSafe = false,
): { hint: string; quickFix: QuickFix | undefined } {
  if (meant === undefined) return { hint: "", quickFix: undefined };
  return {
    hint: suggestionText(quoted(meant)),
    quickFix: { ...replacement(`Write ${quoted(meant)}`, span, meant), isSafe },
  };
}

/** For a fix after which the statement can only be what its author meant. */
export function safe(quickFix: QuickFix): QuickFix {
  return { ...quickFix, isSafe: true };
}

export function severityOf(outcome: Outcome): Severity {
  return outcome === "silent" ? "warning" : "error";
}

/** A small stable ring in use, for the examples of rules. */
export const RING = `qf: quadrupole, l=1, k1=0.3;
qd: quadrupole, l=1, k1=-0.3;
ring: line=(qf, qd);
beam;
use, sequence=ring;
`;
