import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { askPython, expectWithin, plainRun, study, studyFolder } from "../../support/studies";

const folder = studyFolder();
const tables = { twiss: "twiss.tfs", errors: "errors.tfs" };
// Slicing gives many elements the same phase.
const setup = `ksf = 0.3; ksd = -0.5; select, flag=makethin, slice=1; makethin, sequence=ring; use, sequence=ring;
  eoption, seed=3, add=true; select, flag=error, pattern="^[qs][fd]";
  ealign, dx:=2e-4*gauss(), dy:=2e-4*gauss();
  efcomp, dkn:={0, 1e-4*gauss(), 0.01*gauss(), gauss(), 50*gauss()}, dks:={0, 1e-3*gauss(), 0.01*gauss(), gauss(), 50*gauss()};`;

const PEER = `
import pandas, tfs
from optics_functions.rdt import calculate_rdts, get_all_to_order, jklm2str
from optics_functions.utils import prepare_twiss_dataframe
twiss, errors = (tfs.read(given["folder"] + name) for name in ("/twiss.tfs", "/errors.tfs"))
# The peer wants names that are unique, and an error row for each element.
twiss["NAME"] = [name if "DRIFT" not in name else f"{name}.{row}" for row, name in enumerate(twiss.NAME)]
errors = errors.set_index("NAME").reindex(twiss.NAME, fill_value=0.0).reset_index()
names = [jklm2str(*term) for term in get_all_to_order(4)]
result = []
for beam4 in (False, True):
    frame = prepare_twiss_dataframe(twiss, errors, invert_signs_madx=beam4)
    terms = [calculate_rdts(frame, [name], feeddown=2, hamiltionian_terms=True, complex_columns=False) for name in (["F1001", "F2010"] if beam4 else names)]
    result.append(pandas.concat(terms, axis=1).to_dict("list"))`;

beforeAll(() =>
  plainRun(folder, `${setup} twiss, file="twiss.tfs"; select, flag=error, full; esave, file="errors.tfs";`),
);

test("all terms to fourth order, with feed-down and Hamiltonian terms, are those of optics-functions", async () => {
  const rdt = { kind: "rdt", order: 4, conjugates: true, feedDown: 2, hamiltonian: true };
  const [plain, mirrored] = askPython(PEER, { folder });
  const cases = [
    [{ tables }, plain],
    [{ setup }, plain],
    [{ tables, beam4: true }, mirrored],
  ];
  for (const [source, expected] of cases) {
    const found = (await study({ ...rdt, ...source }, { folder })).table();
    expect(
      Object.keys(found)
        .filter((name) => /REAL|IMAG/.test(name))
        .sort(),
    ).toEqual(Object.keys(plain).sort());
    for (const [name, values] of Object.entries(expected))
      expectWithin(found[name], values, 1e-9 * Math.max(...values.map(Math.abs)));
  }
});

test("each term has its magnet and its spectral lines", async () => {
  const terms = (
    await study({ kind: "rdt", tables, terms: ["f1001", "F3000", "F0031"], order: 2, magnets: "skew" }, { folder })
  ).table("terms.tfs");
  expect(
    terms.NAME.map((name, row) => [name, terms.MAGNET[row], terms.H_LINE[row], terms.V_LINE[row]].join(" ")),
  ).toEqual([
    "F1001 skew_quadrupole H(0,1) -",
    "F3000 normal_sextupole H(-2,0) -",
    "F0031 normal_octupole - V(0,-1)",
    "F1010 skew_quadrupole H(0,-1) V(-1,0)",
  ]);
});

test.each([
  ["add", 3e-3],
  ["subtract", 1e-3],
])("with offsets: %s, a sextupole feeds down from %f m", async (offsets, distance) => {
  writeFileSync(
    join(folder, "one.tfs"),
    '* NAME BETX BETY MUX MUY X K2L\n$ %s %le %le %le %le %le %le\n"S" 10 1 0 0 2e-3 0.5\n',
  );
  writeFileSync(join(folder, "shift.tfs"), '* NAME DX\n$ %s %le\n"S" 1e-3\n');
  const rdt = {
    kind: "rdt",
    tables: { twiss: "one.tfs", errors: "shift.tfs" },
    tunes: [0.2, 0.3],
    terms: ["F2000"],
    feedDown: 1,
  };
  const { F2000AMP } = (await study({ ...rdt, offsets }, { folder })).table();
  expectWithin(F2000AMP, [(0.5 * distance * 10) / (16 * Math.sin(2 * Math.PI * 0.2))], 1e-15);
});

test("100,000 sources need no matrix of phase advances", async () => {
  const rows = Array.from({ length: 100_000 }, (_, row) => `"E${row}" 1 1 ${row * 2e-5} ${row * 2e-5} 1`);
  writeFileSync(
    join(folder, "long.tfs"),
    `* NAME BETX BETY MUX MUY K2L\n$ %s %le %le %le %le %le\n${rows.join("\n")}\n`,
  );
  const { table } = await study(
    { kind: "rdt", tables: { twiss: "long.tfs" }, tunes: [2.1, 2.1], terms: ["F3000"] },
    { folder },
  );
  // The sources cover six whole periods, so they cancel where all of them lie ahead.
  expect(Math.abs(table().F3000AMP[0])).toBeLessThan(1e-6);
});
