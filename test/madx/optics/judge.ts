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
export const ourTwiss = (lattice) => twissTable(lattice);
export const ourSurvey = (lattice) => surveyTable(lattice, surveyOf(lattice));

const COLUMNS =
  "s betx alfx mux bety alfy muy dx dpx dy dpy r11 r12 r21 r22 x px y py t pt wx phix dmux wy phiy dmuy ddx ddpx ddy ddpy".split(
    " ",
  );

export const FULL_TABLE = `set, format="25.17e";
select, flag=twiss, column=name, ${COLUMNS.join(", ")};`;

/** Runs `job.madx` in the real MAD-X, and reads it as we do. A table that MAD-X did not write is undefined. */
export function judge(text, folder = tempFolder({ "job.madx": text }), run = bareMadx) {
  const job = join(folder, "job.madx");
  const { log } = run(job);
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

const HEADER_TOLERANCES = { Q1: 1e-8, Q2: 1e-8, LENGTH: 1e-8, ALFA: 1e-8, DQ1: 1e-4, DQ2: 1e-4, DELTAP: 1e-15 };

/** What is beyond the tolerances: those above, and 1e-6 of its maximum for each function and the rest of SUMM. */
export function twissFaults(ours, theirs) {
  if (!theirs) return ["MAD-X wrote no table"];
  if (String(textsOf(ours, "NAME")) !== String(textsOf(theirs, "NAME"))) return ["the rows differ"];
  const faults = [];
  const check = (name, error, limit) => error <= limit || faults.push(`${name} is off by ${error.toExponential(1)}`);
  const least = (name) => (/^(P?[XY]|PT|[XY]CO.*)$/.test(name) ? 1e-6 : 1e-3);
  for (const { name, value } of theirs.headers) {
    const error = Math.abs(headerNumber(ours, name) - value);
    if (name in HEADER_TOLERANCES) check(name, error, HEADER_TOLERANCES[name]);
    // With errors in a thin magnet, MAD-X may have no number for SYNCH_6.
    else if (name === "SYNCH_6" && Number.isNaN(value)) continue;
    else if (/MAX$|RMS$|^SYNCH|^ORBIT5/.test(name)) check(name, error, 1e-6 * Math.max(Math.abs(value), least(name)));
    // MAD-X sums it in single precision.
    else if (name === "DQMIN") check(name, error, 1e-5 * Math.max(value, 1e-4));
  }
  const largest = (name) => numbersOf(theirs, name).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (const name of COLUMNS.map((each) => each.toUpperCase())) {
    // Without CHROM, MAD-X fills the chromatic columns with zeros and we leave them out.
    const error = numbersOf(ours, name) ? largestDifference(ours, theirs, name) : largest(name);
    check(name, error, 1e-6 * Math.max(largest(name), least(name)));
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
