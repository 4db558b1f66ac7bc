// Whatever a job holds, optics that are called exact are MAD-X's; and the export gives MAD-X the same optics again.
import { join } from "node:path";
import { expect, test } from "vitest";
import { numbersOf } from "../../../grammars/tfs";
import { finish } from "../../../core/model/interpret";
import { Twiss } from "../../../core/optics/twiss";
import { tempFolder } from "../../support/paths";
import { judge, latticeOf, ourTwiss, twissFaults, twissOfExport } from "./judge";
import { randomJob } from "./randomLattice";

const ALL = "select, flag=error, class=quadrupole;";
const ERRORS = `${ALL} efcomp, order=1, radius=0.01, dknr={0, 0.01}; ealign, dx=1e-3;`;
const element = (...list) => list.map((text) => ({ element: text }));
const after = (...list) => list.map((text) => ({ after: text }));
const twiss = (...list) => list.map((text) => ({ twiss: text }));

const LEFT_OUT = [
  ...element(
    "crabcavity, l=1, volt=1, freq=400, lag=0.2",
    "matrix, tm213=0.1",
    "beambeam, sigx=1e-3, sigy=1e-3, npart=1e10, bbshape=2, width=0.2",
    "nllens, knll=1e-6, cnll=0.01",
    "dipedge, l=1",
  ),
  { element: "multipole, knl={0.1, 0.01}, lrad=1", before: "option, thin_cf;" },
  ...twiss(", range=nowhere/#e"),
];

/** These have no export. */
const ONLY_A_RUN_KNOWS = after(
  "match, sequence=ring; vary, name=kf; constraint, expr=kf=0.3; lmdif; endmatch;",
  "qf: quadrupole, l=0.5, k1=0.33;",
);

const EXACT = [
  ...after(
    `${ERRORS} esave, file="errors.tfs"; use, sequence=ring; readmytable, file="errors.tfs", table=saved; seterr, table=saved;`,
    "kf = kf*(1 + 0.01*ranf());",
    "select, flag=makethin, class=quadrupole, slice=2; select, flag=makethin, class=elseparator, slice=0; makethin, sequence=ring; use, sequence=ring;",
  ),
  ...element(
    "hkicker, hkick=1e-3",
    "sbend, l=1, angle=0.1, k0=0.101",
    "rbend, l=1, angle=0.2, k0=0.201",
    "sbend, l=1, k0=1e-3",
    "multipole, angle=0.001",
    "multipole, angle=-0.1, knl={-0.1}, lrad=1, tilt=0.2",
    "matrix, rm11=1.01",
    "rfcavity, l=1, volt=0.01, lag=0.01, freq=20, fringe",
    "crabcavity, volt=0.01, freq=40, lag=0.2",
    "crabcavity, l=1, freq=400",
    "rfmultipole, knl={1e-5, 0.01}, ksl={0, 0, 0.1}, pnl={0.1, 0.2}, freq=20",
    "quadrupole, l=1, k1=0.05, dx=1e-3, dpsi=0.01",
  ),
  { element: "sbend, l=1, angle=0.1", placement: ", dy=1e-3, ds=0.01, dtheta=1e-3, dphi=-1e-3" },
  ...element(
    "beambeam, sigx=1e-3, sigy=1e-3, npart=1e10, xma=1e-3",
    "beambeam, sigx=2e-3, sigy=1e-3, npart=1e10, xma=1e-3, yma=5e-4, bbdir=0",
    "wire, l=1, current={10, -5}, l_phy={1, 0.5}, l_int={2, 1}, xma={0.03, 0}, yma={0.01, -0.04}",
  ).flatMap((lens) => [lens, { ...lens, before: "option, bborbit;" }]),
  { element: "beambeam, sigx=1e-3, sigy=3e-3, charge=-1, yma=-0.02", beam: ", npart=1e10", after: "twiss;" },
  { before: "option, -sympl;" },
  { beam: ", radiate" },
  ...after(
    "coguess, x=1e-3;",
    "coguess, pt=1e-3; coguess, x=1e-4, tolerance=1e-9;",
    "coguess, pt=1e-3; coguess, clear;",
  ),
  { after: "twiss, betx=1, bety=1, pt=1e-3, keeporbit=kept;", twiss: ", useorbit=kept" },
  ...twiss(", deltap=0.001", ", pt=0.001", ", x=0.001"),
  ...after(
    `${ERRORS} use, sequence=ring;`,
    `${ALL} ealign, mrex=1e-3;`,
    "qf, k1=0.31;",
    "qd->k1 = -0.31;",
    "qf, l=0.4;",
    "beam, energy=900;",
    "beam, bv=-1;",
    "option, -rbarc;",
    "twiss, deltap=0.01;",
    "twiss, betx=1, bety=2, x=1e-3;",
    "beam, deltap=0.01;",
  ),
  { element: "rbend, l=1, angle:=bent", before: "bent = 0.1;", after: "bent = 0.15;" },
  { element: "sbend, l:=1-cut, angle=0.1", after: "cut = 0.1;" },
  { element: "sbend, l=1, angle=0.1", after: "e6, l=0.9;" },
  { element: "beambeam, charge=0, sigx=1e-3, sigy=1e-3" },
  {
    before:
      "seqedit, sequence=ring; flatten; install, element=cav, class=rfcavity, at=0.01; endedit; cav, volt=0.05, harmon=9;",
  },
  ...twiss(", deltap=0", ", exact", ", chrom", ", dx=0.5, muy=0.1", ", ripken, rmatrix"),
  ...after(
    `${ALL} ealign, dpsi=0.01;`,
    ERRORS,
    `eoption, seed=7, add; sigma = 1e-3; ${ALL} ealign, dy:=sigma*tgauss(2.5); efcomp, dkn:={0, 2*sigma*gauss()};`,
  ),
  ...element("hacdipole, l=1", "rfmultipole, l=0.4, knl={1e-5, 0.01}, volt=0.01, freq=20"),
  ...[", centre", ", deltap=1e-3"].flatMap((option) => [
    { element: "vacdipole, l=0.7", placement: ", dtheta=1e-3", twiss: option },
    { element: "rfmultipole, l=0.4, knl={0, 0.01}, freq=20", placement: ", dphi=1e-3", twiss: option },
  ]),
  ...twiss(', range="#start/#end"'),
  ...element("wire, current={10, -5}, l_phy={1, 0.5}, l_int={2, 1}, xma={0.03, 0}, yma={0.01, -0.04}"),
];

const ROUNDS = Number(process.env.MADXW_RANDOM_ROUNDS ?? 1);
const cases = (list) =>
  list.flatMap((extra, index) =>
    Array.from({ length: ROUNDS }, (_, round) => [Object.values(extra).join(" "), 1 + index + 100 * round, extra]),
  );

test.each(cases(LEFT_OUT))("approximate, and exported whole: %s (seed %i)", (_, seed, extra) => {
  const { lattice, twiss, log } = judge(randomJob(seed, extra));
  expect(lattice.optics.accuracy).toBe("approximate");
  const exported = twissOfExport(lattice);
  if (twiss) expect(twissFaults(exported, twiss)).toEqual([]);
  else expect([log, exported]).toEqual([expect.stringMatching(/Twiss failed/), undefined]);
});

test.each(cases(ONLY_A_RUN_KNOWS))("not exact, and not exported: %s (seed %i)", (_, seed, extra) => {
  const { lattice } = judge(randomJob(seed, extra));
  expect(lattice.optics.accuracy).not.toBe("exact");
  expect(() => twissOfExport(lattice)).toThrow(/^Cannot export/);
});

test.each(cases(EXACT))("exact: %s (seed %i)", (_, seed, extra) => {
  const { lattice, twiss, log } = judge(randomJob(seed, extra));
  // A random solenoid may have XTILT, which we do not follow under EXACT.
  if (extra.twiss === ", exact" && /xtilt/.test(randomJob(seed, extra)) && lattice.optics.accuracy === "approximate")
    return expect(lattice.optics.caveats[0].text).toMatch(/is tilted/);
  expect(lattice.optics.caveats.map(({ text }) => text)).toEqual([]);
  if (!lattice.optics.solution) return expect(log).toMatch(/Twiss failed|did not converge/);
  expect(twissFaults(ourTwiss(lattice), twiss)).toEqual([]);
  expect(twissFaults(twissOfExport(lattice), twiss)).toEqual([]);
});

test("a solenoid that the releases of MAD-X read differently gets a note", () => {
  const { optics } = latticeOf(
    join(tempFolder({ "a.madx": randomJob(1, { element: "solenoid, l=1, ksi=0.1" }) }), "a.madx"),
  );
  expect(optics).toMatchObject({ accuracy: "exact", notes: [{ text: expect.stringMatching(/fixes the ks of e6/) }] });
});

test.each(["-0.001:0.0015:0.001", "0.002:-0.002:-0.001", "dp:2*dp", "0:0.003:-0.001"])(
  "DELTAP=%s lists the momenta of MAD-X's SUMM",
  (range) => {
    const job = randomJob(2, { before: "dp = 1e-3;", twiss: `, deltap=${range}` });
    const { lattice, twiss: summ } = judge(`${job}write, table=summ, file="twiss.tfs";`);
    const { deltaps } = lattice.options;
    const tuneAt = (deltap) => finish(new Twiss({ ...lattice.twiss.input, deltap }).solve()).solution.q1;
    expect(deltaps).toEqual([...numbersOf(summ, "DELTAP")]);
    expect(deltaps.map(tuneAt)).toEqual([...numbersOf(summ, "Q1")].map((q1) => expect.closeTo(q1, 9)));
  },
);
