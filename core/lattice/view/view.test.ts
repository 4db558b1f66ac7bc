import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../../test/support/paths";
import { interpretFile } from "../../model/interpretFile";
import { finalSequence } from "../beamline/sequenceAtStep";
import { coefficientsOf } from "../knobs/coefficients";
import { knobsOf, knobsOfRow } from "../knobs/knobs";
import { Lattice } from "../optics/lattice";
import { opticsFigure } from "./figures";
import { stretchOfRange } from "./stretch";

const latticeOf = (text) =>
  Lattice.of(finalSequence(interpretFile(join(tempFolder({ "job.madx": text }), "job.madx"))));
const figureOf = (lattice, query) => opticsFigure(lattice, [{ source: lattice, style: "plain" }], query);

const RING = `n = 4; nb = 2*n; kf = 0.3; ks = 0; on_x = 100; phi = 90; half = 5; unused = 1; lbpm = 1;
  acb := 1e-6*on_x*sin(phi*raddeg);
  qf: quadrupole, l=1, k1:=kf; qd: quadrupole, l=1, k1=-kf; sx: multipole, knl:={0, 0, 2*ks};
  b: sbend, l=1, angle=pi/4/nb; v: vkicker, kick:=acb; h: hkicker, kick:=1e-6*on_x*cos(phi*raddeg); m: monitor, l=lbpm;
  ring: sequence, l=10; qf, at=0.5; sx, at=1; b, at=2; v, at=3; h, at=4; qd, at=half; m, at=8; endsequence;
  beam; use, sequence=ring; twiss;`;

test("all that drives the optics or the orbit has a slider, and counts have none", () => {
  expect(knobsOf(latticeOf(RING)).map(({ name, effect }) => `${name} ${effect}`)).toEqual([
    "kf focusing",
    "on_x orbit",
    "phi orbit",
    "ks chromaticity",
    "half geometry",
    "acb orbit",
  ]);
});

test("a knob lists what it moves with the coefficients, and a magnet its knobs", () => {
  const lattice = latticeOf(RING);
  const driven = (key, values = {}) =>
    coefficientsOf(
      lattice,
      knobsOf(lattice).find((knob) => knob.key === key),
      values,
    ).map(({ drive, slope }) => `${drive.owner.name} ${Number(slope.toPrecision(6))}`);
  expect([driven("kf"), driven("ks"), driven("on_x")]).toEqual([["qf 1", "qd -1"], ["sx 2"], ["v 0.000001"]]);
  expect(driven("on_x", { phi: 180 })).toEqual(["h -0.000001"]);
  const row = lattice.rows.findIndex(({ name }) => name === "v");
  expect(knobsOfRow(lattice, row).map(({ name }) => name)).toEqual(["on_x", "phi", "acb"]);
});

test("a range through the end of the ring is drawn in one piece, and its phase goes on", () => {
  const lattice = latticeOf(RING);
  const { range, unwrapping } = stretchOfRange(lattice, "M to b");
  expect(range).toEqual([-2.5, 2.5]);
  const [{ x, y }] = figureOf(lattice, { plot: "phase", zoom: range, unwrapping }).panels[0].series;
  for (const values of [x, y]) expect(values).toEqual(values.toSorted());
  expect(x.filter((s) => s > -2.5 && s < 0).length).toBeGreaterThan(400);
  expect(() => stretchOfRange(lattice, "qf/qdd")).toThrow(/ring has no element qdd\. Did you mean qd/);
});

test("the envelope is the orbit ± n σ, and the narrowest aperture is named", () => {
  const lattice = latticeOf(`d: drift, l=2; slit: marker, apertype=rectangle, aperture={0.01, 0.02};
    wide: quadrupole, l=1, aperture={0.1}; s: line=(d, slit, wide); beam, particle=proton, gamma=1.25, ex=1e-6, ey=1e-6, sige=6e-4;
    use, sequence=s; twiss, betx=2, bety=2, x=1e-3, dx=1;`);
  const [across, up] = figureOf(lattice, { plot: "envelope", beamSize: { sigmas: 2 } }).panels;
  // With β = 0.6, the σ of PT is 1e-3. At the slit, the β-functions have grown to 4 m.
  expect(across.series[0].y[0]).toBeCloseTo(1 + 2 * Math.sqrt(2 + 1), 9);
  expect(across.marks).toEqual([{ label: `${(9 / Math.sqrt(4 + 1)).toFixed(2)} σ at slit`, x: 2, y: 10 }]);
  expect(up.marks[0].label).toBe("10 σ at slit");
});
