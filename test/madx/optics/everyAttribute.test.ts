// Each attribute of each class, and each option, is set in turn: if we still say "exact", MAD-X must agree.
import { join } from "node:path";
import { expect, test } from "vitest";
import { headerNumber, numbersOf } from "../../../grammars/tfs";
import { elementClassNames, findCommand } from "../../../core/catalog/catalog";
import { interpretFile } from "../../../core/model/interpretFile";
import { expandedSequences } from "../../../core/lattice/beamline/sequenceAtStep";
import { Lattice } from "../../../core/lattice/optics/lattice";
import { bareMadx } from "../../support/bareMadx";
import { tempFolder } from "../../support/paths";
import { ourTwiss } from "./judge";

/** With dispersion and sextupoles, so that an orbit or a change of energy shows. */
const RING = `option, -echo, -info, -warn, -twiss_print; set, format="25.17e";
qf: quadrupole, l=0.5, k1=0.8; qd: quadrupole, l=0.5, k1=-0.7; b: sbend, l=2, angle=0.3, k2=1;
lens: multipole, knl={0.05}, lrad=1; ms: multipole, knl={0, 0, 1}, ksl={0, 0, 1}; gap: drift, l=1;
beam, particle=proton, pc=1;
`;
const AT_WORK = {
  sbend: ", l=1, angle=0.1, hgap=0.05",
  rbend: ", l=1, angle=0.1, hgap=0.05",
  quadrupole: ", l=0.5, k1=0.05",
  multipole: ", knl={0.02, 0.03}",
  solenoid: ", l=0.5, ks=0.2",
  dipedge: ", h=0.1, e1=0.1, hgap=0.05",
  rfcavity: ", l=0.5, volt=0.1, freq=100",
  beambeam: ", sigx=1e-3, sigy=1e-3, charge=0",
};
const VALUES = { real: "0.00390625", integer: "1", logical: "true", realArray: "{0.00390625, 0.03125}" };
/** Those that MAD-X refuses, that place the element, or that are too many to try. */
const LEFT_ALONE =
  /^(at|tm[^2]..|tm2[^1].|aper.*|marker\.l|option\.(echo|info|warn|twiss_print|reset|debug|verbose|trace|tell)|twiss\.(notable|sector.*|eigen.*))$/;

function settingsOf(command) {
  return [...findCommand(command).attributes.values()]
    .filter(({ name, type }) => VALUES[type] && !LEFT_ALONE.test(name) && !LEFT_ALONE.test(`${command}.${name}`))
    .map(({ name, type, default: usual }) => [
      `${name}=${usual === true ? "false" : VALUES[type]}`,
      `${name}=${usual}`,
    ]);
}

/** The cases in which MAD-X differs. Each is `[what, what defines e, attributes of TWISS, what undoes it]`. */
function disagreements(cases) {
  const script = (list) =>
    RING +
    list
      .map(([, before, twiss = "", after = ""], index) =>
        `${before}\nr: line=(qf, b, e, ms, gap, qd, lens, gap);\nuse, sequence=r; twiss${twiss};\nvalue, table(summ, q1), table(summ, q2), table(summ, alfa), table(twiss, r$end, betx), table(twiss, r$end, dx), table(twiss, r$end, x), table(summ, dq1), table(summ, dq2);\n${after}\n`.replace(
          /\b[er]\b/g,
          `$&${index}`,
        ),
      )
      .join("");
  const latticesOf = (job) => expandedSequences(interpretFile(job)).map((sequenceAtStep) => Lattice.of(sequenceAtStep));
  const write = (list) => join(tempFolder({ "job.madx": script(list) }), "job.madx");
  const all = latticesOf(write(cases)).map(({ optics }) => optics);
  expect(all).toHaveLength(cases.length);
  const exact = cases.filter((_, index) => all[index].accuracy === "exact" && all[index].solution);
  const job = write(exact);
  const theirs = [...bareMadx(job).log.matchAll(/^table\(.*= +(\S+) ;/gm)].map(([, value]) => Number(value));
  const wrong = latticesOf(job).flatMap((lattice, index) => {
    const table = ourTwiss(lattice);
    const headers = (...names) => names.map((name) => headerNumber(table, name));
    const ends = ["BETX", "DX", "X"].map((name) => numbersOf(table, name).at(-1));
    const ours = [...headers("Q1", "Q2", "ALFA"), ...ends, ...headers("DQ1", "DQ2")];
    return ours.every((value, at) => Math.abs(value - theirs[8 * index + at]) < 1e-8 * (1 + Math.abs(value)))
      ? []
      : exact[index][0];
  });
  return { wrong, checked: exact.length };
}

const UNSUPPORTED = ["thinwire", "nllens", "changerefp0"];

test.each(elementClassNames().filter((name) => !UNSUPPORTED.includes(name)))("every attribute of %s", (name) => {
  const { wrong, checked } = disagreements(
    settingsOf(name).map(([setting]) => [setting, `e: ${name}${AT_WORK[name] ?? ""}, ${setting};`]),
  );
  expect(wrong).toEqual([]);
  expect(checked).toBeGreaterThan(3);
});

test.each(["option", "beam", "twiss"])("every attribute of %s", (command) => {
  const element = "e: rbend, l=1, angle=0.1;";
  const settings = settingsOf(command).filter(
    ([setting]) => !/^(energy|gamma|pc|brho|mass|bet[xy]|tapering)=/.test(setting),
  );
  const cases = settings.map(([setting, usual]) =>
    command === "twiss"
      ? [setting, element, `, ${setting}`]
      : [
          setting,
          `${command}, ${setting};\n${element}`,
          "",
          command === "beam" ? "resbeam; beam, particle=proton, pc=1;" : `option, ${usual};`,
        ],
  );
  const { wrong, checked } = disagreements(cases);
  expect(wrong).toEqual([]);
  expect(checked).toBeGreaterThan(10);
});
