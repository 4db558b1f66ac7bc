import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../../test/support/paths";
import { interpretFile } from "../../model/interpretFile";
import { expandedSequences, finalSequence } from "../beamline/sequenceAtStep";
import { knobsOf } from "../knobs/knobs";
import { editsFor, tryValues } from "../knobs/tryValues";
import { Lattice } from "./lattice";
import { sampleCurves } from "./samples";

const modelOf = (text) => interpretFile(join(tempFolder({ "job.madx": text }), "job.madx"));
const latticeOf = (text) => Lattice.of(finalSequence(modelOf(text)));

const thinCell = (kf, kd) => `
  qf: multipole, knl={0, ${kf}}; qd: multipole, knl={0, ${kd}}; d: drift, l=5;
  cell: line=(qf, d, qd, d); beam; use, sequence=cell;`;

test("a thin FODO cell has the phase advance and the β of the books", () => {
  const { q1, q2, exits } = latticeOf(thinCell(0.2, -0.2)).optics.solution;
  const half = Math.asin((10 * 0.2) / 4);
  expect([q1, q2]).toEqual([expect.closeTo(half / Math.PI, 13), expect.closeTo(half / Math.PI, 13)]);
  expect(exits.betx[0]).toBeCloseTo((10 * (1 + Math.sin(half))) / Math.sin(2 * half), 11);
});

test("a weak-focusing ring has tunes √(1−n) and √n, and dispersion with respect to PT", () => {
  const [n, radius, gamma] = [0.3, 2, 1.25];
  const { q1, q2, exits, ring } = latticeOf(`
    b: sbend, l=twopi*${radius}/8, angle=twopi/8, k1=-${n}/${radius}^2;
    ring: line=(8*b); beam, particle=proton, gamma=${gamma}; use, sequence=ring;`).optics.solution;
  const beta = Math.sqrt(1 - 1 / gamma ** 2);
  const expected = [
    Math.sqrt(1 - n),
    Math.sqrt(n),
    radius / (1 - n) / beta,
    1 / (1 - n),
    Math.sqrt(1 - n),
    1 / (1 - n) - 1 / gamma ** 2,
  ];
  expect([q1, q2, exits.dx[0], ring.compaction, ring.gammaTransition, ring.slip]).toEqual(
    expected.map((value) => expect.closeTo(value, 11)),
  );
});

test.each([
  [-0.2, 0.1, "horizontal"],
  [0.2, -0.1, "vertical"],
  [0.5, -0.5, "both"],
])("lenses of %f and %f are unstable: %s", (kf, kd, plane) => {
  expect(latticeOf(thinCell(kf, kd)).optics).toMatchObject({ instability: plane, solution: undefined });
});

test("curves are sampled inside a quadrupole, and more finely where one looks", () => {
  const lattice = latticeOf("q: quadrupole, l=2, k1=0.25; s: line=(q); beam; use, sequence=s; twiss, betx=3, bety=3;");
  const { s, values } = sampleCurves(lattice, lattice.optics.solution, ["betx", "bety"], [0.5, 1], 50);
  const { betx, bety } = values;
  expect(s.filter((at) => at >= 0.5 && at <= 1).length).toBeGreaterThanOrEqual(50);
  s.forEach((at, index) => {
    expect(betx[index]).toBeCloseTo(3 * Math.cos(at / 2) ** 2 + (4 / 3) * Math.sin(at / 2) ** 2, 12);
    expect(bety[index]).toBeCloseTo(3 * Math.cosh(at / 2) ** 2 + (4 / 3) * Math.sinh(at / 2) ** 2, 12);
  });
});

test("a USE stands for the strengths that are set when they are first needed", () => {
  const model = modelOf(`${thinCell("k", -0.2).replace("knl={0, k}", "knl:={0, k}")}
    k = 0.2; match; vary, name=k; global, q1=0.2; lmdif; endmatch; twiss;`);
  const [atUse, atTwiss] = expandedSequences(model).map((sequenceAtStep) => Lattice.of(sequenceAtStep).optics);
  expect(atUse.solution.q1).toBeCloseTo(1 / 6, 13);
  expect(atTwiss).toMatchObject({
    accuracy: "unknown",
    caveats: [{ text: "qf->knl is not known, because MATCH sets it" }],
  });
});

test("the USE of a line that is matched first starts as its TWISS does", () => {
  const model = modelOf(`k = 0; q: quadrupole, l=2, k1:=k; s: line=(q); beam; use, sequence=s;
    match, betx=2, bety=2; vary, name=k; constraint, betx=1; lmdif; endmatch; twiss, betx=2, bety=2;`);
  expect(Lattice.of(expandedSequences(model)[0]).optics.solution.q1).toBeCloseTo(1 / 8, 13);
});

const KNOBS = {
  deferred: 0.3,
  frozen: -0.3,
  source: 0.01,
  arrow: 0.02,
  gap: 2,
  angle: 0.1,
  kick: 0,
  cond: 1,
  field: 0.1,
};
const driven = (values) => `${Object.entries(values)
  .map(([name, value]) => `v.${name} = ${value};`)
  .join("\n")}
  derived = 2*v.source;
  qf: quadrupole, l=1, k1:=v.deferred + derived + v.kick + 0*v.cond;
  qd: quadrupole, l=1, k1=v.frozen;
  trim: multipole, knl:={0, v.arrow};
  copy: multipole, knl={0, trim->k1l};
  twin: multipole, knl:={0, qf->k1/100};
  d: drift, l:=v.gap;
  b: rbend, l=1, angle:=v.angle;
  h: hkicker, kick:=v.kick;
  sol: solenoid, l=0.1, ks:=v.field;
  if (v.cond > 1.01) { qd, k1=-0.33; }
  ring: line=(qf, d, b, trim, h, qd, d, copy, twin, sol); beam; use, sequence=ring; twiss;`;

test.each(Object.keys(KNOBS))("a slider on %s gives what its edit gives", (name) => {
  const lattice = latticeOf(driven(KNOBS));
  const value = KNOBS[name] * 1.05 || 0.01;
  const [edit] = editsFor(lattice, { [`v.${name}`]: value });
  const edited = edit.file.text.slice(0, edit.start) + edit.text + edit.file.text.slice(edit.end);
  expect(edited).toBe(driven({ ...KNOBS, [name]: value }));
  const [tried, fresh] = [tryValues(lattice, { [`v.${name}`]: value }).optics, latticeOf(edited).optics];
  expect(tried.solution.q2).not.toBe(lattice.optics.solution.q2);
  expect([tried.accuracy, tried.solution.exits]).toEqual([fresh.accuracy, fresh.solution.exits]);
});

test("what one edit cannot change has no slider", () => {
  const lattice = latticeOf(`free = 0.1; n = 0; while (n < 2) { looped = 0.01*n; n = n + 1; }
    setk(): macro = { inner = 0.01; }; exec, setk();
    q: quadrupole, l=1, k1:=free + looped + inner + unset; s: line=(q); beam; use, sequence=s;`);
  expect(knobsOf(lattice).map(({ name }) => name)).toEqual(["free"]);
});

test("a length is no orbit knob, even if a field is computed from it", () => {
  const lattice = latticeOf(`
    lb = 2; bump = 1e-4; b: sbend, l:=lb, angle=0.1, k0:=0.1/lb; c: hkicker, kick:=bump;
    arc: line=(b, c); beam; use, sequence=arc;`);
  expect(knobsOf(lattice).map(({ key, effect }) => [key, effect])).toEqual([
    ["bump", "orbit"],
    ["lb", "geometry"],
  ]);
});
