// Sets the values that a job ends with, by our optics, beside those of the real MAD-X.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { opticsAnswers } from "../../core/lattice";
import { estimatedOr, finalValues, gradeOf, interpretFile } from "../../core/model";
import { parseExpression } from "../../grammars/madx";
import { analyse } from "./analysis";
import { bareMadx } from "./bareMadx";

export const RING = `beam, particle=proton, energy=5; kf = 0.3; kd = -0.38; sf = 0.1; sd = -0.1;
qf: quadrupole, l=0.5, k1:=kf; qd: quadrupole, l=0.5, k1:=kd; b: sbend, l=2, angle=pi/8;
xf: sextupole, l=0.2, k2:=sf; xd: sextupole, l=0.2, k2:=sd; d: drift, l=1; m: marker;
cell: line=(qf, xf, d, b, d, m, qd, xd, d, b, d); ring: line=(8*cell); use, sequence=ring;\n`;

/** Ours are found first, so no file that MAD-X writes can help. */
export function bothResults(source, names, files = {}) {
  const { path } = analyse(source, files);
  const model = interpretFile(path, undefined, [opticsAnswers]);
  const evaluate = finalValues(model);
  const ours = names.map((name) => evaluate(parseExpression(name)));
  const printed = names.map((name) => `printf, text="%.17g", value=${name};`).join("\n");
  writeFileSync(path, `${source}\nassign, echo="printed.txt"; option, -echo, -info, -warn;\n${printed}\n`);
  expect(bareMadx(path).finished).toBe(true);
  const theirs = readFileSync(join(dirname(path), "printed.txt"), "utf8")
    .match(/^-?\d\S*$/gm)
    .map(Number);
  return names.map((name, index) => ({
    name,
    model,
    value: ours[index],
    grade: gradeOf(ours[index]),
    ours: estimatedOr(ours[index], NaN),
    theirs: theirs[index],
  }));
}

export function expectResults(source, names, { grade = "exact", tolerance = 1e-12, files = {} } = {}) {
  const results = bothResults(source, names, files);
  for (const each of results) {
    expect(each.grade, `${each.name}: ${each.value.reason}`).toBe(grade);
    if (grade !== "unknown")
      expect(Math.abs(each.ours - each.theirs), `${each.name}: ${each.ours} for ${each.theirs}`).toBeLessThanOrEqual(
        tolerance * Math.max(1, Math.abs(each.theirs)),
      );
  }
  return results;
}
