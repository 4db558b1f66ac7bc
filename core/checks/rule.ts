import type { QuickFix, Span } from "../../grammars/madx";
import type { CommandFacts } from "../catalog";
import type { Incident, IncidentKind, Model, Scope, Site } from "../model";
import type { Place } from "../project";
import type { Severity } from "./finding";

export interface Report {
  message: string;
  /** In place of the rule's own. */
  severity?: Severity | undefined;
  /** Its offsets are the statement's. */
  quickFix?: QuickFix | undefined;
  related?: readonly (readonly [Site | Place | undefined, string])[];
  /** Reports of a rule that share a cause are folded into the first. */
  cause?: string | undefined;
  /** The same for a cause outside the job: a check of many jobs reports it once. */
  sharedCause?: string | undefined;
  /** A macro, in whose expansions this fault explains all others. */
  explains?: Site | undefined;
  /** The attributes that the statement takes, which tell a missing `,` at a line's end from a missing `;`. */
  facts?: CommandFacts | undefined;
}

export interface Context {
  model: Model;
  /** The end of the job. */
  scope: Scope;
  incidents<K extends IncidentKind>(kind: K): Incident<K>[];
  report(at: { site: Site; span: Span }, report: Report): void;
  /** For what belongs to no statement. Offsets in the fix count from `base`. */
  reportPlace(place: Place, report: Report, base?: number): void;
}

export interface Rule {
  code: string;
  /** Error: MAD-X stops or loses the statement. Warning: it goes on with what the author can hardly have meant. */
  severity: Severity;
  /** Markdown. Its first sentence is the rule's summary. */
  explanation: string;
  /** A script that the rule reports, and the same made right. Tests run both, and the fix. */
  bad: string;
  good: string;
  /** Files that the examples need beside them. */
  files?: Record<string, string>;
  check(context: Context): void;
}
