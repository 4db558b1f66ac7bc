import { writeFileSync } from "node:fs";
import { JOB_ENDINGS } from "../../../core/catalog";
import { madxString, UserError, type Job } from "../../../core/project";
import { STOP_STATEMENT, type StopPlace } from "../../../core/lattice";
import { asBytes } from "../asBytes";
import type { Probes } from "../recording/probes";
import type { Scratch } from "../scratch";
import { repeats, type Call, type JobWalk, type Visit } from "./jobWalk";
import { Markers } from "./markStatements";
import type { ReadJob } from "./readJob";
import { codeOf, commandOf, type SourceStatement } from "./source";

export interface CopyOptions {
  scratch: Scratch;
  traced: boolean;
  /** With `traced`: what to record. */
  probes?: Probes | undefined;
  /** Statements to run where the job would end. */
  ending?: string;
  /** The job's STOP only ends its file, so that MAD-X lives on. */
  keepAlive?: boolean;
  /** Where MAD-X really is when the job believes itself in a folder. */
  folderFor?: (cwd: string) => string;
}

export interface PreparedJob {
  /** The file for MAD-X to run, as MAD-X must name it. */
  script: string;
  job: Job;
  markers: Markers;
  /** For each CALL that runs a copy: the statement as MAD-X echoes it, and the user's. One character a byte. */
  renamed: Map<string, string>;
  /** The CALLs that run the user's own file, which has no markers. */
  untraced: Map<SourceStatement, Call>;
}

const PASSES = "madxw.passes";
let preparedJobs = 0;

/** Writes what MAD-X is to run into the scratch folder. It adds its edits to the job's rewriter, so call it once. */
export function writeCopies({ walk, prelude, stopAt }: ReadJob, options: CopyOptions): PreparedJob {
  const { scratch, keepAlive, folderFor = (folder) => folder } = options;
  const { rewriter, visits } = walk;
  const main = visits[0]!;
  const prefix = ++preparedJobs;
  const nameOf = (visit: Visit): string => `${prefix}-${visits.indexOf(visit)}.madx`;
  const callOf = (name: string, cwd: string): string =>
    `call,file=${madxString(scratch.pathForMadx(name, folderFor(cwd)))};`;
  // SAVE_STATE would copy our markers into the user's files.
  const traced = options.traced && !walk.savesState;
  const markers = new Markers(rewriter, walk.diversion, options.probes);

  let ending = options.ending ? (traced ? markers.markerAtEnd(main.source) : "") + options.ending : "";
  let start = prelude;
  if (stopAt) [start, ending] = [prelude + insertStop(walk, stopAt, ending), ""];
  for (const { source } of ending || keepAlive ? visits : []) {
    for (const stop of source.allStatements(() => false).filter((each) => JOB_ENDINGS.includes(commandOf(each)))) {
      if (ending) rewriter.insertBefore(stop, ending);
      else if (source === main.source) rewriter.replace(stop, "return;");
    }
  }

  const differs = visitsThatDiffer(walk);
  const copied = new Set([main]);
  const prepared = { markers, renamed: new Map<string, string>(), untraced: new Map<SourceStatement, Call>() };
  for (const [statement, call] of walk.calls) {
    const { callee } = call;
    if (callee && (differs.has(callee) || (traced && !walk.mayChange(call)))) {
      const text = callOf(nameOf(callee), call.cwd);
      rewriter.replace(statement, text);
      prepared.renamed.set(asBytes(text), asBytes(`${codeOf(statement)};`));
      copied.add(callee);
    } else prepared.untraced.set(statement, call);
  }
  const copies = visits.filter((each) => copied.has(each));
  for (const visit of traced ? copies : []) markers.markFile(visit.source, repeats({ repeats: false, visit }));
  if (options.probes?.all.length) rewriter.prepend(main.source, options.probes.definitions);
  for (const visit of copies) writeFileSync(scratch.path(nameOf(visit)), rewriter.bytesOf(visit.source));

  // Text behind the job's own could be swallowed by a statement that lacks its ";".
  const outer = ending || start ? `${prefix}.madx` : undefined;
  if (outer) writeFileSync(scratch.path(outer), `${start}${callOf(nameOf(main), walk.job.cwd)}\n${ending}\n`);
  return { ...prepared, job: walk.job, script: scratch.pathForMadx(outer ?? nameOf(main), folderFor(walk.job.cwd)) };
}

/** Returns the statements to run before the job. They define the macro that runs `ending` at the place, and stops. */
function insertStop(walk: JobWalk, { file, line, column, pass, isInLoop }: StopPlace, ending: string): string {
  const found = walk.visits.flatMap(({ source }) => (source.path === file ? source.statementsAt(line, column) : []));
  if (found.length === 0) {
    throw new UserError(
      `MAD-X cannot be stopped in ${file}, because the job builds its name or writes it during the run.`,
    );
  }
  for (const statement of found) walk.rewriter.insertBefore(statement, STOP_STATEMENT.text);
  // STOP inside a loop can hang MAD-X, so there the job goes on.
  const body = `${PASSES} = ${PASSES} + 1;\nif (${PASSES} == ${pass}) {\n${ending}\n${isInLoop ? "" : "stop;"}\n}\n`;
  return `${PASSES} = 0;\n${STOP_STATEMENT.macro}: macro = {\n${body}};\n`;
}

/** The files that MAD-X must not read as they are, and those that lead to them. */
function visitsThatDiffer({ visits, calls, rewriter }: JobWalk): Set<Visit> {
  const differs = new Set(visits.filter(({ source }) => source.template ?? rewriter.changes(source)));
  for (const visit of differs) {
    for (const call of calls.values()) if (call.callee === visit) differs.add(call.visit);
  }
  return differs;
}
