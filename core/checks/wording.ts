import {
  insertion,
  quoted,
  replacement,
  type Argument,
  type Command,
  type QuickFix,
  type Span,
} from "../../grammars/madx";
import type { CommandRun, Outcome } from "../model";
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

/** A MATCH of that ring, around the given statements. */
export function matchOf(members: string, attributes = "sequence=ring"): string {
  return `${RING}match, ${attributes};\n${members}endmatch;\n`;
}

/** A sequence with one quadrupole, in use. */
export const CELL = `kq = 0.2;
q: quadrupole, l=1, k1:=kq;
cell: sequence, l=6;
q, at=3;
endsequence;
beam;
use, sequence=cell;
`;

/** A short line around an element `e`, with a TWISS or another command. */
export function lineWith(definition: string, command = "twiss, betx=1, bety=1;\n"): string {
  return `e: ${definition};\nd: drift, l=1;\ns: line=(d, e);\nbeam;\nuse, sequence=s;\n${command}`;
}

/** Statements between those that start and end PTC. */
export function inPtc(statements: string): string {
  return `ptc_create_universe;\nptc_create_layout, model=2, method=6, nst=3;\n${statements}ptc_end;\n`;
}

/** Adds an attribute to a command, right after its name. */
export function addingAttribute({ site }: CommandRun, text: string): QuickFix {
  const { head } = site.statement as Command;
  return insertion(`Add ${quoted(text)}`, head.end, `, ${inCaseOf(head.text, text)}`);
}

/** Puts a statement on a line of its own before a command. */
export function addingStatement({ site }: CommandRun, text: string): QuickFix {
  const { statement, file, base } = site;
  const start = base + statement.start;
  const indent = /^[ \t]*/.exec(file.text.slice(file.text.lastIndexOf("\n", start - 1) + 1, start))![0];
  return insertion(`Add ${quoted(text)}`, statement.start, `${text}\n${indent}`);
}

/** Turns the `=` or `:=` of an attribute into the other. */
export function withOperator({ name, value }: Argument, operator: "=" | ":="): QuickFix | undefined {
  return name && value && replacement(`Write \`${operator}\``, { start: name.end, end: value.start }, operator);
}
