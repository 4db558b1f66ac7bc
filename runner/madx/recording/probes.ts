// A probe is a statement of ours that prints what is to be recorded. The log shows neither it nor what it prints.
// Its work stands in a macro of its own, because MAD-X replaces the parameters of the user's macros inside any word.
import { writeFileSync } from "node:fs";
import { madxString } from "../../../core/project";
import { codeIn } from "../../../grammars/madx";
import { lookupsReadBy, type Observation, type RunPlan } from "../../../core/model";
import { OWN_LINE, PROBE, PROBE_DEFINITION, PROBE_OUTPUT } from "../markers";
import type { JobWalk } from "../prepare/jobWalk";
import type { SourceStatement } from "../prepare/source";
import type { Scratch } from "../scratch";

export interface Probe {
  statement: SourceStatement;
  observation: Observation;
  /** The statement's marker. */
  marker: number;
  isBefore: boolean;
  /** It is the first of the probes of one execution. */
  isFirst: boolean;
  /** In the scratch folder: where each execution adds the file that a CALL reads, or where a table is written. */
  file?: string;
}

export const FILE_SEPARATOR = "\n!~~ end of file\n";
const SEPARATOR_FILE = "separator.txt";
/** Beyond these, probes might overfill MAD-X's buffers. */
const [LONGEST_LINE, MOST_EXPRESSIONS] = [2000, 2000];
const NUMBER = "%.17g";

export class Probes {
  /** By number, less one. Number 0 starts the output of any probe. */
  readonly all: Probe[] = [];
  private readonly observations = new Map<SourceStatement, Observation>();
  private readonly macros: string[][] = [[`print,text="${PROBE_OUTPUT.start}";`]];

  constructor(
    readonly plan: RunPlan,
    private readonly walk: JobWalk,
    private readonly scratch: Scratch,
    /** Where MAD-X really is when the job believes itself in a folder. */
    private readonly folderFor: (cwd: string) => string,
  ) {
    for (const { source } of walk.visits) {
      const wanted = plan.observations.filter(({ file }) => file === source.path);
      const byPlace = new Map(wanted.map((each) => [`${each.line}:${each.column}`, each]));
      for (const statement of wanted.length ? source.statementsOnLines(wanted.map(({ line }) => line)) : []) {
        const { line, column } = source.placeOf(statement);
        const observation = byPlace.get(`${line}:${column}`);
        if (observation) this.observations.set(statement, observation);
      }
    }
    writeFileSync(scratch.path(SEPARATOR_FILE), FILE_SEPARATOR);
  }

  /** The lines that define the probes' macros. */
  get definitions(): string {
    const lines = this.macros.flatMap((body, number) => [`${PROBE}${number}:macro={`, ...body, "};"]);
    return lines.map((line) => `${PROBE_DEFINITION}${line}\n`).join("");
  }

  /** Adds the probes of a statement that has a marker. `parameters` are those of the macros around it. */
  add(statement: SourceStatement, marker: number, parameters: string[], startsLine: boolean): void {
    const call = this.walk.calls.get(statement);
    const made = call && !call.callee ? call.name : undefined;
    const observation = this.observations.get(statement) ?? (made && this.observeCall(statement));
    if (!observation || statement.node.isBroken || isOnLongLine(statement)) return;
    if (parameters.some((name) => `exec,${PROBE}c`.includes(name))) return;
    const { rewriter } = this.walk;
    const common = { statement, observation, marker };
    const lookups = observation.readsTables ? lookupsReadBy(statement.node) : [];
    const hasProbeBefore = lookups.length > 0 || observation.prints === true || made !== undefined;

    if (hasProbeBefore) {
      const copies = lookups.map(({ start, end }, index) => {
        const lookup = codeIn(statement.source.text.slice(statement.base + start, statement.base + end));
        return `${PROBE}c${index}=${lookup};`;
      });
      const body = lookups.map((_, index) => printing(index, `${PROBE}c${index}`));
      const file = made && `called-${this.macros.length}.txt`;
      if (made && file)
        body.push(
          this.appending(made, file, call!.cwd),
          this.appending(this.pathOf(SEPARATOR_FILE, call!.cwd), file, call!.cwd),
        );
      const text = this.define({ ...common, isBefore: true, isFirst: true, file }, body, copies.join(""));
      // MAD-X ends a block at its brace only if the block starts its line.
      rewriter.insertProbe(statement, "before", startsLine && "body" in statement.node ? text + OWN_LINE : text);
    }
    if (observation.expressions.length === 0 && !observation.prints && !observation.table) return;
    const body = observation.expressions.slice(0, MOST_EXPRESSIONS).map((expression, index) =>
      // Reading a variable would create it.
      /->|\(/.test(expression)
        ? printing(index, expression)
        : `if(exist(${expression})>0){${printing(index, expression)}};`,
    );
    const file = observation.table && `table-${this.macros.length}.tfs`;
    if (file) body.push(`write,table=${observation.table},file=${madxString(this.pathOf(file, this.walk.cwd))};`);
    rewriter.insertProbe(
      statement,
      "after",
      this.define({ ...common, isBefore: false, isFirst: !hasProbeBefore, file }, body),
    );
  }

  private observeCall(statement: SourceStatement): Observation {
    const { file, line, column } = statement.source.placeOf(statement);
    const observation = { file, line, column, expressions: [], inputs: [] };
    this.plan.observations.push(observation);
    return observation;
  }

  /** Returns the statements that run it. */
  private define(probe: Probe, body: string[], inline = ""): string {
    const number = this.all.push(probe);
    this.macros.push([...body, `print,text="${PROBE_OUTPUT.end}${number}";`]);
    return `exec,${PROBE}0;${inline}exec,${PROBE}${number};`;
  }

  private appending(from: string, file: string, cwd: string): string {
    return `copyfile,file=${madxString(from)},to=${madxString(this.pathOf(file, cwd))},append;`;
  }

  private pathOf(file: string, cwd: string): string {
    return this.scratch.pathForMadx(file, this.folderFor(cwd));
  }
}

function printing(index: number, expression: string): string {
  return `printf,text="${PROBE_OUTPUT.value}${index} ${NUMBER}",value={${expression}};`;
}

function isOnLongLine({ source: { text }, start }: SourceStatement): boolean {
  const lineEnd = text.indexOf("\n", start);
  return (lineEnd < 0 ? text.length : lineEnd) - text.lastIndexOf("\n", start) > LONGEST_LINE;
}
