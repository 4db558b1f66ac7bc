import { readText } from "../../core/project";
import { describePlace, type JobRequest, type RunLocation, type RunProblem } from "./job";
import { describeMiss, type MatchedConstraint, type MatchSummary } from "./matchSummary";

interface Statement {
  place: RunLocation;
  /** In lower case, without spaces and comments. */
  code: string;
}

interface EndedMatch {
  match: MatchSummary;
  places: RunLocation[];
  end: RunLocation | undefined;
}

const MOST_MATCHES = 1000;

/** Puts each constraint that a MATCH has missed on the statement that asked for it. */
export class MissedTargets {
  private places = new Map<number, RunLocation>();
  private readonly matches: EndedMatch[] = [];
  private readonly files = new Map<string, string[]>();

  constructor(private readonly job: Pick<JobRequest, "file" | "text">) {}

  /** Takes every marker, since a MATCH with USE_MACRO prints nothing when it starts. */
  pass(marker: number | undefined, running: { place: RunLocation | undefined }): void {
    if (marker === undefined || this.places.has(marker)) return;
    const { place } = running;
    if (place) this.places.set(marker, place);
  }

  endMatch(match: MatchSummary, end: RunLocation | undefined): void {
    if (this.matches.at(-1)?.match.missed.length === 0) this.matches.pop();
    if (this.matches.length < MOST_MATCHES) this.matches.push({ match, places: [...this.places.values()], end });
    this.places = new Map();
  }

  /** One warning for each quantity of a statement. Of the many elements in a range, it names the worst. */
  get problems(): RunProblem[] {
    const top = { file: this.job.file, line: 1, column: 1, endLine: 1, endColumn: 1 };
    const problems = new Map<string, RunProblem>();
    for (const { match, places, end } of this.matches.filter((each) => each.match.missed.length > 0)) {
      const statements = places
        .slice(
          Math.max(
            0,
            places.findLastIndex((place) => /^match[,;]/.test(this.codeAt(place))),
          ),
        )
        .map((place) => ({ place, code: this.codeAt(place) }));
      for (const miss of match.missed.toSorted((a, b) => b.penalty - a.penalty)) {
        const { statement, certain } = findStatement(miss, match, statements);
        const place = statement?.place ?? end ?? top;
        const key = `${describePlace(place)} ${quantityOf(miss)}`;
        const text = `target missed: ${describeMiss(miss, statement && writtenLimit(miss, statement))}`;
        const known = problems.get(key);
        if (known) known.count++;
        else
          problems.set(key, {
            severity: "warning",
            code: "missed-target",
            text,
            place,
            certain,
            callers: [],
            count: 1,
          });
      }
    }
    return [...problems.values()].sort((a, b) => a.place.line - b.place.line);
  }

  private codeAt({ file, line, column, endLine, endColumn }: RunLocation): string {
    const lines = this.linesOf(file).slice(line - 1, endLine);
    const parts = lines.map((text, index) =>
      text.slice(index === 0 ? column - 1 : 0, index === lines.length - 1 ? endColumn - 1 : undefined),
    );
    return parts
      .join("\n")
      .replace(/(?:!|\/\/).*|\s/g, "")
      .toLowerCase();
  }

  private linesOf(file: string): string[] {
    if (!this.files.has(file)) {
      try {
        const text = (file === this.job.file ? this.job.text : undefined) ?? readText(file).text;
        this.files.set(file, text.split(/\r?\n/));
      } catch {
        // The job has removed the file. Its misses go on the ENDMATCH.
        this.files.set(file, []);
      }
    }
    return this.files.get(file)!;
  }
}

/** With USE_MACRO, MAD-X turns `range=qd, betx=1` into `table(twiss,qd[1],betx)=1.000000`. */
const EXPANDED = /^table\(twiss,([^,[]+)\[\d+\],(\w+)\)[<=>]/;

function quantityOf({ kind, name }: MatchedConstraint): string {
  return kind === "macro" ? (EXPANDED.exec(name)?.[2] ?? name) : name.split(" ").at(-1)!;
}

/** The quantity's arguments in a statement, such as `betx<100`. MAD-X prints only six letters of a name. */
function argumentsFor(miss: MatchedConstraint, code: string): string[] {
  const quantity = quantityOf(miss);
  return code.split(/[,;]/).filter((part) => {
    const name = /^(\w+):?[<=>]/.exec(part)?.[1];
    return name === quantity || name?.slice(0, 6) === quantity;
  });
}

function writtenLimit(miss: MatchedConstraint, { code }: Statement): string | undefined {
  const limits = argumentsFor(miss, code);
  if (miss.relation === "=") return limits.join(" and ") || undefined;
  return limits.find((limit) => limit.includes(miss.relation))?.split(miss.relation)[1];
}

function namesElement({ kind, name }: MatchedConstraint, code: string): boolean {
  const element = kind === "local" ? name.split(/[: ]/)[0]! : (EXPANDED.exec(name)?.[1] ?? "");
  const range = /,range=([^,;]*)/.exec(code)?.[1] ?? "";
  return range
    .replaceAll('"', "")
    .split(/[/[]/)
    .includes(element.replace(/^.*\$(?=end|start)(.).*/, "#$1"));
}

function findStatement(
  miss: MatchedConstraint,
  match: MatchSummary,
  statements: Statement[],
): { statement?: Statement; certain: boolean } {
  const head = { global: /^global,/, local: /^(?:constraint|couple),/, macro: /^constraint,/ }[miss.kind];
  let found = statements.filter(({ code }) => head.test(code));
  const tests: ((code: string) => boolean)[] = [
    (code) =>
      code.replaceAll('"', "").includes(`=${miss.name}`) ||
      argumentsFor(miss, code).length > 0 ||
      code.includes(",beta0="),
    (code) => namesElement(miss, code),
    (code) => argumentsFor(miss, code).some((part) => part.includes(miss.relation)),
  ];
  for (const test of tests) {
    const fewer = found.filter(({ code }) => test(code));
    if (fewer.length > 0) found = fewer;
  }
  if (found.length <= 1) return { statement: found[0], certain: found.length === 1 };
  // Two sequences may have the same constraints. MAD-X lists them in order.
  const alike = match.constraints.filter(({ name }) => name === miss.name);
  const inOrder = alike.length === found.length ? found[alike.indexOf(miss)] : undefined;
  return { statement: inOrder ?? found[0], certain: inOrder !== undefined };
}
