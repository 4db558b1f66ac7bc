// Studies whose numbers are not what the user means, although MAD-X reports nothing.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../support/paths";
import { columnsIn, plainRun, study } from "../../support/studies";

const folder = tempFolder();
cpSync(join(__dirname, "faults"), folder, { recursive: true });
const saved = (name) => JSON.parse(readFileSync(join(folder, `${name}.study.json`), "utf8"));
const run = (content) => study(content, { folder, processes: 1 });
const scan = { kind: "scan", job: "job.madx", variables: { kq: [0.45, 0.5] }, results: { Q1: "table(summ, q1)" } };
const slice = "select, flag=makethin, slice=2; makethin, sequence=ring; use, sequence=ring;";
const shifts = { elements: [{ class: "quadrupole", DX: 1e-4 }] };

test("a particle off momentum survives as in plain TRACK", async () => {
  const { table } = await run(saved("off-momentum"));
  plainRun(
    folder,
    'track, onetable; start, x=0.001, pt=1e-3; run, turns=200; endtrack; write, table=trackone, file="t";',
  );
  expect(table("particles.tfs").SURVIVED).toEqual([200]);
  expect(table("tracks.tfs").T).toEqual(columnsIn(join(folder, "t")).T);
});

test.each([
  [{ particles: [{ px: 0.02 }] }, "-"],
  [{ maxAperture: [1, 1, 1, 1, 1, 1] }, "max_t"],
  [
    { setup: "kq = 0.5; qd, aperture={0.002}, apertype=circle; use, sequence=ring;", particles: [{ y: 0.01 }] },
    "aperture",
  ],
  [{ setup: "qd, aperture={0.5}, apertype=circle; use, sequence=ring;", particles: [{ px: 0.02 }] }, "max_px"],
])("with %j the limit of the loss is %s", async (change, limit) => {
  const { table, summary } = await run({ ...saved("off-momentum"), ...change });
  expect(table("particles.tfs").LIMIT).toEqual([limit]);
  expect(summary).toHaveLength(limit === "-" ? 1 : 2);
});

test("results from tables that the statements do not make are marked", async () => {
  const { table, warnings } = await run(saved("stale-table"));
  expect(table().STATUS).toEqual(["warning", "warning", "warning"]);
  expect(warnings).toEqual([
    expect.stringMatching(/BMAX: the table twiss is left over.*Q1: the table summ.*Add a TWISS/),
  ]);
});

test("a point that skips its TWISS fails instead of giving the numbers of the point before", async () => {
  const { STATUS, MESSAGE } = (await run({ ...scan, statements: "if (kq < 0.47) { twiss; } else { a = 1; }" })).table();
  expect([STATUS, MESSAGE[1]]).toEqual([["ok", "failed"], expect.stringContaining("did not make the table summ")]);
});

test("a USE that removes the errors is named", async () => {
  const { table, warnings } = await run(saved("use-wipes-errors"));
  expect(new Set(table().STATUS)).toEqual(new Set(["warning"]));
  expect(warnings).toEqual([expect.stringContaining('A USE in "statements" removed')]);
});

test("the point whose MATCH misses its target is marked", async () => {
  const { table, warnings } = await run(saved("missed-match"));
  const { STATUS, Q1, QX } = table();
  expect(STATUS.map((status) => status === "ok")).toEqual(Q1.map((tune, row) => Math.abs(tune - QX[row]) < 1e-5));
  expect(warnings.join()).toMatch(/MATCH missed its targets: q1 reached .*, wanted 7\.3/);
});

test("field errors that TWISS ignores are named, and so is the variable without effect", async () => {
  expect((await run(saved("ignored-error"))).warnings).toEqual([
    expect.stringContaining("TWISS ignores the field error DKN2 in a quadrupole"),
    expect.stringContaining("TWISS ignores the field error DKN5 in a quadrupole"),
    expect.stringContaining("The variable b3 changes no result"),
  ]);
});

test.each(["DKN0", "DKS0", "DKN1", "DKS1", "DKN2", "DKS2", "DKN3"])(
  "%s in a bend or a quadrupole gets a warning exactly if it changes nothing in MAD-X",
  async (key) => {
    const figures = ["q1", "q2", "dq1", "xcomax", "ycomax"].map((name) => `table(summ, ${name})`);
    const orbit = "select, flag=error, range=qd[1]; ealign, dx=1e-3, dy=1e-3;";
    for (const name of ["b", "qf"]) {
      const errors = { elements: [{ range: `${name}[1]`, [key]: 1e-3 }] };
      const results = Object.fromEntries(figures.map((figure, index) => [`R${index}`, figure]));
      const { table, warnings } = await run({ kind: "scan", setup: orbit, seeds: [1], errors, results });
      const without = plainRun(folder, `${orbit} twiss;`, figures);
      const isIgnored = without.every((value, index) => value === table()[`R${index}`][0]);
      expect(
        warnings.some((text) => text.includes("ignores")),
        name,
      ).toBe(isIgnored);
    }
  },
);

writeFileSync(join(folder, "shifted.madx"), 'call, file="ring.madx"; select, flag=error, class=qf; ealign, dx=1e-4;');
const track = { kind: "track", particles: [{ x: 1e-3 }], turns: 1 };
const knob = { kind: "knob", apply: "kq = 0.49;" };
const missing = "match; vary, name=kq; global, q1=7.3; lmdif, calls=1; endmatch; kq = 0.5;";
test.each([
  [{ ...track, setup: missing }, 'In "setup": MATCH missed'],
  [{ ...knob, rematch: missing.replace("0.5", "0.48") }, 'In "rematch": MATCH missed'],
  [{ ...knob, apply: "kq = 0.49; use, sequence=ring;", errors: shifts }, 'A USE in "apply" removed'],
  [{ ...track, job: "shifted.madx", setup: slice }, "removes the errors that the job has set with EALIGN"],
  [{ ...track, errors: { elements: [{ class: "sbend", DKN2: 1 }] } }, "TRACK ignores the field error DKN2"],
  [{ ...track, errors: { elements: [{ range: "#s", DKN1: 1 }] } }, "none of its elements is a magnet"],
  [{ ...track, setup: slice, errors: { elements: [{ pattern: "^qf", DKNR2: 1 }] } }, "strength of order 2, which is 0"],
  [
    { ...scan, statements: "twiss, table=mine;", results: { B: { column: "betx", take: "max" } } },
    "left over from the job",
  ],
  [
    { ...scan, setup: "look: macro = { survey; };", statements: "exec, look;", results: { ...scan.results, K: "kq" } },
    "Q1 is the same at every point",
  ],
])("%j warns", async (content, warning) => {
  expect((await run(content)).warnings).toContainEqual(expect.stringContaining(warning));
});

test.each([
  { setup: "twiss, table=nominal;", results: { B: "table(twiss, qf, betx) / table(nominal, qf, betx)" } },
  { setup: "look: macro = { twiss; };", statements: "exec, look;" },
  { errors: shifts, statements: "etable, table=kept; use, sequence=ring; seterr, table=kept; twiss;" },
  { setup: slice, errors: { elements: [{ pattern: "^qf", DKNR2: 1e-3, order: 1, radius: 0.01, DKN5: 1 }] } },
])("%j has no warning", async (change) => {
  const { warnings, table } = await run({ ...scan, ...change });
  expect([warnings, table().STATUS]).toEqual([[], ["ok", "ok"]]);
});

test("each MAD-X is told to use one thread", async () => {
  await run({ ...scan, setup: 'system, "echo $OMP_NUM_THREADS $OPENBLAS_NUM_THREADS > threads";' });
  expect(readFileSync(join(folder, "threads"), "utf8")).toBe("1 1\n");
});
