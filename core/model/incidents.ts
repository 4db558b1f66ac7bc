// What the interpreter saw MAD-X stumble over. Which of it to report, and in what words, is up to the checks.
import type { Argument, AttributeName, Lookup, Span, SyntaxProblem, Word } from "../../grammars/madx";
import type { AttributeFacts, CommandFacts } from "../catalog";
import type { LayoutFault } from "./layout/layout";
import type { Element, Formula, Sequence, Table } from "./entities";
import type { Site } from "./site";
import type { Value } from "./value";

export type TypeFault =
  "no-value" | "deferred" | "not-logical" | "not-number" | "not-array" | "comparison" | "negated" | "bare";

export interface IncidentDetails {
  /** A syntax problem that shows only in context: in a macro's expansion, or in the value of a numeric attribute. */
  syntax: { problem: SyntaxProblem; attribute?: string };
  "unknown-attribute": { word: string; facts: CommandFacts };
  "swallowed-attribute": { argument: Argument; by: string; result: string; facts: CommandFacts };
  "repeated-attribute": { attribute: string; first: Argument; last: Argument };
  "attribute-type": { fault: TypeFault; argument: Argument; attribute: AttributeFacts };
  "aperture-file": { name: string; path: string };
  "missing-comma": { before: Argument };
  "filename-alias": object;
  "string-holds-attribute": { argument: Argument; word: string; fatal: boolean; facts: CommandFacts };
  "unbraced-array": { attribute: string; other: string };
  "unknown-function": { word: Word };
  "function-as-variable": { word: Word };
  "joined-words": { word: string };

  "unset-read": { word: Word };
  "bad-arrow": { name: AttributeName; assigned: boolean };
  "division-by-zero": { readBy: Site };
  circle: { names: string[]; readBy: Site };
  "table-read": { lookup: Lookup; table: Table | undefined; certain: boolean };
  "constant-assigned": { word: Word; definition: Site | undefined };
  "protected-name": { word: Word; as: "variable" | "label" };
  "long-name": { word: Word; limit: number; of: "variable" | "element" };
  "frozen-solenoid": { formula: Formula; element: Element; value: Value };
  "frozen-formula": { of: "arrow" | "beam" };

  /** With `mayExist`, text that we cannot see may define an element of that name. */
  "unknown-command": { word: Word; mayExist: boolean };
  "unknown-class": { word: Word; mayExist: boolean };
  "bare-class": { word: Word };
  "lone-name": { word: Word };
  "shared-element": object;
  "self-definition": { word: Word };
  "element-length": { element: Element; fault: "zero-bend" | "thick-marker" | "thick-multipole" };
  "ignored-definition": { kept: Element; attribute: string };
  "stale-element": { element: string; neededBy: Site };
  "placed-twice": { word: Word; first: Site };
  "attribute-on-placement": { attribute: string; element: string };
  "required-attribute": { attribute: string; fatal: boolean };
  "unknown-target": {
    name: string;
    what: "sequence" | "element" | "class" | "macro" | "BETA0 block" | "table" | "member";
    outcome: Outcome;
    sequence?: Sequence;
  };
  "unended-sequence": { neededBy: Site | undefined };
  layout: { fault: LayoutFault; neededBy: Site };
  "thick-cycle": { element: string; length: number };
  "unreadable-table": { isEmpty: boolean };
  "table-exists": { name: string; first: Site };

  "outside-block": { opener: string };
  "no-beam": { sequence: string };
  "no-use": { sequence: string | undefined };
  "wiped-errors": { assigned: Site };
  "nothing-to-vary": object;
  "stop-in-loop": object;

  "beam-impossible": { attribute: string; bound: string };
  "beam-ignored": { attribute: string; because: string };
  "beam-arrow": { attribute: string };
  "unknown-particle": { particle: string; missing: string };

  "missing-file": { name: string; path: string; cause: string; mayBeMade: boolean };
  "macro-redefined": { first: Site };
  "macro-arguments": { macro: Site; parameters: readonly Word[] };
  "truncated-argument": { value: number };
  /** With `isConverging`, a loop was on its way to an end. */
  "over-limit": { what: string; isConverging?: boolean };
}

export type Outcome = "fatal" | "warning" | "silent";
export type IncidentKind = keyof IncidentDetails;
export type Incident<K extends IncidentKind> = IncidentDetails[K] & { site: Site; span: Span };

export interface LoggedIncident {
  kind: IncidentKind;
  incident: { site: Site; span: Span };
}

/** Gives one incident of a kind for each place, however often the job meets it. */
export class Incidents {
  private byKind: Map<IncidentKind, Map<string, unknown>> | undefined;

  constructor(private readonly log: () => readonly LoggedIncident[]) {}

  of<K extends IncidentKind>(kind: K): Incident<K>[] {
    this.byKind ??= groupByKind(this.log());
    return [...(this.byKind.get(kind)?.values() ?? [])] as Incident<K>[];
  }
}

function groupByKind(log: readonly LoggedIncident[]): Map<IncidentKind, Map<string, unknown>> {
  const byKind = new Map<IncidentKind, Map<string, unknown>>();
  for (const { kind, incident } of log) {
    let found = byKind.get(kind);
    if (!found) byKind.set(kind, (found = new Map<string, unknown>()));
    const place = `${incident.site.base + incident.span.start} ${incident.site.file.path}`;
    if (!found.has(place)) found.set(place, incident);
  }
  return byKind;
}
