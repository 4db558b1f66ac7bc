import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { compareTables } from "../../core/tables/compare/compare";
import { differenceTable } from "../../core/tables/compare/differenceTable";
import { parseDerived, readyColumns, withDerived } from "../../core/tables/derive";
import { readSoundTable } from "../../runner/files/tables";
import { numbersOf } from "../../grammars/tfs";
import { bareMadx } from "../support/bareMadx";
import { tempFolder } from "../support/paths";

const ptc = (file, layout, twiss) => `ptc_create_universe; ptc_create_layout, model=2, method=6, nst=5, exact${layout};
ptc_twiss, closed_orbit, no=1, ${twiss}, file=${file}; ptc_end;`;

// Slow protons, for which PT and Δp/p differ by a factor 1.77, in bends with edges and a gradient.
const JOB = `qf: quadrupole, l=0.4, k1=0.5; qd: quadrupole, l=0.4, k1=-0.5; d: drift, l=1.3;
b: sbend, l=2, angle=pi/8, e1=0.03, k1=0.002;
cell: line=(qf, d, b, d, qd, d, b, d); ring: line=(8*cell);
beam, particle=proton, pc=0.644, ex=1e-6, ey=1e-6, sige=1e-3;
use, sequence=ring; twiss, file=twiss;
${ptc("by_energy", "", "icase=5")}
${ptc("by_momentum", ", time=false", "icase=5")}
${ptc("four_d", "", "icase=4")}
select, flag=ptc_twiss, column=name, s, beta11, beta22, disp1;
${ptc("ptc_names", "", "icase=5")}
select, flag=ptc_twiss, clear; select, flag=ptc_twiss, column=name, s, betx, dx;
${ptc("twiss_names", "", "icase=5")}`;

let read;
beforeAll(() => {
  const folder = tempFolder({ "job.madx": JOB });
  bareMadx(join(folder, "job.madx"));
  read = (name) => readSoundTable(join(folder, name));
});

const ready = (table, name) => numbersOf(withDerived(table, parseDerived(table, name)), name);

test.each(["by_energy", "by_momentum", "ptc_names"])("the beam size from PTC's table %s is TWISS's", async (name) => {
  const [twiss, table] = [await read("twiss"), await read(name)];
  expect(Math.max(...ready(twiss, "SIGMA_X"))).toBeGreaterThan(0.01);
  for (const size of ["SIGMA_X", "SIGMA_Y"])
    expect(Math.max(...ready(table, size)) / Math.max(...ready(twiss, size))).toBeCloseTo(1, 5);
});

test.each([
  ["four_d", "ICASE=5"],
  ["twiss_names", "DISP1"],
])("PTC's table %s has no dispersion, and gives no beam size", async (name, advice) => {
  const table = await read(name);
  expect(() => ready(table, "SIGMA_X")).toThrow(advice);
  expect(readyColumns(table).map((column) => column.name)).not.toContain("SIGMA_X");
});

test("a comparison sets PTC's phase and dispersion against those of TWISS", async () => {
  const [a, b] = [await read("twiss"), await read("by_energy")];
  const differences = differenceTable(a, b, compareTables(a, b));
  for (const name of ["MUX", "MUY", "DX"]) {
    expect(Math.max(...numbersOf(differences, `${name}.B`))).toBeGreaterThan(1);
    expect(Math.max(...numbersOf(differences, `${name}.DIFF`).map(Math.abs))).toBeLessThan(1e-5);
  }
});
