import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { headerNumber, numbersOf, parseTfs, textsOf } from "../../../grammars/tfs";
import { interpretFile } from "../../../core/model/interpretFile";
import { finalSequence } from "../../../core/lattice/beamline/sequenceAtStep";
import { sequenceScript } from "../../../core/lattice/export/sequence";
import { Lattice } from "../../../core/lattice/optics/lattice";
import { twissTable } from "../../../core/lattice/optics/table";
import { surveyOf, surveyTable } from "../../../core/lattice/survey/survey";
import { bareMadx } from "../../support/bareMadx";
import { tempFolder } from "../../support/paths";

export const latticeOf = (job) => Lattice.of(finalSequence(interpretFile(job)));
export const ourTwiss = (lattice) => twissTable(lattice, lattice.optics.solution);
export const ourSurvey = (lattice) => surveyTable(lattice, surveyOf(lattice));

export const FULL_TABLE = `set, format="25.17e";
select, flag=twiss, column=name, s, betx, alfx, mux, bety, alfy, muy, dx, dpx, dy, dpy, r11, r12, r21, r22;`;

/** Runs `job.madx` in the real MAD-X, and reads it as we do. A table that MAD-X did not write is undefined. */
export function judge(text, folder = tempFolder({ "job.madx": text })) {
  const job = join(folder, "job.madx");
  const { log } = bareMadx(job);
  const read = (name) =>
    existsSync(join(folder, name)) ? parseTfs(readFileSync(join(folder, name), "utf8")).table : undefined;
  let lattice;
  return {
    get lattice() {
      return (lattice ??= latticeOf(job));
    },
    twiss: read("twiss.tfs"),
    survey: read("survey.tfs"),
    log,
  };
}

/** MAD-X's table for the exported script. */
export function twissOfExport(lattice) {
  const script = sequenceScript(lattice).replace(/^twiss(.*);$/m, `${FULL_TABLE}\ntwiss$1, file="twiss.tfs";`);
  return judge(`option, -echo;\n${script}`).twiss;
}

function largestDifference(a, b, column) {
  const [ours, theirs] = [numbersOf(a, column), numbersOf(b, column)];
  return theirs.reduce((most, value, row) => Math.max(most, Math.abs(value - ours[row])), 0);
}

/** What is beyond the tolerances: 1e-8 for tunes, and 1e-6 of its maximum for each function. */
export function twissFaults(ours, theirs) {
  if (!theirs) return ["MAD-X wrote no table"];
  if (String(textsOf(ours, "NAME")) !== String(textsOf(theirs, "NAME"))) return ["the rows differ"];
  const faults = [];
  const check = (name, error, limit) => error <= limit || faults.push(`${name} is off by ${error.toExponential(1)}`);
  for (const name of ["Q1", "Q2", "LENGTH", "ALFA"])
    check(name, Math.abs((headerNumber(ours, name) ?? 0) - headerNumber(theirs, name)), 1e-8);
  for (const name of [
    "S",
    "BETX",
    "BETY",
    "ALFX",
    "ALFY",
    "MUX",
    "MUY",
    "DX",
    "DY",
    "DPX",
    "DPY",
    "R11",
    "R12",
    "R21",
    "R22",
  ]) {
    const scale = numbersOf(theirs, name).reduce((most, value) => Math.max(most, Math.abs(value)), 1e-3);
    check(name, largestDifference(ours, theirs, name), 1e-6 * scale);
  }
  return faults;
}

/** What is beyond 1e-9 of the length, or 1e-9 rad. */
export function surveyFaults(ours, theirs) {
  if (ours.rowCount !== theirs.rowCount) return ["the rows differ"];
  const length = numbersOf(theirs, "S").at(-1);
  return ["X", "Y", "Z", "THETA", "PHI", "PSI"].filter(
    (name) => !(largestDifference(ours, theirs, name) <= 1e-9 * (name.length === 1 ? length : 1)),
  );
}
