import { foldCase } from "../../grammars";
import { replacement, statementAt, type Span } from "../../grammars/madx";
import { execOf, NEVER, placeOf, Scope, type Model, type Site } from "../model";
import type { Place } from "../project";
import type { Finding } from "./finding";
import { fold, foldFloods } from "./floods";
import { blameLineEnd } from "./lineEnds";
import type { Context, Report, Rule } from "./rule";

const MAX_FINDINGS_OF_A_RULE = 5000;
/** Faults that make others in their statement, or in the macro that it runs, mere consequences. */
const ROOT_CAUSES = new Set([
  "missing-semicolon",
  "missing-comma",
  "macro-parameter-collision",
  "macro-argument-count",
  "macro-argument-splits",
  "long-name",
  "foreign-character",
]);

interface Collected {
  finding: Finding;
  cause: string | undefined;
  site: Site | undefined;
}

/** Turns what the rules report into findings: one for each cause. */
export class Collector {
  private readonly collected: Collected[] = [];
  private readonly ruinedMacros: Place[] = [];
  private readonly scope: Scope;

  constructor(private readonly model: Model) {
    this.scope = new Scope(model);
  }

  contextFor({ code, severity }: Rule): Context {
    const { model, scope } = this;
    return {
      model,
      scope,
      incidents: (kind) => model.incidents.of(kind),
      report: ({ site, span }, report) =>
        this.addAt(site, span, code, { ...report, severity: report.severity ?? severity }),
      reportPlace: (place, report, base = 0) =>
        this.add(place, code, { ...report, severity: report.severity ?? severity }, base, undefined),
    };
  }

  findings(isWanted: (finding: Finding) => boolean): Finding[] {
    const keyOf = ({ file, start }: Place): string => `${start} ${file.path}`;
    const explained = new Set(
      this.collected.flatMap(({ finding, site }) =>
        site && ROOT_CAUSES.has(finding.code) ? [keyOf(placeOf(site))] : [],
      ),
    );
    const isExplained = (site: Site | undefined): boolean =>
      site !== undefined && (explained.has(keyOf(placeOf(site))) || isExplained(execOf(site)));
    const isRuined = ({ file, start }: Place, site: Site | undefined): boolean =>
      site?.caller !== undefined &&
      this.ruinedMacros.some((macro) => macro.file === file && macro.start <= start && start < macro.end);
    const seen = new Set<string>();
    const groups = new Map<string, Finding[]>();
    const counts = new Map<string, number>();
    for (const { finding, cause, site } of this.collected) {
      const { code } = finding;
      const own = `${code} ${keyOf(finding.place)}`;
      if (
        seen.has(own) ||
        (!ROOT_CAUSES.has(code) && (isExplained(site) || isRuined(finding.place, site))) ||
        !isWanted(finding)
      )
        continue;
      seen.add(own);
      const count = (counts.get(code) ?? 0) + 1;
      counts.set(code, count);
      const byCause = cause === undefined ? own : `${code}:${cause}`;
      const key = count >= MAX_FINDINGS_OF_A_RULE ? code : byCause;
      if (groups.get(key)?.push(finding) === undefined) groups.set(key, [finding]);
    }
    return foldFloods([...groups.values()].map(fold));
  }

  private addAt(site: Site, span: Span, code: string, report: Report): void {
    if (site.statement.isBroken) return;
    if (report.explains) this.ruinedMacros.push(placeOf(report.explains));
    const lineEnd = blameLineEnd(site, span, report);
    if (lineEnd) ({ span, code, report } = lineEnd);
    const exec = execOf(site);
    const passed = exec && argumentPassing(exec, site, span);
    if (passed) {
      const related = [...(report.related ?? []), [placeOf(site, span), "The macro uses it here"] as const];
      const [edit, ...more] = report.quickFix?.edits ?? [];
      const isWhole = edit?.start === span.start && edit.end === span.end && !more.length;
      const quickFix = isWhole ? replacement(report.quickFix!.title, passed, edit.text) : undefined;
      return this.addAt(exec, passed, code, { ...report, related, quickFix });
    }
    if (exec) {
      // The text of the fault may come from an argument, and then no edit of the body corrects it.
      const isLiteral = exec.statement.kind === "exec" && exec.statement.arguments.length === 0;
      report = {
        ...report,
        quickFix: report.quickFix && { ...report.quickFix, isSafe: isLiteral && !!report.quickFix.isSafe },
        related: [...(report.related ?? []), [exec, "The macro is run here"]],
      };
    }
    this.add(placeOf(site, span), code, site.step === NEVER ? inIdleCode(report) : report, site.base, site);
  }

  private add(
    place: Place,
    code: string,
    { message, severity, quickFix, related = [], cause, sharedCause }: Report,
    base: number,
    site: Site | undefined,
  ): void {
    const finding: Finding = {
      code,
      severity: severity!,
      message,
      place,
      sharedCause,
      related: related.flatMap(([where, text]) =>
        where ? [{ place: "statement" in where ? placeOf(where) : where, message: text }] : [],
      ),
      fix: quickFix && {
        title: quickFix.title,
        isSafe: quickFix.isSafe ?? false,
        edits: quickFix.edits.map(({ start, end, text }) => ({ start: base + start, end: base + end, text })),
      },
    };
    this.collected.push({ finding, cause: cause ?? sharedCause, site });
  }
}

/** What would stop MAD-X does not, in code that the job never executes. */
export function inIdleCode(report: Report): Report {
  return {
    ...report,
    severity: report.severity === "error" ? "warning" : report.severity,
    message: `${report.message} (This job never runs this code.)`,
  };
}

/** The argument of an EXEC, if the faulty text in the macro is just the parameter that it replaces. */
function argumentPassing(exec: Site, site: Site, span: Span): Span | undefined {
  const { file, start, end } = placeOf(site, span);
  const word = foldCase(file.text.slice(start, Math.min(end, start + 100)));
  const macro = statementAt(file.executed, start + 1)?.parents.findLast(({ kind }) => kind === "macro");
  if (macro?.kind !== "macro" || exec.statement.kind !== "exec" || exec.statement.macro.key !== macro.name.key)
    return undefined;
  return exec.statement.arguments[macro.parameters.findIndex(({ key }) => key === word)];
}
